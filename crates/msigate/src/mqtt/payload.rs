//! What the topics carry. docs/schema is generated from these types.

use jiff::Timestamp;
use msi::{Alert, EventKind, Message};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The payloads of `availability`, which are not JSON.
pub(crate) const ONLINE: &str = "online";
pub(crate) const OFFLINE: &str = "offline";
/// The most alerts and missed warnings listed, which keeps `alerts` and `status` within a few kB.
pub(crate) const MOST_LISTED: usize = 20;

/// Something that has happened to a message.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Event {
    /// Counts this gateway's events from 1 with no gap, in the order in which they happened. The more urgent may arrive first.
    pub(crate) seq: u64,
    /// Names the gateway's log. When it changes, the store is new and `seq` has started again.
    #[serde(default)]
    pub(crate) epoch: String,
    pub(crate) event: EventKind,
    /// The message as it was at that moment.
    pub(crate) message: Message,
}

/// The alerts of a gateway that are not over.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Alerts {
    /// The version of this layout: 1.
    pub(crate) schema: u8,
    /// UTC, as the gateway has it.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub(crate) time: Timestamp,
    /// The distress and urgency alarm is latched.
    pub(crate) alarm: bool,
    /// How many alerts there are.
    pub(crate) count: usize,
    /// The 20 most pressing of them, in that order.
    pub(crate) alerts: Vec<Alert>,
}

pub(super) fn json(payload: &impl Serialize) -> Vec<u8> {
    // These types have no map and no serializer that can fail.
    serde_json::to_vec(payload).unwrap_or_default()
}
