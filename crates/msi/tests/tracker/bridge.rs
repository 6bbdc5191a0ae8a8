//! A tracker with a clock and a store, as the daemon keeps one.

use std::collections::BTreeMap;
use std::time::Duration;

use msi::{
    Address, Changes, EgcHeader, EventKind, Fix, FixSource, Guess, Header, Message, MessageId,
    NavtexHeader, Now, Outcome, Position, Priority, Reception, Record, Selection, State, Tracker,
};
use serde_json::Value;

pub(crate) const WRECK: &str = "041340 UTC MAR 26\nNAVAREA I 123/26\nNORTH SEA. DOGGER BANK EASTWARD.\n\
    DANGEROUS WRECK IN 54-19.5N 003-27.1E, LEAST DEPTH 15 METRES.\nLIGHT BUOY A UNLIT. WIDE BERTH REQUESTED.";
pub(crate) const MAYDAY: &str =
    "MAYDAY RELAY\nFISHING VESSEL ANNA SINKING IN 56-30N 003-10E.\n4 PERSONS ON BOARD.";

pub(crate) struct Bridge {
    pub(crate) tracker: Tracker,
    pub(crate) now: Now,
    store: BTreeMap<MessageId, String>,
    selections: BTreeMap<String, Selection>,
}

impl Bridge {
    pub(crate) fn new() -> Self {
        let mut now = Now::replaying("2026-03-04T14:00:00Z".parse().unwrap());
        now.running = Duration::from_secs(1000);
        Self {
            tracker: Tracker::new(),
            now,
            store: BTreeMap::new(),
            selections: BTreeMap::new(),
        }
    }

    /// In the North Sea, over 300 NM from any other NAVAREA.
    pub(crate) fn at_sea() -> Self {
        let mut bridge = Self::new();
        bridge.sail_to(56.5, 3.2);
        bridge
    }

    pub(crate) fn call(&mut self, call: impl FnOnce(&mut Tracker, Now) -> Changes) -> Changes {
        let changes = call(&mut self.tracker, self.now);
        for record in &changes.records {
            self.store.insert(
                record.message.id.clone(),
                serde_json::to_string(record).unwrap(),
            );
        }
        changes
    }

    pub(crate) fn hear(&mut self, reception: Reception) -> Changes {
        self.call(|tracker, now| tracker.receive(reception, now))
    }

    /// Hears `text` on NAVTEX, and gives the id of its message.
    pub(crate) fn take(&mut self, header: &str, text: &str) -> MessageId {
        id(&self.hear(navtex(header, text)))
    }

    pub(crate) fn wait_minutes(&mut self, minutes: u64) -> Changes {
        let span = Duration::from_secs(60 * minutes);
        self.now.running += span;
        self.now.utc += span;
        self.now.not_before = self.now.not_before.map(|moment| moment + span);
        self.call(Tracker::tick)
    }

    pub(crate) fn wait_hours(&mut self, hours: u64) -> Changes {
        self.wait_minutes(60 * hours)
    }

    pub(crate) fn sail_to(&mut self, lat: f64, lon: f64) -> Changes {
        let position = Position::new(lat, lon).unwrap();
        self.call(|tracker, now| {
            tracker.set_fix(Fix::new(position, FixSource::Automatic, now.running), now)
        })
    }

    pub(crate) fn select(&mut self, output: &str, selection: Value) -> Changes {
        self.selections.insert(
            output.to_owned(),
            serde_json::from_value(selection).unwrap(),
        );
        let selections = self.selections.clone();
        self.call(|tracker, now| tracker.set_selections(selections, now))
    }

    /// A power cut: only what was stored survives.
    pub(crate) fn restart(&mut self) -> Changes {
        let stored = self
            .store
            .values()
            .map(|json| serde_json::from_str::<Record>(json).unwrap());
        self.tracker = Tracker::new();
        self.tracker.restore(
            stored.filter(|record| record.is_live(self.now)).collect(),
            self.now,
        );
        let selections = self.selections.clone();
        self.call(|tracker, now| tracker.set_selections(selections, now))
    }

    pub(crate) fn stored(&self, id: &MessageId) -> Record {
        serde_json::from_str(&self.store[id]).unwrap()
    }

    pub(crate) fn message(&self, id: &MessageId) -> Message {
        self.stored(id).message
    }

    pub(crate) fn state(&self, id: &MessageId) -> State {
        self.message(id).state
    }

    pub(crate) fn passes(&mut self, reception: Reception) -> bool {
        kinds(&self.hear(reception)) == [EventKind::New]
    }
}

/// A whole NAVTEX text under a header such as `GA12` or `G***`.
pub(crate) fn navtex(header: &str, text: &str) -> Reception {
    let letter = |at| header.chars().nth(at).filter(char::is_ascii_uppercase);
    let mut parsed = NavtexHeader::default();
    (parsed.station, parsed.subject, parsed.serial) =
        (letter(0), letter(1), header[2..].parse().ok());
    Reception::new(Header::Navtex(parsed), text, true)
}

pub(crate) fn call(
    sequence: u32,
    priority: Priority,
    service: &str,
    address: Address,
) -> EgcHeader {
    let mut header = EgcHeader::default();
    (header.les, header.sequence, header.priority) = (Some(112), Some(sequence), Some(priority));
    (header.service, header.address) = (Some(service.to_owned()), address);
    header
}

pub(crate) fn egc(header: EgcHeader, text: &str) -> Reception {
    Reception::new(Header::Egc(header), text, true)
}

/// A safety message to a NAVAREA.
pub(crate) fn navarea(sequence: u32, area: u8, text: &str) -> Reception {
    egc(
        call(sequence, Priority::Safety, "31", Address::Area { area }),
        text,
    )
}

pub(crate) fn cut_short(mut reception: Reception) -> Reception {
    reception.complete = false;
    reception
}

/// As from the demodulator: certain of everything but the bytes at `unsure`.
pub(crate) fn demodulated(mut reception: Reception, unsure: &[(usize, f32)]) -> Reception {
    let guess = |character| Guess {
        character,
        certainty: 0.9999,
    };
    reception.guesses = reception.text.chars().map(guess).collect();
    for &(at, certainty) in unsure {
        reception.guesses[at].certainty = certainty;
        if certainty < 0.7 {
            reception.text.replace_range(at..=at, "*");
        }
    }
    reception
}

/// `text` with a `*` for every character whose place leaves `rest` when divided by `period`.
pub(crate) fn starred(text: &str, period: usize, rest: usize) -> String {
    let star = |(at, character)| if at % period == rest { '*' } else { character };
    text.chars().enumerate().map(star).collect()
}

pub(crate) fn id(changes: &Changes) -> MessageId {
    changes.heard.clone().unwrap().0
}

pub(crate) fn outcome(changes: &Changes) -> Outcome {
    changes.heard.as_ref().unwrap().1
}

pub(crate) fn kinds(changes: &Changes) -> Vec<EventKind> {
    changes.events.iter().map(|event| event.kind).collect()
}

pub(crate) fn alarms(changes: &Changes) -> Vec<msi::Alarm> {
    changes.alarms.iter().map(|&(_, alarm)| alarm).collect()
}
