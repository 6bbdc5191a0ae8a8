//! What is committed together.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use jiff::Timestamp;
use msi::{EventKind, Message, MessageId, Priority, Reception, Record};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The events of one priority for one output.
pub(crate) type Lane = (String, Priority);

/// An event, as one output is given it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Delivery {
    /// Counts this output's events from 1 with no gap, in the order in which they happened.
    pub(crate) seq: u64,
    pub(crate) kind: EventKind,
    /// The message as it was at that moment.
    pub(crate) message: Arc<Message>,
}

/// An event, and its number for each output that it is for.
#[derive(Debug)]
pub(crate) struct LoggedEvent {
    pub(crate) kind: EventKind,
    pub(crate) message: Arc<Message>,
    pub(crate) addressees: Vec<(String, u64)>,
}

/// One reception, on record as it was heard.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct HeardCopy {
    /// UTC of the reception.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub(crate) received: Timestamp,
    /// The name of the receiver that heard it.
    pub(crate) receiver: String,
    #[serde(flatten)]
    pub(crate) reception: Reception,
}

/// Changes that wait to be written.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    /// In order of arrival, each with whether it is live.
    pub(crate) records: Vec<(Record, bool)>,
    /// Messages that are no longer live, and otherwise unchanged.
    pub(crate) retired: Vec<MessageId>,
    pub(crate) copies: VecDeque<(MessageId, HeardCopy)>,
    pub(crate) events: Vec<LoggedEvent>,
    pub(crate) cursors: BTreeMap<Lane, u64>,
    pub(crate) settings: BTreeMap<&'static str, serde_json::Value>,
}

impl Batch {
    /// The most of each kind of thing that waits for a failed disk: over a week of a ship's traffic.
    pub(crate) const LIMIT: usize = 2000;

    pub(crate) fn is_empty(&self) -> bool {
        self.records.is_empty()
            && self.retired.is_empty()
            && self.copies.is_empty()
            && self.events.is_empty()
            && self.cursors.is_empty()
            && self.settings.is_empty()
    }

    pub(crate) fn put(&mut self, record: Record, live: bool) {
        self.retired.retain(|id| *id != record.message.id);
        match self
            .records
            .iter_mut()
            .rfind(|(held, _)| held.message.id == record.message.id)
        {
            Some(held) => *held = (record, live),
            None => self.records.push((record, live)),
        }
    }

    /// Takes on the changes of a `later` batch.
    pub(crate) fn absorb(&mut self, later: Self) {
        later
            .records
            .into_iter()
            .for_each(|(record, live)| self.put(record, live));
        self.retired.extend(later.retired);
        self.copies.extend(later.copies);
        self.events.extend(later.events);
        self.cursors.extend(later.cursors);
        self.settings.extend(later.settings);
    }

    /// Keeps within [`Self::LIMIT`] by dropping the oldest of the least urgent. Returns the events dropped.
    pub(crate) fn shed(&mut self) -> Vec<LoggedEvent> {
        self.copies
            .drain(..self.copies.len().saturating_sub(Self::LIMIT));
        self.retired.truncate(Self::LIMIT);
        shed_least(&mut self.records, |(record, _)| {
            (record.kept, record.message.priority)
        });
        shed_least(&mut self.events, |event| event.message.priority)
    }
}

fn shed_least<T, K: Ord>(items: &mut Vec<T>, worth: impl Fn(&T) -> K) -> Vec<T> {
    let excess = items.len().saturating_sub(Batch::LIMIT);
    let least = |items: &[T]| (0..items.len()).min_by_key(|&index| worth(&items[index]));
    (0..excess)
        .filter_map(|_| least(items).map(|index| items.remove(index)))
        .collect()
}
