//! What is committed together.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::sync::Arc;

use msi::{EventKind, Message, MessageId, Priority, Record, Tracker};
use msigate_api::StoredReception;

use super::UnreadableRow;

/// The events of one priority for one output.
pub(crate) type Lane = (String, Priority);

/// An event, as one output is given it.
#[derive(Debug, Clone, PartialEq)]
pub struct Delivery {
    /// Counts this output's events from 1 with no gap, in the order in which they happened.
    pub seq: u64,
    /// What happened.
    pub kind: EventKind,
    /// The message as it was at that moment.
    pub message: Arc<Message>,
}

/// An event, and its number for each output that it is for.
#[derive(Debug)]
pub(crate) struct LoggedEvent {
    pub(crate) kind: EventKind,
    pub(crate) message: Arc<Message>,
    pub(crate) addressees: Vec<(String, u64)>,
}

/// Changes that wait to be written.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    /// By their order of arrival, each with whether it is live.
    pub(super) records: BTreeMap<u64, (Record, bool)>,
    arrivals: HashMap<MessageId, u64>,
    /// Messages in the store that are no longer live, and otherwise unchanged.
    pub(super) retired: HashSet<MessageId>,
    pub(crate) copies: VecDeque<(MessageId, StoredReception)>,
    pub(crate) events: Vec<LoggedEvent>,
    pub(crate) cursors: BTreeMap<Lane, u64>,
    pub(crate) settings: BTreeMap<&'static str, serde_json::Value>,
    pub(crate) unreadable: Vec<UnreadableRow>,
}

impl Batch {
    /// The most of each kind of thing that waits for the disk. A change of selection may touch every record at once.
    pub(crate) const LIMIT: usize = Tracker::MAX_RECORDS + 1000;

    pub(crate) fn is_empty(&self) -> bool {
        self.records.is_empty()
            && self.retired.is_empty()
            && self.copies.is_empty()
            && self.events.is_empty()
            && self.cursors.is_empty()
            && self.settings.is_empty()
            && self.unreadable.is_empty()
    }

    pub(crate) fn put(&mut self, record: Record, live: bool) {
        let id = &record.message.id;
        self.retired.remove(id);
        let next = self
            .records
            .last_key_value()
            .map_or(0, |(last, _)| last + 1);
        let arrival = *self.arrivals.entry(id.clone()).or_insert(next);
        self.records.insert(arrival, (record, live));
    }

    /// The message is no longer live.
    pub(crate) fn retire(&mut self, id: MessageId) {
        let arrival = self.arrivals.get(&id);
        match arrival.and_then(|arrival| self.records.get_mut(arrival)) {
            Some((_, live)) => *live = false,
            // What is left out is read at the next start, and retired then.
            None if self.retired.len() >= Self::LIMIT => {}
            None => _ = self.retired.insert(id),
        }
    }

    /// Takes on the changes of a `later` batch.
    pub(crate) fn absorb(&mut self, later: Self) {
        for (record, live) in later.records.into_values() {
            self.put(record, live);
        }
        later.retired.into_iter().for_each(|id| self.retire(id));
        self.copies.extend(later.copies);
        self.events.extend(later.events);
        self.cursors.extend(later.cursors);
        self.settings.extend(later.settings);
        self.unreadable.extend(later.unreadable);
    }

    /// Keeps within [`Self::LIMIT`] by dropping the oldest of the least urgent. Returns the events dropped.
    pub(crate) fn shed(&mut self) -> Vec<LoggedEvent> {
        self.copies
            .drain(..self.copies.len().saturating_sub(Self::LIMIT));
        let worth = |(record, _): &(Record, bool)| (record.kept, record.message.priority);
        let records = self.records.iter();
        for arrival in excess(records.map(|(&arrival, held)| (worth(held), arrival))) {
            if let Some((record, _)) = self.records.remove(&arrival) {
                log::error!(
                    "message {} will not be stored: too much waits for the disk",
                    record.message.id
                );
                self.arrivals.remove(&record.message.id);
            }
        }
        let events = self.events.iter().enumerate();
        let dropped = excess(events.map(|(place, event)| (event.message.priority, place as u64)));
        let mut places = 0..;
        let is_dropped = |_: &mut _| places.next().is_some_and(|place| dropped.contains(&place));
        self.events.extract_if(.., is_dropped).collect()
    }
}

/// The places of those things, the least worth first, that are more than [`Batch::LIMIT`].
fn excess<W: Ord>(things: impl ExactSizeIterator<Item = (W, u64)>) -> BTreeSet<u64> {
    let excess = things.len().saturating_sub(Batch::LIMIT);
    if excess == 0 {
        return BTreeSet::new();
    }
    let mut things: Vec<_> = things.collect();
    things.select_nth_unstable(excess);
    things[..excess].iter().map(|&(_, place)| place).collect()
}
