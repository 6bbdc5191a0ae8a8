//! The probability of each code in a slot, over several models of the radio path.
//!
//! Each model counts by how well it has lately predicted the slots. So a ground wave is matched
//! with its known phase, and a sky wave with a gain for each tone, and nothing has to be set.

use std::collections::VecDeque;

use super::flutter::{self, Products};
use super::gains::{Gain, Gains, Prior};
use super::pair::Pair;
use super::simd;
use super::slot::{Candidates, Slot};
use super::tracker::MIN_SNR;
use super::words::{self, PerCode};
use crate::code::{CODES, REPEAT_SLOTS, SLOT_BITS};

/// Slots that are waited for, and slots that are remembered.
pub(super) const AHEAD: usize = 7;
const BEHIND: usize = 16;

/// A path on which amplitude and phase last from slot to slot.
struct SlowPath {
    /// How much less each further neighbour counts.
    decay: f32,
    /// The share of the signal's power that the neighbours still fail to predict.
    unpredicted: f32,
}

/// From a ground wave to a Doppler spread of about 2 Hz.
#[rustfmt::skip]
const SLOW_PATHS: [SlowPath; 4] = [
    SlowPath { decay: 0.9, unpredicted: 0.005 },
    SlowPath { decay: 0.7, unpredicted: 0.02 },
    SlowPath { decay: 0.45, unpredicted: 0.03 },
    SlowPath { decay: 0.15, unpredicted: 0.06 },
];
/// Each slow path and a new gain in each slot, with the tones alike and apart; each kind of
/// flutter; and a new phase with each run of one tone.
const MODELS: usize = 2 * (SLOW_PATHS.len() + 1) + flutter::PATHS.len() + 1;
/// How much less each further neighbour counts towards the signal's power.
const POWER_DECAY: f32 = 0.8;
/// What is left of a model's score after each slot: it reaches back two seconds.
const SCORE_DECAY: f32 = 0.965;
/// No model falls further behind, in log-likelihood, so that any can take over at once.
const MAX_DEFICIT: f32 = 8.0;
/// The noise in a slot is taken as known as well as this many samples of it would tell. So a slot
/// that no code explains, as under a crash or a fast AGC, counts for less.
const NOISE_SAMPLES: f32 = 50.0;
const RUNS_IN_A_CODE: f32 = 4.0;

pub(super) struct Detector {
    slots: VecDeque<Slot>,
    /// How many of the slots have been detected.
    detected: usize,
    scores: [f32; MODELS],
}

impl Detector {
    pub(super) fn new() -> Self {
        Self {
            slots: VecDeque::new(),
            detected: 0,
            scores: [0.0; MODELS],
        }
    }

    /// Takes a slot. Gives the two copies of an earlier code, once both have been detected.
    pub(super) fn push(&mut self, slot: Slot) -> Option<([&Slot; 2], Pair)> {
        if self.detected > BEHIND {
            self.slots.pop_front();
            self.detected -= 1;
        }
        self.slots.push_back(slot);
        self.share_gains(self.slots.len() - 1);
        if self.slots.len() <= self.detected + AHEAD {
            return None;
        }
        let at = self.detected;
        self.detected += 1;
        if let Candidates::All(gains) = &self.slots[at].candidates {
            self.slots[at].probabilities.codes = self.mix(self.models(at, gains));
        }
        self.share_gains(at);
        let first = self.first_copy(at).filter(|&first| first < at)?;
        Some(([&self.slots[first], &self.slots[at]], self.pair(first)))
    }

    /// How many slots are not yet detected, and so can still be taken back.
    pub(super) fn pending(&self) -> usize {
        self.slots.len() - self.detected
    }

    /// Takes back the latest slots, which will be measured again.
    pub(super) fn take_back(&mut self, count: usize) {
        self.slots
            .truncate(self.slots.len() - count.min(self.pending()));
    }

    /// The place of the first copy of the code `at`, if both copies are held.
    fn first_copy(&self, at: usize) -> Option<usize> {
        let first = at.checked_sub(REPEAT_SLOTS * usize::from(self.slots[at].is_repeat))?;
        (first + REPEAT_SLOTS < self.slots.len()).then_some(first)
    }

    fn pair(&self, first: usize) -> Pair {
        Pair::new(
            &self.slots[first].probabilities,
            &self.slots[first + REPEAT_SLOTS].probabilities,
        )
    }

    /// One copy tells what a fade hides in the other, so the gains of both are estimated again.
    fn share_gains(&mut self, at: usize) {
        let Some(copies) = self
            .first_copy(at)
            .map(|first| [first, first + REPEAT_SLOTS])
        else {
            return;
        };
        if copies
            .iter()
            .all(|&at| matches!(self.slots[at].candidates, Candidates::One(_)))
        {
            return;
        }
        for (at, codes) in copies.into_iter().zip(self.pair(copies[0]).copies()) {
            if let Candidates::All(gains) = &self.slots[at].candidates {
                self.slots[at].gain = gains.expected(&codes);
            }
        }
    }

    /// The probability of each code in each model, and the model's log-likelihood.
    fn models(&self, at: usize, gains: &Gains) -> Vec<(PerCode, f32)> {
        let slot = &self.slots[at];
        let noise = slot.assumed_noise;
        let (mut power, mut total) = (slot.levels.signal, 1.0);
        for (neighbour, weight) in self.neighbours(at, POWER_DECAY) {
            power += weight * neighbour.levels.signal;
            total += weight;
        }
        let snr = (power / total / noise).max(MIN_SNR);
        let bits = slot.bits.map(|bit| bit.map(|tone| tone / noise.sqrt()));
        let energy = slot.energy / noise;

        let mut models = Vec::with_capacity(MODELS);
        let mut add = |(explained, cost)| models.push(probabilities(explained, cost, energy));
        for path in &SLOW_PATHS {
            let (mut gain, mut total, mut squares) = (Gain::default(), 0.0, 0.0);
            for (neighbour, weight) in self.neighbours(at, path.decay) {
                gain.add(&neighbour.gain, weight);
                total += weight;
                squares += weight * weight;
            }
            let (gain, slots) = (gain.scaled(total.recip()), total * total / squares);
            let prior = Prior::measured(gain, slots, path.unpredicted * snr);
            add(gains.explained(&prior.with_tones_alike(), noise));
            add(gains.explained(&prior, noise));
        }
        let prior = Prior::unknown(snr);
        add(gains.explained(&prior.with_tones_alike(), noise));
        add(gains.explained(&prior, noise));
        let products = Products::new(&bits, &slot.unwinding);
        for path in 0..flutter::PATHS.len() {
            add(products.explained(path, snr));
        }
        let runs = words::codes(&words::phase_jump_likelihoods(&bits, &slot.unwinding, snr));
        // About the cost of a free gain for each run, which this likelihood has already paid.
        let cost = RUNS_IN_A_CODE * (1.0 + snr).ln();
        add((runs.map(|run| run + cost), [cost; CODES]));
        models
    }

    /// The other slots, each with a weight that falls by `decay` with every step away from `at`.
    fn neighbours(&self, at: usize, decay: f32) -> impl Iterator<Item = (&Slot, f32)> {
        let weights = move || {
            std::iter::successors(Some(1.0), move |weight| Some(weight * decay))
                .map(move |weight| weight * decay)
                .take_while(|&weight| weight > 0.005)
        };
        let before = self.slots.range(..at).rev().zip(weights());
        before.chain(self.slots.range(at + 1..).zip(weights()))
    }

    /// The probability of each code, over all the models.
    fn mix(&mut self, models: Vec<(PerCode, f32)>) -> PerCode {
        for (score, (_, likelihood)) in self.scores.iter_mut().zip(&models) {
            *score += likelihood;
        }
        let mut weights = self.scores;
        simd::normalise(&mut weights);
        let best = simd::max(&self.scores);
        self.scores = (self.scores).map(|score| (score - best).max(-MAX_DEFICIT) * SCORE_DECAY);
        let mut codes = [0.0; CODES];
        for ((model, _), weight) in models.iter().zip(weights) {
            for (code, probability) in codes.iter_mut().zip(model) {
                *code += weight * probability;
            }
        }
        codes
    }
}

/// The probability of each code and the log-likelihood of the slot, where the noise is uncertain.
///
/// In known noise a code's log-likelihood would be the energy that it explains, less its cost.
fn probabilities(explained: PerCode, cost: PerCode, energy: f32) -> (PerCode, f32) {
    let best = simd::max(&explained);
    let (known, left) = (NOISE_SAMPLES, (energy - best).max(0.0));
    let samples = known + 2.0 * SLOT_BITS as f32;
    let weight = samples / (known + left);
    let mut codes: PerCode = std::array::from_fn(|at| weight * (explained[at] - best) - cost[at]);
    let likelihood = simd::normalise(&mut codes) - samples * (known + left).ln();
    (codes, likelihood)
}
