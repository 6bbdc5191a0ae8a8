//! Finding the held message that a reception is a copy of.

use super::Watch;
use super::roll::{Key, Label};
use crate::filter::Verdict;
use crate::identity::{Draft, Kinship, Sketch, Transcript, likeness};
use crate::{Header, Message, Now, Reception, Reference};

/// How many of the most alike texts are compared in full, and how many under the same header.
const CANDIDATES: usize = 4;
/// Two copies with a third of their characters wrong still overlap by this much.
const LEAST_OVERLAP: f32 = 0.15;

/// A reception, made ready for comparison.
pub(super) struct Arrival<'a> {
    header: &'a Header,
    pub(super) message: Message,
    draft: Draft,
    pub(super) sketch: Sketch,
}

impl<'a> Arrival<'a> {
    pub(super) fn of(reception: &'a Reception, transcript: &Transcript, now: Now) -> Self {
        let draft = transcript.draft();
        Self {
            header: &reception.header,
            message: Message::of(reception, now),
            sketch: Sketch::of(&draft),
            draft,
        }
    }
}

impl Watch {
    /// The remembered message that `arrival` is a repeat of.
    pub(super) fn repeated_by(&self, arrival: &Arrival) -> Option<Key> {
        let overlaps = self
            .roll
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
        keys.extend(self.namesakes(arrival, |key| self.roll.remembers(key)));
        keys.retain(|&key| {
            !self.roll[key].awaits_text() && self.roll[key].verdict != Verdict::Repeat
        });
        self.best_fit(keys, arrival)
    }

    /// The message in force, but no longer remembered, that `arrival` is a later broadcast of.
    pub(super) fn earlier_broadcast_of(&self, arrival: &Arrival) -> Option<Key> {
        let mut keys = self.namesakes(arrival, |key| {
            !self.roll.remembers(key) && self.roll[key].is_in_force()
        });
        // Most namesakes are years apart, and show it at once.
        keys.retain(|&key| {
            let (held, heard) = (&self.roll[key].message.reading, &arrival.message.reading);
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
    fn namesakes(&self, arrival: &Arrival, wanted: impl Fn(Key) -> bool) -> Vec<Key> {
        let Message { reading, text, .. } = &arrival.message;
        let number = reading
            .reference
            .as_ref()
            .map(|reference| Label::Number(reference.number));
        let latest = |label| {
            self.roll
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
        let fits = candidates.into_iter().filter_map(|key| {
            let record = &self.roll[key];
            let kinship = record
                .headers()
                .map(|header| Kinship::of(&header, arrival.header))
                .max()?;
            let references = (record.message.reading.reference.as_ref())
                .zip(arrival.message.reading.reference.as_ref());
            let same_reference =
                references.is_some_and(|(held, heard)| is_same_number(held, heard));
            let sketch = self.roll.sketch(key);
            if sketch
                .is_some_and(|sketch| !sketch.resembles(&arrival.sketch, kinship, same_reference))
            {
                return None;
            }
            let draft = record.draft();
            if sketch.is_none()
                && !Sketch::of(&draft).resembles(&arrival.sketch, kinship, same_reference)
            {
                return None;
            }
            let fit = likeness(&draft, &arrival.draft, kinship, same_reference)?;
            Some((
                kinship >= Kinship::SameHeader,
                fit,
                record.is_legible(),
                key,
            ))
        });
        fits.max().map(|(.., key)| key)
    }
}

/// The series may be retyped or damaged; the comparison of the texts judges that.
fn is_same_number(one: &Reference, other: &Reference) -> bool {
    (one.number, one.year) == (other.number, other.year)
}
