//! What a decoder reports.

use msi::{EgcHeader, Header, Priority, Reception};

use crate::{Format, body};

/// Something that the bytes, or their absence, have shown.
#[derive(Debug, Clone, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "events are few and short-lived")]
pub enum Event {
    /// One copy of a message. Every repeat is reported.
    Reception(Reception),
    /// A distress or urgency header whose text has not yet ended. A reception always follows.
    Announced(EgcHeader),
    /// The state of the satellite link has changed.
    Link(Link),
    /// Bad input that was skipped, in words for a log. It never quotes the input.
    Damage(String),
}

/// The satellite link, as far as the line shows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// Heartbeats or bulletin boards are coming, and nothing says that the satellite is lost.
    Up,
    /// A loss-of-sync alert, a failed heartbeat, or signs of life that have stopped for a minute.
    Down,
}

/// What the parts of a decoder have found during one call.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(crate) events: Vec<Event>,
    /// The format that was last seen beyond doubt.
    pub(crate) format: Option<Format>,
}

impl Findings {
    pub(crate) fn receive(&mut self, reception: Reception) {
        self.events.push(Event::Reception(reception));
    }

    /// Announces `header` if it calls for an alarm, and tells whether it did.
    pub(crate) fn announce(&mut self, header: &EgcHeader) -> bool {
        let alarms = alarms(header);
        if alarms {
            self.events.push(Event::Announced(header.clone()));
        }
        alarms
    }

    pub(crate) fn damage(&mut self, what: impl Into<String>) {
        let event = Event::Damage(what.into());
        if self.events.last() != Some(&event) {
            self.events.push(event);
        }
    }
}

/// E12: urgency, distress, and service 14 whatever its priority.
pub(crate) fn alarms(header: &EgcHeader) -> bool {
    header.priority >= Some(Priority::Urgency) || header.service.as_deref() == Some("14")
}

/// A reception of `text`, tidied. The text sets the priority only if the header gave none.
pub(crate) fn reception(mut header: EgcHeader, text: &str, complete: bool) -> Reception {
    let mut text = body::tidy(text);
    let cut = text.char_indices().nth(Reception::MAX_TEXT);
    let cut = cut.map(|(at, _)| at).inspect(|&at| text.truncate(at));
    header.priority = header.priority.or_else(|| body::priority(&text));
    Reception::new(Header::Egc(header), text, complete && cut.is_none())
}
