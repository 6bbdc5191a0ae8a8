//! The command line's end of the control socket.

use std::io::{BufReader, ErrorKind, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, anyhow};
use serde::de::DeserializeOwned;

use super::{Request, with_socket_path};

/// Long enough for a search of the whole history on a slow board.
const TIMEOUT: Duration = Duration::from_secs(120);

/// Whether a daemon keeps its state in `state_dir`, and this user may talk to it.
pub(crate) fn is_answering(state_dir: &Path) -> bool {
    with_socket_path(state_dir, |path| UnixStream::connect(path)).is_ok()
}

/// The answer of the daemon that keeps its state in `state_dir`.
pub(crate) fn ask<T: DeserializeOwned>(state_dir: &Path, request: &Request) -> anyhow::Result<T> {
    let folder = state_dir.display();
    let mut socket = with_socket_path(state_dir, |path| UnixStream::connect(path)).map_err(|error| match error.kind() {
        ErrorKind::PermissionDenied => anyhow!("no permission to use the control socket in {folder}: use sudo, or join the daemon's group"),
        _ => anyhow!("the daemon is not running: nothing answers in {folder} ({error})"),
    })?;
    socket.set_read_timeout(Some(TIMEOUT))?;
    // Not passed on as it is, or it would be taken for a closed standard output.
    writeln!(socket, "{}", serde_json::to_string(request)?)
        .map_err(|error| anyhow!("the daemon hung up: {error}"))?;
    let answer: Result<T, String> =
        serde_json::from_reader(BufReader::new(socket)).context("no answer from the daemon")?;
    answer.map_err(|refusal| anyhow!(refusal))
}
