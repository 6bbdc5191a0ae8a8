//! A small summary of a text, to find the few held messages worth comparing with it.

use super::Draft;

/// Enough that the longest sketched text sets about half of them.
const BITS: usize = 2048;
/// Nine real messages in ten are shorter.
const SKETCHED_CHARACTERS: usize = 1500;

/// Which runs of four codes a text holds, spaces apart.
#[derive(Debug, Clone)]
pub(crate) struct Sketch {
    words: [u64; BITS / 64],
    ones: u32,
}

impl Sketch {
    pub(crate) fn of(draft: &Draft) -> Self {
        let mut words = [0_u64; BITS / 64];
        let (mut run, mut length) = (0_u32, 0);
        for cell in draft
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
        let ones = words.iter().map(|word| word.count_ones()).sum();
        Self { words, ones }
    }

    /// The share of the shorter text that the other holds too, beyond chance: 1 for equal texts, about 0 for unrelated ones.
    pub(crate) fn overlap(&self, other: &Self) -> f32 {
        if self.words == other.words {
            return 1.0;
        }
        let pairs = self.words.iter().zip(&other.words);
        let common: u32 = pairs.map(|(one, other)| (one & other).count_ones()).sum();
        let chance = (self.ones * other.ones) as f32 / BITS as f32;
        // The longer text counts a little, so that a short one does not fit many equally well.
        let size = 0.9 * self.ones.min(other.ones) as f32 + 0.1 * self.ones.max(other.ones) as f32;
        (common as f32 - chance) / (size - chance).max(1.0)
    }
}
