//! The msigate daemon and its command line.
//!
//! Receivers hand what they hear to the `Gateway`, and outputs follow it. docs/architecture.md is the map.

mod access;
mod audio;
mod commands;
mod config;
mod control;
mod daemon;
mod gateway;
mod gpio;
mod logging;
mod modbus;
mod mqtt;
mod nmea;
mod port;
mod printer;
mod receivers;
#[cfg(test)]
mod samples;
mod self_test;
mod sounder;
mod store;
mod terminal;
mod text_file;
mod view;
mod web;

fn main() -> std::process::ExitCode {
    commands::main()
}
