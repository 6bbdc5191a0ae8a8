//! Finding messages, in memory and in the store.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use anyhow::Context;
use jiff::Timestamp;
use msi::{Category, Message, MessageId, Path, Priority, Record, State, Watch};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Gateway;
use crate::store::{self, HeardCopy, Store};

/// The most messages in one answer from the history. Ask again with `before` for more.
const HISTORY_PAGE: usize = 500;
/// The most receptions shown of one message: a month of repeats.
const MAX_COPIES: u32 = 200;

/// A list of messages, each fetched as it is asked for.
pub(crate) type Entries = Box<dyn Iterator<Item = Entry> + Send>;

/// A message, and what the gateway did with it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Entry {
    #[serde(flatten)]
    pub(crate) message: Message,
    /// The gateway's own selection passed it on.
    pub(crate) passed: bool,
    /// Why it was passed on or held back.
    pub(crate) reason: String,
    pub(crate) read: bool,
    /// It is tagged to be kept for good.
    pub(crate) kept: bool,
    pub(crate) times_heard: u32,
}

impl From<&Record> for Entry {
    fn from(record: &Record) -> Self {
        Self {
            message: record.message.clone(),
            passed: record.passed(),
            reason: record.reason(),
            read: record.read,
            kept: record.kept,
            times_heard: record.receptions(),
        }
    }
}

/// A message with its receptions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Detail {
    #[serde(flatten)]
    pub(crate) entry: Entry,
    /// The last 200, the oldest first.
    pub(crate) receptions: Vec<HeardCopy>,
}

/// Which messages are wanted. The default is those in force that were passed on.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Query {
    /// Those that have ended too. The newest then come first, a page at a time.
    pub(crate) history: bool,
    /// Those that were held back too.
    pub(crate) held: bool,
    /// Words that must all be in the text, the header or the id, in any case.
    pub(crate) search: Option<String>,
    /// This priority or a higher one.
    pub(crate) priority: Option<Priority>,
    pub(crate) category: Option<Category>,
    pub(crate) path: Option<Path>,
    pub(crate) unread: bool,
    pub(crate) kept: bool,
    /// In the history, only what arrived before this message.
    pub(crate) before: Option<MessageId>,
    pub(crate) limit: Option<usize>,
}

impl Query {
    fn matches(&self, record: &Record) -> bool {
        let message = &record.message;
        (self.history || message.state == State::InForce)
            && (self.held || record.passed())
            && self.priority.is_none_or(|least| message.priority >= least)
            && self
                .category
                .is_none_or(|category| message.category == category)
            && self.path.is_none_or(|path| {
                if path == Path::Egc {
                    message.egc.is_some()
                } else {
                    message.navtex.is_some()
                }
            })
            && (!self.unread || !record.read)
            && (!self.kept || record.kept)
            && self.search.as_ref().is_none_or(|words| {
                let header = message
                    .navtex
                    .as_ref()
                    .map(ToString::to_string)
                    .unwrap_or_default();
                let whole = format!("{} {header} {}", message.id, message.text).to_uppercase();
                words
                    .to_uppercase()
                    .split_whitespace()
                    .all(|word| whole.contains(word))
            })
    }
}

/// What puts a message in its place in a list.
struct Concern {
    id: MessageId,
    priority: Priority,
    distance_nm: Option<f64>,
    route_distance_nm: Option<f64>,
    received: Timestamp,
}

impl Concern {
    fn of(Entry { message, .. }: Entry) -> Self {
        Self {
            id: message.id,
            priority: message.priority,
            distance_nm: message.distance_nm,
            route_distance_nm: message.route_distance_nm,
            received: message.received,
        }
    }

    fn nearest_nm(&self) -> f64 {
        let distances = self.distance_nm.into_iter().chain(self.route_distance_nm);
        distances.fold(f64::INFINITY, f64::min)
    }

    /// The most urgent first, then the nearest to the ship or its route, then the newest.
    fn order(&self, other: &Self) -> Ordering {
        (other.priority.cmp(&self.priority))
            .then(self.nearest_nm().total_cmp(&other.nearest_nm()))
            .then(other.received.cmp(&self.received))
    }
}

impl Gateway {
    /// What `find` takes from memory, with the distances of this moment. Those take long, and are worked out without the lock.
    fn located(&self, find: impl FnOnce(&Watch) -> Option<Entry>) -> Option<Entry> {
        let core = self.core();
        let mut entry = find(&core.watch)?;
        let (ship, route) = (core.fix.map(|fix| fix.position), core.route.clone());
        drop(core);
        entry.message.locate(ship, route.as_deref());
        Some(entry)
    }

    /// What `pick` takes from each message in force, the most urgent and the newest first. It holds the lock, so it must be quick.
    pub(crate) fn pick_in_force<T>(&self, pick: impl FnMut(&Record) -> Option<T>) -> Vec<T> {
        let core = self.core();
        let records = core.watch.records();
        let mut records: Vec<_> = records
            .filter(|record| record.message.state == State::InForce)
            .collect();
        records.sort_by_key(|record| record.message.priority);
        records.into_iter().rev().filter_map(pick).collect()
    }

    /// The messages in force that `query` asks for, in the order of their concern.
    ///
    /// One is copied at a time, so that thousands take no room and keep no alarm waiting for the lock.
    fn in_force(self, query: &Query) -> Entries {
        let concern = |id: MessageId| {
            let wanted = |record: &&Record| query.matches(record);
            self.located(|watch| watch.get(&id).filter(wanted).map(Entry::from))
                .map(Concern::of)
        };
        let ids = self.pick_in_force(|record| Some(record.message.id.clone()));
        let mut concerns: Vec<_> = ids.into_iter().filter_map(concern).collect();
        concerns.sort_by(Concern::order);
        concerns.truncate(query.limit.unwrap_or(usize::MAX));
        Box::new(concerns.into_iter().filter_map(move |concern| {
            let mut entry = Entry::from(self.core().watch.get(&concern.id)?);
            entry.message.distance_nm = concern.distance_nm;
            entry.message.route_distance_nm = concern.route_distance_nm;
            Some(entry)
        }))
    }

    /// The last `count` messages that were passed on, in force or lately ended, the newest first. It needs no disk.
    pub(crate) fn latest(&self, count: usize) -> Vec<Entry> {
        let passed = |record: &Record| record.passed().then(|| record.message.id.clone());
        let ids: Vec<_> = self.core().watch.records().filter_map(passed).collect();
        let latest = ids.iter().rev().take(count);
        latest.filter_map(|id| self.recent(id)).collect()
    }

    /// A message in force or lately heard. It needs no disk.
    pub(crate) fn recent(&self, id: &MessageId) -> Option<Entry> {
        self.located(|watch| watch.get(id).map(Entry::from))
    }

    /// The messages that `query` asks for. Only the history needs the disk.
    pub(crate) async fn list(&self, query: Query) -> anyhow::Result<Entries> {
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
                gateway
                    .located(|watch| Some(watch.get(&stored.message.id).unwrap_or(&stored).into()))
            },
        )))
    }

    /// One message with its receptions. While the disk fails, a recent one is still given, without them.
    pub(crate) async fn show(&self, id: &MessageId) -> anyhow::Result<Option<Detail>> {
        let wanted = id.clone();
        let reading = self.read_store(move |store| {
            Ok((store.record(&wanted)?, store.copies(&wanted, MAX_COPIES)?))
        });
        if let Some(entry) = self.recent(id) {
            let stored = tokio::time::timeout(super::RETRY, reading).await;
            let receptions = stored.ok().and_then(Result::ok).unwrap_or_default().1;
            return Ok(Some(Detail { entry, receptions }));
        }
        let (record, receptions) = reading.await?;
        let entry = self.located(|_| record.as_ref().map(Entry::from));
        Ok(entry.map(|entry| Detail { entry, receptions }))
    }

    /// Marks a message as read.
    pub(crate) fn mark_read(&self, id: &MessageId) {
        self.change(|core, now| {
            let changes = core.watch.mark_read(id);
            core.apply(changes, now);
        });
    }

    /// Tags a message to be kept for good, or takes the tag off. Returns whether there is such a message.
    pub(crate) async fn keep(&self, id: &MessageId, kept: bool) -> anyhow::Result<bool> {
        let in_memory = self.change(|core, now| {
            let changes = core.watch.keep(id, kept);
            core.apply(changes, now);
            core.watch.get(id).is_some()
        });
        if in_memory {
            return Ok(true);
        }
        let wanted = id.clone();
        let Some(mut record) = self.read_store(move |store| store.record(&wanted)).await? else {
            return Ok(false);
        };
        record.kept = kept;
        self.change(|core, _| core.unwritten.put(record, false));
        Ok(true)
    }

    /// Reads the store on a thread of its own. Before there is a store, the answer is empty.
    pub(super) async fn read_store<T: Default + Send + 'static>(
        &self,
        read: impl FnOnce(&Store) -> Result<T, store::Error> + Send + 'static,
    ) -> anyhow::Result<T> {
        let turn = self.0.readers.clone().acquire_owned().await?;
        let gateway = self.clone();
        let reading = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            let store = Store::open_to_read(&gateway.0.state_dir);
            let is_sure = !matches!(&store, Ok(Some(store)) if !store.is_locked());
            let answer = store.and_then(|store| store.as_ref().map(read).transpose());
            if let Err(error) = &answer
                && error.is_corruption()
                && is_sure
            {
                gateway.change(|core, now| {
                    core.damage_found = Some(error.to_string());
                    // Something to write wakes the keeper.
                    core.save_reckoning(now);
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
