//! How likely a slot is to hold each of the 128 words of seven elements.
//!
//! Every log-likelihood here is against noise alone, for elements scaled to unit noise power.

use super::simd::Complex;
use super::tones::Bit;
pub(super) use crate::code::PerCode;
use crate::code::{self, Code, SLOT_BITS};

pub(super) const WORDS: usize = 1 << SLOT_BITS;

/// A value for each word. The first element is the highest bit, and 1 is B.
pub(super) type PerWord = [f32; WORDS];
/// The elements of a slot, Y before B, as the upper sideband gives them.
pub(super) type SlotBits = [Bit; SLOT_BITS];

/// Which tone is B: the high one on the upper sideband, the low one on the lower.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Polarity {
    Upper,
    Lower,
}

impl Polarity {
    /// `bit` as the upper sideband would give it.
    pub(super) fn upright(self, bit: Bit) -> Bit {
        match self {
            Self::Upper => bit,
            Self::Lower => [bit[1].conj(), bit[0].conj()],
        }
    }

    /// Hertz in the audio for each hertz on the air.
    pub(super) fn sign(self) -> f64 {
        match self {
            Self::Upper => 1.0,
            Self::Lower => -1.0,
        }
    }
}

/// The values of those words that are codes.
pub(super) fn codes(words: &PerWord) -> PerCode {
    code::WORDS.map(|word| words[usize::from(word)])
}

/// For how long a signal keeps its phase.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Coherence {
    /// From element to element, as real transmitters do.
    Words,
    /// For each tone by itself, as when two sky waves add.
    Tones,
    /// Only while the tone stays the same.
    Runs,
}

impl Coherence {
    pub(super) const ALL: [Self; 3] = [Self::Words, Self::Tones, Self::Runs];

    /// The log-likelihood of each word, where an element is `snr` times the noise.
    pub(super) fn likelihoods(self, bits: &SlotBits, unwinding: &Bit, snr: f32) -> PerWord {
        match self {
            Self::Words => Correlations::new(bits, unwinding).likelihoods(snr),
            Self::Tones => tone_likelihoods(&Correlations::of_tones(bits, unwinding), snr),
            Self::Runs => {
                let terms: [_; SLOT_BITS] = std::array::from_fn(|at| rayleigh(at + 1, snr));
                run_likelihoods(bits, unwinding, |length, power| {
                    power * terms[length - 1].0 - terms[length - 1].1
                })
            }
        }
    }

    /// The same for one code alone.
    pub(super) fn likelihood(self, code: Code, bits: &SlotBits, unwinding: &Bit, snr: f32) -> f32 {
        let (mut explained, mut spreads) = (0.0, 1.0);
        let mut add = |sum: Complex, elements: usize| {
            let spread = 1.0 + elements as f32 * snr;
            explained += sum.norm_sqr() * snr / spread;
            spreads *= f64::from(spread);
        };
        if self == Self::Runs {
            let (mut sum, mut length) = (Complex::ZERO, 0);
            for (at, bit) in bits.iter().enumerate().rev() {
                let tone = code::element(code, at);
                (sum, length) = (bit[tone] + unwinding[tone] * sum, length + 1);
                if at == 0 || code::element(code, at - 1) != tone {
                    add(std::mem::take(&mut sum), std::mem::take(&mut length));
                }
            }
        } else {
            let [y, b] = tone_sums(bits, unwinding, code);
            match self {
                Self::Words => add(y + b, SLOT_BITS),
                _ => [(y, 3), (b, 4)]
                    .into_iter()
                    .for_each(|(sum, elements)| add(sum, elements)),
            }
        }
        explained - spreads.ln() as f32
    }
}

/// The correlations of the elements of Y and of B with the waveform of `code`.
pub(super) fn tone_sums(bits: &SlotBits, unwinding: &Bit, code: Code) -> [Complex; 2] {
    let (mut sums, mut phasor) = ([Complex::ZERO; 2], Complex::ONE);
    for (at, bit) in bits.iter().enumerate() {
        let tone = code::element(code, at);
        sums[tone] += bit[tone] * phasor;
        phasor *= unwinding[tone];
    }
    sums
}

/// For that many elements of one Rayleigh amplitude, the log-likelihood is the power of their
/// correlation times the first of these, less the second.
fn rayleigh(elements: usize, snr: f32) -> (f32, f32) {
    let spread = 1.0 + elements as f32 * snr;
    (snr / spread, spread.ln())
}

/// The correlation of a slot with the continuous-phase waveform of each word.
pub(super) struct Correlations {
    pub(super) re: PerWord,
    pub(super) im: PerWord,
}

impl Correlations {
    /// Builds the words from their last element back, doubling their number at each step.
    pub(super) fn new(bits: &SlotBits, unwinding: &Bit) -> Self {
        let (mut re, mut im) = ([0.0; WORDS], [0.0; WORDS]);
        for (done, bit) in bits.iter().rev().enumerate() {
            let count = 1 << done;
            let (low_re, high_re) = re[..2 * count].split_at_mut(count);
            let (low_im, high_im) = im[..2 * count].split_at_mut(count);
            for at in 0..count {
                let rest = Complex::new(low_re[at], low_im[at]);
                let low = bit[0] + unwinding[0] * rest;
                let high = bit[1] + unwinding[1] * rest;
                (low_re[at], low_im[at]) = (low.re, low.im);
                (high_re[at], high_im[at]) = (high.re, high.im);
            }
        }
        Self { re, im }
    }

    /// The parts that the elements of Y and of B bring.
    pub(super) fn of_tones(bits: &SlotBits, unwinding: &Bit) -> [Self; 2] {
        [
            Self::new(&bits.map(|[y, _]| [y, Complex::ZERO]), unwinding),
            Self::new(&bits.map(|[_, b]| [Complex::ZERO, b]), unwinding),
        ]
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self {
            re: std::array::from_fn(|at| self.re[at] + other.re[at]),
            im: std::array::from_fn(|at| self.im[at] + other.im[at]),
        }
    }

    /// For a Rayleigh amplitude of any phase.
    pub(super) fn likelihoods(&self, snr: f32) -> PerWord {
        let (scale, cost) = rayleigh(SLOT_BITS, snr);
        std::array::from_fn(|at| (self.re[at].powi(2) + self.im[at].powi(2)) * scale - cost)
    }
}

/// For a Rayleigh amplitude of any phase for each tone.
pub(super) fn tone_likelihoods([y, b]: &[Correlations; 2], snr: f32) -> PerWord {
    const B_COUNTS: PerWord = {
        let (mut counts, mut word) = ([0.0; WORDS], 0);
        while word < WORDS {
            counts[word] = word.count_ones() as f32;
            word += 1;
        }
        counts
    };
    // That of a code. Few other words differ by much.
    let cost = ((1.0 + 3.0 * snr) * (1.0 + 4.0 * snr)).ln();
    let noise = snr.recip();
    std::array::from_fn(|at| {
        let of_y =
            (y.re[at].powi(2) + y.im[at].powi(2)) / (noise + SLOT_BITS as f32 - B_COUNTS[at]);
        of_y + (b.re[at].powi(2) + b.im[at].powi(2)) / (noise + B_COUNTS[at]) - cost
    })
}

/// For a known amplitude, and a new phase with each run of one tone.
pub(super) fn phase_jump_likelihoods(bits: &SlotBits, unwinding: &Bit, snr: f32) -> PerWord {
    run_likelihoods(bits, unwinding, |length, power| {
        ln_bessel(4.0 * snr * power) - length as f32 * snr
    })
}

/// Sums `of_run` over each word's runs of one tone. It takes a run's length and its correlation's power.
fn run_likelihoods(
    bits: &SlotBits,
    unwinding: &Bit,
    of_run: impl Fn(usize, f32) -> f32,
) -> PerWord {
    // The words of the last n elements are at 2^n onwards; the empty word is at 1.
    let mut tails = [0.0; 2 * WORDS];
    for left in 1..=SLOT_BITS {
        let (shorter, words) = tails.split_at_mut(1 << left);
        for tone in 0..2 {
            let (mut sum, mut phasor) = (Complex::ZERO, Complex::ONE);
            for (length, bit) in (1..).zip(&bits[SLOT_BITS - left..]) {
                sum += bit[tone] * phasor;
                phasor *= unwinding[tone];
                let run = of_run(length, sum.norm_sqr());
                // What follows a run is nothing, or begins with the other tone.
                let rest = left - length;
                let count = (1usize << rest).div_ceil(2);
                let first = (1 - tone) * ((1 << rest) / 2);
                let prefix = (tone * ((1 << length) - 1)) << rest;
                let rests = &shorter[(1 << rest) + first..][..count];
                for (word, rest) in words[prefix + first..].iter_mut().zip(rests) {
                    *word = run + rest;
                }
            }
        }
    }
    std::array::from_fn(|word| tails[WORDS + word])
}

/// ln I0 of the root of `square`, to within 0.1: the integral of a bound on I1/I0 of Amos's form.
fn ln_bessel(square: f32) -> f32 {
    const KNEE: f32 = 1.3;
    let root = (square + KNEE * KNEE).sqrt();
    root - KNEE - 0.5 * ((0.5 + root) / (0.5 + KNEE)).ln()
}

#[cfg(test)]
pub(super) mod tests;
