//! The msigate daemon and its command line.
//!
//! Receivers hand what they hear to the `Gateway`, and outputs follow it. docs/architecture.md is the map.

mod commands;
mod logging;
mod terminal;
mod text_file;

fn main() -> std::process::ExitCode {
    commands::main()
}
