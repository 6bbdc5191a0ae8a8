//! The MQTT topics and what they carry. docs/schema is generated from these types.

#![expect(
    missing_docs,
    reason = "a comment here is published in the schemas, so only what needs one has one"
)]

use jiff::Timestamp;
use msi::{Alert, EventKind, Message};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The first level of every topic. The second is the gateway's id.
pub const ROOT: &str = "msi";
/// The payloads of `availability`, which are not JSON.
pub const ONLINE: &str = "online";
pub const OFFLINE: &str = "offline";
/// The most alerts and missed warnings listed, which keeps `alerts` and `status` within a few kB.
pub const MOST_LISTED: usize = 20;

/// Something that has happened to a message.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct Event {
    /// Counts this gateway's events from 1 with no gap, in the order in which they happened. The more urgent may arrive first.
    pub seq: u64,
    /// Names the gateway's log. When it changes, the store is new and `seq` has started again.
    #[serde(default)]
    pub epoch: String,
    pub event: EventKind,
    /// The message as it was at that moment.
    pub message: Message,
}

/// The alerts of a gateway that are not over.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct Alerts {
    /// The version of this layout: 1.
    pub schema: u8,
    /// UTC, as the gateway has it.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub time: Timestamp,
    /// The distress and urgency alarm is latched.
    pub alarm: bool,
    /// How many alerts there are.
    pub count: usize,
    /// The 20 most pressing of them, in that order.
    pub alerts: Vec<Alert>,
}

/// `payload` as it is published.
pub fn json(payload: &impl Serialize) -> Vec<u8> {
    // These types have no map and no serializer that can fail.
    serde_json::to_vec(payload).unwrap_or_default()
}
