//! How a message ends, comes back into force, and leaves memory.

use std::time::Duration;

use super::passing::Occasion;
use super::roll::Key;
use super::{Watch, bulletin, forecast};
use crate::record::IDENTITY;
use crate::{EventKind, Now, Record, State};

/// How long an announced message waits for its text: the longest EGC message takes less at 4800 baud.
const TEXT_WAIT: Duration = Duration::from_secs(5 * 60);

/// When `record` next needs attention, by the running time.
pub(super) fn next_deadline(record: &Record, remembered: bool) -> Option<Duration> {
    let text = record
        .awaits_text()
        .then(|| record.first_heard().saturating_add(TEXT_WAIT));
    let identity = remembered.then(|| record.forgotten_at());
    let age = ages_out_at(record).filter(|_| record.is_in_force());
    [
        text,
        identity,
        age,
        bulletin::stale_at(record),
        record.live_until(),
    ]
    .into_iter()
    .flatten()
    .min()
}

fn ages_out_at(record: &Record) -> Option<Duration> {
    // What could never be read is only kept to repair a later copy.
    let life = if record.is_legible() {
        forecast::shelf_life(&record.message)?
    } else {
        IDENTITY
    };
    Some(record.last_heard().saturating_add(life))
}

impl Watch {
    /// Attends to every record whose time has come.
    pub(super) fn keep_time(&mut self, now: Now) {
        for key in std::mem::take(&mut self.orphans) {
            self.offer(key, Occasion::Heard, now);
        }
        let has_come = |moment: Duration| moment <= now.running;
        while let Some(key) = self.roll.due(now) {
            let record = &self.roll[key];
            if record.awaits_text() {
                self.offer(key, Occasion::Heard, now);
            } else if let Some(state) = record.message.own_end(now).filter(|_| record.is_in_force())
            {
                self.end(key, state, None, now);
            } else if record.is_in_force() && ages_out_at(record).is_some_and(has_come) {
                self.end(key, State::AgedOut, None, now);
            } else if self.roll.remembers(key) && has_come(record.forgotten_at()) {
                self.roll.set_sketch(key, None);
                // It is written, or the next start would read them all back.
                if self.roll[key].has_transcripts() {
                    self.change(key, Record::forget_transcripts);
                }
            } else if bulletin::stale_at(record).is_some_and(has_come) {
                self.change(key, |record| record.unheard.clear());
            } else {
                self.release(key);
            }
        }
    }

    /// Ends a message that was just heard, if it has ended itself or another has already ended it.
    pub(super) fn settle(&mut self, key: Key, now: Now) {
        let record = &self.roll[key];
        if !record.is_in_force() {
            return;
        }
        if let Some(canceller) = self.canceller_of(key, now) {
            self.end(key, State::Cancelled, Some(canceller), now);
        } else if let Some(state) = record.message.own_end(now) {
            self.end(key, state, None, now);
        } else if let Some(later) = self.later_forecast(key) {
            self.end(key, State::Superseded, Some(later), now);
        }
    }

    /// Brings a message that was heard again back into force, if it had aged out or a repair has moved its end.
    pub(super) fn reconsider(&mut self, key: Key, now: Now) {
        let record = &self.roll[key];
        let reading = &record.message.reading;
        let has_lapsed = match record.message.state {
            State::AgedOut => true,
            State::Expired => now
                .not_before
                .is_some_and(|now| reading.expires.is_some_and(|end| end > now)),
            State::Cancelled if record.ended_by.is_none() => !reading.cancels_itself,
            State::Cancelled => self.was_mistaken_for_another(key),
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
            record.ended_by = None;
            record.outputs.clear();
        });
    }

    pub(super) fn end(&mut self, key: Key, state: State, by: Option<Key>, now: Now) {
        let by = by.map(|by| self.roll[by].message.id.clone());
        self.change(key, |record| {
            record.message.state = state;
            record.ended_by = by;
            record.note(now);
        });
        let kind = if state == State::Cancelled {
            EventKind::Cancelled
        } else {
            EventKind::Expired
        };
        self.tell(key, kind, self.roll[key].outputs.clone(), now);
    }

    /// Lets a record leave memory, after its last change has been handed out.
    pub(super) fn release(&mut self, key: Key) {
        if self.changed.remove(&key) {
            self.changes.records.push(self.roll[key].clone());
        }
        self.roll.remove(key);
    }
}
