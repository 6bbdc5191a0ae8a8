//! Takes steady tones out of the band: carriers, birdies and the harmonics of the mains.

use super::band::{BIN_HZ, BINS};
use super::simd::{self, Complex, TINY};
use super::whine::Whine;

/// Frames over which power is averaged: 2.5 s, in which noise shows no lines.
const MEMORY_FRAMES: f32 = 16.0;
/// Frames before the average is smooth enough to look for lines in.
const MIN_FRAMES: f32 = 4.0;
/// Bins either side of a line that it is compared with, and that its skirts may cover: 37 Hz.
const REACH: usize = 12;
/// Bins from its peak at which a tone has fallen by 30 dB.
const CLEAR: usize = 3;
/// A line this far above four fifths of its surroundings is a tone. SITOR's own lines reach 4.
const TONE_RATIO: f32 = 6.0;
/// Bins about a tone are turned down where they are this far above the median there.
const SKIRT_RATIO: f32 = 2.0;

/// A shift near 200 Hz, twice the baud rate, puts up to half of a signal's power into a line at each
/// tone. These are the bins between such lines, and the most that one stands above its surroundings.
const OWN_LINES_APART: std::ops::RangeInclusive<usize> = 56..=68;
const OWN_LINE_RATIO: f32 = 80.0;
/// How far from a tone that is being followed its line may be.
const OWN_LINE_HZ: f64 = 10.0;
/// One such line stands at least this share as far above its surroundings as the other.
const PARTNER_SHARE: f32 = 0.35;

/// No line of phasing holds this share of a signal's power, and so weak a tone does little harm.
const OWN_LINE_SHARE: f32 = 0.3;

/// The signal that is being followed.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub(super) tones_hz: [f64; 2],
    /// What one bin would read if it held all of the signal.
    pub(super) power: f32,
}

impl Station {
    /// Whether a line of that `power`, `ratio` times its surroundings, may be the station's own.
    fn explains(&self, bin: usize, power: f32, ratio: f32) -> bool {
        let [low, high] = self.tones_hz;
        let is_wide = high - low >= *OWN_LINES_APART.start() as f64 * BIN_HZ;
        let is_near = |hz: f64| (hz - bin as f64 * BIN_HZ).abs() < OWN_LINE_HZ;
        power < OWN_LINE_SHARE * self.power
            || (is_wide && ratio < OWN_LINE_RATIO && (is_near(low) || is_near(high)))
    }
}

pub(super) struct Carriers {
    /// The mean power in each bin: as it came, and without the tones that wander.
    power: Vec<f32>,
    steady: Vec<f32>,
    frames: f32,
    whine: Whine,
}

impl Carriers {
    pub(super) fn new() -> Self {
        Self {
            power: vec![0.0; BINS],
            steady: vec![0.0; BINS],
            frames: 0.0,
            whine: Whine::default(),
        }
    }

    /// The mean power in each bin, tones and all.
    pub(super) fn power(&self) -> &[f32] {
        &self.power
    }

    /// Spares the lines of the `station` that is being followed.
    pub(super) fn remove(&mut self, frame: &mut [Complex], station: Option<Station>) {
        let is_signal =
            |bin, power, ratio| station.is_some_and(|station| station.explains(bin, power, ratio));
        self.frames = (self.frames + 1.0).min(MEMORY_FRAMES);
        let weight = self.frames.recip();
        let average = |means: &mut [f32], powers: &[f32]| {
            for (mean, power) in means.iter_mut().zip(powers) {
                *mean += weight * (power + TINY - *mean);
            }
        };
        let mut power: Vec<f32> = frame.iter().map(Complex::norm_sqr).collect();
        average(&mut self.power, &power);
        self.whine.remove(frame, &mut power, is_signal);
        average(&mut self.steady, &power);
        if self.frames < MIN_FRAMES {
            return;
        }
        let mut gains = Vec::new();
        let limits = simd::pair_sums(&self.steady[REACH - CLEAR..], 2 * CLEAR, 0.25 * TONE_RATIO);
        simd::each_above(&self.steady[REACH..BINS - REACH], &limits, |first| {
            let around = &self.steady[first..=first + 2 * REACH];
            let Some(floor) = floor_under_tone(around) else {
                return;
            };
            let (bin, ratio) = (first + REACH, around[REACH] / floor);
            if is_signal(bin, around[REACH], ratio)
                || (station.is_none() && self.is_one_of_two(bin, ratio))
            {
                return;
            }
            gains.resize(BINS, 1.0f32);
            for (gain, power) in gains[first..].iter_mut().zip(around) {
                *gain = gain.min(SKIRT_RATIO * floor / power);
            }
        });
        for (bin, gain) in frame.iter_mut().zip(&gains) {
            *bin *= gain;
        }
    }

    /// Whether the line at `bin` has a partner 200 Hz away, and is no part of a comb of harmonics.
    fn is_one_of_two(&self, bin: usize, ratio: f32) -> bool {
        let has_line = |side: isize, bins: std::ops::RangeInclusive<usize>| {
            let bins = bins.filter_map(|apart| bin.checked_add_signed(side * apart as isize));
            let peak = bins
                .filter(|bin| (REACH..BINS - REACH).contains(bin))
                .max_by(|&a, &b| self.steady[a].total_cmp(&self.steady[b]));
            peak.is_some_and(|peak| {
                let around = &mut self.steady[peak - REACH..=peak + REACH].to_vec();
                self.steady[peak] > PARTNER_SHARE * ratio * simd::quantile(around, 0.5)
            })
        };
        let (near, far) = OWN_LINES_APART.into_inner();
        ratio < OWN_LINE_RATIO
            && [-1, 1].into_iter().any(|side| {
                has_line(side, near..=far)
                    && !has_line(-side, near..=far)
                    && !has_line(side, 2 * near..=2 * far)
            })
    }
}

/// The level of the surroundings, if the middle bin is the peak of a tone.
fn floor_under_tone(around: &[f32]) -> Option<f32> {
    let peak = around[REACH];
    if peak < simd::max(&around[REACH - 1..=REACH + 1]) {
        return None;
    }
    let mut ranked = around.to_vec();
    (peak > TONE_RATIO * simd::quantile(&mut ranked, 0.81))
        .then(|| simd::quantile(&mut ranked, 0.5))
}
