//! How a message ends, comes back into force, and leaves memory.

use std::time::Duration;

use super::Tracker;
use super::index::Key;
use super::passing::Trigger;
use crate::{EventKind, Now, Record, State};

impl Tracker {
    /// Attends to every record whose time has come.
    pub(super) fn run_timers(&mut self, now: Now) {
        if self.is_overtaking {
            return;
        }
        for key in std::mem::take(&mut self.restored_announcements) {
            self.offer(key, Trigger::Heard, now);
        }
        self.follow_new_readings(now);
        self.follow_clock(now);
        let has_come = |moment: Duration| moment <= now.running;
        while let Some(key) = self.index.due(now) {
            if self.redate(key, now) {
                continue;
            }
            let record = &self.index[key];
            if record.awaits_text() {
                self.offer(key, Trigger::Heard, now);
            } else if let Some(state) = record.message.own_end(now).filter(|_| record.is_in_force())
            {
                self.end(key, state, None, now);
            } else if record.is_in_force() && record.ages_out_at().is_some_and(has_come) {
                self.end(key, State::AgedOut, None, now);
            } else if self.index.remembers(key) && has_come(record.forgotten_at()) {
                self.index.set_sketch(key, None);
                // It is written, or the next start would read them all back.
                if self.index[key].has_transcripts() {
                    self.change(key, Record::forget_transcripts);
                }
            } else if !record.message.no_longer_heard
                && record.no_longer_heard_at().is_some_and(has_come)
            {
                self.change(key, |record| record.message.no_longer_heard = true);
            } else if record.missed_until().is_some_and(has_come) {
                self.change(key, |record| record.unheard.clear());
            } else {
                self.release(key);
            }
        }
    }

    /// Ends a message that was just heard, if it has ended itself or another has already ended it.
    pub(super) fn end_if_over(&mut self, key: Key, now: Now) {
        let record = &self.index[key];
        if !record.is_in_force() {
            return;
        }
        if let Some((canceller, state)) = self.canceller_of(key, now) {
            self.end(key, state, Some(canceller), now);
        } else if let Some(all_clear) = self.all_clear_for(key) {
            self.end(key, State::Cancelled, Some(all_clear), now);
        } else if let Some(state) = record.message.own_end(now) {
            self.end(key, state, None, now);
        } else if let Some(later) = self.later_forecast(key) {
            self.end(key, State::Superseded, Some(later), now);
        }
    }

    /// Brings a message that was heard again back into force, if it had aged out or a repair has moved its end.
    pub(super) fn reconsider(&mut self, key: Key, now: Now) {
        let record = &self.index[key];
        let reading = &record.message.reading;
        let has_lapsed = match record.message.state {
            State::AgedOut => true,
            State::Expired => now
                .not_before
                .is_some_and(|now| reading.expires.is_some_and(|end| end > now)),
            State::Cancelled if record.ended_by.is_none() => !reading.cancels_itself,
            State::Cancelled => self.has_another_number_after_repair(key),
            _ => false,
        };
        if has_lapsed {
            self.reinstate(key);
        }
    }

    /// Puts a message back in force. The outputs were told that it ended, so it is new to them.
    pub(super) fn reinstate(&mut self, key: Key) {
        self.change(key, |record| {
            record.message.state = State::InForce;
            (record.ended_by, record.aged_by_outage, record.noted) = (None, false, 0);
            record.outputs.clear();
        });
    }

    pub(super) fn end(&mut self, key: Key, state: State, by: Option<Key>, now: Now) {
        let by = by.map(|by| self.index[by].message.id.clone());
        self.change(key, |record| {
            (record.message.state, record.message.no_longer_heard) = (state, false);
            record.ended_by = by;
            record.note(now);
        });
        let kind = if state == State::Cancelled {
            EventKind::Cancelled
        } else {
            EventKind::Expired
        };
        self.tell(key, kind, self.index[key].outputs.clone(), now);
    }

    /// Lets a record leave memory, after its last change has been handed out.
    pub(super) fn release(&mut self, key: Key) {
        if self.changed.remove(&key) {
            self.changes.records.push(self.index[key].clone());
        }
        self.index.remove(key);
    }
}
