//! Lists of the warnings in force, and the warnings that they show to have been missed.

use std::collections::HashSet;

use super::Tracker;
use super::index::{Key, Label};
use crate::{Now, Record, Reference};

impl Tracker {
    /// The warnings that the latest bulletin of each series lists, and that were never received.
    /// A bulletin counts for six weeks.
    pub fn missed(&self) -> Vec<Reference> {
        let bulletins: Vec<&Record> = (self.index.labelled(Label::Bulletin))
            .map(|(_, record)| record)
            .filter(|bulletin| bulletin.passed())
            .skip_while(|bulletin| bulletin.unheard.is_empty())
            .collect();
        let mut missed = Vec::new();
        let mut series_seen = HashSet::new();
        for bulletin in bulletins.into_iter().rev() {
            let lacking = listed(bulletin).iter().filter(|listed| {
                bulletin.unheard.contains(&listed.number)
                    && !series_seen.contains(&listed.series)
                    && !self.knows(listed)
            });
            missed.extend(lacking.cloned());
            series_seen.extend(listed(bulletin).iter().map(|listed| &listed.series));
        }
        missed.sort_by(|one, other| {
            (&one.series, one.year, one.number).cmp(&(&other.series, other.year, other.number))
        });
        missed.dedup();
        missed
    }

    /// Notes what the bulletin `key` lists that was never heard, and that the rest still matters.
    pub(super) fn note_listed(&mut self, key: Key, now: Now) {
        let listed = listed(&self.index[key]);
        if listed.is_empty() {
            return;
        }
        let held: Vec<Key> = listed
            .iter()
            .flat_map(|listed| self.numbered(listed))
            .collect();
        let unheard = listed.iter().filter(|listed| !self.knows(listed));
        let unheard = unheard.map(|listed| listed.number).collect();
        self.change(key, |bulletin| bulletin.unheard = unheard);
        for key in held {
            self.change(key, |record| {
                record.note(now);
                record.message.no_longer_heard = false;
            });
        }
    }

    /// Whether the warning `listed` was received, or has been cancelled.
    fn knows(&self, listed: &Reference) -> bool {
        let mut cancellers = self.index.labelled(Label::CancelsNumber(listed.number));
        self.numbered(listed).next().is_some()
            || cancellers.any(|(_, record)| {
                record
                    .message
                    .reading
                    .cancels
                    .iter()
                    .any(|cancelled| may_be(cancelled, listed))
            })
    }

    fn numbered(&self, listed: &Reference) -> impl Iterator<Item = Key> {
        let numbered = self.index.labelled(Label::Number(listed.number));
        numbered
            .filter(|(_, record)| {
                (record.message.reading.reference.as_ref()).is_some_and(|own| may_be(own, listed))
            })
            .map(|(key, _)| key)
    }
}

fn listed(record: &Record) -> &[Reference] {
    record
        .message
        .reading
        .bulletin
        .as_ref()
        .map_or(&[], |bulletin| &bulletin.in_force)
}

fn may_be(one: &Reference, other: &Reference) -> bool {
    one.number == other.number
        && one.series == other.series
        && one
            .year
            .zip(other.year)
            .is_none_or(|(one, other)| one == other)
}
