//! The powers of signal and noise in a slot. Noise is what the tone that was not sent holds.

use super::tones;
use super::words::{PerCode, Polarity, SlotBits};
use crate::code::SLOT_BITS;

/// No model is truer than this share of the signal's power, however little noise there is.
const MODEL_ERROR: f32 = 0.02;

/// Powers in one correlator, by one slot alone.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Levels {
    pub(super) signal: f32,
    /// This includes what filters and timing smear across each change of tone.
    pub(super) noise: f32,
    /// The total noise in elements with no change of tone at either end, and how many those are.
    pub(super) steady_noise: f32,
    pub(super) steady_count: f32,
}

impl Levels {
    /// The expected levels, given the probability of each code.
    pub(super) fn new(bits: &SlotBits, codes: &PerCode, polarity: Polarity) -> Self {
        let noises = bits.each_ref().map(tones::noise);
        let powers = bits.map(|bit| bit.map(|tone| tone.norm_sqr()));
        let mut levels = Self::default();
        for (code, &probability) in codes.iter().enumerate() {
            let word = polarity.word(code);
            let sent: [usize; SLOT_BITS] =
                std::array::from_fn(|at| word >> (SLOT_BITS - 1 - at) & 1);
            let share = probability / SLOT_BITS as f32;
            for (at, &tone) in sent.iter().enumerate() {
                levels.signal += share * (powers[at][tone] - noises[at][tone]);
                levels.noise += share * noises[at][tone];
            }
            for (&[before, tone, after], noise) in sent.array_windows().zip(&noises[1..]) {
                if before == tone && tone == after {
                    levels.steady_noise += probability * noise[tone];
                    levels.steady_count += probability;
                }
            }
        }
        levels
    }
}

/// The `usual` noise, unless `bits` hold more whatever was sent.
pub(super) fn assumed_noise(bits: &SlotBits, usual: f32) -> f32 {
    let (mut least, mut total) = (0.0, 0.0);
    for bit in bits {
        let [if_low, if_high] = tones::noise(bit);
        least += if_low.min(if_high);
        total += bit[0].norm_sqr() + bit[1].norm_sqr();
    }
    usual.max(least.max(MODEL_ERROR * total) / SLOT_BITS as f32)
}
