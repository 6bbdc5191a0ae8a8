//! Turns lightning and buzz down while they are still short, before any narrow filter smears them.

use super::simd;

/// As short as the shortest crash, and still enough samples at 8 kHz to measure a power.
const BLOCK_SECONDS: f32 = 0.002;
/// How finely the edges of a burst are found.
const EDGE_SECONDS: f32 = 0.000_4;
/// The shares of blocks under the usual level and under a low one. Buzz may touch half of all.
const USUAL_SHARE: f32 = 0.35;
const LOW_SHARE: f32 = 0.15;
/// How far above the usual level a burst begins, in distances from the low level to the usual.
/// Noise from a narrow filter swings more than wide noise does, and must be left alone too.
const SPREADS: f32 = 6.6;
/// A level that lasts this many blocks, in this share of a frame, is signal: when one tone has
/// faded, every element of the other stands out.
const SUSTAINED_BLOCKS: usize = 4;
const SUSTAINED_SHARE: f32 = 0.2;
/// The least ratio to that level that is a burst.
const MIN_RATIO: f32 = 2.2;

pub(super) struct Blanker {
    block: usize,
    edge: usize,
    powers: Vec<f32>,
    ranked: Vec<f32>,
}

impl Blanker {
    pub(super) fn new(sample_rate: u32) -> Self {
        Self {
            block: (sample_rate as f32 * BLOCK_SECONDS) as usize,
            edge: (sample_rate as f32 * EDGE_SECONDS).round() as usize,
            powers: Vec::new(),
            ranked: Vec::new(),
        }
    }

    /// Turns `output` down wherever `samples`, which are as long, hold a burst.
    pub(super) fn blank(&mut self, samples: &[f32], output: &mut [f32]) {
        self.powers.clear();
        self.powers.extend(samples.chunks(self.block).map(power));
        let Some(limit) = self.limit() else {
            return;
        };
        for (block, &burst) in self
            .powers
            .iter()
            .enumerate()
            .filter(|(_, power)| **power > limit)
        {
            for at in block * self.block..samples.len().min((block + 1) * self.block) {
                // A sample just outside a burst has quiet ones on one side.
                let before = power(&samples[(at + 1).saturating_sub(self.edge)..=at]);
                let near = before.min(power(&samples[at..samples.len().min(at + self.edge)]));
                if near > limit {
                    // The best weight for a sample is the inverse of its noise power.
                    output[at] *= limit / near.max(burst);
                }
            }
        }
    }

    /// The power above which a block holds a burst, if any does.
    fn limit(&mut self) -> Option<f32> {
        let loudest = simd::max(&self.powers);
        let least =
            |run: &[f32; SUSTAINED_BLOCKS]| run.iter().copied().fold(f32::MAX, simd::lesser);
        self.ranked.clear();
        self.ranked.extend(self.powers.array_windows().map(least));
        let near_loudest = self
            .ranked
            .iter()
            .filter(|&&power| MIN_RATIO * power >= loudest)
            .count();
        if near_loudest as f32 > SUSTAINED_SHARE * self.ranked.len() as f32 {
            return None;
        }
        let floor = MIN_RATIO * simd::quantile(&mut self.ranked, 1.0 - SUSTAINED_SHARE);
        self.ranked.clone_from(&self.powers);
        let usual = simd::quantile(&mut self.ranked, USUAL_SHARE);
        let under = (self.powers.len() as f32 * USUAL_SHARE) as usize;
        let low = simd::quantile(&mut self.ranked[..under], LOW_SHARE / USUAL_SHARE);
        Some(floor.max(usual + SPREADS * (usual - low)))
    }
}

#[inline(always)]
fn power(samples: &[f32]) -> f32 {
    simd::energy(samples) / samples.len() as f32
}
