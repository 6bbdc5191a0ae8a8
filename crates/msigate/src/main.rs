//! The msigate daemon and its command line.
//!
//! Receivers hand what they hear to the `Gateway`, and outputs follow it. docs/development/architecture.md is the map.

// libFuzzer brings its own.
#![cfg_attr(fuzzing, no_main)]

mod access;
mod audio;
mod commands;
mod config;
mod control;
mod daemon;
#[cfg(any(test, fuzzing))]
#[path = "../../../tests/fuzz/mod.rs"]
mod fuzz;
mod gateway;
mod gpio;
mod logging;
mod modbus;
mod mqtt;
mod nmea;
mod port;
mod printer;
mod receivers;
#[cfg(any(test, fuzzing))]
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
