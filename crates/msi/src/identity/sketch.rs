//! A small summary of a text, to find the few held messages worth comparing with it.

use super::{HeaderMatch, ScoredText};

/// Enough that the longest sketched text sets about half of them.
const BITS: usize = 2048;
/// Enough for a dozen positions.
const FIGURE_BITS: usize = 512;
/// Nine real messages in ten are shorter.
const SKETCHED_CHARACTERS: usize = 1500;

/// The least overlap of two copies with no visible damage, which leaves room for retyping and damage that does not show.
const UNDAMAGED: f32 = 0.5;
/// The same under headers that differ, where the texts must be nearly equal.
const UNDER_OTHER_HEADERS: f32 = 0.85;
/// A text with fewer runs than this is quicker to align than to judge by its sketch.
const TOO_SHORT: u32 = 40;

/// Which runs of four codes a text holds, spaces apart.
#[derive(Debug, Clone)]
pub(crate) struct Sketch {
    words: [u64; BITS / 64],
    ones: u32,
    /// Which runs of four figures it holds. They tell apart texts in one stock wording.
    figures: [u64; FIGURE_BITS / 64],
    damage: f32,
    noisy: bool,
    weak: bool,
}

impl Sketch {
    pub(crate) fn of(scored: &ScoredText) -> Self {
        let mut words = [0_u64; BITS / 64];
        let (mut run, mut length) = (0_u32, 0);
        for cell in scored
            .cells
            .iter()
            .filter(|cell| !cell.is_space())
            .take(SKETCHED_CHARACTERS)
        {
            run = run << 8 | u32::from(cell.code as u8);
            length = if cell.certainty > 0.0 { length + 1 } else { 0 };
            if length >= 4 {
                let bit = (run.wrapping_mul(0x9e37_79b1) >> 16) as usize % BITS;
                words[bit / 64] |= 1 << (bit % 64);
            }
        }
        let mut figures = [0_u64; FIGURE_BITS / 64];
        let digits = scored
            .cells
            .iter()
            .take(SKETCHED_CHARACTERS)
            .filter_map(|cell| cell.character.to_digit(10));
        digits.fold(0, |run, digit| {
            let run = (run * 10 + digit) % 10_000;
            let bit = (run.wrapping_mul(0x9e37_79b1) >> 16) as usize % FIGURE_BITS;
            figures[bit / 64] |= 1 << (bit % 64);
            run
        });
        let ones = words.iter().map(|word| word.count_ones()).sum();
        Self {
            words,
            ones,
            figures,
            damage: scored.damage(),
            noisy: scored.is_noisy(),
            weak: scored.weak,
        }
    }

    /// Whether the texts are alike enough to be worth aligning, for the damage that they show.
    pub(crate) fn resembles(
        &self,
        other: &Self,
        header_match: HeaderMatch,
        same_reference: bool,
    ) -> bool {
        let damage = self.damage + other.damage;
        let least = match header_match {
            HeaderMatch::SameCall => return true,
            _ if same_reference => UNDAMAGED,
            HeaderMatch::Different if !self.weak && !other.weak => {
                return self.overlap(other) >= UNDER_OTHER_HEADERS * (1.0 - 2.0 * damage);
            }
            HeaderMatch::NextSerial | HeaderMatch::OneCharacterOff
                if !self.noisy && !other.noisy =>
            {
                UNDER_OTHER_HEADERS
            }
            _ => UNDAMAGED,
        };
        let intact_runs = (1.0 - damage).max(0.0).powi(4);
        self.ones.min(other.ones) < TOO_SHORT || self.overlap(other) >= least * intact_runs
    }

    /// The share of their runs of figures that both hold.
    pub(crate) fn figure_overlap(&self, other: &Self) -> f32 {
        let count = |join: fn(u64, u64) -> u64| -> u32 {
            (self.figures.iter().zip(&other.figures))
                .map(|(&one, &other)| join(one, other).count_ones())
                .sum()
        };
        count(|one, other| one & other) as f32 / count(|one, other| one | other).max(1) as f32
    }

    /// The share of the shorter text that the other holds too, beyond chance: 1 for equal texts, about 0 for unrelated ones.
    pub(crate) fn overlap(&self, other: &Self) -> f32 {
        let pairs = self.words.iter().zip(&other.words);
        let common: u32 = pairs.map(|(one, other)| (one & other).count_ones()).sum();
        if common == self.ones && common == other.ones {
            return 1.0;
        }
        let chance = (self.ones * other.ones) as f32 / BITS as f32;
        // The longer text counts a little, so that a short one does not fit many equally well.
        let size = 0.9 * self.ones.min(other.ones) as f32 + 0.1 * self.ones.max(other.ones) as f32;
        (common as f32 - chance) / (size - chance).max(1.0)
    }
}
