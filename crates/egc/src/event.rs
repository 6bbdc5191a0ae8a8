//! What a decoder reports.

use std::time::Duration;

use msi::{EgcHeader, Header, Priority, Reception};

use crate::link::{Link, LinkMonitor, Sign};
use crate::{Format, body};

/// Something that the bytes, or their absence, have shown.
#[derive(Debug, Clone, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "events are few and short-lived")]
#[non_exhaustive]
pub enum Event {
    /// One copy of a message. Every repeat is reported.
    Reception(Reception),
    /// A distress or urgency header whose text has not yet ended. A reception always follows.
    Announced(EgcHeader),
    /// The state of the satellite link has changed.
    Link(Link),
    /// Bad input that was skipped, in words for a log.
    Damage(String),
}

/// What the parts of a decoder have found.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(crate) events: Vec<Event>,
    /// The format that was last seen beyond doubt.
    pub(crate) format: Option<Format>,
    link: LinkMonitor,
    /// It is not named again until a message has come or time has passed.
    pub(crate) last_damage: Option<String>,
}

impl Findings {
    /// Reports `reception`. One that is too long is cut and marked, and the rest follows.
    pub(crate) fn receive(&mut self, mut reception: Reception) {
        self.last_damage = None;
        while let Some((cut, _)) = reception.text.char_indices().nth(Reception::MAX_TEXT) {
            reception.complete = false;
            let rest = reception.text.split_off(cut);
            self.events.push(Event::Reception(reception.clone()));
            reception.text = rest;
        }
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

    pub(crate) fn sign(&mut self, sign: Sign<'_>, now: Duration) {
        self.events
            .extend(self.link.note(sign, now).map(Event::Link));
    }

    pub(crate) fn damage(&mut self, what: impl Into<String>) {
        let what = what.into();
        if self.last_damage.as_ref() != Some(&what) {
            self.last_damage = Some(what.clone());
            self.events.push(Event::Damage(what));
        }
    }
}

/// E12: urgency, distress, and service 14 whatever its priority.
pub(crate) fn alarms(header: &EgcHeader) -> bool {
    header.priority >= Some(Priority::Urgency) || header.service.as_deref() == Some("14")
}

/// A reception of `text`, tidied. The text sets the priority only if the header gave none.
pub(crate) fn reception(mut header: EgcHeader, text: &str, complete: bool) -> Reception {
    let text = body::tidy(text);
    header.priority = header.priority.or_else(|| body::priority(&text));
    Reception::new(Header::Egc(header), text, complete)
}
