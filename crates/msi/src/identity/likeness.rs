//! Whether two texts are one message.
//!
//! They are if every difference between them is explained: by a character in doubt, by noise, by
//! layout, or by a slip in a word. A figure that differs with neither copy in doubt never is (B3).
//! The less the headers vouch for it, the more of the texts must be seen to agree.

use super::cell::Cell;
use super::framing::is_safety_call;
use super::place::{Place, overlap, places};
use super::tally::Tally;
use super::{HeaderMatch, ScoredText};

/// Without the same header, this many characters must agree: more than a stock opening such as `MAYDAY RELAY ALL SHIPS`.
const LEAST_AGREEMENT: usize = 30;
/// Where part of a text is missing, this many figures must agree as well: a date-time group's worth.
const LEAST_DIGITS: usize = 6;
/// The most of the printed characters that may differ. Copies at the limit of N6 differ in a sixth, unrelated texts in over half.
const MOST_DISAGREEMENT: f32 = 0.3;
/// The most characters of a call or a date-time group that one path puts above a text and the other does not.
const LONGEST_PREAMBLE: usize = 80;

/// A character beyond the other text's end counts as said from this certainty. Noise stays below it.
const CLEAR: f32 = 0.9;

/// As [`too_unlikely`], for the letters of a weak copy. The demodulator leans on the language for them, and is at times too sure.
const TOO_UNLIKELY_IN_WORDS: f32 = 1e-6;

/// What is known of two texts before they are compared.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    pub(crate) header_match: HeaderMatch,
    /// Both carry the same number.
    pub(crate) same_reference: bool,
    /// The sender has sent the later one as a new message, so other words in it are meant (B11).
    pub(crate) resubmitted: bool,
}

/// How well `heard` fits `held`, more being better, or `None` if they are two messages.
pub(crate) fn likeness(
    held: &ScoredText,
    heard: &ScoredText,
    Context {
        header_match,
        same_reference,
        resubmitted,
    }: Context,
) -> Option<usize> {
    if opens_with_other_figures(held, heard) {
        return None;
    }
    let places = places([held, heard]);
    let same_header = header_match >= HeaderMatch::SameHeader;
    let Some(overlap) = overlap(&places, [held, heard]) else {
        let is_stub = |scored: &ScoredText| scored.cells.is_empty() && !scored.complete;
        return (same_header && (is_stub(held) || is_stub(heard) || places.is_empty()))
            .then_some(0);
    };
    let (above, below) = (&places[..overlap.start], &places[overlap.end..]);
    let head = Margin::of(above, [held.headless, heard.headless]);
    let tail = Margin::of(below, [!held.complete, !heard.complete]);
    if tail == Margin::Added
        || (head == Margin::Added
            && !((same_reference || header_match == HeaderMatch::SameCall) && is_framing(above)))
    {
        return None;
    }
    let mut tally = Tally::of(&places[overlap.clone()])?;
    if tally.disagreed as f32 > MOST_DISAGREEMENT * (tally.agreed + tally.disagreed) as f32 {
        return None;
    }

    let weak = held.weak || heard.weak;
    if tally.figures.chance_of_noise() < too_unlikely(header_match)
        || (weak && tally.letters.chance_of_noise() < TOO_UNLIKELY_IN_WORDS)
    {
        return None;
    }

    // A receiver that is seen to drop letters or garble words is in doubt where it does not show it.
    let dated = same_reference || has_time_group(&places[overlap]);
    let credit = usize::from(same_header && dated);
    let drops_are_explained =
        (0..2).all(|side| tally.dropped_figures[side] <= 2 * credit * tally.dropped_letters[side]);
    if !drops_are_explained || 2 * tally.reworded > credit * (tally.respelt + tally.garbled) {
        return None;
    }

    let noisy = held.is_noisy() || heard.is_noisy();
    let is_flawless = !(held.may_drop || heard.may_drop) || !noisy && tally.garbled == 0;
    if resubmitted && is_flawless && tally.respelt + tally.reworded + tally.garbled > 0 {
        return None;
    }
    let whole = head == Margin::None && tail == Margin::None;
    let exact = whole && tally.unchecked == 0 && tally.respelt == 0;
    let substantial = tally.agreed >= LEAST_AGREEMENT.max(tally.unchecked);
    let figures_agree = tally.agreed_digits >= LEAST_DIGITS.max(tally.unchecked_digits);
    let fits = match header_match {
        HeaderMatch::SameCall => true,
        // At the limit, one copy is half in doubt and the other at the limit of N6.
        HeaderMatch::SameHeader => {
            2 * tally.agreed >= tally.unchecked
                || tally.agreed >= LEAST_AGREEMENT.max(tally.unchecked / 4)
        }
        _ if same_reference => substantial || exact,
        HeaderMatch::Unknown => {
            exact
                || (substantial
                    && (whole || figures_agree)
                    && (dated || noisy || tally.respelt == 0))
        }
        HeaderMatch::OneCharacterOff | HeaderMatch::NextSerial if noisy => {
            substantial && figures_agree
        }
        HeaderMatch::Different if weak => substantial && figures_agree && whole,
        HeaderMatch::OneCharacterOff | HeaderMatch::NextSerial | HeaderMatch::Different => {
            dated && substantial && whole && tally.respelt + tally.unchecked_digits == 0
        }
    };
    fits.then_some(tally.agreed.saturating_sub(tally.disagreed))
}

/// Figures that are each in doubt still tell two texts apart, if noise would make them differ less
/// often than this. It is also about the share of weak repeats that are taken for new messages.
fn too_unlikely(header_match: HeaderMatch) -> f32 {
    match header_match {
        HeaderMatch::SameCall | HeaderMatch::SameHeader => 0.002,
        HeaderMatch::Unknown | HeaderMatch::OneCharacterOff => 0.01,
        HeaderMatch::NextSerial | HeaderMatch::Different => 0.2,
    }
}

/// Whether the texts are alike word for word up to a figure in which they differ. Most twins do so
/// in their date-time group, and this spares aligning them.
fn opens_with_other_figures(held: &ScoredText, heard: &ScoredText) -> bool {
    let differs = |(one, other): &(&Cell, &Cell)| one.character != other.character;
    let is_figure = |cell: &Cell| cell.sure && cell.character.is_ascii_digit();
    let mut words = held
        .cells
        .split(Cell::is_space)
        .zip(heard.cells.split(Cell::is_space));
    let first = words.find(|(one, other)| {
        one.len() != other.len() || one.iter().zip(*other).any(|pair| differs(&pair))
    });
    !held.headless
        && !heard.headless
        && first.is_some_and(|(one, other)| {
            one.len() == other.len()
                && one
                    .iter()
                    .zip(other)
                    .filter(differs)
                    .all(|(one, other)| is_figure(one) && is_figure(other))
        })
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
    fn of(places: &[Place], is_cut: [bool; 2]) -> Self {
        let is_clear = |cell: &Cell| cell.shown && !cell.garbled && cell.certainty >= CLEAR;
        let said = || {
            places
                .iter()
                .filter(|place| place.cells().all(is_clear) && place.has(char::is_alphanumeric))
        };
        let unclear = places.iter().filter(|place| !place.cells().all(is_clear));
        if said().count() <= unclear.count() || is_safety_call(&text(places)) {
            Self::None
        } else if said()
            .all(|place| place.excused || place.lacking().is_some_and(|side| is_cut[side]))
        {
            Self::Lost
        } else {
            Self::Added
        }
    }
}

fn text(places: &[Place]) -> String {
    places
        .iter()
        .flat_map(Place::cells)
        .map(|cell| cell.character.to_ascii_uppercase())
        .collect()
}

/// Any other line above a text may change its meaning, as `POSTPONED` does.
fn is_framing(places: &[Place]) -> bool {
    let text = text(places);
    text.len() <= LONGEST_PREAMBLE && text.lines().all(msi_text::incident::is_framing)
}

/// Whether both texts hold the same six digits in a row, as a date-time group is.
fn has_time_group(places: &[Place]) -> bool {
    places
        .split(|place| !(place.agrees() && place.has_digit()))
        .any(|digits| digits.len() == 6)
}
