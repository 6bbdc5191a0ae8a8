//! The ports of one daemon, so that a device is opened once under whatever names it has.

mod writers;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::mpsc;

use self::writers::Writer;
use super::{Baud, Input, Piece, Port};

/// How long to wait before a port is tried again, and how often its state is looked at.
const RETRY: Duration = Duration::from_secs(1);
/// Reads that may wait for one reader, of up to 64 KiB each. The port is then not read until it has caught up.
const QUEUE_LENGTH: usize = 4;

/// A table that reads a port.
#[derive(Debug, Clone, PartialEq)]
pub struct Reader {
    /// Its key in the configuration, such as `egc`.
    pub table: &'static str,
    /// The port, by the name that this table has for it.
    pub port: Port,
    /// The speed, if this table gives one.
    pub baud: Option<Baud>,
}

/// What a reader is told.
#[derive(Debug, Clone, PartialEq)]
pub enum Arrival {
    /// The port is open. There may yet be a reason why nothing can be expected.
    Open(Option<&'static str>),
    /// The next bytes of a stream.
    Stream(Vec<u8>),
    /// One datagram.
    Datagram(Vec<u8>),
    /// A file or one sender's connection has ended. The port is still good.
    End,
    /// The port has failed, and is being tried again.
    Fault(String),
}

/// Gives every reader of a device all of its bytes, and keeps writers off a device that a receiver reads.
#[derive(Clone)]
pub struct SharedPorts(Arc<Shared>);

struct Shared {
    receivers: Vec<Reader>,
    subscribers: Mutex<Vec<Subscriber>>,
    writers: Mutex<Vec<Writer>>,
}

struct Subscriber {
    reader: Reader,
    sender: mpsc::Sender<Arrival>,
    /// The subscriber whose task has the device open.
    served_by: Option<usize>,
    /// The last [`Arrival::Open`] that it was sent.
    told: Option<Arrival>,
}

/// One reader's end of a port.
pub struct Subscription {
    ports: SharedPorts,
    index: usize,
    arrivals: mpsc::Receiver<Arrival>,
}

impl Subscription {
    /// Waits for what comes next. Nothing is lost if the wait is given up.
    pub async fn next(&mut self) -> Arrival {
        let arrival = self.arrivals.recv().await;
        arrival.expect("the sender lives as long as `ports`")
    }

    /// Whether a `table` of that key gets the same bytes.
    pub fn is_shared_with(&self, table: &str) -> bool {
        let subscribers = lock(&self.ports.0.subscribers);
        let opener = subscribers[self.index].served_by;
        let mut sharers = subscribers.iter().filter(|it| it.served_by == opener);
        opener.is_some() && sharers.any(|it| it.reader.table == table)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The places of those among `others` that are the same device as `port`.
async fn same_as(port: &Port, others: Vec<Port>) -> io::Result<Vec<usize>> {
    let port = port.clone();
    let places =
        move || Vec::from_iter((0..others.len()).filter(|&at| port.is_same_device(&others[at])));
    Ok(tokio::task::spawn_blocking(places).await?)
}

impl SharedPorts {
    /// Nothing is ever written to the devices of `receivers`.
    pub fn new(receivers: Vec<Reader>) -> Self {
        Self(Arc::new(Shared {
            receivers,
            subscribers: Mutex::default(),
            writers: Mutex::default(),
        }))
    }

    /// Keeps the port of `reader` open from now on, or shares it with whoever has it open.
    pub fn subscribe(&self, reader: Reader) -> Subscription {
        let subscription = self.subscribe_if_shared(reader);
        tokio::spawn(self.clone().keep_open(subscription.index));
        subscription
    }

    /// The same for a port that is also written to. Nothing arrives unless another reader opens the device.
    pub fn subscribe_if_shared(&self, reader: Reader) -> Subscription {
        let (sender, arrivals) = mpsc::channel(QUEUE_LENGTH);
        let mut subscribers = lock(&self.0.subscribers);
        subscribers.push(Subscriber {
            reader,
            sender,
            served_by: None,
            told: None,
        });
        Subscription {
            ports: self.clone(),
            index: subscribers.len() - 1,
            arrivals,
        }
    }

    /// Joins the subscribers of the device `port` to the one that has it open, or else to `volunteer`.
    async fn gather(&self, port: &Port, volunteer: Option<usize>) -> io::Result<()> {
        let ports = (lock(&self.0.subscribers).iter())
            .map(|subscriber| subscriber.reader.port.clone())
            .collect();
        let sharers = same_as(port, ports).await?;
        let mut subscribers = lock(&self.0.subscribers);
        let opener = sharers.iter().find_map(|&at| subscribers[at].served_by);
        for at in sharers {
            subscribers[at].served_by = subscribers[at].served_by.or(opener).or(volunteer);
        }
        Ok(())
    }

    async fn keep_open(self, index: usize) {
        let reader = lock(&self.0.subscribers)[index].reader.clone();
        let opener = || lock(&self.0.subscribers)[index].served_by;
        loop {
            if opener().is_none()
                && self.gather(&reader.port, Some(index)).await.is_ok()
                && opener() == Some(index)
            {
                let Err(fault) = self.read(index, &reader).await;
                self.send(index, |_| Some(Arrival::Fault(fault.to_string())))
                    .await;
                for subscriber in lock(&self.0.subscribers).iter_mut() {
                    if subscriber.served_by.take_if(|it| *it == index).is_some() {
                        subscriber.told = None;
                    }
                }
            }
            tokio::time::sleep(RETRY).await;
        }
    }

    async fn read(&self, index: usize, reader: &Reader) -> io::Result<std::convert::Infallible> {
        if let Some(receiver) = self.0.receivers.iter().find(|it| it.port == reader.port) {
            self.stop_writers(receiver).await?;
        }
        let sharers_baud = (lock(&self.0.subscribers).iter().rev())
            .filter(|subscriber| subscriber.served_by == Some(index))
            .find_map(|subscriber| subscriber.reader.baud);
        let baud = reader.baud.or(sharers_baud).unwrap_or_default();
        let mut input = Input::open(&reader.port, baud).await?;
        let mut arrival = None;
        loop {
            let state = Some(Arrival::Open(input.fault()));
            let news = |it: &mut Subscriber| {
                let before = std::mem::replace(&mut it.told, state.clone());
                state.clone().filter(|_| before != state)
            };
            self.send(index, news).await;
            self.send(index, |_| arrival.clone()).await;
            arrival = match tokio::time::timeout(RETRY, input.read()).await {
                Ok(piece) => Some(match piece? {
                    Piece::Stream(bytes) => Arrival::Stream(bytes.to_vec()),
                    Piece::Datagram(bytes) => Arrival::Datagram(bytes.to_vec()),
                    Piece::End => Arrival::End,
                }),
                Err(_) => None,
            };
        }
    }

    /// Sends each subscriber that `opener` serves what `arrival` gives for it.
    async fn send(&self, opener: usize, arrival: impl Fn(&mut Subscriber) -> Option<Arrival>) {
        let due: Vec<_> = (lock(&self.0.subscribers).iter_mut())
            .filter(|subscriber| subscriber.served_by == Some(opener))
            .filter_map(|subscriber| Some((arrival(subscriber)?, subscriber.sender.clone())))
            .collect();
        for (arrival, sender) in due {
            // A reader that has gone is stopping with the daemon.
            _ = sender.send(arrival).await;
        }
    }
}
