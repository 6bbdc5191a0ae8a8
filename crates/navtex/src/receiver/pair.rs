//! What one slot says of the code in it, and what the two copies of a code say together.

use super::simd;
use super::words::{self, PerCode, PerWord, WORDS};
use crate::code::{self, CODES, Code};

/// What one slot says of the code in it.
#[derive(Debug, Clone)]
pub(super) struct CodeProbabilities {
    /// The probability of each code, if it holds one.
    pub(super) codes: PerCode,
    /// The log of the odds that it holds a code rather than any seven elements.
    pub(super) fit: f32,
}

impl CodeProbabilities {
    pub(super) fn certain(code: Code) -> Self {
        /// Not zero, so that the grammar always has a way on.
        const LEAST: f32 = 1e-15;
        let mut codes = [LEAST; CODES];
        codes[code] = 1.0;
        Self {
            codes,
            fit: (WORDS as f32 / CODES as f32).ln(),
        }
    }

    /// The fit, where rare codes count for less. Most common letters end in B, so text that is read
    /// one element early is still mostly valid, but it is made of rare codes.
    pub(super) fn fit_as_text(&self) -> f32 {
        const RARE: f32 = 0.3;
        const ODDS: PerCode = {
            let (mut odds, rare, mut at) = ([1.0; CODES], b"BFGHJKVXZ", 0);
            while at < rare.len() {
                odds[code::letter(rare[at])] = RARE;
                at += 1;
            }
            odds
        };
        self.fit + simd::dot(&self.codes, &ODDS).ln()
    }

    /// How much likelier it is in a wrong framing, where half of all slots are codes.
    fn misframed(&self) -> f32 {
        /// A fade or a crash can make any one slot invalid.
        const MOST: f32 = 10.0;
        let (codes, others) = (CODES as f32, (WORDS - CODES) as f32);
        let other_words = (WORDS as f32 * (-self.fit).exp() - codes).max(0.0) / others;
        (0.5 + 0.5 * other_words).min(MOST)
    }

    /// From the probability of each word.
    pub(super) fn new(words: &PerWord) -> Self {
        /// A single slot can be spoilt by anything, so its evidence against the framing is capped.
        const WORST_FIT: f32 = -4.0;
        let codes = words::codes(words);
        let share = simd::sum(&codes);
        Self {
            codes: codes.map(|code| code / share),
            fit: (share * WORDS as f32 / CODES as f32).ln().max(WORST_FIT),
        }
    }
}

/// What the two copies of a code say together.
pub(super) struct Pair {
    /// In proportion to the likelihood of each code.
    pub(super) codes: PerCode,
    /// The log of the odds that this is SITOR, rightly framed, rather than noise or other data.
    pub(super) evidence: f32,
    /// How much likelier the two slots are in a wrong framing than in the right one.
    pub(super) misframed: f32,
}

impl Pair {
    pub(super) fn new(first: &CodeProbabilities, repeat: &CodeProbabilities) -> Self {
        /// The chance, for each code, that a copy is wrong however sure it looks. Two strong copies
        /// that differ so end in doubt, and not in a win for the stronger.
        const SPOILT: f32 = 1e-5;
        const WORST_AGREEMENT: f32 = -3.0;
        let both = |first: f32, repeat: f32| first * repeat + SPOILT * (first + repeat);
        let mut codes: PerCode = std::array::from_fn(|at| both(first.codes[at], repeat.codes[at]));
        codes[code::RQ] = both(first.codes[code::RQ], repeat.codes[code::ALPHA]);
        let agreement = (simd::sum(&codes) * CODES as f32).ln();
        Self {
            codes,
            evidence: first.fit + repeat.fit + agreement.max(WORST_AGREEMENT),
            misframed: first.misframed() * repeat.misframed(),
        }
    }

    /// The probability of each code in the first copy, and in the repeat.
    pub(super) fn copies(&self) -> [PerCode; 2] {
        let scale = simd::sum(&self.codes).recip();
        let first = self.codes.map(|code| code * scale);
        let mut repeat = first;
        repeat[code::ALPHA] += std::mem::take(&mut repeat[code::RQ]);
        [first, repeat]
    }
}
