//! Passing messages on: which outputs are told what, and when the alarm sounds.

use std::cmp::Reverse;

use super::index::Key;
use super::{Tracker, locate, sender};
use crate::filter::{Filter, Verdict};
use crate::{Event, EventKind, Header, NavtexHeader, Now};

/// Why a message is judged.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trigger {
    /// It has just been heard.
    Heard,
    /// The route, a selection or its own state has changed.
    Changed,
    /// The ship has moved, as it does every few seconds. What the route brings out is out already.
    Moved,
}

impl Tracker {
    pub(super) fn filter(&self, output: &str, trigger: Trigger, now: Now) -> Filter<'_> {
        Filter {
            selection: (self.selections.get(output)).unwrap_or(&self.selections[Self::GATEWAY]),
            ship: &self.ship,
            route: self
                .ship
                .route
                .as_ref()
                .filter(|_| trigger != Trigger::Moved),
            now,
        }
    }

    /// Passes on those of `keys` that have come to apply, the most pressing first (B4).
    pub(super) fn review(&mut self, mut keys: Vec<Key>, trigger: Trigger, now: Now) {
        keys.retain(|&key| !self.index[key].awaits_text());
        keys.sort_by_key(|&key| Reverse(self.index[key].message.priority));
        for key in keys {
            // Nobody is called to the bridge for a distress that was over before the ship came.
            if self.offer(key, trigger, now)
                && self.index.remembers(key)
                && self.index[key].is_in_force()
                && !self.index[key].is_all_clear()
            {
                self.raise_alarm(key, now);
            }
        }
    }

    /// Gives a message to the outputs that lack it and whose verdict passes. Tells whether there were any.
    pub(super) fn offer(&mut self, key: Key, trigger: Trigger, now: Now) -> bool {
        let record = &self.index[key];
        let mut takers = Vec::new();
        let mut own = None;
        for output in self
            .selections
            .keys()
            .filter(|output| !record.outputs.contains(output))
        {
            let verdict = record.judge(&self.filter(output, trigger, now));
            // Losing the position, as at every start, must not pour out all that was ever held back.
            if verdict == Verdict::NoPosition && trigger != Trigger::Heard {
                continue;
            }
            // What has raised the alarm is shown, even if the ship has moved since.
            let is_own = output == Self::GATEWAY;
            if verdict.passes() || (is_own && record.passed()) {
                takers.push(output.clone());
            }
            if is_own && !record.passed() && verdict != record.verdict {
                own = Some(verdict);
            }
        }
        if let Some(verdict) = own {
            // A new reason for holding it back is not worth a write of its own.
            self.index.update(key, |record| record.verdict = verdict);
        }
        if takers.is_empty() {
            return false;
        }
        self.change(key, |record| {
            record.outputs = [&record.outputs[..], &takers].concat()
        });
        self.tell(key, EventKind::New, takers, now);
        true
    }

    /// Raises the alarm for a message, if one is due and none was raised for its incident.
    pub(super) fn raise_alarm(&mut self, key: Key, now: Now) {
        if let Some(alarm) = self.index[key].due_alarm() {
            let is_shared = self.has_alarmed_for_incident(key, now);
            if !is_shared {
                self.changes
                    .alarms
                    .push((self.index[key].message.id.clone(), alarm));
            }
            self.change(key, |record| {
                (record.alarmed, record.shares_alarm) = (Some(record.message.priority), is_shared);
            });
        }
    }

    /// Tells those of `outputs` that still exist.
    pub(super) fn tell(&mut self, key: Key, kind: EventKind, mut outputs: Vec<String>, now: Now) {
        let is_for_all =
            self.tells_absent_outputs && matches!(kind, EventKind::Cancelled | EventKind::Expired);
        outputs.retain(|output| is_for_all || self.selections.contains_key(output));
        if outputs.is_empty() {
            return;
        }
        self.changed.insert(key);
        let record = &self.index[key];
        // Where several stations sent it, an output sees the header of one that it selects.
        let header = |output: &String| {
            let filter = self.filter(output, Trigger::Heard, now);
            let is_selected = |header: &&NavtexHeader| {
                filter
                    .judge(&Header::Navtex((*header).clone()), record.message.priority)
                    .passes()
            };
            record
                .navtex_headers()
                .find(is_selected)
                .or(record.message.navtex.as_ref())
        };
        let mut events = Vec::new();
        for outputs in outputs.chunk_by(|one, other| header(one) == header(other)) {
            let mut message = record.message.clone();
            if header(&outputs[0]) != message.navtex.as_ref() {
                message.navtex = header(&outputs[0]).cloned();
                message.sender = sender(&self.stations, &self.ship, &message);
            }
            locate(&self.ship, &mut message);
            events.push(Event {
                kind,
                message,
                outputs: outputs.to_vec(),
            });
        }
        self.changes.events.extend(events);
    }
}
