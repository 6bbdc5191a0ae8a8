//! A port that is only listened to.

use std::io;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use tokio::io::{AsyncRead, AsyncReadExt};
use tokio::net::unix::pipe;
use tokio::net::{TcpListener, TcpStream, UdpSocket};

use super::{Baud, Port, connect, keep_alive, listen, open_serial};

/// The largest UDP datagram.
const BUFFER_BYTES: usize = 65_536;

/// What one read brought.
pub(crate) enum Piece<'a> {
    Stream(&'a [u8]),
    Datagram(&'a [u8]),
    /// A file or one sender's connection has ended. The port is still good.
    End,
}

/// An open port with no way to write to it, so that a terminal is never sent a command.
pub(crate) struct Input {
    source: Source,
    buffer: Box<[u8]>,
}

enum Source {
    /// A device, a pipe or a connection, whose end is a fault.
    Line(Box<dyn AsyncRead + Send + Unpin>),
    /// A plain file, read once.
    File(Option<tokio::fs::File>),
    /// One sender at a time: a new one takes the place of the last, which may be dead.
    Listener(TcpListener, Option<TcpStream>),
    Datagrams(UdpSocket),
}

impl Input {
    /// Says what is expected if nothing can be read from `port`.
    pub(crate) fn suits(port: &Port) -> Result<(), &'static str> {
        match port {
            Port::Alsa(_) => Err("expected a port that carries bytes, not a sound card"),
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

    pub(crate) async fn open(port: &Port, baud: Baud) -> io::Result<Self> {
        let source = match port {
            Port::Serial(path) => Source::Line(Box::new(open_serial(path, baud)?)),
            Port::File(path) => open_file(path).await?,
            Port::Tcp(endpoint) => Source::Line(Box::new(connect(endpoint).await?)),
            Port::TcpListen(endpoint) => Source::Listener(listen(endpoint).await?, None),
            Port::UdpListen(endpoint) => Source::Datagrams(UdpSocket::bind(endpoint).await?),
            Port::Alsa(_) | Port::Udp(_) => return Err(io::ErrorKind::Unsupported.into()),
        };
        Ok(Self {
            source,
            buffer: vec![0; BUFFER_BYTES].into(),
        })
    }

    /// Waits for the next piece. Nothing is lost if the wait is given up. After an error, open the port again.
    pub(crate) async fn read(&mut self) -> io::Result<Piece<'_>> {
        let buffer = &mut self.buffer;
        let count = match &mut self.source {
            Source::Line(line) => match line.read(buffer).await? {
                0 => {
                    return Err(io::Error::new(
                        io::ErrorKind::UnexpectedEof,
                        "the other end has gone",
                    ));
                }
                count => count,
            },
            Source::File(None) => std::future::pending().await,
            Source::File(Some(file)) => {
                let count = file.read(buffer).await?;
                if count == 0 {
                    self.source = Source::File(None);
                }
                count
            }
            Source::Listener(listener, sender) => read_sender(listener, sender, buffer).await?,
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
        Ok(Source::Line(Box::new(held.or_else(|_| {
            options.read_write(false).open_receiver(path)
        })?)))
    } else {
        Ok(Source::File(Some(tokio::fs::File::open(path).await?)))
    }
}

/// Reads from the present sender; 0 when it has left or been replaced.
async fn read_sender(
    listener: &TcpListener,
    sender: &mut Option<TcpStream>,
    buffer: &mut [u8],
) -> io::Result<usize> {
    loop {
        let reading = async {
            match sender {
                Some(stream) => stream.read(buffer).await.unwrap_or(0),
                None => std::future::pending().await,
            }
        };
        tokio::select! {
            biased;
            count = reading => {
                sender.take_if(|_| count == 0);
                return Ok(count);
            }
            accepted = listener.accept() => {
                let (stream, _) = accepted?;
                keep_alive(&stream)?;
                if sender.replace(stream).is_some() {
                    return Ok(0);
                }
            }
        }
    }
}
