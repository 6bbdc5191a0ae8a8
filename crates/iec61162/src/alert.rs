//! The sentences of bridge alert management.

use std::time::Duration;

use jiff::civil::Time;

use crate::fields::{Fields, decimal, integer, letter, time};
use crate::{Error, Part, unescape};

/// Which alert a sentence is about.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AlertName {
    /// Three letters for a maker's own alert, and none for a standard one.
    pub manufacturer: Option<String>,
    /// Such as 3122. In a command, 0 means all.
    pub identifier: u32,
    /// None if there is only ever one. In a command, 0 means all.
    pub instance: Option<u32>,
}

/// The state of an alert.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AlertState {
    /// `V`: active and not acknowledged.
    Unacknowledged,
    /// `S`: active and silenced.
    Silenced,
    /// `A`: active and acknowledged, or an active caution.
    Acknowledged,
    /// `O`: active, and other equipment has taken responsibility.
    Transferred,
    /// `U`: over, but not acknowledged.
    Rectified,
    /// `N`: over.
    Normal,
}

const STATES: [(char, AlertState); 6] = [
    ('V', AlertState::Unacknowledged),
    ('S', AlertState::Silenced),
    ('A', AlertState::Acknowledged),
    ('O', AlertState::Transferred),
    ('U', AlertState::Rectified),
    ('N', AlertState::Normal),
];

/// An alert has changed. A second part has its description, and no time, class or state.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Alf {
    /// Which part it is.
    pub part: Part,
    /// The same in both parts, from 0 to 9.
    pub id: Option<u8>,
    /// UTC of the last change.
    pub changed: Option<Time>,
    /// `A`, `B` or `C`.
    pub category: Option<char>,
    /// `E` emergency, `A` alarm, `W` warning or `C` caution.
    pub priority: Option<char>,
    /// Its state.
    pub state: Option<AlertState>,
    /// Which alert it is.
    pub name: AlertName,
    /// Counts its changes, from 1 to 99.
    pub revision: Option<u8>,
    /// Counts how often it has gone unanswered, from 0 to 9.
    pub escalation: Option<u8>,
    /// The title in the first part and the description in the second, unescaped.
    pub text: String,
}

/// One part of the cyclic list of every alert that is not normal.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alc {
    /// Which part it is.
    pub part: Part,
    /// The same in every part of a list, from 0 to 99.
    pub id: Option<u8>,
    /// The alerts in this part, each with its revision.
    pub alerts: Vec<(AlertName, u8)>,
}

/// A heartbeat.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Hbt {
    /// How often it is sent. None in the answer to a query.
    pub interval: Option<Duration>,
    /// The sender is working normally.
    pub normal: bool,
    /// Counts from 0 to 9.
    pub id: Option<u8>,
}

impl AlertName {
    fn read(fields: &mut Fields) -> Result<Self, Error> {
        Ok(Self {
            manufacturer: fields.optional("manufacturer", |field| Some(unescape(field)))?,
            identifier: fields.require("alert identifier", integer)?,
            instance: fields.optional("alert instance", integer)?,
        })
    }
}

impl AlertState {
    /// Whether the alert's cause is still there.
    pub fn is_active(self) -> bool {
        !matches!(self, Self::Rectified | Self::Normal)
    }

    fn read(field: &str) -> Option<Self> {
        let known = STATES.iter().find(|state| Some(state.0) == letter(field));
        known.map(|state| state.1)
    }
}

impl Alf {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        Ok(Self {
            part: fields.part()?,
            id: integer(fields.next()),
            changed: time(fields.next()),
            category: letter(fields.next()),
            priority: letter(fields.next()),
            state: fields.optional("alert state", AlertState::read)?,
            name: AlertName::read(fields)?,
            revision: integer(fields.next()),
            escalation: integer(fields.next()),
            text: unescape(fields.rest()),
        })
    }
}

impl Alc {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let part = fields.part()?;
        let id = integer(fields.next());
        let count: u8 = fields.require("number of alerts", integer)?;
        let alerts = (0..count)
            .map(|_| {
                Ok((
                    AlertName::read(fields)?,
                    fields.require("revision", integer)?,
                ))
            })
            .collect::<Result<_, Error>>()?;
        Ok(Self { part, id, alerts })
    }
}

impl Hbt {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let seconds = |field| Duration::try_from_secs_f64(decimal(field)?).ok();
        Ok(Self {
            interval: fields.optional("interval", seconds)?,
            normal: fields.require("status", letter)? == 'A',
            id: integer(fields.next()),
        })
    }
}
