//! One message ending another. Whatever is unclear ends nothing.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::time::Duration;

use msi_text::stamp::Stamp;

use super::Tracker;
use super::index::{HeaderId, Key, Label, cancelled_headers, header_id};
use super::passing::Trigger;
use crate::record::{DAY, IDENTITY, SIX_WEEKS};
use crate::{Category, Message, Now, Record, Reference, State};

/// A number with no year is not taken to mean a warning unheard for this long, since numbers start again each year.
const YEARLESS: Duration = DAY.saturating_mul(180);
/// How many of the latest messages that name a new one are tried. More are only copies of each other.
const CANCELLERS: usize = 8;

impl Tracker {
    /// Ends the messages that `key` cancels.
    pub(super) fn cancel_targets(&mut self, key: Key, now: Now) {
        for target in self.targets(key, now) {
            if self.index[target].is_in_force()
                && let Some(state) = self.end_by_cancellation(key, target)
            {
                self.end(target, state, Some(key), now);
            }
        }
    }

    /// A message that came earlier and cancels `key`, and the state in which it leaves it.
    pub(super) fn canceller_of(&self, key: Key, now: Now) -> Option<(Key, State)> {
        let record = &self.index[key];
        let earlier = |label, memory| {
            (self.index.labelled(label).rev()).filter(move |(_, canceller)| {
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
        let by_header = (record.navtex_headers().filter_map(header_id))
            .flat_map(|header| earlier(Label::CancelsHeader(header), IDENTITY).take(CANCELLERS));
        let (canceller, _) = (by_reference.chain(by_header))
            .find(|&(canceller, _)| self.targets(canceller, now).contains(&key))?;
        Some((canceller, self.end_by_cancellation(canceller, key)?))
    }

    /// Brings back what `key` cancelled before a repair changed its text.
    pub(super) fn withdraw_cancellations(&mut self, key: Key, now: Now) {
        let id = &self.index[key].message.id;
        let targets: HashSet<Key> = self.targets(key, now).into_iter().collect();
        let wrongly_ended = self.index.iter().filter(|(target, record)| {
            record.message.state == State::Cancelled
                && record.ended_by.as_ref() == Some(id)
                && !targets.contains(target)
                && self.all_clear_for(*target) != Some(key)
        });
        let wrongly_ended: Vec<Key> = wrongly_ended.map(|(target, _)| target).collect();
        let partly = self
            .index
            .labelled(Label::Casualty)
            .filter(|(_, relay)| relay.is_partly_called_off_by(id));
        for relay in partly.map(|(relay, _)| relay).collect::<Vec<_>>() {
            self.set_called_off(relay, key, Vec::new(), now);
        }
        for target in wrongly_ended {
            self.reinstate(target);
            self.end_if_over(target, now);
            self.review(vec![target], Trigger::Changed, now);
        }
    }

    /// Whether a repair has shown that `key` does not have the number that its canceller names.
    pub(super) fn has_another_number_after_repair(&self, key: Key) -> bool {
        let record = &self.index[key];
        let canceller = record.ended_by.as_ref().and_then(|id| self.get(id));
        canceller.is_some_and(|canceller| has_other_number(&record.message, &canceller.message))
    }

    /// The held messages that `key` cancels, whether or not they have ended.
    fn targets(&self, key: Key, now: Now) -> Vec<Key> {
        let canceller = &self.index[key];
        if !canceller.message.is_legible() {
            return Vec::new();
        }
        let reading = &canceller.message.reading;
        let stamps: OnceCell<HashMap<u32, Stamp>> = OnceCell::new();
        let cited = |number: u32| {
            let stamps = stamps.get_or_init(|| {
                Stamp::of_cancelled(&canceller.message.text)
                    .into_iter()
                    .collect()
            });
            stamps.get(&number).copied()
        };
        let by_reference = (reading.cancels.iter()).flat_map(|cancelled| {
            self.by_reference(key, cancelled, || cited(cancelled.number), now)
        });
        let by_header = cancelled_headers(canceller).flat_map(|header| {
            let target = self.by_header(canceller, header)?;
            cited(header.2.into())
                .is_none_or(|cited| may_be_issued_at(&self.index[target], cited))
                .then_some(target)
        });
        by_reference
            .chain(by_header)
            .filter(|&target| target != key)
            .collect()
    }

    /// The messages that `key` means by `cancelled`. `cited` gives the time of issue that it names with the number.
    fn by_reference(
        &self,
        key: Key,
        cancelled: &Reference,
        cited: impl Fn() -> Option<Stamp>,
        now: Now,
    ) -> Vec<Key> {
        let canceller = &self.index[key];
        let mut found: Vec<(Key, &Record, &Reference)> = (self
            .index
            .labelled(Label::Number(cancelled.number)))
        .filter_map(|(key, target)| Some((key, target, names(canceller, cancelled, target, now)?)))
        .collect();
        let years = found.iter().filter_map(|found| found.2.year);
        let series = found.iter().filter_map(|found| found.2.series.as_ref());
        if found.is_empty() || !are_equal(years) || !are_equal(series) {
            return Vec::new();
        }
        if let Some(cited) = cited() {
            found.retain(|(_, target, _)| may_be_issued_at(target, cited));
        }
        // One that comes after its cancellation is a late broadcast, or a later warning with the same number.
        found.retain(|&(target_key, target, reference)| {
            let is_unique = reference.year.is_some() && cancelled.year.is_some();
            target_key < key
                || is_unique
                || target.is_issued_after(canceller).is_some()
                || target.first_heard() < canceller.first_heard() + IDENTITY
        });
        // Without a year, a number that has come round again means its latest use.
        let Some(&(_, latest, _)) = found.iter().max_by_key(|found| found.1.last_heard()) else {
            return Vec::new();
        };
        let is_current = |(_, target, reference): &&(Key, &Record, &Reference)| {
            let stamps = || Stamp::of(&latest.message.text).zip(Stamp::of(&target.message.text));
            reference.year.is_some()
                || latest.last_heard() < target.last_heard() + SIX_WEEKS
                || stamps().is_some_and(|(one, other)| one.matches(other))
        };
        found
            .iter()
            .filter(is_current)
            .map(|found| found.0)
            .collect()
    }

    fn by_header(&self, canceller: &Record, wanted: HeaderId) -> Option<Key> {
        let frequency = canceller.message.navtex.as_ref()?.frequency_khz;
        let found = self
            .index
            .labelled(Label::Header(wanted))
            .filter(|(_, target)| {
                let on_frequency = target.navtex_headers().any(|header| {
                    header_id(header) == Some(wanted)
                        && !target.is_header_unconfirmed(header)
                        && header
                            .frequency_khz
                            .zip(frequency)
                            .is_none_or(|(one, other)| one == other)
                });
                on_frequency
                    && target.message.id != canceller.message.id
                    && canceller.first_heard().saturating_sub(target.last_heard()) < SIX_WEEKS
                    && target.is_issued_after(canceller) != Some(true)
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
        _ => canceller.is_from_source_of(target),
    };
    let same_year = match (cancelled.year, reference.year) {
        (Some(year), Some(other)) => year == other,
        _ => now.running.saturating_sub(target.last_heard()) < YEARLESS,
    };
    // Two versions of a message that names its own number do not cancel each other.
    let fits =
        same_series && same_year && own != Some(reference) && !has_other_header(target, canceller);
    (fits
        && is_same_subject(series, canceller, target)
        && target.is_issued_after(canceller) != Some(true))
    .then_some(reference)
}

/// Whether `target` is about what `series` warns of. One station numbers its gale warnings and its
/// navigational warnings apart, often under names that do not show it, but their subjects do.
fn is_same_subject(series: Option<&String>, canceller: &Record, target: &Record) -> bool {
    let is_weather =
        |record: &Record| match (record.message.category, record.message.reading.category) {
            (
                Category::MeteorologicalWarning | Category::MeteorologicalForecast,
                Some(Category::NavigationalWarning),
            ) => None,
            (Category::MeteorologicalWarning | Category::MeteorologicalForecast, _) => Some(true),
            (Category::NavigationalWarning, _) => Some(false),
            _ => None,
        };
    let wanted = match series {
        Some(series) if series.ends_with("WEATHER WARN") => Some(true),
        Some(series) if series.ends_with("NAV WARN") => Some(false),
        Some(_) => None,
        None => is_weather(canceller),
    };
    wanted
        .zip(is_weather(target))
        .is_none_or(|(one, other)| one == other)
}

fn may_be_issued_at(target: &Record, cited: Stamp) -> bool {
    Stamp::of(&target.message.text).is_none_or(|own| own.matches(cited))
}

fn are_equal<T: PartialEq>(mut values: impl Iterator<Item = T>) -> bool {
    values
        .next()
        .is_none_or(|first| values.all(|value| value == first))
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
    let own = || target.navtex_headers().filter_map(header_id);
    canceller.message.reading.cancels.len() == 1
        && cancelled_headers(canceller).any(|named| own().any(|own| own.0 == named.0))
        && cancelled_headers(canceller).all(|named| own().all(|own| own != named))
}
