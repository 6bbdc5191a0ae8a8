//! System tests: the real binary against real peers. A test whose peer is not installed fails.

mod decode;
mod mqtt;
mod navtex;
mod nmea;
mod operator;
mod printer;
mod rig;
mod web;
