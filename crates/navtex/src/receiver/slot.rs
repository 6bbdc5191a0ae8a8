//! One slot of seven elements, measured: its noise, its gain, and a first estimate of its code.

use super::coherence::CoherenceChoice;
use super::gains::{Gain, Gains};
use super::levels::{self, Levels};
use super::pair::CodeProbabilities;
use super::simd;
use super::tones::{self, Bit};
use super::words::{self, Coherence, Correlations, SlotBits};
use crate::code::{self, CODES, Code};

/// Where one tone leads the other by this many times the noise in every element, any other code
/// is less likely than 1 in 10^7. Trying only that one makes a strong signal cheap.
const CLEAR_LEAD: f32 = 9.0;

pub(super) struct Slot {
    pub(super) start: f64,
    pub(super) centre_hz: f64,
    pub(super) is_repeat: bool,
    /// Its elements, with the carrier's phase taken out.
    pub(super) bits: SlotBits,
    /// See [`tones::unwinding`].
    pub(super) unwinding: Bit,
    pub(super) candidates: Candidates,
    pub(super) probabilities: CodeProbabilities,
    /// The best estimate of the signal's amplitude and phase.
    pub(super) gain: Gain,
    pub(super) levels: Levels,
    /// Of signal and noise together.
    pub(super) energy: f32,
    /// The noise power to weigh it by.
    pub(super) assumed_noise: f32,
    /// The model that suits it, and its log-likelihood under each of [`Coherence::ALL`].
    pub(super) coherence: Coherence,
    pub(super) likelihoods: [f32; 3],
}

/// The codes that a slot may hold.
pub(super) enum Candidates {
    One(Code),
    All(Box<Gains>),
}

/// What the tracker expects of a slot.
pub(super) struct Expected {
    pub(super) start: f64,
    pub(super) centre_hz: f64,
    pub(super) is_repeat: bool,
    /// Cycles that B gains on the carrier in an element.
    pub(super) cycles: f64,
    pub(super) signal: f32,
    pub(super) noise: f32,
    pub(super) coherence: Coherence,
}

impl Slot {
    pub(super) fn new(bits: SlotBits, expected: &Expected) -> Self {
        let noises = tones::noises(&bits, expected.cycles);
        let energy = levels::energy(&bits, &noises);
        let noise = levels::assumed_noise(&noises, energy, expected.noise);
        let (amplitude, snr) = (noise.sqrt(), expected.signal / noise);
        let scaled = bits.map(|bit| bit.map(|tone| tone / amplitude));
        let unwinding = tones::unwinding(expected.cycles);

        let (likelihoods, coherence, probabilities, gain, candidates);
        if let Some(code) = clear_code(&scaled) {
            likelihoods = Coherence::ALL.map(|model| of_one(model, code, &scaled, &unwinding, snr));
            coherence = CoherenceChoice::for_slot(expected.coherence, likelihoods);
            probabilities = CodeProbabilities::certain(code);
            gain = Gain::new(words::tone_sums(&bits, &unwinding, code));
            candidates = Candidates::One(code);
        } else {
            let tones = Correlations::of_tones(&scaled, &unwinding);
            let mut models = [
                tones[0].plus(&tones[1]).likelihoods(snr),
                words::tone_likelihoods(&tones, snr),
                Coherence::Runs.likelihoods(&scaled, &unwinding, snr),
            ];
            likelihoods =
                (models.each_ref()).map(|model| simd::normalise(&mut words::codes(model)));
            coherence = CoherenceChoice::for_slot(expected.coherence, likelihoods);
            simd::normalise(&mut models[coherence as usize]);
            probabilities = CodeProbabilities::new(&models[coherence as usize]);
            let gains = Box::new(Gains::new(&tones, amplitude));
            gain = gains.expected(&probabilities.codes);
            candidates = Candidates::All(gains);
        }
        Self {
            start: expected.start,
            centre_hz: expected.centre_hz,
            is_repeat: expected.is_repeat,
            bits,
            unwinding,
            candidates,
            levels: Levels::new(&bits, &noises, &probabilities.codes),
            probabilities,
            gain,
            energy,
            assumed_noise: noise,
            coherence,
            likelihoods,
        }
    }

    /// The log of how much likelier it is under `model` if measured as `bits`, in unit noise.
    pub(super) fn lead(&self, model: Coherence, bits: &SlotBits, unwinding: &Bit, snr: f32) -> f32 {
        let likelihood = match self.candidates {
            Candidates::One(code) => of_one(model, code, bits, unwinding, snr),
            Candidates::All(_) => {
                simd::normalise(&mut words::codes(&model.likelihoods(bits, unwinding, snr)))
            }
        };
        likelihood - self.likelihoods[self.coherence as usize]
    }
}

/// The log of the mean likelihood of the codes, where only `code` has any.
fn of_one(model: Coherence, code: Code, bits: &SlotBits, unwinding: &Bit, snr: f32) -> f32 {
    model.likelihood(code, bits, unwinding, snr) - (CODES as f32).ln()
}

/// The code that `bits`, in unit noise, hold beyond doubt.
fn clear_code(bits: &SlotBits) -> Option<Code> {
    let word = bits.iter().try_fold(0, |word, [y, b]| {
        let lead = b.norm_sqr() - y.norm_sqr();
        (lead.abs() > CLEAR_LEAD).then_some(2 * word + u8::from(lead > 0.0))
    })?;
    code::WORDS.iter().position(|&code| code == word)
}
