//! What a change of the clock does to the messages (B12).

use std::collections::BTreeSet;

use jiff::{SignedDuration, Timestamp};

use super::Tracker;
use super::index::Key;
use super::passing::Trigger;
use crate::identity::Sketch;
use crate::{Changes, EventKind, Now, Outage, State};

/// A smaller change of the clock completes no date differently, but for minutes around a boundary.
const STEP: SignedDuration = SignedDuration::from_hours(1);
/// How many texts are read again in one call, so that thousands keep no alarm waiting.
const READ_AT_ONCE: usize = 25;

/// Which texts are to have their dates read again.
#[derive(Debug, Clone, Default)]
pub(super) struct Redating {
    /// UTC at the running time 0 by the clock that was last seen, and whether it was confirmed.
    clock: Option<(Timestamp, bool)>,
    due: BTreeSet<Key>,
    /// The first record that was not restored.
    pub(super) first_new: Key,
}

impl Tracker {
    /// Counts time with the power off towards the age of every message from before it.
    pub fn count_outage(&mut self, outage: Outage, now: Now) -> Changes {
        let earlier = (self.index.iter()).filter(|&(key, record)| {
            key < self.redating.first_new && record.first_heard() <= outage.after
        });
        for key in earlier.map(|(key, _)| key).collect::<Vec<_>>() {
            self.change(key, |record| {
                record.date_back(outage.after, outage.length);
                let is_due = record.ages_out_at().is_some_and(|at| at <= now.running);
                record.aged_by_outage |= record.is_in_force() && is_due;
            });
            let record = &self.index[key];
            if now.running < record.forgotten_at() && !self.index.remembers(key) {
                let sketch = Sketch::of(&record.scored());
                self.index.set_sketch(key, Some(sketch));
            }
            let record = &self.index[key];
            let is_young = record.ages_out_at().is_some_and(|at| now.running < at);
            if record.message.state == State::AgedOut && record.aged_by_outage && is_young {
                self.bring_back(key, now);
            }
        }
        self.run_timers(now);
        self.finish()
    }

    /// Reads again the dates that a clock completed which has since changed, and brings back what it ended.
    pub(super) fn follow_clock(&mut self, now: Now) {
        let Some(origin) = now.date_of(std::time::Duration::ZERO) else {
            return;
        };
        let is_same = |(last, was_confirmed): (Timestamp, bool)| {
            origin.duration_since(last).abs() < STEP && was_confirmed >= now.confirmed
        };
        if !self.redating.clock.is_some_and(is_same) {
            // After a start, one clock alone says nothing of when the earlier messages were heard.
            let is_news = self.redating.clock.is_some() || now.confirmed;
            let doubted = self.index.iter().filter(|&(key, record)| {
                (key >= self.redating.first_new || !record.is_date_confirmed() && is_news)
                    && record.is_dated_otherwise(now)
            });
            self.redating.due = doubted.map(|(key, _)| key).collect();
            self.redating.clock = Some((origin, now.confirmed));
        }
        for _ in 0..READ_AT_ONCE {
            let Some(&key) = self.redating.due.last() else {
                break;
            };
            self.redate(key, now);
        }
        while let Some(key) = self.index.expired_too_early(now) {
            self.bring_back(key, now);
        }
    }

    /// Reads the dates of `key` again if that is due, and tells whether it was.
    pub(super) fn redate(&mut self, key: Key, now: Now) -> bool {
        if !self.redating.due.remove(&key) || !self.index.contains(key) {
            return false;
        }
        if !self.index.update(key, |record| record.redate(now)) {
            return true;
        }
        self.changed.insert(key);
        let record = &self.index[key];
        if record.message.state == State::Expired && record.message.own_end(now).is_none() {
            self.bring_back(key, now);
        }
        true
    }

    /// Puts back in force what a wrong clock ended, unless something else has ended it since.
    fn bring_back(&mut self, key: Key, now: Now) {
        let outputs = self.index[key].outputs.clone();
        self.reinstate(key);
        self.end_if_over(key, now);
        self.change(key, |record| record.outputs.clone_from(&outputs));
        if self.index[key].is_in_force() {
            self.tell(key, EventKind::New, outputs, now);
            self.review(vec![key], Trigger::Changed, now);
        }
    }
}
