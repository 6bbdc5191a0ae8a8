//! Finding the held message that a reception is a copy of.

use std::cell::OnceCell;

use msi_text::Distress;

use super::Tracker;
use super::incidents::tells_of_same_incident;
use super::index::{Key, Label};
use super::pools::PoolMatches;
use crate::filter::Verdict;
use crate::identity::{
    Context, HeaderMatch, Pooled, Report, ScoredText, Sketch, Transcript, likeness,
};
use crate::{Header, Message, Now, Priority, Reception, Record, Reference};

/// How many of the most alike texts are compared in full, and how many under the same header.
const CANDIDATES: usize = 4;
/// Two copies with a third of their characters wrong still overlap by this much.
const LEAST_OVERLAP: f32 = 0.15;

/// A reception, made ready for comparison.
pub(super) struct Arrival<'a> {
    header: &'a Header,
    /// The vessel that a terminal named beside the text.
    named: &'a [Distress],
    pub(super) message: Message,
    scored: ScoredText,
    pub(super) sketch: Sketch,
}

impl<'a> Arrival<'a> {
    pub(super) fn of(reception: &'a Reception, transcript: &Transcript, now: Now) -> Self {
        let scored = transcript.scored();
        Self {
            header: &reception.header,
            named: reception.distress.as_slice(),
            message: Message::of(reception, now),
            sketch: Sketch::of(&scored),
            scored,
        }
    }

    /// Whether `record`, whose text is `scored`, and this are harmless or are seen to be one incident (B9).
    fn may_repeat<'s>(
        &'s self,
        record: &Record,
        scored: &ScoredText,
        report: &OnceCell<Report<'s>>,
    ) -> bool {
        let is_pressing = record.is_pressing() || self.message.priority >= Priority::Urgency;
        !is_pressing
            || tells_of_same_incident(
                record,
                scored,
                report.get_or_init(|| Report::of(&self.scored)),
                std::slice::from_ref(self.header),
                self.named,
            )
    }
}

impl Tracker {
    /// The remembered message that `arrival` is a repeat of, and which of its transcripts it is pooled with.
    pub(super) fn repeated_by(
        &self,
        arrival: &Arrival,
        transcript: &Transcript,
        now: Now,
    ) -> Option<(Key, Option<(usize, Pooled)>)> {
        let is_open = |key: Key| {
            let record = &self.index[key];
            !record.awaits_text()
                && record.verdict != Verdict::Repeat
                && !(record.is_pressing() && record.may_be_forgotten(now))
        };
        let PoolMatches { fitting, twins } = self.match_pools(arrival.header, transcript);
        let report = OnceCell::new();
        let pooled = fitting.into_iter().rfind(|&(key, ..)| {
            let record = &self.index[key];
            is_open(key) && arrival.may_repeat(record, &record.scored(), &report)
        });
        if let Some((key, index, pooled)) = pooled {
            return Some((key, Some((index, pooled))));
        }
        let mut keys = self.most_alike(arrival);
        keys.retain(|&key| is_open(key) && !twins.contains(&key));
        Some((self.best_fit(keys, arrival)?, None))
    }

    /// The few remembered messages that are worth comparing with `arrival`.
    fn most_alike(&self, arrival: &Arrival) -> Vec<Key> {
        let overlaps = self
            .index
            .sketches()
            .map(|(key, sketch)| (sketch.overlap(&arrival.sketch), key));
        let mut alike: Vec<_> = overlaps
            .filter(|&(overlap, _)| overlap >= LEAST_OVERLAP)
            .collect();
        if alike.len() > CANDIDATES {
            alike.select_nth_unstable_by(CANDIDATES, |one, other| {
                other.0.total_cmp(&one.0).then(other.1.cmp(&one.1))
            });
            alike.truncate(CANDIDATES);
        }
        let mut keys: Vec<Key> = alike.into_iter().map(|(_, key)| key).collect();
        keys.extend(self.with_same_label(arrival, |key| self.index.remembers(key)));
        keys
    }

    /// The message in force, but no longer remembered, that `arrival` is a later broadcast of.
    pub(super) fn earlier_broadcast_of(&self, arrival: &Arrival) -> Option<Key> {
        let mut keys = self.with_same_label(arrival, |key| {
            !self.index.remembers(key) && self.index[key].is_in_force()
        });
        // Most with the same label are years apart, and show it at once.
        keys.retain(|&key| {
            let (held, heard) = (&self.index[key].message.reading, &arrival.message.reading);
            let references = held.reference.as_ref().zip(heard.reference.as_ref());
            references.is_none_or(|(held, heard)| is_same_number(held, heard))
                && held
                    .issued
                    .zip(heard.issued)
                    .is_none_or(|(held, heard)| held == heard)
        });
        self.best_fit(keys, arrival)
    }

    /// The latest few that are `wanted` and have the header, the number or the very text of `arrival`.
    fn with_same_label(&self, arrival: &Arrival, wanted: impl Fn(Key) -> bool) -> Vec<Key> {
        let Message { reading, text, .. } = &arrival.message;
        let number = reading
            .reference
            .as_ref()
            .map(|reference| Label::Number(reference.number));
        let latest = |label| {
            self.index
                .labelled(label)
                .rev()
                .map(|(key, _)| key)
                .filter(|&key| wanted(key))
                .take(CANDIDATES)
        };
        let labels = [
            Label::of(arrival.header),
            number,
            Some(Label::of_text(text)),
        ];
        labels.into_iter().flatten().flat_map(latest).collect()
    }

    fn best_fit(&self, mut candidates: Vec<Key>, arrival: &Arrival) -> Option<Key> {
        candidates.sort_unstable();
        candidates.dedup();
        let report = OnceCell::new();
        let fits = candidates.into_iter().filter_map(|key| {
            let record = &self.index[key];
            let header_match = record
                .headers()
                .map(|header| HeaderMatch::of(&header, arrival.header))
                .max()?;
            let references = (record.message.reading.reference.as_ref())
                .zip(arrival.message.reading.reference.as_ref());
            let same_reference =
                references.is_some_and(|(held, heard)| is_same_number(held, heard));
            let sketch = self.index.sketch(key);
            if sketch.is_some_and(|sketch| {
                !sketch.resembles(&arrival.sketch, header_match, same_reference)
            }) {
                return None;
            }
            let scored = record.scored();
            if sketch.is_none()
                && !Sketch::of(&scored).resembles(&arrival.sketch, header_match, same_reference)
            {
                return None;
            }
            let resubmitted = header_match < HeaderMatch::SameHeader
                && record
                    .headers()
                    .any(|held| is_resubmission(&held, arrival.header));
            let fit = likeness(
                &scored,
                &arrival.scored,
                Context {
                    header_match,
                    same_reference,
                    resubmitted,
                },
            )?;
            if header_match != HeaderMatch::SameCall
                && !arrival.may_repeat(record, &scored, &report)
            {
                return None;
            }
            Some((
                header_match >= HeaderMatch::SameHeader,
                fit,
                record.message.is_legible(),
                key,
            ))
        });
        fits.max().map(|(.., key)| key)
    }
}

/// Whether two headers that differ show that one sender has sent a new message.
fn is_resubmission(held: &Header, heard: &Header) -> bool {
    match (held, heard) {
        (Header::Egc(_), Header::Egc(_)) => true,
        (Header::Navtex(held), Header::Navtex(heard)) => {
            held.is_whole()
                && heard.is_whole()
                && held.station == heard.station
                && held.serial != heard.serial
        }
        _ => false,
    }
}

/// The series may be retyped or damaged; the comparison of the texts judges that.
fn is_same_number(one: &Reference, other: &Reference) -> bool {
    (one.number, one.year) == (other.number, other.year)
}
