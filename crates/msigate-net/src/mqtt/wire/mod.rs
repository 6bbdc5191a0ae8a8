//! rumqttc's two clients, for MQTT 3.1.1 and 5, behind one face.
//!
//! What rumqttc does, and how that is met:
//! - `publish` only queues. The packet id comes later, as `Outgoing::Publish` in the order of the
//!   requests (after an `AwaitAck` if the id is still in use), and the broker's word as `PubAck`.
//!   A `PubAck` of MQTT 5 may be a refusal, which is no error to rumqttc.
//! - On a reconnect it sends what was in flight ahead of anything more urgent, or drops it unsaid if
//!   the broker has no session. So an event loop serves one connection, and the log sends again.
//! - A packet over its limit, 10 kB unless set, ends the connection.
//! - Its MQTT 5 client takes the refusal of a 3.1.1 broker for half a packet, and sees only the hang-up after it.
//! - `poll` must not be dropped half way, so it runs inside a stream.

mod v3;
mod v5;

use std::time::Duration;

use futures_util::stream::BoxStream;
use rumqttc::v5::mqttbytes::v5::PubAckReason;
use rumqttc::{Outgoing, QoS, Transport};
use serde::Deserialize;
use tokio::time::{Instant, timeout};

use super::failure::Failure;
use super::url::{Secret, Url};

/// Above the longest text, 100,000 characters, with its geometry.
pub const LARGEST_KB: u32 = 1000;
/// A payload of this size is never cut. Few real warnings are larger.
pub const SMALLEST_KB: u32 = 4;
/// Packet ids, and places in the queue of requests.
pub(super) const PACKET_IDS: u16 = 64;
/// Room for the largest payload and its topic.
const MAX_PACKET_BYTES: u32 = LARGEST_KB * 1000 + 1000;
/// A broker that has just answered in 3.1.1 has thrice that time to answer in 5, and this much for a lost packet.
const LEAST_PATIENCE: Duration = Duration::from_secs(3);

/// A version of MQTT.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub enum Protocol {
    /// Every broker speaks it.
    V3,
    /// It lets a broker say that it has thrown a publication away.
    V5,
}

impl TryFrom<String> for Protocol {
    type Error = &'static str;

    fn try_from(version: String) -> Result<Self, Self::Error> {
        match version.as_str() {
            "3.1.1" => Ok(Self::V3),
            "5" | "5.0" => Ok(Self::V5),
            _ => Err("expected \"3.1.1\" or \"5\""),
        }
    }
}

/// All that is needed to connect.
#[derive(Clone)]
pub struct ConnectOptions {
    pub(super) url: Url,
    pub(super) protocol: Option<Protocol>,
    /// The version of the last connection, which is tried first.
    pub last_spoken: Option<Protocol>,
    pub(super) transport: Transport,
    pub(super) client_id: String,
    pub(super) login: Option<(String, Secret)>,
    pub(super) keep_alive: Duration,
    /// How long an answer may take. The handshake, of several round trips, may take twice that.
    pub(super) timeout: Duration,
    /// The broker is to keep the session between connections.
    pub lasting: bool,
    pub(super) session_expiry_s: Option<u32>,
    /// The topic on which the broker is to say `offline` when the connection is lost.
    pub will: Option<String>,
    /// The broker is to retain that.
    pub retains: bool,
}

/// How long a broker keeps a session after its connection has ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SessionLife {
    /// Until it loses its data.
    Endless,
    /// What it has granted, or else what the configuration says.
    For(Duration),
    /// MQTT 3.1.1 cannot say.
    Unknown,
}

impl SessionLife {
    /// The expiry interval of a session that does not expire.
    const NEVER: u32 = u32::MAX;

    fn of(seconds: u32) -> Self {
        match seconds {
            Self::NEVER => Self::Endless,
            _ => Self::For(Duration::from_secs(seconds.into())),
        }
    }
}

/// What has happened on a connection.
pub(super) enum Step {
    Outgoing(Outgoing),
    /// With the broker's reason, if it has refused the publication.
    PubAck(u16, Option<PubAckReason>),
    SubAck {
        granted: bool,
    },
    PingResp,
    Publish(Publication),
    Other,
}

/// What a subscriber is sent.
pub struct Publication {
    /// The whole topic.
    pub topic: String,
    /// Empty when a retained topic is cleared.
    pub payload: Vec<u8>,
    /// It is sent because the subscription is new.
    pub retained: bool,
}

pub(super) struct Wire {
    client: Client,
    /// It ends with the connection's failure. The requests go out while it is polled.
    pub(super) steps: BoxStream<'static, Result<Step, Failure>>,
    pub(super) session_present: bool,
    pub(super) session_life: SessionLife,
    pub(super) may_retain: bool,
    /// The largest packet that the broker takes, if it says.
    pub(super) max_packet_bytes: Option<u32>,
}

enum Client {
    V3(rumqttc::AsyncClient),
    V5(rumqttc::v5::AsyncClient),
}

impl Wire {
    pub(super) async fn open(call: ConnectOptions) -> Result<Self, Failure> {
        match call.protocol {
            Some(Protocol::V3) => v3::open(call).await,
            Some(Protocol::V5) => v5::open(call).await,
            None => Self::open_newest(call).await,
        }
    }

    /// A broker that lacks 5 hangs up or says nothing, but so does a bad link. So 3.1.1 is settled
    /// for only if 5 fails once the broker is known to be there, and only for this connection.
    async fn open_newest(call: ConnectOptions) -> Result<Self, Failure> {
        if call.last_spoken != Some(Protocol::V3) {
            match v5::open(call.clone()).await {
                Err(Failure::Closed | Failure::Version) => {}
                Err(Failure::Silence) if call.last_spoken.is_none() => {}
                other => return other,
            }
        }
        let start = Instant::now();
        let older = v3::open(call.clone()).await?;
        // `older` sends no ping meanwhile. A call in 5 that gets through late takes over its session, and so ends it.
        let patience = (start.elapsed() * 3 + LEAST_PATIENCE).min(call.keep_alive);
        match timeout(patience, v5::open(call)).await {
            // The session that it finds may be the one just made.
            Ok(Ok(wire)) => Ok(Self {
                session_present: older.session_present && wire.session_present,
                ..wire
            }),
            Ok(Err(_)) | Err(_) => Ok(older),
        }
    }

    pub(super) fn protocol(&self) -> Protocol {
        match self.client {
            Client::V3(_) => Protocol::V3,
            Client::V5(_) => Protocol::V5,
        }
    }

    pub(super) fn publish(
        &self,
        topic: String,
        retain: bool,
        payload: Vec<u8>,
    ) -> Result<(), Failure> {
        queued(match &self.client {
            Client::V3(client) => client
                .try_publish(topic, QoS::AtLeastOnce, retain, payload)
                .is_ok(),
            Client::V5(client) => client.try_publish(topic, v5::QOS, retain, payload).is_ok(),
        })
    }

    pub(super) fn subscribe(&self, filter: &str) -> Result<(), Failure> {
        queued(match &self.client {
            Client::V3(client) => client.try_subscribe(filter, QoS::AtLeastOnce).is_ok(),
            Client::V5(client) => client.try_subscribe(filter, v5::QOS).is_ok(),
        })
    }

    pub(super) fn unsubscribe(&self, filter: &str) -> Result<(), Failure> {
        queued(match &self.client {
            Client::V3(client) => client.try_unsubscribe(filter).is_ok(),
            Client::V5(client) => client.try_unsubscribe(filter).is_ok(),
        })
    }

    pub(super) fn disconnect(&self) -> Result<(), Failure> {
        queued(match &self.client {
            Client::V3(client) => client.try_disconnect().is_ok(),
            Client::V5(client) => client.try_disconnect().is_ok(),
        })
    }
}

/// The queue is longer than what is ever in flight, so it refuses only when the event loop has ended.
fn queued(taken: bool) -> Result<(), Failure> {
    taken.then_some(()).ok_or(Failure::Closed)
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_packet_from_a_broker_panics_rumqttc() {
        let mut random = fastrand::Rng::with_seed(11);
        let mut read = [0, 0];
        for _ in 0..100_000 {
            let length = random.u8(..24);
            let mut packet = vec![random.u8(..), length];
            // Small values are lengths that fit and properties that exist.
            packet.extend((0..length).map(|_| {
                let most = random.choice([0, 3, 42, 255]).unwrap();
                random.u8(..=most)
            }));
            if let Ok(packet) = rumqttc::Packet::read(&mut packet[..].into(), 100) {
                _ = rumqttc::MqttState::new(4, false).handle_incoming_packet(packet);
                read[0] += 1;
            }
            if let Ok(packet) =
                rumqttc::v5::mqttbytes::v5::Packet::read(&mut packet[..].into(), None)
            {
                _ = rumqttc::v5::MqttState::new(4, false).handle_incoming_packet(packet);
                read[1] += 1;
            }
        }
        assert!(read.iter().all(|&count| count > 5000), "{read:?}");
    }
}
