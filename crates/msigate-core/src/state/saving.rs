//! What of the hub's state is stored, and when.

use jiff::Timestamp;
use msi::{Alerts, Clock, Fix, MessageId, Now, Record};
use serde::{Deserialize, Serialize};

use super::HubState;
use crate::store::{EPOCH, UnreadableRow};

// The names of the stored settings, which are part of the store's format.
pub(super) const ALARMS: &str = "alarms";
pub(super) const CHECKPOINT: &str = "reckoning";
pub(super) const REMOVED_OUTPUTS: &str = "removed-outputs";
pub(super) const SELECTIONS: &str = "selections";

/// The gateway's last time and position. It is stored with every commit.
#[derive(Serialize, Deserialize)]
pub(super) struct Checkpoint {
    pub(super) clock: Clock,
    pub(super) utc: Timestamp,
    pub(super) fix: Option<Fix>,
}

impl HubState {
    pub(super) fn save_record(&mut self, record: Record, now: Now) {
        let live = self.is_live(&record, now);
        self.unwritten.put_record(record, live);
    }

    /// Whether the next start needs it: it is in force, remembered, or behind an alarm.
    fn is_live(&self, record: &Record, now: Now) -> bool {
        record.is_live(now) || is_alarming(&self.alerts, &record.message.id)
    }

    fn retire(&mut self, now: Now) {
        self.unwritten.retire(|id| {
            self.tracker
                .get(id)
                .is_some_and(|record| record.is_live(now))
                || is_alarming(&self.alerts, id)
        });
    }

    /// Bounds what the next start reads, and what waits for a disk that does not answer.
    pub(super) fn keep_within_limits(&mut self, now: Now) {
        if self.unwritten.has_too_many_live() {
            self.retire(now);
        }
        self.log.forget(&self.unwritten.shed());
    }

    pub(super) fn save_checkpoint_if_due(&mut self, now: Now) {
        if self.unwritten.take_checkpoint_turn(now) {
            self.retire(now);
            self.save_checkpoint(now);
        }
    }

    /// Has everything in memory written again, into a store that has taken the place of a damaged one.
    pub(crate) fn save_everything(&mut self, now: Now) {
        for record in self.tracker.records() {
            self.unwritten
                .put_record(record.clone(), self.is_live(record, now));
        }
        self.save_settings();
        for (lane, cursor) in self.log.cursors() {
            self.unwritten.put_cursor(lane, cursor);
        }
    }

    pub(super) fn save_settings(&mut self) {
        self.unwritten.put_setting(EPOCH, &self.log.epoch());
        self.save_selections();
        self.save_alarms();
        self.save_removed_outputs();
    }

    pub(super) fn save_removed_outputs(&mut self) {
        self.unwritten.put_setting(REMOVED_OUTPUTS, &self.removed);
    }

    /// Has the rows that a read has skipped kept. One that was met before costs no write.
    pub(crate) fn note_unreadable(&mut self, rows: Vec<UnreadableRow>) {
        rows.into_iter()
            .for_each(|row| self.unwritten.put_unreadable(row));
    }

    pub(super) fn save_selections(&mut self) {
        self.unwritten
            .put_setting(SELECTIONS, &self.selections.choices());
    }

    pub(super) fn save_alarms(&mut self) {
        self.unwritten
            .put_setting(ALARMS, &Vec::from_iter(self.alerts.latched()));
    }

    pub(crate) fn save_checkpoint(&mut self, now: Now) {
        let checkpoint = Checkpoint {
            clock: self.clock.to_store(),
            utc: now.utc,
            fix: self.position.fix(),
        };
        self.unwritten.put_setting(CHECKPOINT, &checkpoint);
    }
}

fn is_alarming(alerts: &Alerts, id: &MessageId) -> bool {
    alerts
        .latched()
        .any(|alarm| alarm.message.as_ref() == Some(id))
}
