//! The likelihoods of one broadcast, small enough to be stored.

use serde::{Deserialize, Serialize};

use crate::code::{CODES, PerCode};

/// A likelihood is kept as the steps by which its logarithm lies under the best code's.
pub(crate) const STEP: f32 = 0.25;
/// Each is one of the characters from `#` to `[`, which JSON does not escape.
const FIRST: u8 = b'#';
const MOST_STEPS: u8 = b'[' - FIRST;

/// The likelihood of each code at each place of one broadcast of a message.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SoftCopy {
    /// It begins with a `ZCZC` that was recognised.
    pub opens: bool,
    steps: String,
}

impl SoftCopy {
    /// The most codes in a copy: nearly five minutes on the air, and 70 kB.
    pub const MAX_CODES: usize = 2_000;

    /// Adds a place, with a value in proportion to the likelihood of each code.
    pub fn push(&mut self, codes: &PerCode) {
        let best = codes.iter().copied().fold(0.0, f32::max);
        let steps = |code: &f32| MOST_STEPS.min(((best / code).ln() / STEP + 0.5) as u8);
        let characters = codes.iter().map(|code| char::from(FIRST + steps(code)));
        self.steps.extend(characters);
    }

    /// How many places it has.
    pub fn len(&self) -> usize {
        self.steps.len() / CODES
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// For each place and code, the steps under the best.
    pub(crate) fn places(&self) -> impl Iterator<Item = [u8; CODES]> {
        let (places, _) = self.steps.as_bytes().as_chunks::<CODES>();
        (places.iter().take(Self::MAX_CODES))
            .map(|place| place.map(|byte| byte.saturating_sub(FIRST).min(MOST_STEPS)))
    }
}

/// The likelihood that lies so many `steps` under 1.
pub(crate) fn likelihood(steps: impl Into<f32>) -> f32 {
    (-STEP * steps.into()).exp()
}
