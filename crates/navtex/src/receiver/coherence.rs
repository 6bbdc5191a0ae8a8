//! Chooses the model of the signal's phase by which the tracker steers.

use super::words::Coherence;

/// The weight of a slot in the choice, and the most that it may say.
const GAIN: f32 = 0.03;
const MAX_LEAD: f32 = 3.0;
/// A slot may say more for a freer model, since a fade shows the need for it only now and then.
const MAX_LEAD_OF_FREER: f32 = 8.0;
/// Whole words take the phase between the tones for timing, which a second path falsifies.
/// Above this signal over noise in an element, the timing is good enough without.
const STRONG_SNR: f32 = 6.0;

/// The log of the odds that a slot follows the usual model.
const USUAL_ODDS: f32 = 3.0;

/// Mean leads in log-likelihood a slot.
#[derive(Clone)]
pub(super) struct CoherenceChoice {
    words_over_tones: f32,
    runs_over_both: f32,
}

impl CoherenceChoice {
    pub(super) fn new(first: Coherence) -> Self {
        let (words_over_tones, runs_over_both) = match first {
            Coherence::Words => (0.5, -1.0),
            Coherence::Tones => (-0.5, -1.0),
            Coherence::Runs => (-0.5, 0.5),
        };
        Self {
            words_over_tones,
            runs_over_both,
        }
    }

    /// Takes a slot's log-likelihood under each of [`Coherence::ALL`].
    pub(super) fn update(&mut self, [words, tones, runs]: [f32; 3]) {
        let lead = (words - tones).clamp(-MAX_LEAD_OF_FREER, MAX_LEAD);
        let better = if self.words_over_tones > 0.0 {
            words
        } else {
            tones
        };
        self.words_over_tones += GAIN * (lead - self.words_over_tones);
        let lead = (runs - better).clamp(-MAX_LEAD, MAX_LEAD_OF_FREER);
        self.runs_over_both += GAIN * (lead - self.runs_over_both);
    }

    /// The model for one slot: the `usual` one, unless a freer one explains it far better.
    pub(super) fn for_slot(usual: Coherence, likelihoods: [f32; 3]) -> Coherence {
        let merit =
            |model: Coherence| likelihoods[model as usize] + f32::from(model == usual) * USUAL_ODDS;
        let freer = Coherence::ALL[usual as usize..].iter().copied();
        freer
            .max_by(|&a, &b| merit(a).total_cmp(&merit(b)))
            .unwrap_or(usual)
    }

    pub(super) fn best(&self, snr: f32) -> Coherence {
        if self.runs_over_both > 0.0 {
            Coherence::Runs
        } else if self.words_over_tones > 0.0 && snr < STRONG_SNR {
            Coherence::Words
        } else {
            Coherence::Tones
        }
    }
}
