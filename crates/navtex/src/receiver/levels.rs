//! The powers of signal and noise in a slot. Noise is what the tone that was not sent holds.

use super::simd;
use super::words::{PerCode, SlotBits};
use crate::code::{self, CODES, SLOT_BITS};

/// See [`super::tones::noises`].
type Noises = [[f32; 2]; SLOT_BITS];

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
    pub(super) fn new(bits: &SlotBits, noises: &Noises, codes: &PerCode) -> Self {
        let mut levels = Self::default();
        for (at, (bit, noise)) in bits.iter().zip(noises).enumerate() {
            let of_b = simd::dot(codes, &RUNS[0][1][at]);
            for (tone, probability) in [1.0 - of_b, of_b].into_iter().enumerate() {
                let share = probability.max(0.0) / SLOT_BITS as f32;
                levels.signal += share * (bit[tone].norm_sqr() - noise[tone]);
                levels.noise += share * noise[tone];
                let steady = simd::dot(codes, &RUNS[1][tone][at]);
                levels.steady_noise += steady * noise[tone];
                levels.steady_count += steady;
            }
        }
        levels
    }

    pub(super) fn mean(self, other: Self) -> Self {
        Self {
            signal: self.signal.midpoint(other.signal),
            noise: self.noise.midpoint(other.noise),
            steady_noise: self.steady_noise.midpoint(other.steady_noise),
            steady_count: self.steady_count.midpoint(other.steady_count),
        }
    }
}

/// For each tone and element, 1 for the codes that send it: there, and on either side too.
static RUNS: std::sync::LazyLock<[[[PerCode; SLOT_BITS]; 2]; 2]> = std::sync::LazyLock::new(|| {
    let mut runs = [[[[0.0; CODES]; SLOT_BITS]; 2]; 2];
    for (code, at) in (0..CODES).flat_map(|code| (0..SLOT_BITS).map(move |at| (code, at))) {
        let tone = code::element(code, at);
        let is_steady = (1..SLOT_BITS - 1).contains(&at)
            && [at - 1, at + 1].map(|beside| code::element(code, beside)) == [tone; 2];
        runs[0][tone][at][code] = 1.0;
        runs[1][tone][at][code] = f32::from(is_steady);
    }
    runs
});

/// The energy of signal and noise together.
pub(super) fn energy(bits: &SlotBits, noises: &Noises) -> f32 {
    (bits.iter().zip(noises))
        .map(|(bit, noise)| bit[0].norm_sqr() + noise[0])
        .sum()
}

/// The `usual` noise, unless a slot of that `energy` holds more whatever was sent.
pub(super) fn assumed_noise(noises: &Noises, energy: f32, usual: f32) -> f32 {
    let least: f32 = noises.iter().map(|&[low, high]| low.min(high)).sum();
    usual.max(least.max(MODEL_ERROR * energy) / SLOT_BITS as f32)
}
