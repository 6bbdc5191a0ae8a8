//! System tests: the real binary against real peers. A test whose peer is not installed fails.

#[path = "../compat/gateway/mod.rs"]
mod compat;
mod deaf;
mod decode;
mod demo;
mod docs;
mod end_to_end;
mod faults;
mod gpsd;
mod installing;
mod modbus;
mod mqtt;
mod multiplexer;
mod navtex;
mod nmea;
mod operator;
mod panel;
mod ports;
mod printer;
mod released;
mod rig;
mod setup;
mod web;
