//! The records in memory, indexed so that no lookup depends on how many there are.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

use jiff::Timestamp;

use super::lifetime::next_deadline;
use crate::identity::Sketch;
use crate::{MessageId, Record};

/// A record's place in the order of arrival.
pub(super) type Key = u64;

/// Something that records are looked up by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// Its own number, in whatever series.
    Number(u32),
    /// A NAVTEX header that it came under.
    Header([u8; 4]),
    /// An EGC sequence number that it came under.
    Sequence(u32),
    CancelsNumber(u32),
    CancelsHeader([u8; 4]),
    /// In force, with a text of this length.
    Length(usize),
    /// In force, and a list of the warnings in force.
    Bulletin,
    /// In force, and of a kind that a later issue supersedes.
    Forecast,
    /// In force, and received by EGC, so that the ship's position bears on it.
    Addressed,
    AwaitsText,
}

/// The four characters of a NAVTEX header, as a label holds them.
pub(super) fn letters(header: &impl ToString) -> Option<[u8; 4]> {
    header.to_string().as_bytes().try_into().ok()
}

fn labels(record: &Record) -> Vec<Label> {
    let reading = &record.message.reading;
    let mut labels: Vec<Label> = (reading.cancels.iter())
        .map(|reference| Label::CancelsNumber(reference.number))
        .collect();
    labels.extend(
        reading
            .cancels_navtex
            .iter()
            .filter_map(letters)
            .map(Label::CancelsHeader),
    );
    labels.extend(
        reading
            .reference
            .as_ref()
            .map(|reference| Label::Number(reference.number)),
    );
    labels.extend(record.headers().filter_map(|header| Label::of(&header)));
    if record.is_in_force() {
        labels.push(Label::Length(record.message.text.len()));
        labels.extend(reading.bulletin.as_ref().map(|_| Label::Bulletin));
        labels.extend(super::forecast::is_periodic(&record.message).then_some(Label::Forecast));
        labels.extend(record.message.egc.as_ref().map(|_| Label::Addressed));
    }
    labels.extend(record.awaits_text().then_some(Label::AwaitsText));
    labels
}

impl Label {
    pub(super) fn of(header: &crate::Header) -> Option<Self> {
        match header {
            crate::Header::Navtex(header) => letters(header)
                .filter(|_| header.is_whole())
                .map(Self::Header),
            crate::Header::Egc(header) => header.sequence.map(Self::Sequence),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Roll {
    /// Boxed, since the nodes of a map that is filled in order stay half empty.
    records: BTreeMap<Key, Box<Record>>,
    next_key: Key,
    keys: HashMap<MessageId, Key>,
    labels: BTreeSet<(Label, Key)>,
    /// The sketches of those whose identity is remembered.
    sketches: BTreeMap<Key, Box<Sketch>>,
    /// When each next needs attention, by the running time.
    deadlines: BTreeSet<(Duration, Key)>,
    expiries: BTreeSet<(Timestamp, Key)>,
    unread: usize,
    bytes: usize,
}

impl Roll {
    pub(super) fn insert(&mut self, record: Record, sketch: Sketch) -> Key {
        let key = self.next_key;
        self.next_key += 1;
        self.keys.insert(record.message.id.clone(), key);
        self.records.insert(key, Box::new(record));
        self.sketches.insert(key, Box::new(sketch));
        self.index(key, true);
        key
    }

    pub(super) fn remove(&mut self, key: Key) {
        self.index(key, false);
        self.sketches.remove(&key);
        if let Some(record) = self.records.remove(&key) {
            self.keys.remove(&record.message.id);
        }
    }

    /// The only way to change a record, so that the indexes keep up.
    pub(super) fn update<T>(&mut self, key: Key, change: impl FnOnce(&mut Record) -> T) -> T {
        self.index(key, false);
        let result = change(
            self.records
                .get_mut(&key)
                .expect("a key comes from the roll"),
        );
        self.index(key, true);
        result
    }

    /// Sets what a record is recognised by, or forgets its identity.
    pub(super) fn set_sketch(&mut self, key: Key, sketch: Option<Sketch>) {
        self.index(key, false);
        match sketch {
            Some(sketch) => self.sketches.insert(key, Box::new(sketch)),
            None => self.sketches.remove(&key),
        };
        self.index(key, true);
    }

    fn index(&mut self, key: Key, listed: bool) {
        fn set<T: Ord>(index: &mut BTreeSet<T>, entry: T, listed: bool) {
            if listed {
                index.insert(entry);
            } else {
                index.remove(&entry);
            }
        }
        let count = |total: usize, part: usize| if listed { total + part } else { total - part };
        let record = &self.records[&key];
        for label in labels(record) {
            set(&mut self.labels, (label, key), listed);
        }
        if let Some(deadline) = next_deadline(record, self.sketches.contains_key(&key)) {
            set(&mut self.deadlines, (deadline, key), listed);
        }
        if let Some(expires) = record
            .message
            .reading
            .expires
            .filter(|_| record.is_in_force())
        {
            set(&mut self.expiries, (expires, key), listed);
        }
        self.unread = count(self.unread, record.is_unread().into());
        self.bytes = count(self.bytes, record.bytes());
    }

    pub(super) fn key(&self, id: &MessageId) -> Option<Key> {
        self.keys.get(id).copied()
    }

    /// In order of arrival.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Key, &Record)> {
        self.records.iter().map(|(&key, record)| (key, &**record))
    }

    /// In order of arrival.
    pub(super) fn labelled(&self, label: Label) -> impl DoubleEndedIterator<Item = (Key, &Record)> {
        let entries = self.labels.range((label, Key::MIN)..=(label, Key::MAX));
        entries.map(|&(_, key)| (key, &self[key]))
    }

    pub(super) fn sketches(&self) -> impl Iterator<Item = (Key, &Sketch)> {
        self.sketches.iter().map(|(&key, sketch)| (key, &**sketch))
    }

    pub(super) fn sketch(&self, key: Key) -> Option<&Sketch> {
        self.sketches.get(&key).map(|sketch| &**sketch)
    }

    pub(super) fn remembers(&self, key: Key) -> bool {
        self.sketches.contains_key(&key)
    }

    /// A record whose deadline or expiry has come.
    pub(super) fn due(&self, now: crate::Now) -> Option<Key> {
        let expired = self
            .expiries
            .first()
            .filter(|(at, _)| Some(*at) <= now.not_before);
        let timed = self.deadlines.first().filter(|(at, _)| *at <= now.running);
        expired.map(|&(_, key)| key).or(timed.map(|&(_, key)| key))
    }

    pub(super) fn unread(&self) -> usize {
        self.unread
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}

impl std::ops::Index<Key> for Roll {
    type Output = Record;

    fn index(&self, key: Key) -> &Record {
        &self.records[&key]
    }
}
