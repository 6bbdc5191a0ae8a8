//! One version of a text, with how sure each character is.

use serde::{Deserialize, Serialize};
use sitor::Pool;

use super::cell::{Cell, HOLE, ODD, SURE};
use super::{framing, wording};
use crate::{Header, Path, Reception};

/// What the EGC decoder prints where a packet is missing.
pub(super) const HOLE_MARK: &str = "[_____]";
/// The certainty of a character from a receiver that tells none. Off air, about 1 in 500 is wrong without a mark.
const UNMEASURED: f32 = 0.998;
/// A weak copy has so many characters just above [`SURE`], that one is often wrong. It is trusted only
/// for its best figures, and its best letters, among which this many errors are expected.
const ERRORS_AMONG_SURE: f32 = 0.002;
/// A character this certain is never in doubt.
pub(super) const BEYOND_DOUBT: f32 = 0.9999;
/// The share of damage from which a copy is noisy, and from which a demodulated one is weak.
const NOISY: f32 = 0.02;
const WEAK: f32 = 0.006;
/// A stored certainty is one base-36 digit: this plus twice the binary logarithm of its odds.
const EVEN_ODDS: f32 = 6.0;

/// One version of a message's text, as it is stored for the repair of later ones.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Transcript {
    pub(crate) path: Path,
    pub(crate) text: String,
    /// The demodulator's guess for each doubt mark in the text.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    guesses: String,
    /// One digit for each character, if the certainty was measured.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    certainty: String,
    pub(crate) complete: bool,
    /// Its beginning was not heard.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    headless: bool,
    /// How many receptions were exactly like it.
    pub(crate) times: u8,
    /// The weak copies that it was read from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) pool: Option<Pool>,
}

/// A text laid out for comparison, without what a land station added to it.
#[derive(Debug, Clone, Default)]
pub(crate) struct ScoredText {
    pub(super) cells: Vec<Cell>,
    pub(super) headless: bool,
    pub(super) complete: bool,
    /// Its certainties come from the demodulator.
    pub(super) measured: bool,
    /// They are so low that characters are also lost without a trace.
    pub(super) weak: bool,
    /// It came by NAVTEX, which loses characters without a mark. EGC has checksums.
    pub(super) may_drop: bool,
}

impl ScoredText {
    /// Whether its header may be wrong without a mark.
    pub(super) fn is_noisy(&self) -> bool {
        self.damage() >= NOISY || self.weak
    }

    /// Whether a word of it looks like noise.
    pub(crate) fn has_noise(&self) -> bool {
        self.cells.iter().any(|cell| cell.garbled)
    }

    /// The share of its characters that are expected to be wrong, or that look it.
    pub(super) fn damage(&self) -> f32 {
        let damage = |cell: &Cell| {
            if cell.garbled {
                0.5
            } else if cell.certainty >= SURE {
                0.0
            } else {
                1.0 - cell.certainty
            }
        };
        self.cells.iter().map(damage).sum::<f32>() / self.cells.len().max(1) as f32
    }
}

/// Puts in doubt all but the best of a demodulated text's figures and letters.
pub(super) fn distrust_the_weaker(cells: &mut [Cell]) {
    let mut weaker: Vec<&mut Cell> = cells
        .iter_mut()
        .filter(|cell| cell.sure && cell.certainty < BEYOND_DOUBT)
        .collect();
    weaker.sort_by(|one, other| other.certainty.total_cmp(&one.certainty));
    let mut expected = [0.0; 2];
    for cell in weaker {
        let expected = &mut expected[usize::from(cell.character.is_ascii_digit())];
        *expected += 1.0 - cell.certainty;
        cell.sure = *expected <= ERRORS_AMONG_SURE;
    }
}

impl Transcript {
    pub(crate) fn of(reception: &Reception) -> Self {
        let (path, headless) = match &reception.header {
            Header::Navtex(header) => (
                Path::Navtex,
                header.station.is_none() && header.subject.is_none(),
            ),
            Header::Egc(header) => (
                Path::Egc,
                header.service.is_none() && header.sequence.is_none(),
            ),
        };
        let mut transcript = Self::plain(path, &reception.text, reception.complete);
        transcript.headless = headless;
        transcript.pool = reception.soft_copy.clone().map(Pool::new);
        if reception.guesses.len() == reception.text.chars().count() {
            for (printed, guess) in reception.text.chars().zip(&reception.guesses) {
                if printed == reception.doubt_mark() {
                    transcript.guesses.push(guess.character);
                }
                transcript.certainty.push(to_digit(guess.certainty));
            }
        }
        transcript
    }

    /// A text of which nothing more is known.
    pub(crate) fn plain(path: Path, text: &str, complete: bool) -> Self {
        Self {
            path,
            text: text.to_owned(),
            guesses: String::new(),
            certainty: String::new(),
            complete,
            headless: false,
            times: 1,
            pool: None,
        }
    }

    pub(crate) fn is_measured(&self) -> bool {
        !self.certainty.is_empty()
    }

    /// Whether `other` tells exactly the same.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.path, self.complete, self.headless) == (other.path, other.complete, other.headless)
            && (&self.text, &self.guesses, &self.certainty)
                == (&other.text, &other.guesses, &other.certainty)
    }

    pub(crate) fn bytes(&self) -> usize {
        let pool = self.pool.as_ref().map_or(0, Pool::bytes);
        size_of::<Self>() + self.text.len() + self.guesses.len() + self.certainty.len() + pool
    }

    /// The part of the text that is the message proper.
    pub(super) fn body(&self) -> std::ops::Range<usize> {
        match self.path {
            Path::Navtex => 0..self.text.len(),
            Path::Egc => framing::body(&self.text),
        }
    }

    pub(crate) fn scored(&self) -> ScoredText {
        let (mark, body) = (self.path.doubt_mark(), self.body());
        let mut guesses = self.guesses.chars();
        let mut certainties = self.certainty.chars().map(from_digit);
        let mut cells = Vec::with_capacity(body.len());
        let mut resume = body.start;
        for (at, printed) in self.text[..body.end].char_indices() {
            let certainty = certainties.next();
            let guess = (printed == mark).then(|| guesses.next()).flatten();
            if at < resume {
                continue;
            }
            cells.push(
                if printed == '[' && self.text[at..].starts_with(HOLE_MARK) {
                    resume = at + HOLE_MARK.len();
                    Cell::new(HOLE, 0.0, false)
                } else if printed != mark && printed != HOLE {
                    Cell::new(printed, certainty.unwrap_or(UNMEASURED), true)
                } else {
                    match guess.zip(certainty) {
                        Some((guess, certainty)) if guess != mark && guess != HOLE => {
                            Cell::new(guess, certainty, false)
                        }
                        _ => Cell::new(mark, 0.0, false),
                    }
                },
            );
        }
        if self.is_measured() {
            distrust_the_weaker(&mut cells);
        } else if self.path == Path::Navtex {
            // EGC has checksums, so only NAVTEX garbles without a mark.
            for word in cells.split_mut(Cell::is_space) {
                let oddities = wording::oddities(word);
                if oddities == 0 {
                    continue;
                }
                let garbled = oddities >= 2 && 8 * oddities >= word.len();
                for cell in word.iter_mut().filter(|cell| cell.shown) {
                    (cell.certainty, cell.garbled) = (ODD, garbled);
                }
            }
        }
        let mut scored = ScoredText {
            cells,
            headless: self.headless,
            complete: self.complete,
            measured: self.is_measured(),
            weak: false,
            may_drop: self.path == Path::Navtex,
        };
        scored.weak = scored.measured && scored.damage() >= WEAK;
        scored
    }
}

fn to_digit(certainty: f32) -> char {
    let certainty = certainty.clamp(0.0, 1.0);
    let level = EVEN_ODDS + 2.0 * (certainty / (1.0 - certainty)).log2();
    char::from_digit((level.round() as u32).min(35), 36).unwrap_or('0')
}

fn from_digit(digit: char) -> f32 {
    let level = digit.to_digit(36).unwrap_or(0) as f32;
    let odds = ((level - EVEN_ODDS) / 2.0).exp2();
    odds / (1.0 + odds)
}
