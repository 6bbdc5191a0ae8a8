//! Printing to standard output.

use std::io::{ErrorKind, Write};

use msigate_api::terminal;

/// Prints a line, or lines, with nothing in them that could steer a terminal.
pub(super) fn print(text: &str) -> anyhow::Result<()> {
    Ok(writeln!(
        std::io::stdout(),
        "{}",
        terminal::printable(text)
    )?)
}

/// Prints `value` as one line of JSON.
pub(super) fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    Ok(writeln!(std::io::stdout(), "{}", terminal::json(value)?)?)
}

/// Whether the reader of standard output has left, as `head` does.
pub(super) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    causes.any(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
