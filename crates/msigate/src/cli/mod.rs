//! The command line: one module for each command.

mod ack;
mod backup;
mod check;
mod config_file;
pub(crate) mod decode;
mod demo;
mod devices;
pub(crate) mod encode;
mod keep;
mod list;
mod manual;
mod position;
mod release;
mod run;
mod selection;
mod self_test;
mod setup;
mod show;
mod status;
mod stdout;
mod watch;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::config_file::ConfigFile;
use self::stdout::{is_closed_pipe, print, print_json};
use crate::config::ConfigError;
use crate::logging;

/// `EX_CONFIG` of sysexits.h.
const WRONG_CONFIGURATION: u8 = 78;

/// A gateway for maritime safety information: NAVTEX and EGC in; alarm relay, IEC 61162, MQTT and Modbus out.
///
/// msigate is not type-approved, and does not replace the equipment that SOLAS requires.
#[derive(Parser)]
#[command(name = "msigate", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Setup(setup::Setup),
    Check(check::Check),
    Devices(devices::Devices),
    Demo(demo::Demo),
    Decode(decode::Decode),
    Encode(encode::Encode),
    Status(status::Status),
    List(list::List),
    Show(show::Show),
    Ack(ack::Ack),
    Keep(keep::Keep),
    Position(position::Position),
    Selection(selection::Selection),
    Release(release::Release),
    Backup(backup::Backup),
    Watch(watch::FollowFleet),
    Manual(manual::Manual),
    SelfTest(self_test::SelfTest),
}

impl Command {
    fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Run(command) => command.run(),
            Self::Demo(command) => command.run(),
            Self::Setup(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Devices(command) => command.run(),
            Self::Decode(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Status(command) => command.run(),
            Self::List(command) => command.run(),
            Self::Show(command) => command.run(),
            Self::Ack(command) => command.run(),
            Self::Keep(command) => command.run(),
            Self::Position(command) => command.run(),
            Self::Selection(command) => command.run(),
            Self::Release(command) => command.run(),
            Self::Backup(command) => command.run(),
            Self::Watch(command) => command.run(),
            Self::Manual(command) => command.run(CommandLine::command),
            Self::SelfTest(command) => command.run(),
        }
    }
}

/// Sets the process up, and runs its command line.
pub fn main() -> ExitCode {
    abort_on_panic();
    logging::start();
    run(std::env::args_os())
}

/// Runs a command line, whose first word is the program's name. One that cannot be parsed ends the process.
pub fn run(words: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let result = CommandLine::parse_from(words).command.run();
    log::logger().flush();
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(
                std::io::stderr(),
                "msigate: {}",
                msigate_api::terminal::printable(&format!("{error:#}"))
            );
            if error.is::<ConfigError>() {
                WRONG_CONFIGURATION.into()
            } else {
                ExitCode::FAILURE
            }
        }
    }
}

/// A panic on any thread ends the process, so that it is restarted and no half-dead daemon lingers.
fn abort_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        log::logger().flush();
        report(panic);
        std::process::abort();
    }));
}
