//! The msigate daemon and its command line.
//!
//! Receivers hand what they hear to the `Gateway`, and outputs follow it. docs/architecture.md is the map.

mod audio;
mod commands;
mod config;
mod control;
mod daemon;
mod gateway;
mod logging;
mod mqtt;
mod port;
mod receivers;
mod store;
mod terminal;
mod text_file;
mod view;
mod web;

fn main() -> std::process::ExitCode {
    commands::main()
}
