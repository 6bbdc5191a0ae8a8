//! The command line: one module for each command.

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::logging;

/// A gateway for maritime safety information: NAVTEX and EGC in; relay, IEC 61162, MQTT and Modbus out.
///
/// msigate is not type-approved, and does not replace the equipment that SOLAS requires.
#[derive(Parser)]
#[command(name = "msigate", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

impl Command {
    fn run(self) -> anyhow::Result<()> {
        match self {}
    }
}

pub(crate) fn main() -> ExitCode {
    abort_on_panic();
    logging::start();
    match CommandLine::try_parse()
        .unwrap_or_else(|error| error.exit())
        .command
        .run()
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!(
                "msigate: {}",
                crate::terminal::printable(&format!("{error:#}"))
            );
            ExitCode::FAILURE
        }
    }
}

/// A panic on any thread ends the process, so that it is restarted and no half-dead daemon lingers.
fn abort_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::abort();
    }));
}

/// Whether the reader of standard output has left, as `head` does.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    causes.any(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
