//! What waits to be written to the store, and how the writing goes.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use msi::{AlertKind, Alerts, MessageId, Now, Record, Tracker};
use msigate_api::{StoreStatus, StoredReception};
use serde::Serialize;

use crate::store::{Batch, Lane, LoggedEvent, MOST_UNREADABLE, UnreadableRow};

/// A commit that takes longer than this is a fault.
pub(crate) const SLOW_COMMIT: Duration = Duration::from_secs(10);
/// How often an idle gateway stores its clock and position. Seldom, to spare the memory card.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(15 * 60);
/// The next start reads every message that the store has as live, so a flood must not wait for a checkpoint.
/// The margin is for those behind an alarm, and makes retiring rare.
const MOST_LIVE: usize = Tracker::MAX_RECORDS + 200;

/// The changes that the store's writer has yet to take.
pub(crate) struct WriteQueue {
    batch: Batch,
    /// The messages that the store has marked as live.
    live: HashSet<MessageId>,
    /// The unreadable rows that have been met since the start.
    unreadable: HashSet<(&'static str, String, String)>,
    last_checkpoint: Duration,
}

impl WriteQueue {
    pub(super) fn resume(live: &[Record], now: Now) -> Self {
        Self {
            batch: Batch::default(),
            live: live
                .iter()
                .map(|record| record.message.id.clone())
                .collect(),
            unreadable: HashSet::new(),
            last_checkpoint: now.running,
        }
    }

    pub(crate) fn waiting(&self) -> &Batch {
        &self.batch
    }

    pub(crate) fn take(&mut self) -> Batch {
        std::mem::take(&mut self.batch)
    }

    pub(crate) fn put_record(&mut self, record: Record, live: bool) {
        if live {
            self.live.insert(record.message.id.clone());
        }
        self.batch.put(record, live);
    }

    pub(super) fn put_reception(&mut self, id: MessageId, reception: StoredReception) {
        self.batch.copies.push_back((id, reception));
    }

    pub(super) fn put_events(&mut self, events: impl IntoIterator<Item = LoggedEvent>) {
        self.batch.events.extend(events);
    }

    pub(crate) fn put_cursor(&mut self, lane: Lane, seq: u64) {
        self.batch.cursors.insert(lane, seq);
    }

    pub(super) fn put_unreadable(&mut self, row: UnreadableRow) {
        if self.unreadable.len() < MOST_UNREADABLE
            && self
                .unreadable
                .insert((row.table, row.key.clone(), row.cause.clone()))
        {
            self.batch.unreadable.push(row);
        }
    }

    pub(super) fn put_setting(&mut self, name: &'static str, value: &impl Serialize) {
        match serde_json::to_value(value) {
            Ok(value) => _ = self.batch.settings.insert(name, value),
            Err(error) => log::error!("cannot store the {name}: {error}"),
        }
    }

    pub(super) fn has_too_many_live(&self) -> bool {
        self.live.len() > MOST_LIVE
    }

    /// Lets the store drop, in time, the messages that are no longer live.
    pub(super) fn retire(&mut self, is_live: impl Fn(&MessageId) -> bool) {
        for id in self.live.extract_if(|id| !is_live(id)) {
            self.batch.retire(id);
        }
    }

    /// See [`Batch::shed`].
    pub(super) fn shed(&mut self) -> Vec<LoggedEvent> {
        self.batch.shed()
    }

    /// Whether a checkpoint is due. It says so once in each interval.
    pub(super) fn take_checkpoint_turn(&mut self, now: Now) -> bool {
        let due = now.running >= self.last_checkpoint + CHECKPOINT_INTERVAL;
        if due {
            self.last_checkpoint = now.running;
        }
        due
    }
}

/// What the store's writer and the rest of the hub tell each other.
pub(crate) struct WriterState {
    status: StoreStatus,
    /// When the commit that is under way began.
    committing: Option<Instant>,
    /// What a reader of the store found damaged, for the writer to deal with.
    damage_found: Option<String>,
    /// Counts the files that were set aside. `None` while the next one is being filled.
    file: Option<u32>,
    stopping: bool,
}

impl WriterState {
    pub(super) fn new(limit_mb: u32) -> Self {
        Self {
            status: StoreStatus::new(limit_mb),
            committing: None,
            damage_found: None,
            file: Some(0),
            stopping: false,
        }
    }

    pub(crate) fn status(&self) -> &StoreStatus {
        &self.status
    }

    pub(crate) fn set_bytes_used(&mut self, bytes: u64) {
        self.status.bytes = bytes;
    }

    pub(crate) fn set_unreadable(&mut self, rows: u32) {
        self.status.unreadable = rows;
    }

    /// A read holds only if this is the same before and after it.
    pub(crate) fn file(&self) -> Option<u32> {
        self.file
    }

    pub(crate) fn set_file(&mut self, file: Option<u32>) {
        (self.file, self.damage_found) = (file, None);
    }

    pub(crate) fn begin_commit(&mut self) {
        self.committing = Some(Instant::now());
    }

    /// `fault` is why the commit failed, if it did.
    pub(crate) fn end_commit(&mut self, fault: Option<String>, alerts: &mut Alerts, now: Now) {
        self.committing = None;
        match (&self.status.fault, &fault) {
            (None, Some(fault)) => {
                log::error!("cannot write the store: {fault}; the gateway goes on in memory")
            }
            (Some(_), None) => log::info!("the store is being written again"),
            _ => {}
        }
        let cause = fault.as_ref().map(|fault| format!("store: {fault}"));
        alerts.set_condition(AlertKind::LostFunction, "store", cause.as_deref(), now);
        self.status.fault = fault;
    }

    pub(super) fn raise_alerts(&self, alerts: &mut Alerts, now: Now) {
        let slow = (self.committing).is_some_and(|since| since.elapsed() > SLOW_COMMIT);
        let cause = slow.then_some("store: the disk does not answer");
        alerts.set_condition(AlertKind::LostFunction, "slow store", cause, now);
    }

    pub(crate) fn report_damage(&mut self, damage: String) {
        self.damage_found = Some(damage);
    }

    pub(crate) fn take_damage(&mut self) -> Option<String> {
        self.damage_found.take()
    }

    pub(crate) fn stop(&mut self) {
        self.stopping = true;
    }

    pub(crate) fn is_stopping(&self) -> bool {
        self.stopping
    }
}
