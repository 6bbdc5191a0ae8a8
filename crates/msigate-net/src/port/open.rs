//! Opening serial lines and sockets.

use std::io;
use std::path::Path;
use std::time::Duration;

use socket2::{SockRef, TcpKeepalive};
use tokio::net::{TcpListener, TcpStream};
use tokio_serial::SerialStream;

use super::Baud;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// A peer that has answered nothing for this long has gone without closing.
const DEAD_PEER: Duration = Duration::from_secs(30);

/// Opens a serial line raw, 8N1, without flow control. It blocks.
pub fn open_serial(path: &Path, baud: Baud) -> io::Result<SerialStream> {
    // The system's own error tells a missing device from a forbidden one, which the library's does not.
    rustix::fs::access(
        path,
        rustix::fs::Access::READ_OK | rustix::fs::Access::WRITE_OK,
    )?;
    // Exclusive mode would outlive a killed daemon on a pseudo-terminal, and lock its successor out.
    let settings =
        tokio_serial::new(path.to_string_lossy(), baud.bits_per_second()).exclusive(false);
    Ok(SerialStream::open(&settings)?)
}

/// Connects to `HOST:PORT`.
pub async fn connect(endpoint: &str) -> io::Result<TcpStream> {
    let stream = tokio::time::timeout(CONNECT_TIMEOUT, TcpStream::connect(endpoint)).await??;
    keep_alive(&stream)?;
    Ok(stream)
}

/// Listens on `ADDRESS:PORT`. Call [`keep_alive`] on each connection.
pub async fn listen(endpoint: &str) -> io::Result<TcpListener> {
    TcpListener::bind(endpoint).await
}

/// Sends at once, and makes a link that goes dead without closing fail.
pub fn keep_alive(stream: &TcpStream) -> io::Result<()> {
    let socket = SockRef::from(stream);
    socket.set_tcp_keepalive(
        &TcpKeepalive::new()
            .with_time(DEAD_PEER / 2)
            .with_interval(DEAD_PEER / 6),
    )?;
    socket.set_tcp_user_timeout(Some(DEAD_PEER))?;
    stream.set_nodelay(true)
}
