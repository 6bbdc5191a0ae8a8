//! Whether two texts are one message.
//!
//! They are if every difference between them is explained: by a character in doubt, by noise, by
//! layout, or by a slip in a word. A figure that differs with neither copy in doubt never is (B3).

use super::alignment::align;
use super::transcript::Cell;
use super::{Draft, Kinship, wording};

/// Without the same header, this many characters must agree: more than a stock opening such as `MAYDAY RELAY ALL SHIPS`.
const LEAST_AGREEMENT: usize = 30;
/// The most of the printed characters that may differ. Copies at the limit of N6 differ in a sixth, unrelated texts in over half.
const MOST_DISAGREEMENT: f32 = 0.3;
/// The most characters of a call or a date-time group that one path puts above a text and the other does not.
const LONGEST_PREAMBLE: usize = 80;
/// In a copy with this share of damage, the header may be wrong without a mark as well.
const NOISY: f32 = 0.02;

/// How well `heard` fits `held`, more being better, or `None` if they are two messages.
/// `same_reference` is whether both carry one number of one series.
pub(crate) fn likeness(
    held: &Draft,
    heard: &Draft,
    kinship: Kinship,
    same_reference: bool,
) -> Option<usize> {
    let places = places(held, heard);
    let overlap = places
        .iter()
        .position(Place::is_shared)
        .zip(places.iter().rposition(Place::is_shared));
    let Some((first, last)) = overlap else {
        let either_empty = held.cells.is_empty() || heard.cells.is_empty();
        return (kinship == Kinship::SameCall || kinship == Kinship::SameHeader)
            .then_some(0)
            .filter(|_| either_empty && !(held.complete && heard.complete) || places.is_empty());
    };
    let (first, last) = whole_words(&places, first, last + 1, held, heard);

    let mut tally = Tally::default();
    for word in places[first..last].split(Place::is_break) {
        tally.add(word)?;
    }
    let vouched = kinship >= Kinship::SameHeader || same_reference;
    let head = Margin::of(&places[..first], held.headless, heard.headless);
    let tail = Margin::of(&places[last..], !held.complete, !heard.complete);
    let preamble = same_reference && is_preamble(&places[..first]);
    if (head == Margin::Added && !preamble) || tail == Margin::Added {
        return None;
    }
    if tally.disagreed as f32 > MOST_DISAGREEMENT * (tally.agreed + tally.disagreed) as f32 {
        return None;
    }

    let noisy = held.damage().max(heard.damage()) >= NOISY;
    let whole = head == Margin::None && tail == Margin::None;
    let exact = whole && tally.unchecked == 0 && tally.respelt == 0;
    let substantial = tally.agreed >= LEAST_AGREEMENT && tally.agreed >= tally.unchecked;
    let dated = has_time_group(&places[first..last]);
    let fits = match kinship {
        Kinship::SameCall => true,
        Kinship::SameHeader => substantial || 2 * tally.agreed >= tally.unchecked,
        _ if vouched => substantial || exact,
        Kinship::Silent => {
            exact
                || substantial
                    && (dated || tally.respelt == 0 || noisy)
                    && (whole || tally.agreed_digits >= 6)
        }
        Kinship::OneOff if noisy => {
            substantial && tally.agreed_digits >= 6 && tally.is_mostly_checked()
        }
        Kinship::OneOff | Kinship::Rival => {
            dated && substantial && whole && tally.respelt == 0 && tally.unchecked_digits == 0
        }
    };
    fits.then_some(tally.agreed.saturating_sub(tally.disagreed))
}

/// One place of the two texts lined up.
#[derive(Clone, Copy)]
struct Place<'a> {
    held: Option<&'a Cell>,
    heard: Option<&'a Cell>,
    /// The text that lacks it is in doubt right here, so may have lost it.
    excused: bool,
}

fn places<'a>(held: &'a Draft, heard: &'a Draft) -> Vec<Place<'a>> {
    let in_doubt = |cells: &[Cell], next: usize| {
        let around = &cells[next.saturating_sub(1)..cells.len().min(next + 1)];
        around.iter().any(|cell| !cell.is_sure() || cell.garbled)
    };
    let (mut next_held, mut next_heard) = (0, 0);
    let place = |(i, j): (Option<usize>, Option<usize>)| {
        next_held = i.map_or(next_held, |i| i + 1);
        next_heard = j.map_or(next_heard, |j| j + 1);
        Place {
            held: i.map(|i| &held.cells[i]),
            heard: j.map(|j| &heard.cells[j]),
            excused: (i.is_none() && in_doubt(&held.cells, next_held))
                || (j.is_none() && in_doubt(&heard.cells, next_heard)),
        }
    };
    align(&held.cells, &heard.cells)
        .into_iter()
        .map(place)
        .collect()
}

/// Widens the overlap to whole words where the shorter text really begins or ends, so that 12 is not 123.
fn whole_words(
    places: &[Place],
    first: usize,
    end: usize,
    held: &Draft,
    heard: &Draft,
) -> (usize, usize) {
    let in_word = |place: &&Place| place.cells().all(|cell| !cell.is_space());
    let lacking = |place: &Place| if place.held.is_none() { held } else { heard };
    let before = places[..first]
        .iter()
        .rev()
        .take_while(|place| in_word(place) && !lacking(place).headless);
    let after = places[end..]
        .iter()
        .take_while(|place| in_word(place) && lacking(place).complete);
    (first - before.count(), end + after.count())
}

impl<'a> Place<'a> {
    fn cells(&self) -> impl Iterator<Item = &'a Cell> + use<'a> {
        self.held.into_iter().chain(self.heard)
    }

    fn both(&self) -> Option<(&'a Cell, &'a Cell)> {
        self.held.zip(self.heard)
    }

    fn is_shared(&self) -> bool {
        self.both().is_some()
    }

    fn is_break(&self) -> bool {
        self.is_shared() && self.cells().all(Cell::is_space)
    }

    fn agrees(&self) -> bool {
        self.both()
            .is_some_and(|(one, other)| one.character.eq_ignore_ascii_case(&other.character))
    }

    fn has(&self, test: impl Fn(&char) -> bool) -> bool {
        self.cells().any(|cell| test(&cell.character))
    }

    fn has_digit(&self) -> bool {
        self.has(char::is_ascii_digit)
    }

    /// The texts differ here, and neither is in doubt.
    fn conflicts(&self) -> bool {
        !self.agrees() && !self.excused && self.cells().all(Cell::is_sure)
    }

    /// One text has the letter and the other the figure of one code.
    fn is_shifted(&self) -> bool {
        self.both()
            .is_some_and(|(one, other)| one.code == other.code)
    }
}

/// What the words of two texts have shown so far.
#[derive(Default)]
struct Tally {
    agreed: usize,
    agreed_digits: usize,
    /// Printed in both and different, or in one alone.
    disagreed: usize,
    /// Places where damage to one text hides what the other says.
    unchecked: usize,
    unchecked_digits: usize,
    respelt: usize,
}

impl Tally {
    /// Counts one word, or gives `None` if it tells the texts apart.
    fn add(&mut self, word: &[Place]) -> Option<()> {
        let is_noise = is_noise(word);
        for place in word {
            let shown = place.cells().all(|cell| cell.shown);
            if place.is_shifted() && place.cells().all(|cell| cell.certainty > 0.0) {
                self.agreed += 1;
                self.agreed_digits += usize::from(place.has_digit());
            } else if !shown || place.has(|c| c.is_alphanumeric()) {
                self.disagreed += usize::from(shown && !place.excused && !is_noise);
                if is_noise || !place.conflicts() {
                    self.unchecked += usize::from(place.is_shared());
                    self.unchecked_digits += usize::from(place.has_digit());
                }
            }
        }
        if is_noise || !word.iter().any(Place::conflicts) || has_lost_shift(word) {
            return Some(());
        }
        if figures_differ(word) {
            return None;
        }
        let is_separator = |place: &Place| {
            place
                .cells()
                .all(|cell| cell.is_sure() && !cell.character.is_alphabetic())
        };
        for letters in word
            .split(is_separator)
            .filter(|letters| letters.iter().any(Place::conflicts))
        {
            is_respelt(letters).then_some(())?;
            self.respelt += 1;
        }
        Some(())
    }

    fn is_mostly_checked(&self) -> bool {
        self.agreed_digits >= self.unchecked_digits
    }
}

/// Whether one text has noise for this word. A word that only looks odd, such as a light's
/// character or a call sign, differs from its twin in a figure or two and no more.
fn is_noise(word: &[Place]) -> bool {
    let garbled =
        |side: fn(&Place) -> Option<bool>| word.iter().any(|place| side(place) == Some(true));
    let held = garbled(|place| place.held.map(|cell| cell.garbled));
    let heard = garbled(|place| place.heard.map(|cell| cell.garbled));
    let differing = || word.iter().filter(|place| !place.agrees());
    let is_figure = |place: &&Place| place.cells().all(|cell| cell.character.is_ascii_digit());
    let (figures, all) = (differing().filter(is_figure).count(), differing().count());
    match (held, heard) {
        (false, false) => false,
        (true, true) => all - figures >= 8,
        _ => all - figures > figures,
    }
}

/// Whether the word is the same in both, but for a run of it in the wrong case.
fn has_lost_shift(word: &[Place]) -> bool {
    let conflicts = || word.iter().filter(|place| place.conflicts());
    conflicts().all(Place::is_shifted) && conflicts().count() >= 2
}

fn figures_differ(word: &[Place]) -> bool {
    let is_digit = |at: Option<usize>| at.and_then(|at| word.get(at)).is_some_and(Place::has_digit);
    word.iter()
        .enumerate()
        .filter(|(_, place)| place.conflicts())
        .any(|(at, place)| {
            let (follows, precedes) = (is_digit(at.checked_sub(1)), is_digit(Some(at + 1)));
            // A letter after a figure is a hemisphere or a unit; a sign between figures sets their value.
            let is_unit = follows && place.has(|c| c.is_alphabetic());
            let is_point =
                follows && precedes && !place.is_shared() && !place.has(|c| c.is_whitespace());
            let is_minus = at == 0 && precedes && !place.is_shared() && place.has(|&c| c == '-');
            let is_range = follows
                && precedes
                && place.has(|&c| c == '-' || c == '/')
                && place.has(|&c| c == '.' || c == ',');
            place.has_digit() || is_unit || is_point || is_minus || is_range
        })
}

fn is_respelt(letters: &[Place]) -> bool {
    let letter = |cell: Option<&Cell>| {
        cell.map(|cell| cell.character.to_ascii_uppercase())
            .filter(|c| c.is_alphabetic())
    };
    let held: String = letters
        .iter()
        .filter_map(|place| letter(place.held))
        .collect();
    let heard: String = letters
        .iter()
        .filter_map(|place| letter(place.heard))
        .collect();
    let (mut wrong, mut extra) = (0, (0, 0));
    for place in letters.iter().filter(|place| place.conflicts()) {
        match (letter(place.held), letter(place.heard)) {
            (Some(_), Some(_)) => wrong += 1,
            (Some(_), None) => extra.0 += 1,
            (None, _) => extra.1 += 1,
        }
    }
    held == heard || wording::is_respelling(&held, &heard, wrong, extra)
}

/// What one text has beyond an end of the other.
#[derive(PartialEq)]
enum Margin {
    /// Nothing but layout, doubt or noise.
    None,
    /// A part that the other did not hear.
    Lost,
    /// Words that the other does not say.
    Added,
}

impl Margin {
    fn of(places: &[Place], held_is_cut: bool, heard_is_cut: bool) -> Self {
        let says =
            |cell: &Cell| cell.is_sure() && !cell.garbled && cell.character.is_alphanumeric();
        let words = || places.iter().filter(|place| place.cells().any(says));
        let is_lost = |place: &Place| {
            place.excused
                || if place.held.is_none() {
                    held_is_cut
                } else {
                    heard_is_cut
                }
        };
        let doubts = places
            .iter()
            .filter(|place| place.cells().any(|cell| !cell.is_sure() || cell.garbled));
        if words().count() <= doubts.count() {
            Self::None
        } else if words().all(is_lost) {
            Self::Lost
        } else {
            Self::Added
        }
    }
}

fn is_preamble(places: &[Place]) -> bool {
    let text: String = places
        .iter()
        .flat_map(Place::cells)
        .map(|cell| cell.character.to_ascii_uppercase())
        .collect();
    text.len() <= LONGEST_PREAMBLE
        && !["CANCEL", "CORRECT", "AMEND", "TEST", "DISREGARD"]
            .iter()
            .any(|word| text.contains(word))
}

/// Whether both texts hold the same six digits in a row, as a date-time group is.
fn has_time_group(places: &[Place]) -> bool {
    places
        .split(|place| !(place.agrees() && place.has_digit()))
        .any(|digits| digits.len() == 6)
}
