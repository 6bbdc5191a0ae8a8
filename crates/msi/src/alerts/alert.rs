//! One alert, as every output shows it.

use jiff::Timestamp;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Alarm, MessageId};

/// What an alert is about.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AlertKind {
    /// A distress relay has come.
    Distress,
    /// NAVTEX search and rescue information has come.
    Sar,
    /// An urgency message has come.
    Urgency,
    /// A receiver, the alarm relay or the store has failed, or a self-test.
    LostFunction,
    /// A lesser part has failed.
    ImpairedFunction,
    /// A message that was passed on has not been read.
    Msi,
    /// The terminal has lost the satellite.
    LostConnection,
    /// No automatic position has come for ten minutes.
    LostPosition,
    /// The manual position is over four hours old.
    DoubtfulPosition,
    /// The disk, or the store's share of it, is nearly full.
    StorageLow,
    /// A printer's paper is nearly out, or out.
    PaperLow,
}

impl AlertKind {
    /// The identifier of bridge alert management.
    pub fn identifier(self) -> u32 {
        match self {
            Self::Distress | Self::Sar | Self::Urgency => 3122,
            Self::LostFunction => 3008,
            Self::ImpairedFunction => 3009,
            Self::Msi => 3123,
            Self::LostConnection => 3116,
            Self::LostPosition => 3016,
            Self::DoubtfulPosition => 3013,
            Self::StorageLow | Self::PaperLow => 3079,
        }
    }

    /// The title, in at most 16 characters.
    pub fn title(self) -> &'static str {
        match self {
            Self::Distress => "Distress Rx",
            Self::Sar => "SAR Rx",
            Self::Urgency => "Urgency Rx",
            Self::LostFunction => "Lost function",
            Self::ImpairedFunction => "Impaired func",
            Self::Msi => "MSI Rx",
            Self::LostConnection => "Lost connection",
            Self::LostPosition => "Lost position",
            Self::DoubtfulPosition => "Doubtful pos",
            Self::StorageLow => "Storage low",
            Self::PaperLow => "Paper low",
        }
    }

    /// Whether it is the distress and urgency alarm, which closes the alarm relay. That is category A:
    /// it is acknowledged only where the message can be read. Every other alert is category B.
    pub fn is_alarm(self) -> bool {
        matches!(self, Self::Distress | Self::Sar | Self::Urgency)
    }

    /// Whether it sounds.
    pub fn class(self) -> AlertClass {
        if self.is_alarm() || self == Self::LostFunction {
            AlertClass::Warning
        } else {
            AlertClass::Caution
        }
    }
}

impl From<Alarm> for AlertKind {
    fn from(alarm: Alarm) -> Self {
        match alarm {
            Alarm::Distress => Self::Distress,
            Alarm::Urgency => Self::Urgency,
            Alarm::Sar => Self::Sar,
        }
    }
}

/// An alert's priority in bridge alert management.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AlertClass {
    /// It sounds, and waits to be acknowledged.
    Warning,
    /// It is silent, and lasts as long as its cause.
    Caution,
}

/// Where an alert stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum AlertState {
    /// A warning that nobody has acknowledged (V).
    Unacknowledged,
    /// The same, quiet for 30 s (S).
    Silenced,
    /// A caution, or an acknowledged warning whose cause lasts (A).
    Active,
    /// A warning whose cause went before anybody acknowledged it (U).
    Rectified,
    /// It is over (N).
    Normal,
}

impl AlertState {
    /// Whether the cause lasts and nobody has acknowledged it.
    pub fn is_unacknowledged(self) -> bool {
        matches!(self, Self::Unacknowledged | Self::Silenced)
    }
}

/// One alert.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Alert {
    /// What it is about.
    pub kind: AlertKind,
    /// The identifier of bridge alert management.
    pub identifier: u32,
    /// Its number, 1 to 999999, which no other alert of this gateway has at the same time.
    pub instance: u32,
    /// Whether it sounds.
    pub class: AlertClass,
    /// Where it stands.
    pub state: AlertState,
    /// At most 16 characters.
    pub title: String,
    /// One line on the cause.
    pub description: String,
    /// The message that raised the alarm.
    pub message: Option<MessageId>,
    /// UTC of its last change.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub changed: Timestamp,
    /// Rises with every change: 1 to 99, then 1 again.
    pub revision: u8,
    /// Rises each time that it sounds again for want of an acknowledgement: 0 to 9, then 1.
    pub escalation: u8,
}

impl Alert {
    /// Whether it is an alarm that nobody has acknowledged, and so holds the alarm relay closed.
    pub fn is_latched(&self) -> bool {
        self.kind.is_alarm() && self.state.is_unacknowledged()
    }
}
