//! One connection to the broker, which tells what has been acknowledged.
//!
//! What rumqttc does, and how that is met:
//! - `publish` only queues. The packet id comes later, as `Outgoing::Publish` in the order of the
//!   requests (after an `AwaitAck` if the id is still in use), and the broker's word as `PubAck`.
//! - On a reconnect it sends what was in flight ahead of anything more urgent, or drops it unsaid if
//!   the broker has no session. So an event loop serves one connection, and the log sends again.
//! - A packet over its limit, 10 kB unless set, ends the connection.
//! - `poll` must not be dropped half way, so it runs inside a stream.

use std::collections::VecDeque;
use std::time::Duration;

use futures_util::stream::{self, BoxStream, StreamExt};
use rumqttc::{
    AsyncClient, ConnectionError, Event, EventLoop, MqttOptions, Outgoing, Packet, Publish, QoS,
    SubscribeReasonCode,
};
use tokio::time::{Instant, sleep_until};

use super::Config;
use super::failure::Failure;
use super::size::LARGEST_KB;

/// Nothing more is sent while this much is unacknowledged. A distress relay queues behind no more.
const WINDOW_BYTES: usize = 8000;
const WINDOW_PACKETS: usize = 16;
/// Packet ids, and places in the queue. More than the window, for what is sent regardless of it.
const PACKET_IDS: u16 = 64;
/// The slowest link, 2400 bit/s, sets how much longer a large packet may take.
const SLOWEST_BYTES_PER_S: usize = 300;

/// `T` is what the caller wants to be told when a publication is acknowledged.
pub(crate) struct Connection<T> {
    client: AsyncClient,
    events: BoxStream<'static, Result<Event, ConnectionError>>,
    /// The oldest first.
    in_flight: VecDeque<Flight<T>>,
    awaits_ping: bool,
    /// Since when an answer has been owed and none has come.
    silent_since: Instant,
    timeout: Duration,
    /// The broker still had this client's session, so it has not lost its memory.
    pub(crate) remembered: bool,
}

struct Flight<T> {
    packet_id: Option<u16>,
    bytes: usize,
    receipt: T,
}

/// What the broker has said.
pub(crate) enum Heard<T> {
    Acknowledged(T),
    Subscribed { granted: bool },
    Published(Publish),
}

impl<T> Connection<T> {
    pub(crate) async fn open(mut options: MqttOptions, config: &Config) -> Result<Self, Failure> {
        // Room for the largest payload with the longest topic.
        let largest = LARGEST_KB as usize * 1000 + (1 << 17);
        options
            .set_max_packet_size(largest, largest)
            .set_inflight(PACKET_IDS);
        let (client, mut event_loop) = AsyncClient::new(options, PACKET_IDS.into());
        event_loop.network_options.set_tcp_nodelay(true);
        // A handshake takes several round trips.
        event_loop
            .network_options
            .set_connection_timeout(2 * u64::from(config.timeout_s));
        let answer = event_loop
            .poll()
            .await
            .map_err(|error| hinted(error.into(), config))?;
        // It would now limit each write, however large; `deadline` does that better.
        event_loop
            .network_options
            .set_connection_timeout(u32::MAX.into());
        Ok(Self {
            client,
            events: events(event_loop),
            in_flight: VecDeque::new(),
            awaits_ping: false,
            silent_since: Instant::now(),
            timeout: Duration::from_secs(config.timeout_s.into()),
            remembered: matches!(answer, Event::Incoming(Packet::ConnAck(answer)) if answer.session_present),
        })
    }

    pub(crate) fn has_room(&self) -> bool {
        self.in_flight.len() < WINDOW_PACKETS && self.bytes_in_flight() < WINDOW_BYTES
    }

    /// What has not been acknowledged, each with the size of its payload.
    pub(crate) fn in_flight(&self) -> impl Iterator<Item = (&T, usize)> {
        self.in_flight
            .iter()
            .map(|flight| (&flight.receipt, flight.bytes))
    }

    fn bytes_in_flight(&self) -> usize {
        self.in_flight().map(|(_, bytes)| bytes).sum()
    }

    /// Queues a publication at QoS 1. It goes out while [`Self::next`] is awaited.
    pub(crate) fn publish(
        &mut self,
        topic: String,
        retain: bool,
        payload: Vec<u8>,
        receipt: T,
    ) -> Result<(), Failure> {
        let bytes = payload.len();
        self.client
            .try_publish(topic, QoS::AtLeastOnce, retain, payload)
            .map_err(not_queued)?;
        self.expect_an_answer();
        self.in_flight.push_back(Flight {
            packet_id: None,
            bytes,
            receipt,
        });
        Ok(())
    }

    pub(crate) fn subscribe(&mut self, filter: &str) -> Result<(), Failure> {
        self.client
            .try_subscribe(filter, QoS::AtLeastOnce)
            .map_err(not_queued)
    }

    /// Waits for the broker's next word. Nothing is lost if the wait is given up.
    pub(crate) async fn next(&mut self) -> Result<Heard<T>, Failure> {
        loop {
            let deadline = self.deadline();
            let event = tokio::select! {
                biased;
                event = self.events.next() => event.ok_or_else(Failure::silence)??,
                () = sleep_until(deadline.unwrap_or_else(Instant::now)), if deadline.is_some() => return Err(Failure::silence()),
            };
            match event {
                Event::Outgoing(Outgoing::Publish(id)) => {
                    if let Some(flight) = self
                        .in_flight
                        .iter_mut()
                        .find(|flight| flight.packet_id.is_none())
                    {
                        flight.packet_id = Some(id);
                    }
                }
                Event::Outgoing(Outgoing::PingReq) => {
                    self.expect_an_answer();
                    self.awaits_ping = true;
                }
                Event::Outgoing(_) => {}
                Event::Incoming(packet) => {
                    if let Some(heard) = self.take(packet) {
                        return Ok(heard);
                    }
                }
            }
        }
    }

    fn take(&mut self, packet: Packet) -> Option<Heard<T>> {
        // A broker that answers pings and nothing else is not delivering.
        if self.in_flight.is_empty() || matches!(packet, Packet::PubAck(_)) {
            self.silent_since = Instant::now();
        }
        match packet {
            Packet::PubAck(ack) => {
                let place = self
                    .in_flight
                    .iter()
                    .position(|flight| flight.packet_id == Some(ack.pkid))?;
                Some(Heard::Acknowledged(self.in_flight.remove(place)?.receipt))
            }
            Packet::SubAck(ack) => Some(Heard::Subscribed {
                granted: !ack.return_codes.contains(&SubscribeReasonCode::Failure),
            }),
            Packet::Publish(publish) => Some(Heard::Published(publish)),
            Packet::PingResp => {
                self.awaits_ping = false;
                None
            }
            _ => None,
        }
    }

    fn is_owed_an_answer(&self) -> bool {
        self.awaits_ping || !self.in_flight.is_empty()
    }

    fn expect_an_answer(&mut self) {
        if !self.is_owed_an_answer() {
            self.silent_since = Instant::now();
        }
    }

    /// When the link counts as dead. Only the oldest packet must have got through by then.
    fn deadline(&self) -> Option<Instant> {
        let bytes = self.in_flight.front().map_or(0, |flight| flight.bytes);
        let sending = Duration::from_secs((bytes / SLOWEST_BYTES_PER_S) as u64);
        self.is_owed_an_answer()
            .then(|| self.silent_since + self.timeout + sending)
    }

    /// Takes leave, so that the broker does not publish the last will.
    pub(crate) async fn close(mut self) {
        _ = self.client.try_disconnect();
        while let Some(Ok(event)) = self.events.next().await {
            if event == Event::Outgoing(Outgoing::Disconnect) {
                break;
            }
        }
    }
}

/// The events of one connection, ending with its failure.
fn events(event_loop: EventLoop) -> BoxStream<'static, Result<Event, ConnectionError>> {
    let batches = stream::unfold(Some(event_loop), |event_loop| async {
        let mut event_loop = event_loop?;
        Some(match event_loop.poll().await {
            Ok(event) => (vec![Ok(event)], Some(event_loop)),
            // What was read together with the end of the connection would otherwise be lost.
            Err(error) => (
                event_loop
                    .state
                    .events
                    .drain(..)
                    .map(Ok)
                    .chain([Err(error)])
                    .collect(),
                None,
            ),
        })
    });
    batches.flat_map(stream::iter).boxed()
}

fn not_queued(error: rumqttc::ClientError) -> Failure {
    Failure::Link(error.to_string())
}

/// A broker that is spoken to in the wrong way hangs up without a word.
fn hinted(failure: Failure, config: &Config) -> Failure {
    match failure {
        Failure::Link(cause) if cause == super::failure::CLOSED => {
            Failure::Link(match config.url.tls {
                true => format!(
                    "{cause} at once; does that port speak TLS, and accept the client certificate?"
                ),
                false => format!("{cause} at once; does that port need mqtts://?"),
            })
        }
        other => other,
    }
}
