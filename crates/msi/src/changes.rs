//! What a call to the tracker brought about.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Alarm, Message, MessageId, Outcome, Record};

/// What a call to the [`Tracker`](crate::Tracker) brought about, for the caller to store and act on.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Changes {
    /// The message that a reception belongs to, and what it did to it.
    pub heard: Option<(MessageId, Outcome)>,
    /// The records that changed, each once, as they now are.
    pub records: Vec<Record>,
    /// What the outputs are to be told, in order.
    pub events: Vec<Event>,
    /// The alarms to raise.
    pub alarms: Vec<(MessageId, Alarm)>,
}

/// Something that outputs are to be told.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Event {
    /// What happened.
    pub kind: EventKind,
    /// The message as it then was.
    pub message: Message,
    /// The names of the outputs to tell.
    pub outputs: Vec<String>,
}

/// What happened to a message. An output is told `New` before anything else.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum EventKind {
    /// It is passed on, though its state may show that it has already ended. This comes again for
    /// each repeat of serial 00, and for a message that comes back into force.
    New,
    /// It has a new revision, or it came by EGC and was heard again while still damaged.
    Improved,
    /// It was cancelled.
    Cancelled,
    /// It expired, was superseded or aged out, as its state tells.
    Expired,
}

impl EventKind {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Improved => "improved",
            Self::Cancelled => "cancelled",
            Self::Expired => "expired",
        }
    }
}
