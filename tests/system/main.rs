//! System tests: the real binary against real peers. A test whose peer is not installed fails.

mod mqtt;
mod operator;
mod rig;
