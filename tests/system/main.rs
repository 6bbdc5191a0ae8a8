//! System tests: the real binary against real peers. A test whose peer is not installed fails.

mod decode;
mod mqtt;
mod navtex;
mod operator;
mod rig;
mod web;
