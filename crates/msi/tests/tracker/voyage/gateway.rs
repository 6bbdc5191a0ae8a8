//! A gateway aboard: the tracker with its clock, its position and its store, on a board that is switched off at times.

use std::collections::HashMap;
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use msi::{Changes, Clock, Fix, FixSource, MessageId, Now, Position, Reception, Record, Tracker};

/// Where the daemon's running time begins.
const HEAD_START: Duration = Duration::from_secs(365 * 24 * 3600);

#[derive(Default)]
pub(crate) struct Gateway {
    tracker: Tracker,
    clock: Clock,
    fix: Option<Fix>,
    pub(crate) store: HashMap<MessageId, Record>,
    /// The true time at which it was last called.
    called: Timestamp,
    /// How far the board's clock is ahead of the true time.
    pub(crate) error: SignedDuration,
    /// What it has decided since this was last taken.
    pub(crate) decided: Vec<Changes>,
}

impl Gateway {
    /// Only what was stored survives.
    pub(crate) fn start(&mut self, at: Timestamp) {
        let head_start = if self.called == Timestamp::UNIX_EPOCH {
            HEAD_START
        } else {
            Duration::ZERO
        };
        self.clock = serde_json::from_value(serde_json::to_value(&self.clock).unwrap()).unwrap();
        self.called = at;
        let now = self.clock.advance(head_start, at + self.error);
        let live = self.store.values().filter(|record| record.is_live(now));
        let mut live: Vec<Record> = live.cloned().collect();
        live.sort_by(|one, other| one.message.id.cmp(&other.message.id));
        self.tracker = Tracker::new();
        self.tracker.restore(live, now);
        if let Some(fix) = self.fix {
            self.set_fix(fix.after_power_off(Duration::ZERO), now);
        }
    }

    /// Moves on to the true time `at`.
    pub(crate) fn advance(&mut self, at: Timestamp) -> Now {
        let elapsed = at.duration_since(std::mem::replace(&mut self.called, at));
        let now = self.clock.advance(elapsed.unsigned_abs(), at + self.error);
        if let Some(outage) = self.clock.take_outage() {
            self.decide(|tracker| tracker.count_outage(outage, now));
        }
        if let Some(fix) = self
            .fix
            .map(|fix| fix.dated(now))
            .filter(|fix| Some(*fix) != self.fix)
        {
            self.set_fix(fix, now);
        }
        self.decide(|tracker| tracker.tick(now));
        now
    }

    /// The ship's sentences give the time and the position.
    pub(crate) fn gps(&mut self, at: Timestamp, position: Position) {
        self.advance(at);
        self.clock.set_ship_time(at);
        let now = self.advance(at);
        self.set_fix(
            Fix::new(position, FixSource::Automatic, now.running).dated(now),
            now,
        );
    }

    pub(crate) fn time_without_fix(&mut self, utc: Timestamp) {
        self.clock.offer_ship_time(utc);
    }

    pub(crate) fn hear(&mut self, at: Timestamp, reception: Reception) {
        self.advance(at);
        self.clock.note_message(&reception.text);
        let now = self.advance(at);
        self.decide(|tracker| tracker.receive(reception, now));
    }

    fn set_fix(&mut self, fix: Fix, now: Now) {
        self.fix = Some(fix);
        self.decide(|tracker| tracker.set_fix(fix, now));
    }

    fn decide(&mut self, call: impl FnOnce(&mut Tracker) -> Changes) {
        let changes = call(&mut self.tracker);
        let records = changes.records.iter();
        self.store
            .extend(records.map(|record| (record.message.id.clone(), record.clone())));
        self.decided.push(changes);
    }
}
