//! Finding messages, in memory and in the store.

use std::ops::ControlFlow;

use anyhow::Context;
use msi::{Category, Message, MessageId, Path, Priority, Record, State, Watch};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Gateway;
use crate::store::{self, HeardCopy, Store};

/// The most messages in one answer from the history. Ask again with `before` for more.
const HISTORY_PAGE: usize = 500;
/// The most receptions shown of one message: a month of repeats.
const MAX_COPIES: u32 = 200;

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

/// The most urgent first, then the nearest to the ship or its route, then the newest.
fn by_concern(one: &Entry, other: &Entry) -> std::cmp::Ordering {
    let distance = |message: &Message| {
        [message.distance_nm, message.route_distance_nm]
            .into_iter()
            .flatten()
            .fold(f64::INFINITY, f64::min)
    };
    let (one, other) = (&one.message, &other.message);
    other
        .priority
        .cmp(&one.priority)
        .then(distance(one).total_cmp(&distance(other)))
        .then(other.received.cmp(&one.received))
}

impl Gateway {
    /// What `find` takes from memory, with the distances of this moment. Those take long, and are worked out without the lock.
    fn located(&self, find: impl FnOnce(&Watch) -> Vec<Entry>) -> Vec<Entry> {
        let core = self.core();
        let (mut entries, ship, route) = (
            find(&core.watch),
            core.fix.map(|fix| fix.position),
            core.route.clone(),
        );
        drop(core);
        entries
            .iter_mut()
            .for_each(|entry| entry.message.locate(ship, route.as_ref()));
        entries
    }

    /// The messages in force that `query` asks for, the most urgent and nearest first. It needs no disk.
    pub(crate) fn in_force(&self, query: &Query) -> Vec<Entry> {
        let wanted =
            |record: &&Record| record.message.state == State::InForce && query.matches(record);
        let mut entries =
            self.located(|watch| watch.records().filter(wanted).map(Entry::from).collect());
        entries.sort_by(by_concern);
        entries.truncate(query.limit.unwrap_or(usize::MAX));
        entries
    }

    /// The last `count` messages that were passed on, in force or lately ended, the newest first. It needs no disk.
    pub(crate) fn latest(&self, count: usize) -> Vec<Entry> {
        self.located(|watch| {
            let records: Vec<_> = watch.records().filter(|record| record.passed()).collect();
            records
                .into_iter()
                .rev()
                .take(count)
                .map(Entry::from)
                .collect()
        })
    }

    /// A message in force or lately heard. It needs no disk.
    pub(crate) fn recent(&self, id: &MessageId) -> Option<Entry> {
        self.located(|watch| watch.get(id).map(Entry::from).into_iter().collect())
            .pop()
    }

    /// The messages that `query` asks for.
    pub(crate) async fn list(&self, query: Query) -> anyhow::Result<Vec<Entry>> {
        if !query.history {
            return Ok(self.in_force(&query));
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
        let records = records.await?;
        Ok(self.located(|watch| {
            records
                .iter()
                .map(|stored| watch.get(&stored.message.id).unwrap_or(stored).into())
                .collect()
        }))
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
        let entry = self
            .located(|_| record.iter().map(Entry::from).collect())
            .pop();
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
            let answer = Store::open_to_read(&gateway.0.state_dir)
                .and_then(|store| store.as_ref().map(read).transpose());
            if let Err(error) = &answer
                && error.is_corruption()
            {
                gateway.change(|core, now| {
                    core.damage_found = Some(error.to_string());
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
