//! What of the gateway's state is handed to the keeper, and when.

use std::time::Duration;

use jiff::Timestamp;
use msi::{Clock, Fix, MessageId, Now, Record, Watch};
use serde::{Deserialize, Serialize};

use super::core::Core;
use crate::store::EPOCH;

// The names of the stored settings.
pub(super) const ALARMS: &str = "alarms";
pub(super) const RECKONING: &str = "reckoning";
pub(super) const SELECTIONS: &str = "selections";

/// How often an idle gateway stores its clock and position. Seldom, to spare the memory card.
const HOUSEKEEPING: Duration = Duration::from_secs(15 * 60);
/// The next start reads every message that the store has as live, so a flood must not wait for the housekeeping.
/// The margin is for those behind an alarm, and makes retiring rare.
const MOST_LIVE: usize = Watch::MAX_RECORDS + 200;

/// When and where the watch last was. It is stored with every commit.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Reckoning {
    pub(super) clock: Clock,
    pub(super) utc: Timestamp,
    pub(super) fix: Option<Fix>,
}

impl Core {
    pub(super) fn save_record(&mut self, record: Record, now: Now) {
        let live = self.is_live(&record, now);
        if live {
            self.live.insert(record.message.id.clone());
        }
        self.unwritten.put(record, live);
    }

    /// Whether the next start needs it: it is in force, remembered, or behind an alarm.
    fn is_live(&self, record: &Record, now: Now) -> bool {
        record.is_live(now) || self.is_alarming(&record.message.id)
    }

    fn is_alarming(&self, id: &MessageId) -> bool {
        (self.alerts.latched()).any(|alarm| alarm.message.as_ref() == Some(id))
    }

    /// Lets the store drop, in time, the messages that are no longer live.
    fn retire(&mut self, now: Now) {
        let mut live = std::mem::take(&mut self.live);
        let is_live = |id: &MessageId| {
            self.watch.get(id).is_some_and(|record| record.is_live(now)) || self.is_alarming(id)
        };
        let retired: Vec<_> = live.extract_if(|id| !is_live(id)).collect();
        retired.into_iter().for_each(|id| self.unwritten.retire(id));
        self.live = live;
    }

    /// Bounds what the next start reads, and what waits for a disk that does not answer.
    pub(super) fn keep_within_limits(&mut self, now: Now) {
        if self.live.len() > MOST_LIVE {
            self.retire(now);
        }
        let dropped = self.unwritten.shed();
        self.log.forget(&dropped);
    }

    pub(super) fn keep_house(&mut self, now: Now) {
        if now.running >= self.last_housekeeping + HOUSEKEEPING {
            self.last_housekeeping = now.running;
            self.retire(now);
            self.save_reckoning(now);
        }
    }

    /// Has everything in memory written again, into a store that has taken the place of a damaged one.
    pub(super) fn save_everything(&mut self, now: Now) {
        for record in self.watch.records() {
            self.unwritten
                .put(record.clone(), self.is_live(record, now));
        }
        self.save_settings();
    }

    pub(super) fn save_settings(&mut self) {
        self.save(EPOCH, &self.epoch.clone());
        self.save_selections();
        self.save_alarms();
    }

    pub(super) fn save_selections(&mut self) {
        self.save(SELECTIONS, &self.selections.choices());
    }

    pub(super) fn save_alarms(&mut self) {
        self.save(ALARMS, &self.alerts.latched().cloned().collect::<Vec<_>>());
    }

    pub(super) fn save_reckoning(&mut self, now: Now) {
        self.save(
            RECKONING,
            &Reckoning {
                clock: self.clock.clone(),
                utc: now.utc,
                fix: self.fix,
            },
        );
    }

    fn save(&mut self, name: &'static str, value: &impl Serialize) {
        match serde_json::to_value(value) {
            Ok(value) => _ = self.unwritten.settings.insert(name, value),
            Err(error) => log::error!("cannot store the {name}: {error}"),
        }
    }
}
