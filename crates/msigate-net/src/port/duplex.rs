//! A port that is written to, and may answer.

use std::future::poll_fn;
use std::io;
use std::net::SocketAddr;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::task::{Context, Poll};
use std::time::Duration;

use socket2::SockRef;
use tokio::io::ReadBuf;
use tokio::net::unix::pipe;
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{Instant, sleep_until};

use super::datagrams::{Datagrams, Network};
use super::peer::Peer;
use super::{Port, SerialLine, SerialSettings, connect, keep_alive, listen};

/// The most clients of one `tcp-listen:` port. One more is closed at once.
const MAX_CLIENTS: usize = 16;
/// Small, so that a backlog waits with us, where distress can overtake it, and not in the kernel.
const SEND_BUFFER_BYTES: usize = 8 * 1024;
/// Above the 1472 bytes of an IEC 61162-450 datagram, and a jumbo frame too.
const READ_BYTES: usize = 16 * 1024;
/// A write that nobody has taken for this long is a fault.
const STALL: Duration = Duration::from_secs(10);

/// How to open a port, as far as its kind has a use for it.
#[derive(Default)]
pub struct Wiring {
    /// That of a serial line.
    pub serial: SerialSettings,
    /// That of a UDP port.
    pub network: Network,
}

/// What happened on a port.
#[derive(Debug, PartialEq)]
pub enum Activity {
    /// The port is open, or has got over a stall.
    Working,
    /// Somebody new is there to be written to.
    Joined,
    /// Bytes from one of those who have joined, by its number.
    Stream(u64, Vec<u8>),
    /// One datagram.
    Datagram(Vec<u8>),
    /// One of them has gone. A `broken` connection may have lost what was last written to it.
    Left {
        /// Its number.
        peer: u64,
        /// It ended with an error.
        broken: bool,
    },
    /// At least one of them has taken the last write.
    Taken,
    /// Nobody takes it. The port stays open, and [`Activity::Taken`] may yet follow.
    Stalled,
}

/// An open port. It takes one write at a time, at the pace of its fastest reader.
#[derive(Default)]
pub struct Duplex {
    peers: Vec<Peer>,
    peers_made: u64,
    listener: Option<TcpListener>,
    datagrams: Option<Datagrams>,
    /// The write that nobody has taken yet, and where it goes if not to the usual address.
    writing: Option<(Vec<u8>, Option<SocketAddr>)>,
    stalls_at: Option<Instant>,
    /// [`Activity::Working`] is due.
    works_anew: bool,
    unannounced: bool,
    /// Why a port with one peer is of no more use.
    fault: Option<io::Error>,
    buffer: Vec<u8>,
}

impl Duplex {
    /// Opens `port`, or begins to listen on it.
    pub async fn open(port: &Port, wiring: &Wiring) -> io::Result<Self> {
        let mut duplex = Self {
            buffer: vec![0; READ_BYTES],
            works_anew: true,
            ..Self::default()
        };
        match port {
            Port::Serial(path) => {
                let line = SerialLine::open(path, wiring.serial).await?;
                duplex.add(Peer::two_way(line));
            }
            Port::File(path) => duplex.add(open_file(path).await?),
            Port::Tcp(endpoint) => duplex.add(tcp_peer(connect(endpoint).await?)?),
            Port::TcpListen(endpoint) => duplex.listener = Some(listen(endpoint).await?),
            Port::Udp(_) | Port::UdpListen(_) => {
                let datagrams = Datagrams::open(port, &wiring.network).await?;
                duplex.unannounced = datagrams.sends();
                duplex.datagrams = Some(datagrams);
            }
            Port::Alsa(_) | Port::Gpsd(_) => return Err(io::ErrorKind::Unsupported.into()),
        }
        Ok(duplex)
    }

    /// Whether anybody is there to be written to.
    pub fn is_attended(&self) -> bool {
        !self.peers.is_empty() || self.datagrams.as_ref().is_some_and(Datagrams::sends)
    }

    /// How long the longest-standing connection has been there.
    pub fn attended_for(&self) -> Duration {
        let ages = self.peers.iter().map(|peer| peer.joined.elapsed());
        ages.max().unwrap_or_default()
    }

    /// Whether somebody is there, and the last write has been taken.
    pub fn is_ready(&self) -> bool {
        self.is_attended() && self.writing.is_none() && !self.unannounced
    }

    /// Begins a write, which [`Self::activity`] carries on. Only datagrams can go `elsewhere`.
    pub fn write(&mut self, bytes: Vec<u8>, elsewhere: Option<SocketAddr>) {
        self.peers.iter_mut().for_each(|peer| peer.queue(&bytes));
        self.writing = Some((bytes, elsewhere));
        self.stalls_at = Some(Instant::now() + STALL);
    }

    /// Waits for what happens next. Nothing is lost if the wait is given up. After an error, open the port again.
    pub async fn activity(&mut self) -> io::Result<Activity> {
        if std::mem::take(&mut self.works_anew) {
            return Ok(Activity::Working);
        }
        let now = Instant::now();
        if self.stalls_at.take_if(|at| *at <= now).is_some() {
            return Ok(Activity::Stalled);
        }
        let stalls_at = self.stalls_at;
        tokio::select! {
            biased;
            activity = poll_fn(|context| self.poll(context)) => activity,
            () = sleep_until(stalls_at.unwrap_or(now)), if stalls_at.is_some() => {
                self.stalls_at = None;
                Ok(Activity::Stalled)
            }
        }
    }

    /// Ends the write, if there is one.
    fn end_write(&mut self) -> bool {
        let writing = self.writing.take().is_some();
        self.works_anew |= writing && self.stalls_at.take().is_none();
        writing
    }

    fn add(&mut self, mut peer: Peer) {
        self.peers_made += 1;
        peer.number = self.peers_made;
        if let Some((bytes, _)) = &self.writing {
            peer.queue(bytes);
        }
        self.peers.push(peer);
        self.unannounced = true;
    }

    fn poll(&mut self, context: &mut Context) -> Poll<io::Result<Activity>> {
        if let Some(fault) = self.fault.take() {
            return Poll::Ready(Err(fault));
        }
        self.accept(context)?;
        if std::mem::take(&mut self.unannounced) {
            return Poll::Ready(Ok(Activity::Joined));
        }
        match self.poll_write(context)? {
            Some(activity) => Poll::Ready(Ok(activity)),
            None => self.poll_read(context),
        }
    }

    fn accept(&mut self, context: &mut Context) -> io::Result<()> {
        while let Some(listener) = &self.listener
            && let Poll::Ready(accepted) = listener.poll_accept(context)
        {
            match accepted {
                Ok((stream, _)) if self.peers.len() < MAX_CLIENTS => {
                    // A client that has already gone is no fault of the port.
                    if let Ok(peer) = keep_alive(&stream).and_then(|()| tcp_peer(stream)) {
                        self.add(peer);
                    }
                }
                Ok((_, address)) => log::debug!("{address} refused: {MAX_CLIENTS} are connected"),
                Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn poll_write(&mut self, context: &mut Context) -> io::Result<Option<Activity>> {
        let mut taken = false;
        for index in 0..self.peers.len() {
            match self.peers[index].poll_drain(context) {
                Poll::Ready(Ok(())) => taken = true,
                Poll::Ready(Err(error)) => return Ok(Some(self.remove(index, Some(error)))),
                Poll::Pending => {}
            }
        }
        if let (Some(datagrams), Some((bytes, elsewhere))) = (&self.datagrams, &self.writing) {
            taken = datagrams.poll_send(context, bytes, *elsewhere)?.is_ready();
        }
        Ok((taken && self.end_write()).then_some(Activity::Taken))
    }

    fn poll_read(&mut self, context: &mut Context) -> Poll<io::Result<Activity>> {
        let mut buffer = ReadBuf::new(&mut self.buffer);
        if let Some(datagrams) = &mut self.datagrams {
            let received = datagrams.poll_receive(context, &mut buffer);
            return received.map_ok(|()| Activity::Datagram(buffer.filled().to_vec()));
        }
        for index in 0..self.peers.len() {
            let activity = match self.peers[index].poll_read(context, &mut buffer) {
                Poll::Pending => continue,
                Poll::Ready(Err(error)) => self.remove(index, Some(error)),
                Poll::Ready(Ok(())) if buffer.filled().is_empty() => self.remove(index, None),
                Poll::Ready(Ok(())) => {
                    let number = self.peers[index].number;
                    // The others go first next time, so that a talkative client shuts nobody out.
                    self.peers.rotate_left(index + 1);
                    Activity::Stream(number, buffer.filled().to_vec())
                }
            };
            return Poll::Ready(Ok(activity));
        }
        Poll::Pending
    }

    fn remove(&mut self, index: usize, error: Option<io::Error>) -> Activity {
        let left = Activity::Left {
            peer: self.peers.remove(index).number,
            broken: error.is_some(),
        };
        if self.listener.is_none() {
            self.fault = error.or_else(|| Some(io::Error::other("the other end has gone")));
        } else if self.peers.is_empty() {
            self.end_write();
        }
        left
    }
}

fn tcp_peer(stream: TcpStream) -> io::Result<Peer> {
    SockRef::from(&stream).set_send_buffer_size(SEND_BUFFER_BYTES)?;
    Ok(Peer::two_way(stream))
}

async fn open_file(path: &Path) -> io::Result<Peer> {
    let found = tokio::fs::metadata(path).await;
    if found.is_ok_and(|found| found.file_type().is_fifo()) {
        return Ok(Peer::one_way(pipe::OpenOptions::new().open_sender(path)?));
    }
    // A USB printer that is unplugged must not be replaced by a file.
    let create = !path.starts_with("/dev");
    let mut options = tokio::fs::OpenOptions::new();
    Ok(Peer::one_way(
        options.append(true).create(create).open(path).await?,
    ))
}
