//! Explains, word by word, how two texts differ.

use super::place::Place;
use super::wording::{self, Spelling};

/// More differences than this say nothing further.
const MANY: u8 = 30;

/// What the words of two texts have shown.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) agreed: usize,
    pub(super) agreed_digits: usize,
    /// Printed in both and different, or printed in one alone.
    pub(super) disagreed: usize,
    /// Places where damage to one text hides what the other says.
    pub(super) unchecked: usize,
    pub(super) unchecked_digits: usize,
    /// Words that are noise in one text, or in the wrong case.
    pub(super) garbled: usize,
    /// Words mistyped or abbreviated.
    pub(super) respelt: usize,
    /// Words that differ by more than a slip, though not in a way that is known to change the sense.
    pub(super) reworded: usize,
    /// For each text, the words that lack a letter and the numbers that lack a figure.
    pub(super) dropped_letters: [usize; 2],
    pub(super) dropped_figures: [usize; 2],
    pub(super) figures: Comparisons,
    pub(super) letters: Comparisons,
}

/// Places that both texts print: the chance that either is wrong there, and whether they differ.
#[derive(Debug, Default)]
pub(super) struct Comparisons(Vec<(f32, bool)>);

impl Comparisons {
    /// About how likely noise is to make as many differences, between characters as certain.
    pub(super) fn chance_of_noise(&mut self) -> f32 {
        self.0.sort_by(|one, other| one.0.total_cmp(&other.0));
        let (mut expected, mut found, mut least) = (0.0_f32, 0, 1.0_f32);
        for &(chance, differs) in &self.0 {
            expected += chance;
            if differs {
                found = MANY.min(found + 1);
                // The first term of a Poisson tail.
                least = least.min((1..=found).map(|k| expected / f32::from(k)).product());
            }
        }
        least
    }
}

impl Tally {
    /// Goes through `places`, and gives `None` if a word tells the texts apart.
    pub(super) fn of(places: &[Place]) -> Option<Self> {
        let mut tally = Self::default();
        for word in places.split(Place::is_break) {
            let is_noise = is_noise(word);
            word.iter().for_each(|place| tally.count(place, is_noise));
            if is_noise || has_lost_shift(word) {
                tally.garbled += 1;
            } else if word.iter().any(Place::conflicts) {
                tally.explain(word)?;
            }
        }
        Some(tally)
    }

    fn count(&mut self, place: &Place, is_noise: bool) {
        let shown = place.cells().all(|cell| cell.shown);
        if shown && !is_noise && place.is_shared() {
            let is_figure = place.cells().all(|cell| cell.character.is_ascii_digit());
            let comparisons = if is_figure {
                &mut self.figures
            } else {
                &mut self.letters
            };
            comparisons.0.push((
                place.cells().map(|cell| 1.0 - cell.certainty).sum(),
                !place.shares_code(),
            ));
        }
        if place.shares_code() {
            self.agreed += 1;
            self.agreed_digits += usize::from(place.agrees() && place.has_digit());
        } else if !shown || place.has(char::is_alphanumeric) {
            self.disagreed += usize::from(shown && !place.excused && !is_noise);
            if is_noise || !place.conflicts() {
                self.unchecked += usize::from(place.is_shared());
                self.unchecked_digits += usize::from(place.has_digit());
            }
        }
    }

    fn explain(&mut self, word: &[Place]) -> Option<()> {
        for at in (0..word.len()).filter(|&at| word[at].conflicts() && bears_on_a_number(word, at))
        {
            self.dropped_figures[word[at].lacking()?] += 1;
        }
        let is_separator = |at: &usize| {
            bears_on_a_number(word, *at)
                || word[*at]
                    .cells()
                    .all(|cell| cell.sure && !cell.character.is_alphabetic())
        };
        let indexes: Vec<usize> = (0..word.len()).collect();
        for run in indexes.split(is_separator) {
            let letters = run
                .first()
                .map_or(&[][..], |&first| &word[first..first + run.len()]);
            if letters
                .iter()
                .any(|place| place.conflicts() && !place.shares_code())
            {
                self.explain_letters(letters)?;
            }
        }
        Some(())
    }

    fn explain_letters(&mut self, places: &[Place]) -> Option<()> {
        let letter = |place: &Place, side: usize| {
            let character = place.sides[side]?.character.to_ascii_uppercase();
            character.is_alphabetic().then_some(character)
        };
        let words = [0, 1].map(|side| {
            places
                .iter()
                .filter_map(|place| letter(place, side))
                .collect::<String>()
        });
        let (mut wrong, mut lacks) = (0, [0; 2]);
        for place in places.iter().filter(|place| place.conflicts()) {
            match [0, 1]
                .into_iter()
                .find(|&side| letter(place, side).is_none())
            {
                Some(side) => lacks[side] += 1,
                None => wrong += 1,
            }
        }
        match wording::compare(&words[0], &words[1], wrong, lacks) {
            Spelling::Same => {}
            Spelling::Slip => {
                self.respelt += 1;
                for (dropped, lacks) in self.dropped_letters.iter_mut().zip(lacks) {
                    *dropped += usize::from(lacks == 1);
                }
            }
            Spelling::Other => self.reworded += 1,
            Spelling::OtherSense => return None,
        }
        Some(())
    }
}

/// Whether one text has noise for this word. A word that only looks odd, such as a light's
/// character or a call sign, differs from its twin in a figure or two and no more.
fn is_noise(word: &[Place]) -> bool {
    let is_garbled = |side: usize| {
        word.iter()
            .any(|place| place.sides[side].is_some_and(|cell| cell.garbled))
    };
    let differing = || word.iter().filter(|place| !place.agrees());
    let figures = differing()
        .filter(|place| place.cells().all(|cell| cell.character.is_ascii_digit()))
        .count();
    let others = differing().count() - figures;
    match (is_garbled(0), is_garbled(1)) {
        (false, false) => false,
        (true, true) => others >= 8,
        _ => others > figures,
    }
}

/// Whether the word is the same in both, but for a run of it in the wrong case. One or two figures
/// against letters, as in BUOY 3 and BUOY E, may be meant.
fn has_lost_shift(word: &[Place]) -> bool {
    let conflicts = || word.iter().filter(|place| place.conflicts());
    let digits = conflicts().filter(|place| place.has_digit()).count();
    let signs = conflicts().count() - digits;
    conflicts().all(Place::shares_code) && (signs > 0 || digits >= 3)
}

/// Whether what the texts have at `at` is part of the value of a number.
fn bears_on_a_number(word: &[Place], at: usize) -> bool {
    let place = &word[at];
    let is_digit = |at: Option<usize>| at.and_then(|at| word.get(at)).is_some_and(Place::has_digit);
    let (follows, precedes) = (is_digit(at.checked_sub(1)), is_digit(Some(at + 1)));
    // A letter after a figure is a hemisphere or a unit.
    let is_unit = follows && place.has(char::is_alphabetic);
    let is_point = follows && precedes && !place.is_shared() && place.has(|c| ".,-/".contains(c));
    let is_minus = at == 0 && precedes && !place.is_shared() && place.has(|c| c == '-');
    let is_range =
        follows && precedes && place.has(|c| "-/".contains(c)) && place.has(|c| ".,".contains(c));
    let is_other_sign = precedes && place.has(|c| c == '+') && place.has(|c| c == '-');
    place.has_digit() || is_other_sign || is_unit || is_point || is_minus || is_range
}
