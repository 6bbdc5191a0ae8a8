//! Turns lightning down while it is still short, before any narrow filter smears it.

use super::lanes;

/// As short as the shortest crash, and still enough samples at 8 kHz to measure a power.
const BLOCK_SECONDS: f32 = 0.002;
/// How far above the median a crash begins, in distances from the lower quartile to the median.
/// Noise from a narrow filter swings more than wide noise does, and must be left alone too.
const SPREADS: f32 = 6.0;
/// The least ratio to the median that is a crash: a clean signal has no spread at all.
const MIN_RATIO: f32 = 2.0;

pub(super) struct Blanker {
    block: usize,
    powers: Vec<f32>,
    ranked: Vec<f32>,
}

impl Blanker {
    pub(super) fn new(sample_rate: u32) -> Self {
        Self {
            block: (sample_rate as f32 * BLOCK_SECONDS) as usize,
            powers: Vec::new(),
            ranked: Vec::new(),
        }
    }

    /// Turns `output` down wherever `samples`, which are as long, hold a crash.
    pub(super) fn blank(&mut self, samples: &[f32], output: &mut [f32]) {
        let power = |block: &[f32]| lanes::energy(block) / block.len() as f32;
        self.powers.clear();
        self.powers.extend(samples.chunks(self.block).map(power));
        self.ranked.clone_from(&self.powers);
        let median = lanes::quantile(&mut self.ranked, 0.5);
        let quartile = lanes::quantile(&mut self.ranked[..self.powers.len() / 2], 0.5);
        let limit = (median + SPREADS * (median - quartile)).max(MIN_RATIO * median);
        for (block, &power) in output.chunks_mut(self.block).zip(&self.powers) {
            if power > limit {
                // The best weight for a sample is the inverse of its noise power.
                let gain = limit / power;
                block.iter_mut().for_each(|sample| *sample *= gain);
            }
        }
    }
}
