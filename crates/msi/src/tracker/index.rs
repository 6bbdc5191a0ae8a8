//! The records in memory, and the indexes by which they are found.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

use jiff::Timestamp;

use super::shared::Shared;
use crate::identity::Sketch;
use crate::{Header, MessageId, NavtexHeader, Now, Record, State};

/// How many bytes at each end of a text go into its label.
const FINGERPRINTED: usize = 48;

/// Two clocks that agree may differ by minutes, and taking turns must not bring a message back.
const CLOCK_JITTER: jiff::SignedDuration = jiff::SignedDuration::from_mins(5);

/// A record's place in the order of arrival.
pub(super) type Key = u64;

/// Something that records are looked up by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// Its own number, in whatever series.
    Number(u32),
    /// A NAVTEX header that it came under.
    Header(HeaderId),
    /// An EGC sequence number that it came under.
    Sequence(u32),
    CancelsNumber(u32),
    CancelsHeader(HeaderId),
    /// In force, with a text of this fingerprint.
    Text(u32),
    /// In force, and a list of the warnings in force.
    Bulletin,
    /// In force, and of a kind that a later issue supersedes.
    Forecast,
    /// In force, and received by EGC, so that the ship's position bears on it.
    Addressed,
    /// It tells of a casualty.
    Casualty,
    /// It has raised the alarm.
    Alarmed,
    AwaitsText,
    /// It holds the likelihoods of weak copies.
    Pooled,
}

/// A whole NAVTEX header: station, subject and serial.
pub(super) type HeaderId = (char, char, u8);

pub(super) fn header_id(header: &NavtexHeader) -> Option<HeaderId> {
    Some((header.station?, header.subject?, header.serial?))
}

/// The NAVTEX headers that `record` cancels. Serial 00 names no one message.
pub(super) fn cancelled_headers(record: &Record) -> impl Iterator<Item = HeaderId> {
    record
        .message
        .reading
        .cancels_navtex
        .iter()
        .filter_map(|header| {
            let mut characters = header.chars();
            let (station, subject) = (characters.next()?, characters.next()?);
            let serial = characters
                .as_str()
                .parse()
                .ok()
                .filter(|&serial| serial != 0)?;
            Some((station, subject, serial))
        })
}

fn labels(record: &Record) -> Vec<Label> {
    let reading = &record.message.reading;
    let mut labels: Vec<Label> = (reading.cancels.iter())
        .map(|reference| Label::CancelsNumber(reference.number))
        .collect();
    labels.extend(cancelled_headers(record).map(Label::CancelsHeader));
    labels.extend(
        reading
            .reference
            .as_ref()
            .map(|reference| Label::Number(reference.number)),
    );
    labels.extend(record.headers().filter_map(|header| Label::of(&header)));
    if record.is_in_force() {
        labels.push(Label::of_text(&record.message.text));
        labels.extend(reading.bulletin.as_ref().map(|_| Label::Bulletin));
        labels.extend(record.is_periodic().then_some(Label::Forecast));
        labels.extend(record.message.egc.as_ref().map(|_| Label::Addressed));
    }
    labels.extend(reading.distress.as_ref().map(|_| Label::Casualty));
    labels.extend(record.alarmed.map(|_| Label::Alarmed));
    labels.extend(record.awaits_text().then_some(Label::AwaitsText));
    labels.extend(record.pooled_transcripts().next().map(|_| Label::Pooled));
    labels
}

impl Label {
    /// A text's length, beginning and end nearly always tell it from another.
    pub(super) fn of_text(text: &str) -> Self {
        let ends = text
            .bytes()
            .take(FINGERPRINTED)
            .chain(text.bytes().rev().take(FINGERPRINTED));
        Self::Text(ends.fold(text.len() as u32, |hash, byte| {
            hash.wrapping_mul(31).wrapping_add(byte.into())
        }))
    }

    pub(super) fn of(header: &Header) -> Option<Self> {
        match header {
            Header::Navtex(header) => header_id(header).map(Self::Header),
            Header::Egc(header) => header.sequence.map(Self::Sequence),
        }
    }
}

/// All that the indexes hold of one record.
#[derive(Default)]
struct Listing {
    labels: Vec<Label>,
    deadline: Option<Duration>,
    expiry: Option<Timestamp>,
    expired: Option<Timestamp>,
    unread: bool,
    bytes: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct RecordIndex {
    records: BTreeMap<Key, Shared<Record>>,
    next_key: Key,
    keys: HashMap<MessageId, Key>,
    labels: BTreeSet<(Label, Key)>,
    /// The sketches of those whose identity is remembered.
    sketches: BTreeMap<Key, Shared<Sketch>>,
    /// When each next needs attention, by the running time.
    deadlines: BTreeSet<(Duration, Key)>,
    /// The ends of those in force, and of those that have expired.
    expiries: BTreeSet<(Timestamp, Key)>,
    expired: BTreeSet<(Timestamp, Key)>,
    unread: usize,
    bytes: usize,
}

impl RecordIndex {
    pub(super) fn insert(&mut self, record: Record, sketch: Option<Sketch>) -> Key {
        let key = self.next_key;
        self.next_key += 1;
        self.keys.insert(record.message.id.clone(), key);
        self.records.insert(key, Shared::new(record));
        self.sketches
            .extend(sketch.map(|sketch| (key, Shared::new(sketch))));
        self.reindex(key, Listing::default(), self.listing(key));
        key
    }

    pub(super) fn remove(&mut self, key: Key) {
        self.reindex(key, self.listing(key), Listing::default());
        self.sketches.remove(&key);
        if let Some(record) = self.records.remove(&key) {
            self.keys.remove(&record.message.id);
        }
    }

    /// The only way to change a record, so that the indexes keep up.
    pub(super) fn update<T>(&mut self, key: Key, change: impl FnOnce(&mut Record) -> T) -> T {
        let before = self.listing(key);
        let result = change(
            self.records
                .get_mut(&key)
                .expect("a key comes from the index"),
        );
        self.reindex(key, before, self.listing(key));
        result
    }

    /// Sets what a record is recognised by, or forgets its identity.
    pub(super) fn set_sketch(&mut self, key: Key, sketch: Option<Sketch>) {
        let before = self.listing(key);
        match sketch {
            Some(sketch) => self.sketches.insert(key, Shared::new(sketch)),
            None => self.sketches.remove(&key),
        };
        self.reindex(key, before, self.listing(key));
    }

    fn listing(&self, key: Key) -> Listing {
        let record = &self[key];
        Listing {
            labels: labels(record),
            deadline: record.next_deadline(self.remembers(key)),
            expiry: (record.message.reading.expires).filter(|_| record.is_in_force()),
            expired: (record.message.reading.expires)
                .filter(|_| record.message.state == State::Expired),
            unread: record.is_unread(),
            bytes: record.bytes(),
        }
    }

    fn reindex(&mut self, key: Key, before: Listing, after: Listing) {
        fn replace<T: Ord + Copy>(
            index: &mut BTreeSet<(T, Key)>,
            key: Key,
            before: &[T],
            after: &[T],
        ) {
            if before != after {
                for &entry in before {
                    index.remove(&(entry, key));
                }
                index.extend(after.iter().map(|&entry| (entry, key)));
            }
        }
        replace(&mut self.labels, key, &before.labels, &after.labels);
        replace(
            &mut self.deadlines,
            key,
            before.deadline.as_slice(),
            after.deadline.as_slice(),
        );
        replace(
            &mut self.expiries,
            key,
            before.expiry.as_slice(),
            after.expiry.as_slice(),
        );
        replace(
            &mut self.expired,
            key,
            before.expired.as_slice(),
            after.expired.as_slice(),
        );
        self.unread = self.unread + usize::from(after.unread) - usize::from(before.unread);
        self.bytes = self.bytes + after.bytes - before.bytes;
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
    pub(super) fn due(&self, now: Now) -> Option<Key> {
        let expired = self
            .expiries
            .first()
            .filter(|(at, _)| Some(*at) <= now.not_before);
        let timed = self.deadlines.first().filter(|(at, _)| *at <= now.running);
        expired.map(|&(_, key)| key).or(timed.map(|&(_, key)| key))
    }

    /// A record that has expired, although its end has not come by the present clock.
    pub(super) fn expired_too_early(&self, now: Now) -> Option<Key> {
        let &(end, key) = self.expired.last()?;
        (end.duration_since(now.not_before?) > CLOCK_JITTER).then_some(key)
    }

    pub(super) fn contains(&self, key: Key) -> bool {
        self.records.contains_key(&key)
    }

    /// The key that the next record will get.
    pub(super) fn next_key(&self) -> Key {
        self.next_key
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

impl std::ops::Index<Key> for RecordIndex {
    type Output = Record;

    fn index(&self, key: Key) -> &Record {
        &self.records[&key]
    }
}
