//! The message object: what every output shows.

use jiff::Timestamp;
use msi_text::{Category, Reading};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{EgcHeader, NavtexHeader, Priority};

/// A message's name: opaque, the same through every repeat and repair, and safe in a topic or a URL.
#[derive(
    Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
pub struct MessageId(pub(crate) String);

impl MessageId {
    /// The id as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for MessageId {
    fn from(id: &str) -> Self {
        Self(id.to_owned())
    }
}

impl std::fmt::Display for MessageId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.0)
    }
}

/// The way by which a message first came.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Path {
    /// By radio.
    Navtex,
    /// By satellite.
    Egc,
}

impl Path {
    /// The character that stands for one in doubt.
    pub(crate) fn doubt_mark(self) -> char {
        match self {
            Self::Navtex => '*',
            Self::Egc => '_',
        }
    }
}

/// Whether a message is in force, and if not, what ended it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum State {
    /// It still applies.
    InForce,
    /// Another message cancelled it, or it cancelled itself.
    Cancelled,
    /// Its own end time has passed.
    Expired,
    /// A later forecast, or a later broadcast of the same warning, took its place.
    Superseded,
    /// It names no end, and is too old to be of use.
    AgedOut,
}

/// One warning, forecast or distress relay, with the best text that its receptions give.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Message {
    /// The version of this layout: 1.
    pub schema: u8,
    /// The same through every repeat and repair.
    pub id: MessageId,
    /// Starts at 1, and rises with each improvement.
    pub revision: u32,
    /// The way by which it first came.
    pub path: Path,
    /// UTC of its first reception.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub received: Timestamp,
    /// How pressing it is.
    pub priority: Priority,
    /// What it is about.
    pub category: Category,
    /// Its header, if it was heard on NAVTEX.
    pub navtex: Option<NavtexHeader>,
    /// Its codes, if it was received by EGC.
    pub egc: Option<EgcHeader>,
    /// The body with LF line ends, without ZCZC, header or NNNN.
    pub text: String,
    /// It ran to its proper end, with no part missing.
    pub complete: bool,
    /// The share, 0 to 1, of characters in doubt.
    pub error_rate: f64,
    /// What was read from the text.
    pub reading: Reading,
    /// Whether it is in force.
    pub state: State,
    /// It is a NAVTEX message in force that has not been heard for 72 hours, nor listed in a bulletin for 8 days.
    /// Its station may have stopped sending it, or be out of range.
    #[serde(default)]
    pub no_longer_heard: bool,
    /// The likely NAVTEX station, by its letter, its frequency and the ship's position.
    pub sender: Option<String>,
    /// Nautical miles from the ship to its geometry. Null while a position is in doubt.
    pub distance_nm: Option<f64>,
    /// Nautical miles from the planned route to its geometry. Null while a position is in doubt.
    pub route_distance_nm: Option<f64>,
}
