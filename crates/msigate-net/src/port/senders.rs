//! The connections to a `tcp-listen:` port that is only listened to.

use std::io::{self, ErrorKind};

use tokio::io::AsyncReadExt;
use tokio::net::{TcpListener, TcpStream};

use super::keep_alive;

/// One sender at a time. A new one takes the place of the last, which may be dead, but only once it
/// sends: a network monitor that merely connects must not cut a message short.
pub(super) struct Senders {
    listener: TcpListener,
    present: Option<TcpStream>,
    newcomer: Option<TcpStream>,
    /// The last one went dead without closing, and nobody has come since.
    pub(super) lost: bool,
}

impl Senders {
    pub(super) fn new(listener: TcpListener) -> Self {
        Self {
            listener,
            present: None,
            newcomer: None,
            lost: false,
        }
    }

    /// Reads from the present sender; 0 when it has left or been replaced.
    pub(super) async fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.present.is_none() && self.newcomer.is_some() {
                (self.present, self.lost) = (self.newcomer.take(), false);
            }
            let (present, newcomer) = (self.present.as_mut(), self.newcomer.as_ref());
            tokio::select! {
                biased;
                Some(read) = async { Some(present?.read(buffer).await) } => {
                    // Some senders end every message with a reset.
                    self.lost = read.as_ref().is_err_and(|error| error.kind() != ErrorKind::ConnectionReset);
                    let count = read.unwrap_or(0);
                    self.present.take_if(|_| count == 0);
                    return Ok(count);
                }
                Some(first) = async { Some(newcomer?.peek(&mut [0]).await) } => {
                    if let Ok(1..) = first {
                        self.present = None;
                        return Ok(0);
                    }
                    self.newcomer = None;
                }
                accepted = self.listener.accept() => match accepted {
                    Ok((stream, _)) if keep_alive(&stream).is_ok() => self.newcomer = Some(stream),
                    Err(error) if error.kind() != ErrorKind::ConnectionAborted => return Err(error),
                    // A sender that has already gone is no fault of the port.
                    _ => {}
                },
            }
        }
    }
}
