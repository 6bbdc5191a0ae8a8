//! Keeps the likelihoods of the message under way, so that a weak one can be added to its repeats.

use msi::Guess;
use sitor::{SoftCopy, Symbol};

use crate::code::{CODES, PerCode};

/// A copy with a smaller share of errors to expect is repaired well enough by its characters.
const WEAK: f32 = 0.005;

#[derive(Default)]
pub(super) struct Recorder {
    /// It begins with a `ZCZC`.
    opens: bool,
    /// One more than [`SoftCopy::MAX_CODES`] shows that the message is too long.
    codes: Vec<PerCode>,
    /// How many of the last codes are idle signals.
    idle: usize,
    /// For each character that was printed, its place among the codes.
    printed: Vec<usize>,
}

impl Recorder {
    pub(super) fn push(&mut self, symbol: Symbol, codes: &PerCode) {
        let is_idle = matches!(symbol, Symbol::Phasing | Symbol::EndOfEmission);
        if self.has_room() && !(is_idle && self.codes.is_empty()) {
            self.codes.push(*codes);
            self.idle = if is_idle { self.idle + 1 } else { 0 };
        }
    }

    /// Keeps the places of so many codes that were not heard.
    pub(super) fn skip(&mut self, missed: usize) {
        if !self.codes.is_empty() {
            (0..missed).for_each(|_| self.push(Symbol::Silent, &[1.0; CODES]));
        }
    }

    /// The last code has printed a character.
    pub(super) fn note_character(&mut self) {
        if self.has_room() {
            self.printed.push(self.codes.len().saturating_sub(1));
        }
    }

    /// Gives up all but the last so many characters, which `start` the next message.
    pub(super) fn take(&mut self, start: Option<usize>) -> Self {
        let mut taken = std::mem::take(self);
        let first = start.and_then(|start| taken.printed.len().checked_sub(start));
        if let Some(&place) = first.and_then(|first| taken.printed.get(first))
            && taken.has_room()
        {
            (self.opens, self.codes) = (true, taken.codes.split_off(place));
        }
        taken
    }

    /// What was recorded, if the `guesses` that were read from it show the need.
    pub(super) fn soft_copy(&self, guesses: &[Guess]) -> Option<SoftCopy> {
        let errors: f32 = guesses.iter().map(|guess| 1.0 - guess.certainty).sum();
        (self.has_room() && errors > WEAK * guesses.len() as f32).then(|| {
            let mut copy = SoftCopy::default();
            copy.opens = self.opens;
            let text = &self.codes[..self.codes.len().saturating_sub(self.idle)];
            text.iter().for_each(|codes| copy.push(codes));
            copy
        })
    }

    fn has_room(&self) -> bool {
        self.codes.len() <= SoftCopy::MAX_CODES
    }
}
