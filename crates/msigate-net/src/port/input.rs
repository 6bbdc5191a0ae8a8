//! A port that is only listened to.

use std::io;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncReadExt};
use tokio::net::UdpSocket;
use tokio::net::unix::pipe;
use tokio::time::{Interval, MissedTickBehavior};

use super::gpsd::Gpsd;
use super::senders::Senders;
use super::{Baud, Port, SerialLine, SerialSettings, connect, listen};

/// How often a named pipe is checked for having been removed.
const PIPE_CHECK: Duration = Duration::from_secs(1);
/// The largest UDP datagram.
const BUFFER_BYTES: usize = 65_536;

/// What one read brought.
pub enum Piece<'a> {
    /// The next bytes of a stream.
    Stream(&'a [u8]),
    /// One datagram.
    Datagram(&'a [u8]),
    /// A file or one sender's connection has ended. The port is still good.
    End,
}

/// An open port with no way to write to it, so that a terminal is never sent a command.
pub struct Input {
    source: Source,
    buffer: Box<[u8]>,
}

enum Source {
    /// A device or a connection, whose end is a fault.
    Line(Box<dyn AsyncRead + Send + Unpin>),
    Pipe(pipe::Receiver, Interval),
    /// A plain file, read once.
    File(Option<tokio::fs::File>),
    Senders(Senders),
    Gpsd(Gpsd),
    Datagrams(UdpSocket),
}

impl Input {
    /// Says what is expected if no receiver can read from `port`.
    pub fn suits(port: &Port) -> Result<(), &'static str> {
        match port {
            Port::Alsa(_) => Err("expected a port that carries bytes, not a sound card"),
            Port::Gpsd(_) => Err("gpsd gives only position and time; expected it in `[[nmea]]`"),
            Port::Udp(_) => Err("`udp:` only sends; expected `udp-listen:ADDRESS:PORT`"),
            Port::UdpListen(endpoint)
                if endpoint
                    .parse()
                    .is_ok_and(|address: std::net::SocketAddr| address.ip().is_multicast()) =>
            {
                Err("a receiver joins no multicast group; expected an address of this machine")
            }
            _ => Ok(()),
        }
    }

    /// Opens `port`. Only a serial line has a use for `baud`.
    pub async fn open(port: &Port, baud: Baud) -> io::Result<Self> {
        let source = match port {
            Port::Serial(path) => {
                let settings = SerialSettings {
                    baud,
                    ..SerialSettings::default()
                };
                Source::Line(Box::new(SerialLine::open(path, settings).await?))
            }
            Port::Gpsd(endpoint) => Source::Gpsd(Gpsd::connect(endpoint).await?),
            Port::File(path) => open_file(path).await?,
            Port::Tcp(endpoint) => Source::Line(Box::new(connect(endpoint).await?)),
            Port::TcpListen(endpoint) => Source::Senders(Senders::new(listen(endpoint).await?)),
            Port::UdpListen(endpoint) => Source::Datagrams(UdpSocket::bind(endpoint).await?),
            Port::Alsa(_) | Port::Udp(_) => return Err(io::ErrorKind::Unsupported.into()),
        };
        Ok(Self {
            source,
            buffer: vec![0; BUFFER_BYTES].into(),
        })
    }

    /// Why nothing can be expected, although the port is open.
    pub fn fault(&self) -> Option<&'static str> {
        matches!(&self.source, Source::Senders(senders) if senders.lost)
            .then_some("the sender has stopped answering")
    }

    /// Waits for the next piece. Nothing is lost if the wait is given up. After an error, open the port again.
    pub async fn read(&mut self) -> io::Result<Piece<'_>> {
        let buffer = &mut self.buffer;
        let count = match &mut self.source {
            Source::Line(line) => not_at_end(line.read(buffer).await?)?,
            Source::Gpsd(gpsd) => not_at_end(gpsd.read(buffer).await?)?,
            Source::Pipe(pipe, checks) => not_at_end(read_pipe(pipe, checks, buffer).await?)?,
            Source::File(None) => std::future::pending().await,
            Source::File(Some(file)) => {
                let count = file.read(buffer).await?;
                if count == 0 {
                    self.source = Source::File(None);
                }
                count
            }
            Source::Senders(senders) => senders.read(buffer).await?,
            Source::Datagrams(socket) => {
                let count = socket.recv(buffer).await?;
                return Ok(Piece::Datagram(&buffer[..count]));
            }
        };
        Ok(if count == 0 {
            Piece::End
        } else {
            Piece::Stream(&buffer[..count])
        })
    }
}

async fn open_file(path: &Path) -> io::Result<Source> {
    if tokio::fs::metadata(path).await?.file_type().is_fifo() {
        // Holding a writing end too keeps the pipe open from one writer to the next.
        let mut options = pipe::OpenOptions::new();
        let held = options.read_write(true).open_receiver(path);
        let pipe = held.or_else(|_| options.read_write(false).open_receiver(path))?;
        let mut checks = tokio::time::interval(PIPE_CHECK);
        checks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        Ok(Source::Pipe(pipe, checks))
    } else {
        Ok(Source::File(Some(tokio::fs::File::open(path).await?)))
    }
}

fn not_at_end(count: usize) -> io::Result<usize> {
    match count {
        0 => Err(io::Error::other("the other end has gone")),
        count => Ok(count),
    }
}

/// A writer's script may remove the pipe and make it anew, and the old one would stay silent for ever.
async fn read_pipe(
    pipe: &mut pipe::Receiver,
    checks: &mut Interval,
    buffer: &mut [u8],
) -> io::Result<usize> {
    loop {
        tokio::select! {
            biased;
            read = pipe.read(buffer) => return read,
            _ = checks.tick() => {}
        }
        if rustix::fs::fstat(&*pipe)?.st_nlink == 0 {
            return Err(io::Error::other("the pipe has been removed"));
        }
    }
}
