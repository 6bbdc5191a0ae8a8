//! Takes out tones that wander, as those of switching power supplies do.
//!
//! Such a tone leaves no line in an average, so it is followed from one frame to the next.

use super::band::BINS;
use super::simd::{self, Complex, TINY};

/// A peak is compared with the eight bins from this near to this far, on either side.
const NEAR: usize = 4;
const FAR: usize = NEAR + 7;
/// The ratio to those at which a peak tells neither for nor against a tone, and at which it is lost.
const NEUTRAL_RATIO: f32 = 15.0;
const LOST_RATIO: f32 = 4.0;
/// The sum of the logs of the ratios over neutral at which a tone is believed, and the most it keeps.
const EVIDENCE: f32 = 2.0;
const MAX_EVIDENCE: f32 = 5.0;
/// Bins that a tone may move from frame to frame: 60 Hz a second.
const MAX_STEP: usize = 3;
/// A tone that stays within this many bins of where it began is left to the notch for carriers.
const STEADY_BINS: usize = 2;
/// How far a tone may lie from its peak's bin during a frame.
const SMEAR_BINS: f32 = 0.7;

#[derive(Clone, Copy)]
struct Track {
    bin: usize,
    /// Where it began, until it has moved from there.
    home: Option<usize>,
    evidence: f32,
}

/// At most one track for every two bins.
#[derive(Default)]
pub(super) struct Whine {
    tracks: Vec<Track>,
}

impl Whine {
    /// Turns down `frame` and its `power` about each wandering tone.
    ///
    /// `is_signal` tells whether a line, by its bin, power and ratio to its surroundings, is the station's.
    pub(super) fn remove(
        &mut self,
        frame: &mut [Complex],
        power: &mut [f32],
        is_signal: impl Fn(usize, f32, f32) -> bool,
    ) {
        let earlier = std::mem::take(&mut self.tracks);
        let mut tones = Vec::new();
        let sides = [1, 2, 4].into_iter().fold(power.to_vec(), |sums, apart| {
            simd::pair_sums(&sums, apart, 0.5)
        });
        let limits = simd::pair_sums(&sides, FAR + NEAR, 0.5 * LOST_RATIO);
        simd::each_above(&power[FAR..BINS - FAR], &limits, |at| {
            let (bin, floor) = (at + FAR, limits[at] / LOST_RATIO + TINY);
            if power[bin] < simd::max(&power[bin - 2..=bin + 2]) {
                return;
            }
            let near = earlier
                .iter()
                .filter(|track| track.bin.abs_diff(bin) <= MAX_STEP);
            let before = near.max_by(|a, b| a.evidence.total_cmp(&b.evidence));
            let (home, evidence) =
                before.map_or((Some(bin), 0.0), |track| (track.home, track.evidence));
            let ratio = power[bin] / floor;
            let track = Track {
                bin,
                home: home.filter(|home| home.abs_diff(bin) <= STEADY_BINS),
                evidence: (evidence + (ratio / NEUTRAL_RATIO).ln()).min(MAX_EVIDENCE),
            };
            if track.evidence > 0.0 {
                self.tracks.push(track);
            }
            if track.evidence > EVIDENCE
                && track.home.is_none()
                && !is_signal(bin, power[bin], ratio)
            {
                tones.push((bin, ratio));
            }
        });
        for (peak, ratio) in tones {
            for bin in peak - FAR..=peak + FAR {
                let gain = (1.0 + ratio * skirt(bin.abs_diff(peak))).recip();
                frame[bin] *= gain;
                power[bin] *= gain * gain;
            }
        }
    }
}

/// The most of a moving tone's power that the sine window spreads this many bins from its peak.
fn skirt(bins: usize) -> f32 {
    let beyond = (bins as f32 - SMEAR_BINS).max(0.0);
    (4.0 * beyond * beyond - 1.0).max(1.0).powi(-2)
}
