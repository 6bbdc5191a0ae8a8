//! How likely a slot is to hold each of the 128 words of seven elements.
//!
//! Every log-likelihood here is against noise alone, for elements scaled to unit noise power.

use super::lanes::{self, Complex};
use super::tones::Bit;
use crate::code::{self, CODES, SLOT_BITS};

const WORDS: usize = 1 << SLOT_BITS;

/// A value for each word. The first element is the highest bit, and 1 is the high tone.
pub(super) type PerWord = [f32; WORDS];
/// A value for each code.
pub(super) type PerCode = [f32; CODES];
pub(super) type SlotBits = [Bit; SLOT_BITS];

/// Which tone is B: the high one on the upper sideband, the low one on the lower.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Polarity {
    Upper,
    Lower,
}

impl Polarity {
    pub(super) fn word(self, code: code::Code) -> usize {
        let word = usize::from(code::WORDS[code]);
        match self {
            Self::Upper => word,
            Self::Lower => WORDS - 1 - word,
        }
    }

    pub(super) fn codes(self, words: &PerWord) -> PerCode {
        std::array::from_fn(|code| words[self.word(code)])
    }
}

/// For how long a signal keeps its phase.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Coherence {
    /// From element to element, as real transmitters do.
    Words,
    /// Only while the tone stays the same.
    Runs,
}

impl Coherence {
    /// The log-likelihood of each word, where an element is `snr` times the noise.
    pub(super) fn likelihoods(self, bits: &SlotBits, unwinding: &Bit, snr: f32) -> PerWord {
        match self {
            Self::Words => Correlations::new(bits, unwinding).likelihoods(snr),
            Self::Runs => run_likelihoods(bits, unwinding, snr),
        }
    }
}

/// The correlation of a slot with the continuous-phase waveform of each word.
pub(super) struct Correlations {
    re: PerWord,
    im: PerWord,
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

    /// The signal of one element, in amplitude and phase, if the slot holds `word`.
    pub(super) fn gain(&self, word: usize) -> Complex {
        Complex::new(self.re[word], self.im[word]) / SLOT_BITS as f32
    }

    /// For a Rayleigh amplitude of any phase.
    pub(super) fn likelihoods(&self, snr: f32) -> PerWord {
        let spread = 1.0 + SLOT_BITS as f32 * snr;
        let (scale, cost) = (snr / spread, spread.ln());
        std::array::from_fn(|at| (self.re[at].powi(2) + self.im[at].powi(2)) * scale - cost)
    }
}

/// For a known amplitude, and a new phase with each run of one tone.
fn run_likelihoods(bits: &SlotBits, unwinding: &Bit, snr: f32) -> PerWord {
    // The words of the last n elements are at 2^n onwards; the empty word is at 1.
    let mut tails = [0.0; 2 * WORDS];
    for left in 1..=SLOT_BITS {
        let (shorter, words) = tails.split_at_mut(1 << left);
        for tone in 0..2 {
            let (mut sum, mut phasor) = (Complex::ZERO, Complex::ONE);
            for (length, bit) in (1..).zip(&bits[SLOT_BITS - left..]) {
                sum += bit[tone] * phasor;
                phasor *= unwinding[tone];
                let run = ln_bessel(4.0 * snr * sum.norm_sqr()) - length as f32 * snr;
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

/// What one slot says of the code in it.
#[derive(Debug, Clone)]
pub(super) struct Opinion {
    /// The probability of each code, if it holds one.
    pub(super) codes: PerCode,
    /// The log of the odds that it holds a code rather than any seven elements.
    pub(super) fit: f32,
}

impl Opinion {
    /// From the probability of each word.
    pub(super) fn new(words: &PerWord, polarity: Polarity) -> Self {
        /// A single slot can be spoilt by anything, so its evidence against the framing is capped.
        const WORST_FIT: f32 = -4.0;
        let codes = polarity.codes(words);
        let share = lanes::sum(&codes);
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
}

impl Pair {
    pub(super) fn new(first: &Opinion, repeat: &Opinion) -> Self {
        /// The chance, for each code, that a copy is wrong however sure it looks. Two strong copies
        /// that differ so end in doubt, and not in a win for the stronger.
        const SPOILT: f32 = 1e-5;
        const WORST_AGREEMENT: f32 = -3.0;
        let both = |first: f32, repeat: f32| first * repeat + SPOILT * (first + repeat);
        let mut codes: PerCode = std::array::from_fn(|at| both(first.codes[at], repeat.codes[at]));
        codes[code::RQ] = both(first.codes[code::RQ], repeat.codes[code::ALPHA]);
        let agreement = (lanes::sum(&codes) * CODES as f32).ln();
        Self {
            codes,
            evidence: first.fit + repeat.fit + agreement.max(WORST_AGREEMENT),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receiver::tones;

    fn random_bits() -> SlotBits {
        let mut random = fastrand::Rng::with_seed(1);
        let mut value = || Complex::new(random.f32() - 0.5, random.f32() - 0.5) * 4.0;
        std::array::from_fn(|_| [value(), value()])
    }

    fn tones_of(word: usize) -> Vec<(usize, usize)> {
        (0..SLOT_BITS)
            .map(|at| (at, word >> (SLOT_BITS - 1 - at) & 1))
            .collect()
    }

    fn correlate(bits: &SlotBits, elements: &[(usize, usize)]) -> Complex {
        let unwinding = tones::unwinding(8.0);
        let join = |rest, &(at, tone): &(usize, usize)| bits[at][tone] + unwinding[tone] * rest;
        elements.iter().rev().fold(Complex::ZERO, join)
    }

    #[test]
    fn the_shared_sums_give_what_each_word_would_alone() {
        let (bits, unwinding) = (random_bits(), tones::unwinding(8.0));
        let words = Correlations::new(&bits, &unwinding);
        let runs = run_likelihoods(&bits, &unwinding, 2.0);
        for (word, likelihood) in runs.into_iter().enumerate() {
            let elements = tones_of(word);
            assert!((words.gain(word) * 7.0 - correlate(&bits, &elements)).norm() < 1e-4);
            let alone: f32 = elements
                .chunk_by(|a, b| a.1 == b.1)
                .map(|run| ln_bessel(8.0 * correlate(&bits, run).norm_sqr()))
                .sum();
            assert!((likelihood - (alone - 14.0)).abs() < 1e-3, "{word}");
        }
    }

    #[test]
    fn the_bessel_function_matches_its_tables() {
        for (x, i0) in [
            (0.0f32, 1.0f32),
            (1.0, 1.266),
            (3.0, 4.881),
            (10.0, 2_815.7),
        ] {
            assert!((ln_bessel(x * x) - i0.ln()).abs() < 0.1, "{x}");
        }
    }
}
