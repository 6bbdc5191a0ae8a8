//! Two texts lined up, for comparison place by place.

use std::ops::Range;

use super::ScoredText;
use super::alignment::{Pair, align};
use super::cell::Cell;

/// The most characters that may be lost beside one that is printed, though not surely.
const LONGEST_SLIP: usize = 2;

/// One place of two texts: the one held, then the one just heard.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) sides: [Option<&'a Cell>; 2],
    /// The text that lacks it is in doubt right here, or weak throughout, so may have lost it.
    pub(super) excused: bool,
}

pub(super) fn places<'a>(texts: [&'a ScoredText; 2]) -> Vec<Place<'a>> {
    let pairs = align(&texts[0].cells, &texts[1].cells);
    let mut places = Vec::with_capacity(pairs.len());
    let weak = texts.map(|scored| scored.weak);
    let mut next = [0_usize; 2];
    let shape = |pair: &Pair| (pair.0.is_some(), pair.1.is_some());
    for run in pairs.chunk_by(|one, other| shape(one) == shape(other)) {
        let hides = |cell: &Cell| !cell.shown || (!cell.sure && run.len() <= LONGEST_SLIP);
        for &(i, j) in run {
            let mut place = Place {
                sides: [None; 2],
                excused: false,
            };
            for (side, index) in [i, j].into_iter().enumerate() {
                let cells = &texts[side].cells;
                if let Some(index) = index {
                    place.sides[side] = Some(&cells[index]);
                    next[side] = index + 1;
                } else {
                    place.excused = cells
                        [next[side].saturating_sub(1)..cells.len().min(next[side] + 1)]
                        .iter()
                        .any(hides)
                        || (weak[side] && run.len() == 1);
                }
            }
            places.push(place);
        }
    }
    places
}

/// The places that both texts cover. It takes in the whole word where a text really begins or ends, so that 12 is not 123.
pub(super) fn overlap(places: &[Place], texts: [&ScoredText; 2]) -> Option<Range<usize>> {
    let first = places.iter().position(Place::is_shared)?;
    let end = places.iter().rposition(Place::is_shared)? + 1;
    let rest_of_word = |place: &Place, is_cut: fn(&ScoredText) -> bool| {
        place.cells().all(|cell| !cell.is_space())
            && place.lacking().is_some_and(|side| !is_cut(texts[side]))
    };
    let before = places[..first]
        .iter()
        .rev()
        .take_while(|place| rest_of_word(place, |scored| scored.headless));
    let after = places[end..]
        .iter()
        .take_while(|place| rest_of_word(place, |scored| !scored.complete));
    Some(first - before.count()..end + after.count())
}

impl<'a> Place<'a> {
    pub(super) fn cells(&self) -> impl Iterator<Item = &'a Cell> + use<'a> {
        self.sides.into_iter().flatten()
    }

    /// The side that has nothing here.
    pub(super) fn lacking(&self) -> Option<usize> {
        self.sides.iter().position(Option::is_none)
    }

    pub(super) fn is_shared(&self) -> bool {
        self.lacking().is_none()
    }

    /// Both texts are between words here.
    pub(super) fn is_break(&self) -> bool {
        self.is_shared() && self.cells().all(Cell::is_space)
    }

    pub(super) fn agrees(&self) -> bool {
        matches!(self.sides, [Some(one), Some(other)] if one.character.eq_ignore_ascii_case(&other.character))
    }

    /// Both have the same code, though one may have it as a letter and the other as a figure.
    pub(super) fn shares_code(&self) -> bool {
        matches!(self.sides, [Some(one), Some(other)] if one.code == other.code && one.certainty.min(other.certainty) > 0.0)
    }

    pub(super) fn has(&self, test: impl Fn(char) -> bool) -> bool {
        self.cells().any(|cell| test(cell.character))
    }

    pub(super) fn has_digit(&self) -> bool {
        self.has(|c| c.is_ascii_digit())
    }

    /// The texts differ here, and neither is in doubt.
    pub(super) fn conflicts(&self) -> bool {
        !self.agrees() && !self.excused && self.cells().all(|cell| cell.sure)
    }
}
