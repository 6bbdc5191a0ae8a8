//! One connection to the broker, which tells what has been acknowledged and notices a dead link.

use std::collections::VecDeque;
use std::time::Duration;

use futures_util::StreamExt;
use rumqttc::Outgoing;
use rumqttc::v5::mqttbytes::v5::PubAckReason;
use tokio::time::{Instant, sleep_until};

use super::failure::Failure;
use super::wire::{ConnectOptions, PACKET_IDS, Protocol, Publication, SessionLife, Step, Wire};

/// Nothing more is sent while this much is unacknowledged, so that little can be ahead of a distress relay.
const WINDOW_BYTES: usize = 8000;
const WINDOW_PACKETS: usize = PACKET_IDS as usize / 4;
/// The slowest link, 2400 bit/s, sets how much longer the answer to a large packet may take.
const SLOWEST_BYTES_PER_S: usize = 300;

/// `T` is what the caller wants to be told when a publication is acknowledged.
pub struct Connection<T> {
    wire: Wire,
    /// The oldest first.
    in_flight: VecDeque<Flight<T>>,
    awaits_ping: bool,
    unanswered_subscriptions: usize,
    /// Since when an answer has been owed and none has come.
    silent_since: Instant,
    last_heard: Instant,
    timeout: Duration,
}

struct Flight<T> {
    packet_id: Option<u16>,
    topic: String,
    bytes: usize,
    receipt: T,
}

/// What the broker has said.
pub enum Heard<T> {
    /// It has taken the publication that was given this receipt.
    Acknowledged(T),
    /// It has granted a subscription.
    Subscribed,
    /// It passes on a publication.
    Published(Publication),
}

impl<T> Connection<T> {
    /// Connects and logs in.
    pub async fn open(call: ConnectOptions) -> Result<Self, Failure> {
        let (timeout, tls) = (call.timeout, call.url.tls);
        let wire = Wire::open(call)
            .await
            .map_err(|failure| failure.in_handshake(tls))?;
        Ok(Self {
            wire,
            in_flight: VecDeque::new(),
            awaits_ping: false,
            unanswered_subscriptions: 0,
            silent_since: Instant::now(),
            last_heard: Instant::now(),
            timeout,
        })
    }

    /// Whether the broker still had this client's session.
    pub fn is_remembered(&self) -> bool {
        self.wire.session_present
    }

    /// How long the broker keeps the session after the connection.
    pub fn session_life(&self) -> SessionLife {
        self.wire.session_life
    }

    /// False if the broker has said that it takes no retained messages.
    pub fn may_retain(&self) -> bool {
        self.wire.may_retain
    }

    /// When the broker last sent anything.
    pub fn last_heard(&self) -> Instant {
        self.last_heard
    }

    /// The version that the broker speaks.
    pub fn protocol(&self) -> Protocol {
        self.wire.protocol()
    }

    /// The largest packet that the broker takes, if it says.
    pub fn max_packet_bytes(&self) -> Option<u32> {
        self.wire.max_packet_bytes
    }

    /// Whether more may be published now.
    pub fn has_room(&self) -> bool {
        self.in_flight.len() < WINDOW_PACKETS && self.bytes_in_flight() < WINDOW_BYTES
    }

    /// What has not been acknowledged, each with the size of its payload.
    pub fn in_flight(&self) -> impl Iterator<Item = (&T, usize)> {
        self.in_flight
            .iter()
            .map(|flight| (&flight.receipt, flight.bytes))
    }

    fn bytes_in_flight(&self) -> usize {
        self.in_flight().map(|(_, bytes)| bytes).sum()
    }

    /// Queues a publication at QoS 1. It goes out while [`Self::next`] is awaited.
    pub fn publish(
        &mut self,
        topic: String,
        retain: bool,
        payload: Vec<u8>,
        receipt: T,
    ) -> Result<(), Failure> {
        self.expect_an_answer();
        self.in_flight.push_back(Flight {
            packet_id: None,
            topic: topic.clone(),
            bytes: payload.len(),
            receipt,
        });
        self.wire.publish(topic, retain, payload)
    }

    /// Queues a subscription. It goes out while [`Self::next`] is awaited.
    pub fn subscribe(&mut self, filter: &str) -> Result<(), Failure> {
        self.expect_an_answer();
        self.unanswered_subscriptions += 1;
        self.wire.subscribe(filter)
    }

    /// Queues the end of a subscription.
    pub fn unsubscribe(&mut self, filter: &str) -> Result<(), Failure> {
        self.wire.unsubscribe(filter)
    }

    /// Whether the broker has granted every subscription.
    pub fn is_subscribed(&self) -> bool {
        self.unanswered_subscriptions == 0
    }

    /// Waits for the broker's next word. Nothing is lost if the wait is given up.
    pub async fn next(&mut self) -> Result<Heard<T>, Failure> {
        loop {
            let step = tokio::select! {
                biased;
                step = self.wire.steps.next() => step.ok_or(Failure::Closed)??,
                () = sleep_until(self.silent_since + self.timeout + sending(&self.in_flight)), if self.is_owed_an_answer() => {
                    return Err(Failure::Silence);
                }
            };
            if let Some(heard) = self.take(step)? {
                return Ok(heard);
            }
        }
    }

    fn take(&mut self, step: Step) -> Result<Option<Heard<T>>, Failure> {
        if !matches!(step, Step::Outgoing(_)) {
            self.last_heard = Instant::now();
        }
        match step {
            Step::Outgoing(Outgoing::Publish(id)) => {
                if let Some(flight) = self
                    .in_flight
                    .iter_mut()
                    .find(|flight| flight.packet_id.is_none())
                {
                    flight.packet_id = Some(id);
                }
            }
            Step::Outgoing(Outgoing::PingReq) => {
                self.expect_an_answer();
                self.awaits_ping = true;
            }
            // It does not end the silence: a broker that answers nothing but pings is not delivering.
            Step::PingResp => self.awaits_ping = false,
            Step::PubAck(id, refusal) => {
                self.silent_since = Instant::now();
                let place = self
                    .in_flight
                    .iter()
                    .position(|flight| flight.packet_id == Some(id));
                // What is refused stays in flight, where it is looked for when the connection has ended.
                if let (Some(place), Some(reason)) = (place, refusal) {
                    return Err(refused(&self.in_flight[place].topic, reason));
                }
                let flight = place.and_then(|place| self.in_flight.remove(place));
                return Ok(flight.map(|flight| Heard::Acknowledged(flight.receipt)));
            }
            Step::SubAck { granted: true } => {
                self.silent_since = Instant::now();
                self.unanswered_subscriptions = self.unanswered_subscriptions.saturating_sub(1);
                return Ok(Some(Heard::Subscribed));
            }
            Step::SubAck { granted: false } => {
                return Err(Failure::Refusal(
                    "the broker refused the subscription".into(),
                ));
            }
            Step::Publish(publication) => {
                self.silent_since = Instant::now();
                return Ok(Some(Heard::Published(publication)));
            }
            Step::Outgoing(_) | Step::Other => {}
        }
        Ok(None)
    }

    fn is_owed_an_answer(&self) -> bool {
        self.awaits_ping || !self.in_flight.is_empty() || !self.is_subscribed()
    }

    fn expect_an_answer(&mut self) {
        if !self.is_owed_an_answer() {
            self.silent_since = Instant::now();
        }
    }

    /// Takes leave, so that the broker does not publish the last will.
    pub async fn close(mut self) -> Result<(), Failure> {
        self.wire.disconnect()?;
        while !matches!(
            self.wire.steps.next().await.ok_or(Failure::Closed)??,
            Step::Outgoing(Outgoing::Disconnect)
        ) {}
        Ok(())
    }
}

/// Only a refusal by the ACL is known to have nothing to do with the size.
fn refused(topic: &str, reason: PubAckReason) -> Failure {
    let cause = format!("the broker refuses what is published on {topic} ({reason:?})");
    match reason {
        PubAckReason::NotAuthorized => Failure::NotAuthorised(format!("{cause}; see its ACL")),
        _ => Failure::Link(cause),
    }
}

/// How long the slowest link takes over `flights`. rumqttc reads no answer while it is writing.
fn sending<T>(flights: &VecDeque<Flight<T>>) -> Duration {
    let bytes: usize = flights.iter().map(|flight| flight.bytes).sum();
    Duration::from_secs((bytes / SLOWEST_BYTES_PER_S) as u64)
}

#[cfg(test)]
mod tests {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    use tokio::net::TcpListener;

    use super::*;

    /// No real broker does this to order: it keeps back its first acknowledgement until every packet id is used.
    async fn forgetful_broker(listener: TcpListener) -> std::io::Result<()> {
        let (mut socket, _) = listener.accept().await?;
        let puback = |id| [0x40, 2, 0, id];
        for count in 0.. {
            let mut packet = vec![0; usize::from(socket.read_u16().await? as u8)];
            socket.read_exact(&mut packet).await?;
            let id = packet[packet.len() - 1];
            match count {
                0 => socket.write_all(&[0x20, 2, 0, 0]).await?,
                1 => {}
                PACKET_IDS => socket.write_all(&[puback(id), puback(1)].concat()).await?,
                _ => socket.write_all(&puback(id)).await?,
            }
        }
        Ok(())
    }

    async fn connect<T>() -> Connection<T> {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("mqtt://{}", listener.local_addr().unwrap());
        tokio::spawn(forgetful_broker(listener));
        let config: crate::mqtt::Config =
            serde_json::from_value(serde_json::json!({ "url": url, "protocol": "3.1.1" })).unwrap();
        let call = config
            .connect_options("a".into(), "a", jiff::Timestamp::now())
            .unwrap();
        Connection::open(call).await.unwrap()
    }

    #[tokio::test]
    async fn little_is_in_flight_ahead_of_a_distress_relay() {
        for (bytes, most) in [(10, 16), (3000, 3), (100_000, 1)] {
            let mut connection = connect().await;
            while connection.has_room() {
                connection
                    .publish("t".into(), false, vec![0; bytes], ())
                    .unwrap();
            }
            assert_eq!(connection.in_flight().count(), most);
        }
    }

    #[tokio::test]
    async fn an_acknowledgement_is_matched_although_its_packet_id_is_wanted_again() {
        let mut connection = connect().await;
        let (mut unsent, mut acknowledged) = (1..=100, Vec::new());
        while acknowledged.len() < 100 {
            while connection.has_room()
                && let Some(number) = unsent.next()
            {
                connection
                    .publish("t".into(), false, Vec::new(), number)
                    .unwrap();
            }
            if let Heard::Acknowledged(number) = connection.next().await.unwrap() {
                acknowledged.push(number);
            }
        }
        assert_eq!(
            acknowledged,
            Vec::from_iter((2..=64).chain([1]).chain(65..=100))
        );
    }
}
