//! The sentences of bridge alert management.

use std::time::Duration;

use jiff::civil::Time;

use crate::escape::Escaped;
use crate::fields::{Fields, decimal, integer, letter, time};
use crate::written::Draft;
use crate::{Error, Part, Talker, Written, unescape};

/// So many entries fit in one ALC however long their fields are.
const ALERTS_PER_ALC: usize = 2;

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
    pub(crate) fn write(&self, draft: Draft) -> Draft {
        draft
            .code(self.manufacturer.as_deref(), 3)
            .number(Some(self.identifier), 1..=7)
            .number(self.instance, 1..=6)
    }

    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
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

    fn letter(self) -> Option<char> {
        STATES
            .iter()
            .find(|state| state.1 == self)
            .map(|state| state.0)
    }

    fn read(field: &str) -> Option<Self> {
        let known = STATES.iter().find(|state| Some(state.0) == letter(field));
        known.map(|state| state.1)
    }
}

impl Alf {
    /// The standard's limit on a title, in characters.
    pub const LONGEST_TITLE: usize = 16;

    /// This alert with `text` as its title, and a second sentence with as much of `description` as
    /// fits, unless that is empty; `part` is not looked at.
    pub fn write(&self, talker: Talker, description: &str) -> Vec<Written> {
        let total = if description.is_empty() { 1 } else { 2 };
        let start = |number: u8| {
            Draft::new(talker, "ALF")
                .number(Some(total), 1..=1)
                .number(Some(number), 1..=1)
                .number(Some(self.id.unwrap_or(0) % 10), 1..=1)
        };
        let end = |draft: Draft, text: &str, longest: usize| {
            self.name
                .write(draft)
                .number(self.revision, 1..=2)
                .number(self.escalation, 1..=1)
                .text(&mut Escaped::label(text, longest), 0)
                .finish()
        };
        let first = start(1)
            .time(self.changed)
            .letter(self.category)
            .letter(self.priority)
            .letter(self.state.and_then(AlertState::letter));
        let mut sentences = vec![end(first, &self.text, Self::LONGEST_TITLE)];
        if total == 2 {
            sentences.push(end(start(2).empty(4), description, Written::LIMIT));
        }
        sentences
    }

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
    /// The list of `alerts` with their revisions, up to 198 of them.
    /// With none it is one sentence that says so.
    pub fn write(talker: Talker, id: u8, alerts: &[(AlertName, u8)]) -> Vec<Written> {
        let mut parts: Vec<_> = alerts.chunks(ALERTS_PER_ALC).take(99).collect();
        if parts.is_empty() {
            parts.push(&[]);
        }
        let total = parts.len() as u8;
        let write = |(number, part): (u8, &[(AlertName, u8)])| {
            let mut draft = Draft::new(talker, "ALC")
                .number(Some(total), 2..=2)
                .number(Some(number), 2..=2)
                .number(Some(id % 100), 2..=2)
                .number(Some(part.len() as u8), 1..=1);
            for (name, revision) in part {
                draft = name.write(draft).number(Some(*revision), 1..=2);
            }
            draft.finish()
        };
        (1..).zip(parts).map(write).collect()
    }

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
    /// The sentence, with the interval in whole seconds.
    pub fn write(&self, talker: Talker) -> Written {
        let seconds = self
            .interval
            .and_then(|interval| u32::try_from(interval.as_secs()).ok());
        Draft::new(talker, "HBT")
            .number(seconds, 1..=5)
            .status(self.normal)
            .number(self.id.map(|id| id % 10), 1..=1)
            .finish()
    }

    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let seconds = |field| Duration::try_from_secs_f64(decimal(field)?).ok();
        Ok(Self {
            interval: fields.optional("interval", seconds)?,
            normal: fields.require("status", letter)? == 'A',
            id: integer(fields.next()),
        })
    }
}

/// The state of an alarm, for bridges older than alert management.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Alr {
    /// UTC of the last change.
    pub changed: Option<Time>,
    /// From 0 to 999. ACK names it.
    pub number: u16,
    /// The cause is still there.
    pub active: bool,
    /// It has been acknowledged.
    pub acknowledged: bool,
    /// What it is about. What does not fit is left off.
    pub text: String,
}

impl Alr {
    /// The sentence.
    pub fn write(&self, talker: Talker) -> Written {
        Draft::new(talker, "ALR")
            .time(self.changed)
            .number(Some(self.number), 3..=3)
            .status(self.active)
            .status(self.acknowledged)
            .text(&mut Escaped::label(&self.text, Written::LIMIT), 0)
            .finish()
    }
}
