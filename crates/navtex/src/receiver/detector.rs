//! Weighs each slot by what its neighbours show of the signal's amplitude and phase.
//!
//! How far the neighbours can be trusted depends on the path, so several models of it run side by
//! side. Each counts by how well it has lately foretold the slots.

use std::collections::VecDeque;

use super::lanes::{self, Complex};

use super::tracker::{MIN_SNR, Slot, expected_gain};
use super::words::{Coherence, Opinion, PerCode, Polarity};
use crate::code::{CODES, SLOT_BITS};

/// Slots that are waited for, and slots that are remembered.
pub(super) const AHEAD: usize = 7;
const BEHIND: usize = 16;

/// A path on which the phase lasts from slot to slot.
struct Path {
    /// How much less each further neighbour counts.
    decay: f32,
    /// The share of the signal's power that the neighbours still fail to foretell.
    unforeseen: f32,
}

/// Ground wave, slow fading and fast fading.
const PATHS: [Path; 3] = [
    Path {
        decay: 0.9,
        unforeseen: 0.005,
    },
    Path {
        decay: 0.7,
        unforeseen: 0.02,
    },
    Path {
        decay: 0.35,
        unforeseen: 0.05,
    },
];
/// The paths, then a new phase with each slot, then a new phase with each run.
const MODELS: usize = PATHS.len() + 2;
/// How much less each further neighbour counts towards the signal's power.
const POWER_DECAY: f32 = 0.75;
/// What is left of a model's record after each slot: it reaches back two seconds.
const RECORD_DECAY: f32 = 0.965;
/// No model falls further behind, in log-likelihood, so that any can take over at once.
const MAX_ARREARS: f32 = 8.0;

pub(super) struct Detector {
    polarity: Polarity,
    slots: VecDeque<Slot>,
    /// How many of the slots have been weighed.
    weighed: usize,
    records: [f32; MODELS],
}

impl Detector {
    pub(super) fn new(polarity: Polarity) -> Self {
        Self {
            polarity,
            slots: VecDeque::new(),
            weighed: 0,
            records: [0.0; MODELS],
        }
    }

    /// Takes a slot, and gives its opinion of an earlier one.
    pub(super) fn push(&mut self, slot: Slot) -> Option<(&Slot, Opinion)> {
        if self.weighed > BEHIND {
            self.slots.pop_front();
            self.weighed -= 1;
        }
        for earlier in self
            .slots
            .iter_mut()
            .rev()
            .take(slot.slipped.saturating_sub(1))
        {
            earlier.slipped = 1;
        }
        self.slots.push_back(slot);
        if self.slots.len() <= self.weighed + AHEAD {
            return None;
        }
        let codes = self.mix(self.likelihoods());
        let slot = &mut self.slots[self.weighed];
        self.weighed += 1;
        slot.gain = expected_gain(&slot.gains, &codes);
        let codes = if slot.slipped > 0 {
            [1.0 / CODES as f32; CODES]
        } else {
            codes
        };
        let fit = slot.fit;
        Some((slot, Opinion { codes, fit }))
    }

    /// The log-likelihood of each code in each model.
    fn likelihoods(&self) -> [PerCode; MODELS] {
        let slot = &self.slots[self.weighed];
        let noise = slot.assumed_noise;
        let (mut power, mut total) = (slot.levels.signal, 1.0);
        for (neighbour, weight) in self.neighbours(POWER_DECAY) {
            power += weight * neighbour.levels.signal;
            total += weight;
        }
        let snr = (power / total / noise).max(MIN_SNR);
        let scale = noise.sqrt().recip();

        let mut models = [[0.0; CODES]; MODELS];
        for (model, path) in models.iter_mut().zip(&PATHS) {
            let (mut gain, mut total, mut squares) = (Complex::ZERO, 0.0, 0.0);
            for (neighbour, weight) in self.neighbours(path.decay) {
                gain += neighbour.gain * weight;
                total += weight;
                squares += weight * weight;
            }
            let variance = squares / (total * total) / SLOT_BITS as f32 + path.unforeseen * snr;
            *model = rician(slot, scale, gain / total, variance);
        }
        models[PATHS.len()] = rician(slot, scale, Complex::ZERO, snr);
        let bits = slot.bits.map(|bit| bit.map(|tone| tone * scale));
        let runs = Coherence::Runs.likelihoods(&bits, &slot.unwinding, snr);
        models[PATHS.len() + 1] = self.polarity.codes(&runs);
        models
    }

    /// The other slots, each with a weight that falls by `decay` with every step away.
    fn neighbours(&self, decay: f32) -> impl Iterator<Item = (&Slot, f32)> {
        let weights =
            move || std::iter::successors(Some(decay), move |weight| Some(weight * decay));
        let before = self.slots.range(..self.weighed).rev().zip(weights());
        before.chain(self.slots.range(self.weighed + 1..).zip(weights()))
    }

    /// The probability of each code, over all the models.
    fn mix(&mut self, mut models: [PerCode; MODELS]) -> PerCode {
        for (record, model) in self.records.iter_mut().zip(&mut models) {
            *record += lanes::normalise(model);
        }
        let mut weights = self.records;
        lanes::normalise(&mut weights);
        let best = lanes::max(&self.records);
        self.records = self
            .records
            .map(|record| (record - best).max(-MAX_ARREARS) * RECORD_DECAY);
        let mut codes = [0.0; CODES];
        for (model, weight) in models.iter().zip(weights) {
            for (code, probability) in codes.iter_mut().zip(model) {
                *code += weight * probability;
            }
        }
        codes
    }
}

/// The log-likelihood of each code for a signal that is Gaussian about `mean`.
///
/// `scale` brings amplitudes to unit noise, and `variance` is already on that scale.
fn rician(slot: &Slot, scale: f32, mean: Complex, variance: f32) -> PerCode {
    let elements = SLOT_BITS as f32;
    let spread = 1.0 + elements * variance;
    let cost = spread.ln();
    slot.gains.map(|gain| {
        let (heard, missed) = (gain * scale, (gain - mean) * scale);
        elements * (heard.norm_sqr() - missed.norm_sqr() / spread) - cost
    })
}
