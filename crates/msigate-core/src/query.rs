//! Finding messages, in memory and in the store.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use anyhow::Context;
use jiff::Timestamp;
use msi::{MessageId, Priority, Record, State, Tracker};
use msigate_api::{Detail, Entry, Query};

use crate::gateway::{Gateway, RETRY};
use crate::state::Action;
use crate::store::{self, Store};

/// The most messages in one answer from the history. Ask again with `before` for more.
const HISTORY_PAGE: usize = 500;
/// The most receptions shown of one message: a month of repeats.
const MAX_COPIES: u32 = 200;

/// A list of messages, each fetched as it is asked for.
pub type Entries = Box<dyn Iterator<Item = Entry> + Send>;

/// What puts a message in its place in a list.
struct SortKey {
    id: MessageId,
    no_longer_heard: bool,
    priority: Priority,
    is_position_in_doubt: bool,
    distance_nm: Option<f64>,
    route_distance_nm: Option<f64>,
    received: Timestamp,
}

impl SortKey {
    fn of(Entry { message, .. }: Entry) -> Self {
        let is_all_clear = message.reading.distress.is_some()
            && message
                .reading
                .casualties()
                .all(|casualty| casualty.cancelled);
        Self {
            is_position_in_doubt: message.is_position_in_doubt(),
            id: message.id,
            // A distress that goes on stays at the top until it ages out.
            no_longer_heard: message.no_longer_heard && message.priority < Priority::Urgency,
            priority: if is_all_clear {
                Priority::Safety
            } else {
                message.priority
            },
            distance_nm: message.distance_nm,
            route_distance_nm: message.route_distance_nm,
            received: message.received,
        }
    }

    fn nearest_nm(&self) -> f64 {
        // It may be anywhere, so it must not be put among the far ones.
        if self.is_position_in_doubt {
            return 0.0;
        }
        let distances = self.distance_nm.into_iter().chain(self.route_distance_nm);
        distances.fold(f64::INFINITY, f64::min)
    }

    /// Those still heard first, then the most urgent, the nearest to the ship or its route, and the newest.
    fn order(&self, other: &Self) -> Ordering {
        (self.no_longer_heard.cmp(&other.no_longer_heard))
            .then(other.priority.cmp(&self.priority))
            .then(self.nearest_nm().total_cmp(&other.nearest_nm()))
            .then(other.received.cmp(&self.received))
    }
}

impl Gateway {
    /// What `find` takes from memory, with the distances of this moment. Those take long, and are worked out without the lock.
    fn located(&self, find: impl FnOnce(&Tracker) -> Option<Entry>) -> Option<Entry> {
        let state = self.state();
        let tracker = Tracker::clone(&state.tracker);
        let (ship, route) = (
            state.position.fix().map(|fix| fix.position),
            state.position.route(),
        );
        drop(state);
        let mut entry = find(&tracker)?;
        entry.message.locate(ship, route.as_deref());
        Some(entry)
    }

    /// What `pick` takes from each message in force, the most urgent and the newest first.
    pub fn pick_in_force<T>(&self, pick: impl FnMut(&Record) -> Option<T>) -> Vec<T> {
        let tracker = Tracker::clone(&self.state().tracker);
        let records = tracker.records();
        let mut records: Vec<_> = records
            .filter(|record| record.message.state == State::InForce)
            .collect();
        records.sort_by_key(|record| record.message.priority);
        records.into_iter().rev().filter_map(pick).collect()
    }

    /// The messages in force that `query` asks for, the most urgent and the nearest first.
    ///
    /// One is copied at a time, so that thousands take no room.
    fn in_force(self, query: &Query) -> Entries {
        let key_of = |id: MessageId| {
            let wanted = |record: &&Record| query.matches(record);
            self.located(|tracker| tracker.get(&id).filter(wanted).map(Entry::from))
                .map(SortKey::of)
        };
        let ids = self.pick_in_force(|record| Some(record.message.id.clone()));
        let mut keys: Vec<_> = ids.into_iter().filter_map(key_of).collect();
        keys.sort_by(SortKey::order);
        keys.truncate(query.limit.unwrap_or(usize::MAX));
        Box::new(keys.into_iter().filter_map(move |key| {
            let mut entry = Entry::from(self.state().tracker.get(&key.id)?);
            entry.message.distance_nm = key.distance_nm;
            entry.message.route_distance_nm = key.route_distance_nm;
            Some(entry)
        }))
    }

    /// The last `count` messages that were passed on, in force or lately ended, the newest first. It needs no disk.
    pub fn latest(&self, count: usize) -> Vec<Entry> {
        let passed = |record: &Record| record.passed().then(|| record.message.id.clone());
        let ids: Vec<_> = self.state().tracker.records().filter_map(passed).collect();
        let latest = ids.iter().rev().take(count);
        latest.filter_map(|id| self.recent(id)).collect()
    }

    /// A message in force or lately heard. It needs no disk.
    pub fn recent(&self, id: &MessageId) -> Option<Entry> {
        self.located(|tracker| tracker.get(id).map(Entry::from))
    }

    /// The messages that `query` asks for. Only the history needs the disk.
    pub async fn list(&self, query: Query) -> anyhow::Result<Entries> {
        let gateway = self.clone();
        if !query.history {
            // Thousands of distances to a long route would hold up Modbus and the page, which share this thread.
            return Ok(tokio::task::spawn_blocking(move || gateway.in_force(&query)).await?);
        }
        let limit = query.limit.unwrap_or(HISTORY_PAGE).min(HISTORY_PAGE);
        let records = self.read_store(move |store| {
            let mut records = Vec::new();
            store.history(query.before.as_ref(), |record| {
                if records.len() == limit {
                    return ControlFlow::Break(());
                }
                records.extend(query.matches(&record).then_some(record));
                ControlFlow::Continue(())
            })?;
            Ok(records)
        });
        Ok(Box::new(records.await?.into_iter().filter_map(
            move |stored| {
                gateway.located(|tracker| {
                    Some(tracker.get(&stored.message.id).unwrap_or(&stored).into())
                })
            },
        )))
    }

    /// One message with its receptions. While the disk fails, a recent one is still given, without them.
    pub async fn show(&self, id: &MessageId) -> anyhow::Result<Option<Detail>> {
        let wanted = id.clone();
        let reading = self.read_store(move |store| {
            Ok((store.record(&wanted)?, store.copies(&wanted, MAX_COPIES)?))
        });
        if let Some(entry) = self.recent(id) {
            let stored = tokio::time::timeout(RETRY, reading).await;
            let receptions = stored.ok().and_then(Result::ok).unwrap_or_default().1;
            return Ok(Some(Detail { entry, receptions }));
        }
        let (record, receptions) = reading.await?;
        let entry = self.located(|_| record.as_ref().map(Entry::from));
        Ok(entry.map(|entry| Detail { entry, receptions }))
    }

    /// Marks a message as read.
    pub fn mark_read(&self, id: &MessageId) {
        self.change(|state, now| {
            state.submit(Action::MarkRead(id.clone()), now);
        });
    }

    /// Tags a message to be kept for good, or takes the tag off. Returns whether there is such a message.
    pub async fn keep(&self, id: &MessageId, kept: bool) -> anyhow::Result<bool> {
        self.change(|state, now| state.submit(Action::Keep(id.clone(), kept), now));
        self.settled().await;
        if self.state().tracker.get(id).is_some() {
            return Ok(true);
        }
        let wanted = id.clone();
        let Some(mut record) = self.read_store(move |store| store.record(&wanted)).await? else {
            return Ok(false);
        };
        record.kept = kept;
        self.change(|state, _| state.unwritten.put_record(record, false));
        Ok(true)
    }

    /// Reads the store on a thread of its own. Before there is a store, the answer is empty.
    pub(crate) async fn read_store<T: Default + Send + 'static>(
        &self,
        read: impl FnOnce(&Store) -> Result<T, store::Error> + Send + 'static,
    ) -> anyhow::Result<T> {
        let turn = self.store_readers().acquire_owned().await?;
        let gateway = self.clone();
        let reading = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            let file = gateway.state().writer.file();
            let store = Store::open_to_read(gateway.state_dir());
            let is_sure = !matches!(&store, Ok(Some(store)) if !store.is_locked());
            let mut skipped = Vec::new();
            let answer = store.and_then(|store| {
                let answer = store.as_ref().map(read).transpose();
                skipped.extend(store.iter().flat_map(Store::take_unreadable));
                answer
            });
            if file.is_none() || file != gateway.state().writer.file() {
                return Err(store::Error::BeingReplaced);
            }
            if is_sure && !skipped.is_empty() {
                gateway.change(|state, _| state.note_unreadable(skipped));
            }
            if let Err(error) = &answer
                && error.is_corruption()
                && is_sure
            {
                gateway.change(|state, now| {
                    state.writer.report_damage(error.to_string());
                    // Something to write wakes the store's writer.
                    state.save_checkpoint(now);
                });
            }
            answer
        });
        Ok(reading
            .await?
            .context("cannot read the store")?
            .unwrap_or_default())
    }
}
