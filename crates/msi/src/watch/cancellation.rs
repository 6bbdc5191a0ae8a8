//! One message ending another. Whatever is unclear ends nothing.

use std::collections::HashSet;
use std::time::Duration;

use super::Watch;
use super::passing::Occasion;
use super::roll::{Heading, Key, Label, cancelled_headings, heading};
use crate::record::{DAY, IDENTITY, SIX_WEEKS};
use crate::{Address, Message, Now, Record, Reference, State};

/// A number with no year is not taken to mean a warning unheard for this long, since numbers start again each year.
const YEARLESS: Duration = DAY.saturating_mul(180);
/// How many of the latest messages that name a new one are tried. More are only copies of each other.
const CANCELLERS: usize = 8;

impl Watch {
    /// Ends the messages that `key` cancels.
    pub(super) fn cancel_targets(&mut self, key: Key, now: Now) {
        for target in self.targets(key, now) {
            if self.roll[target].is_in_force() {
                self.end(target, State::Cancelled, Some(key), now);
            }
        }
    }

    /// A message that came earlier and cancels `key`.
    pub(super) fn canceller_of(&self, key: Key, now: Now) -> Option<Key> {
        let record = &self.roll[key];
        let earlier = |label, memory| {
            (self.roll.labelled(label).rev()).filter(move |(_, canceller)| {
                record.first_heard().saturating_sub(canceller.last_heard()) < memory
            })
        };
        let by_reference = record.message.reading.reference.iter().flat_map(|own| {
            let naming =
                earlier(Label::CancelsNumber(own.number), SIX_WEEKS).filter(|(_, canceller)| {
                    let mut cancels = canceller.message.reading.cancels.iter();
                    cancels.any(|cancelled| names(canceller, cancelled, record, now).is_some())
                });
            naming.take(CANCELLERS)
        });
        // Serials come round again within weeks.
        let by_header = (record.navtex_headers().filter_map(heading))
            .flat_map(|header| earlier(Label::CancelsHeader(header), IDENTITY).take(CANCELLERS));
        let (canceller, _) = (by_reference.chain(by_header))
            .find(|&(canceller, _)| self.targets(canceller, now).contains(&key))?;
        Some(canceller)
    }

    /// Brings back what `key` cancelled before a repair changed its text.
    pub(super) fn withdraw_cancellations(&mut self, key: Key, now: Now) {
        let id = &self.roll[key].message.id;
        let targets: HashSet<Key> = self.targets(key, now).into_iter().collect();
        let wronged = self.roll.iter().filter(|(target, record)| {
            record.message.state == State::Cancelled
                && record.ended_by.as_ref() == Some(id)
                && !targets.contains(target)
        });
        for target in wronged.map(|(target, _)| target).collect::<Vec<_>>() {
            self.reinstate(target);
            self.settle(target, now);
            self.review(vec![target], Occasion::Changed, now);
        }
    }

    /// Whether a repair has shown that `key` does not have the number that its canceller names.
    pub(super) fn was_mistaken_for_another(&self, key: Key) -> bool {
        let record = &self.roll[key];
        let canceller = record.ended_by.as_ref().and_then(|id| self.get(id));
        canceller.is_some_and(|canceller| has_other_number(&record.message, &canceller.message))
    }

    /// The held messages that `key` cancels, whether or not they have ended.
    fn targets(&self, key: Key, now: Now) -> Vec<Key> {
        let canceller = &self.roll[key];
        if !canceller.is_legible() {
            return Vec::new();
        }
        let reading = &canceller.message.reading;
        let by_reference = reading
            .cancels
            .iter()
            .flat_map(|cancelled| self.by_reference(canceller, cancelled, now));
        let by_header =
            cancelled_headings(canceller).flat_map(|header| self.by_header(canceller, header));
        by_reference
            .chain(by_header)
            .chain(self.called_off(key))
            .filter(|&target| target != key)
            .collect()
    }

    /// The earlier relays for the casualty whose distress `key` calls off. A later one may be a new distress.
    fn called_off(&self, key: Key) -> impl Iterator<Item = Key> {
        let calls_off = |record: &Record| {
            record
                .message
                .reading
                .distress
                .as_ref()
                .is_some_and(|distress| distress.cancelled)
        };
        let canceller = &self.roll[key];
        let casualty = Label::of_casualty(canceller).filter(|_| calls_off(canceller));
        let relays = casualty
            .into_iter()
            .flat_map(|label| self.roll.labelled(label));
        relays
            .filter(move |&(earlier, relay)| {
                earlier < key && !calls_off(relay) && !is_later(relay, canceller)
            })
            .map(|(earlier, _)| earlier)
    }

    fn by_reference(&self, canceller: &Record, cancelled: &Reference, now: Now) -> Vec<Key> {
        let (keys, references): (Vec<Key>, Vec<&Reference>) = (self.roll)
            .labelled(Label::Number(cancelled.number))
            .filter_map(|(key, target)| Some((key, names(canceller, cancelled, target, now)?)))
            .unzip();
        let years = references.iter().filter_map(|found| found.year);
        let series = references.iter().filter_map(|found| found.series.as_ref());
        if are_equal(years) && are_equal(series) {
            keys
        } else {
            Vec::new()
        }
    }

    fn by_header(&self, canceller: &Record, wanted: Heading) -> Option<Key> {
        let frequency = canceller.message.navtex.as_ref()?.frequency_khz;
        let found = self
            .roll
            .labelled(Label::Header(wanted))
            .filter(|(_, target)| {
                let on_frequency = target.navtex_headers().any(|header| {
                    heading(header) == Some(wanted)
                        && header
                            .frequency_khz
                            .zip(frequency)
                            .is_none_or(|(one, other)| one == other)
                });
                on_frequency
                    && target.message.id != canceller.message.id
                    && canceller.first_heard().saturating_sub(target.last_heard()) < SIX_WEEKS
                    && !is_later(target, canceller)
                    && !has_other_number(&target.message, &canceller.message)
            });
        let mut found: Vec<_> = found.collect();
        // A station broadcasts a warning until it cancels it, so one heard lately outweighs one long silent.
        let is_recent = |target: &Record| target.forgotten_at() > canceller.first_heard();
        if found.iter().any(|(_, target)| is_recent(target)) {
            found.retain(|(_, target)| is_recent(target));
        }
        match found[..] {
            [(key, _)] => Some(key),
            _ => None,
        }
    }
}

/// The number of `target`, if `canceller` may mean that by `cancelled`.
fn names<'a>(
    canceller: &Record,
    cancelled: &Reference,
    target: &'a Record,
    now: Now,
) -> Option<&'a Reference> {
    let reference = (target.message.reading.reference.as_ref())
        .filter(|reference| reference.number == cancelled.number)?;
    let own = canceller.message.reading.reference.as_ref();
    let series = (cancelled.series.as_ref()).or(own.and_then(|own| own.series.as_ref()));
    let same_series = match (series, &reference.series) {
        (Some(series), Some(other)) => series == other,
        _ => is_same_source(canceller, target),
    };
    let same_year = match (cancelled.year, reference.year) {
        (Some(year), Some(other)) => year == other,
        _ => {
            now.running.saturating_sub(target.last_heard()) < YEARLESS
                && !is_later(target, canceller)
        }
    };
    // Two versions of a message that names its own number do not cancel each other.
    (same_series && same_year && own != Some(reference) && !has_other_header(target, canceller))
        .then_some(reference)
}

fn are_equal<T: PartialEq>(mut values: impl Iterator<Item = T>) -> bool {
    values
        .next()
        .is_none_or(|first| values.all(|value| value == first))
}

/// Whether `target` was issued after `canceller`, which then cannot mean it.
fn is_later(target: &Record, canceller: &Record) -> bool {
    let issued = |record: &Record| record.message.reading.issued;
    issued(target)
        .zip(issued(canceller))
        .is_some_and(|(target, canceller)| target > canceller)
}

/// Whether `canceller` names numbers, and `target` has one that is not among them.
fn has_other_number(target: &Message, canceller: &Message) -> bool {
    let named = &canceller.reading.cancels;
    (target.reading.reference.as_ref()).is_some_and(|own| {
        !named.is_empty() && named.iter().all(|named| named.number != own.number)
    })
}

/// Whether `canceller` names one warning by number and by header, as in `WZ 184 (OA14)`, and that
/// station sent `target` under another header. One of the two is then damaged.
fn has_other_header(target: &Record, canceller: &Record) -> bool {
    let own = || target.navtex_headers().filter_map(heading);
    canceller.message.reading.cancels.len() == 1
        && cancelled_headings(canceller).any(|named| own().any(|own| own.0 == named.0))
        && cancelled_headings(canceller).all(|named| own().all(|own| own != named))
}

/// Whether both came from one NAVTEX station, or to one EGC address.
pub(super) fn is_same_source(one: &Record, other: &Record) -> bool {
    let same_station = one.navtex_headers().any(|one| {
        (other.navtex_headers()).any(|other| {
            one.station.is_some()
                && (one.station, one.frequency_khz) == (other.station, other.frequency_khz)
        })
    });
    let calls = one.message.egc.as_ref().zip(other.message.egc.as_ref());
    same_station
        || calls.is_some_and(|(one, other)| {
            !matches!(one.address, Address::Unknown { .. })
                && (&one.address, &one.service) == (&other.address, &other.service)
        })
}
