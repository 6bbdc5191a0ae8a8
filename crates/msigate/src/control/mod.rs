//! The control socket, by which the command line talks to the daemon: a line of JSON each way.
//!
//! It is private to one version of msigate. Scripts use `--json`.

mod client;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod server;

use std::fs::File;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

pub(crate) use client::{ask, is_answering};
use msi::{Alert, MessageId, Position};
use msigate_api::{Entry, Query};
use serde::{Deserialize, Serialize};
pub(crate) use server::start;

const SOCKET_NAME: &str = "control.sock";

/// Each names what it is answered with.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Request {
    /// `Status`
    Status,
    /// `Vec<Entry>`
    List(Query),
    /// `Detail`. Showing a message marks it as read.
    Show(MessageId),
    /// `Vec<Acknowledged>`: the alarm of one message, or every warning.
    Acknowledge(Option<MessageId>),
    /// `()`
    Keep(MessageId, bool),
    /// `()`. With the position goes the time of the fix as it was typed, if it is not the present.
    SetPosition(Position, Option<String>),
    /// `BTreeMap<String, Selection>`
    Selections,
    /// `u64`: the events that waited for this removed output.
    Release(String),
    /// `Vec<Finding>`
    SelfTest { pulse: bool },
}

/// An alert that was acknowledged, with its message, which the operator must be shown.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Acknowledged {
    pub(crate) alert: Alert,
    pub(crate) message: Option<Entry>,
}

/// Calls `use_socket` with a path to the socket that is short enough, however long that of `state_dir` is.
fn with_socket_path<T>(
    state_dir: &Path,
    use_socket: impl FnOnce(&Path) -> std::io::Result<T>,
) -> std::io::Result<T> {
    const LONGEST_SOCKET_PATH: usize = 107;
    let path = state_dir.join(SOCKET_NAME);
    if path.as_os_str().len() <= LONGEST_SOCKET_PATH {
        return use_socket(&path);
    }
    let folder = File::open(state_dir)?;
    use_socket(&PathBuf::from(format!(
        "/proc/self/fd/{}/{SOCKET_NAME}",
        folder.as_raw_fd()
    )))
}
