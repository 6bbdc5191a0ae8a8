//! Whether two distress or urgency texts tell of one incident (B9).
//!
//! They do only on positive evidence: what identifies the incident was heard in both and agrees,
//! and the later text tells of no other vessel, place or trouble. Stock wording is no evidence.

use msi_text::incident::{Identifier, Incident, Kind, has_particulars, is_unexplained};

use super::ScoredText;
use super::differences::Differences;
use super::search::{Found, Searchable};

/// Two spellings of one position differ by no more than a rounding to whole minutes, in degrees.
const SAME_POSITION: f64 = 0.51 / 60.0;

/// How much of a text is read for what identifies it. No relay in the archive has a third as much.
const READ_CHARACTERS: usize = 6000;

/// One of the two texts.
pub(crate) struct Report<'a> {
    scored: &'a ScoredText,
    incident: Incident,
    searchable: Searchable,
}

/// What the headers add to the evidence of the texts.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Circumstances {
    /// One whole NAVTEX header, not serial 00. Some stations use one for every alert, so it is never enough.
    pub(crate) same_header: bool,
    pub(crate) same_station: bool,
    /// The earlier distress has been called off, so the same vessel may be in distress again.
    pub(crate) was_called_off: bool,
}

impl<'a> Report<'a> {
    pub(crate) fn of(scored: &'a ScoredText) -> Self {
        let guesses = || scored.guesses().take(READ_CHARACTERS);
        let text: String = guesses().map(|(character, _)| character).collect();
        Self {
            scored,
            incident: Incident::read(&text),
            searchable: Searchable::of(guesses()),
        }
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Identifier> {
        (self.incident.identifiers.iter()).filter(move |identifier| identifier.kind == kind)
    }

    /// How well this text holds what `identifier` says in `other`.
    fn find(&self, identifier: &Identifier, other: &Self) -> Found {
        let is_same_place = |own: &Identifier| {
            (own.position.zip(identifier.position)).is_some_and(|(one, other)| {
                (0..2).all(|axis| (one[axis] - other[axis]).abs() <= SAME_POSITION)
            })
        };
        if self.of_kind(Kind::Position).any(is_same_place) {
            return Found::Exactly;
        }
        // EGC drops nothing without a mark, so there ANNA is not HANNA.
        let (own, other) = (self.scored, other.scored);
        let is_weak = own.weak || other.weak;
        let found = (self.searchable).find(identifier, own.may_drop || other.may_drop, is_weak);
        // No dropped figure makes one whole MMSI of another.
        let has_own = || identifier.kind == Kind::Mmsi && self.of_kind(Kind::Mmsi).next().is_some();
        if found < Found::Exactly && !is_weak && has_own() {
            return Found::No;
        }
        found
    }

    /// Each of its identifiers, with how well `other` holds it.
    fn sought_in(&self, other: &Self) -> Vec<(Kind, Found)> {
        let identifiers = self.incident.identifiers.iter();
        identifiers
            .map(|identifier| (identifier.kind, other.find(identifier, self)))
            .collect()
    }

    /// Whether it tells of a trouble more often than `earlier` does, as it would for a second casualty.
    fn adds_trouble(&self, earlier: &Self) -> bool {
        let troubles = &self.incident.troubles;
        troubles.iter().any(|trouble| {
            troubles.iter().filter(|other| *other == trouble).count()
                > earlier.searchable.count(trouble)
        })
    }
}

/// How well each text holds what identifies the other's incident.
struct Evidence {
    /// The earlier text's identifiers in the later, and the later's in the earlier.
    old: Vec<(Kind, Found)>,
    new: Vec<(Kind, Found)>,
}

impl Evidence {
    fn best(&self, kind: Kind) -> Option<Found> {
        let all = self.old.iter().chain(&self.new);
        all.filter(|found| found.0 == kind)
            .map(|found| found.1)
            .max()
    }

    /// A name must be exact. Figures are long enough to spare one.
    fn agrees(&self, kind: Kind) -> bool {
        self.best(kind)
            >= Some(if kind == Kind::Name {
                Found::Exactly
            } else {
                Found::Nearly
            })
    }

    fn count(&self) -> usize {
        let kinds = [
            Kind::Mmsi,
            Kind::Name,
            Kind::Position,
            Kind::Time,
            Kind::Number,
        ];
        kinds.into_iter().filter(|&kind| self.agrees(kind)).count()
    }

    /// Whether the later text has one of `kind` that the earlier lacks.
    fn is_new(&self, kind: Kind) -> bool {
        self.new.contains(&(kind, Found::No))
    }

    fn is_gone(&self, kind: Kind) -> bool {
        self.old.contains(&(kind, Found::No))
    }

    fn is_same_vessel(&self) -> bool {
        let is_named = self.agrees(Kind::Mmsi) || self.agrees(Kind::Name);
        // A vessel that only one text has as its casualty may be the other's rescuer.
        let is_mutual = |kind| {
            [&self.old, &self.new].iter().all(|list| {
                list.iter()
                    .any(|found| found.0 == kind && found.1 > Found::No)
            })
        };
        let is_disputed = [Kind::Mmsi, Kind::Name]
            .into_iter()
            .any(|kind| self.is_new(kind) || self.is_gone(kind));
        let is_certain =
            !is_disputed || is_mutual(Kind::Mmsi) || is_mutual(Kind::Name) || self.count() >= 3;
        is_certain
            && (self.best(Kind::Mmsi) == Some(Found::Exactly) || is_named && self.count() >= 2)
    }

    /// Some stations stamp each broadcast anew, so this alone does not part two texts.
    fn has_other_time(&self) -> bool {
        self.is_new(Kind::Time) && self.is_gone(Kind::Time)
    }
}

/// Whether `later` tells of the incident that `earlier` has told of, and of nothing more that calls for an alarm.
pub(crate) fn is_same_incident(
    earlier: &Report,
    later: &Report,
    circumstances: Circumstances,
) -> bool {
    let evidence = Evidence {
        old: earlier.sought_in(later),
        new: later.sought_in(earlier),
    };
    // This spares aligning nearly every pair of different incidents.
    let others = [
        Kind::Mmsi,
        Kind::Name,
        Kind::Position,
        Kind::Time,
        Kind::Number,
    ]
    .map(|kind| evidence.is_new(kind) && evidence.is_gone(kind));
    if others.iter().filter(|&&other| other).count() > evidence.count().max(1) {
        return false;
    }
    let differences = Differences::between(earlier.scored, later.scored);
    let (count, other_time) = (evidence.count(), evidence.has_other_time());
    let is_dated = evidence.agrees(Kind::Time) || circumstances.same_header && !other_time;
    if differences.figure_replaced
        || differences.lost_addition
        || !differences.replaced && is_unexplained(&differences.additions)
        || circumstances.was_called_off && !is_dated
        || (differences.replaced || differences.added[1]) && tells_news(earlier, later, &evidence)
        || differences.added[0]
            && earlier.incident.has_ending
            && !later.incident.has_ending
            && !differences.hidden[1]
            && !is_dated
    {
        return false;
    }
    if differences.replaced || differences.added == [true; 2] {
        return evidence.is_same_vessel() && !other_time;
    }

    // Two vessels in a collision share their position and their time, and may differ only in the words that were lost.
    let is_unmatched = |kind| evidence.is_new(kind) || evidence.is_gone(kind);
    let has_lost_details = differences.lost_by_both
        || differences.hidden.contains(&true)
            && ([Kind::Mmsi, Kind::Name, Kind::Position]
                .into_iter()
                .any(is_unmatched)
                || has_particulars(&differences.lost)
                || differences
                    .lost
                    .matches(|c: char| c.is_ascii_digit())
                    .count()
                    > 3);
    if has_lost_details {
        let same_broadcast = circumstances.same_header
            || evidence.agrees(Kind::Number) && circumstances.same_station;
        return evidence.is_same_vessel() && !(other_time && is_unmatched(Kind::Position))
            || same_broadcast && count >= 1 && !other_time
            || evidence.agrees(Kind::Number) && count >= 2;
    }

    // What looks like an addition may be another vessel's name, damaged.
    let vessel = [Kind::Mmsi, Kind::Name];
    if differences.added_detail
        && vessel.iter().any(|&kind| evidence.best(kind).is_some())
        && !vessel.iter().any(|&kind| evidence.agrees(kind))
    {
        return false;
    }

    // All that either says was compared. A name that differs by a letter is damage, or a sister ship.
    if evidence
        .best(Kind::Name)
        .is_some_and(|found| found < Found::Exactly)
        && differences.slips == 1
        && !later.scored.is_noisy()
        && !earlier.scored.is_noisy()
    {
        return count > usize::from(evidence.agrees(Kind::Position)) || circumstances.same_header;
    }
    if other_time {
        return evidence.is_same_vessel() || evidence.agrees(Kind::Number);
    } else if count >= 1 {
        return true;
    }

    // With nothing to identify it, only its station's repeat of the very same words is known.
    let is_whole_and_alike = differences.is_only_damage()
        && !differences.hidden.contains(&true)
        && circumstances.same_station;
    let are_particular = earlier.incident.has_particulars && later.incident.has_particulars;
    circumstances.same_header && !differences.hidden.contains(&true)
        || is_whole_and_alike && are_particular
}

/// Whether `later`, which has words of its own, tells of another vessel, place or trouble, or of the end.
fn tells_news(earlier: &Report, later: &Report, evidence: &Evidence) -> bool {
    // An MMSI outweighs the spelling of a name, and a name may be given its MMSI.
    let count = |report: &Report, kind| report.of_kind(kind).count();
    let is_respelt = evidence.agrees(Kind::Mmsi)
        && count(later, Kind::Name) <= count(earlier, Kind::Name).max(1);
    let is_completed = evidence.agrees(Kind::Name) && count(earlier, Kind::Mmsi) == 0;
    let (old, new) = (&earlier.incident, &later.incident);
    let has_other_status =
        new.has_ending != old.has_ending || old.has_ending && new.goes_on && !old.goes_on;
    evidence.is_new(Kind::Position)
        || evidence.is_new(Kind::Name) && !is_respelt
        || evidence.is_new(Kind::Mmsi) && !is_completed
        || evidence.is_new(Kind::Number) && count(earlier, Kind::Number) > 0
        || later.adds_trouble(earlier)
        || has_other_status && !evidence.agrees(Kind::Time)
        || later.scored.cells.len() > READ_CHARACTERS
}
