//! Which records make room when the tracker is full.

use super::Tracker;
use super::index::Key;
use crate::record::SIX_WEEKS;
use crate::{Now, Priority, Record, State};

/// How much a record is needed, least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    /// In force only because no cancellation was heard: for six weeks it has been neither heard nor
    /// listed. A warning that outlasts those is to be issued again or put in the Notices to Mariners.
    Silent,
    /// Held only to know its repeats, its number or what it cancels. Without it, more is shown.
    Ended,
    InForce,
    /// Distress or urgency that is not silent. Silent ones would in time crowd out every warning.
    Pressing,
    Tagged,
}

impl Need {
    fn of(record: &Record, now: Now) -> Self {
        let is_pressing = record.message.priority >= Priority::Urgency;
        let will_expire = record.message.reading.expires.is_some() && now.not_before.is_some();
        let is_silent = now.running.saturating_sub(record.last_noted()) >= SIX_WEEKS;
        match record.is_in_force() {
            // Its next repeat would sound the alarm again.
            false if is_pressing && now.running < record.forgotten_at() => Self::Pressing,
            false => Self::Ended,
            true if record.kept => Self::Tagged,
            true if is_silent && !will_expire => Self::Silent,
            true if is_pressing => Self::Pressing,
            true => Self::InForce,
        }
    }
}

impl Tracker {
    /// Keeps within the limits, at the cost of anything but `newest`.
    pub(super) fn make_room(&mut self, newest: Key, now: Now) {
        if !self.is_over(if self.is_overtaking { 102 } else { 100 }) {
            return;
        }
        let others = self.index.iter().filter(|&(key, _)| key != newest);
        let mut order: Vec<_> = others
            .map(|(key, record)| (Need::of(record, now), record.last_noted(), key))
            .collect();
        order.sort_unstable();
        // One in a hundred goes at a time, so that the sorting is not paid for by every message.
        for (need, _, key) in order {
            if !self.is_over(if need < Need::Pressing { 99 } else { 100 }) {
                break;
            }
            if self.index[key].is_in_force() {
                self.end(key, State::AgedOut, None, now);
            }
            self.release(key);
        }
    }

    fn is_over(&self, percent: usize) -> bool {
        self.index.len() > Self::MAX_RECORDS * percent / 100
            || self.index.bytes() > Self::MAX_BYTES * percent / 100
    }
}
