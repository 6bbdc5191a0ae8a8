//! Takes steady tones out of the band: carriers, birdies and the harmonics of the mains.

use super::band::{BIN_HZ, BINS};
use super::canceller::Canceller;
use super::simd::{self, Complex, TINY};
use super::whine::Whine;
use crate::code::{BAUD, SLOT_BITS};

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

/// A tone that keeps its phase is the station's own only this near to one of its lines.
const OWN_TONE_HZ: f64 = 1.5;
/// Frames from one search for such tones to the next.
const LOOK_FRAMES: usize = 6;

/// The signal that is being followed.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub(super) tones_hz: [f64; 2],
    /// Its mean frequency, where it has a line.
    pub(super) line_hz: f64,
    /// What one bin would read if it held all of the signal.
    pub(super) power: f32,
}

impl Station {
    fn is_wide(&self) -> bool {
        self.tones_hz[1] - self.tones_hz[0] >= *OWN_LINES_APART.start() as f64 * BIN_HZ
    }

    /// Every code gains the same phase, so at any shift a signal has lines one slot rate apart.
    /// Only those beside the tones of a wide shift are strong enough to be taken for carriers.
    fn has_line_at(&self, bin: f64) -> bool {
        const APART_HZ: f64 = BAUD / SLOT_BITS as f64;
        let hz = bin * BIN_HZ;
        let off = (hz - self.line_hz + APART_HZ / 2.0).rem_euclid(APART_HZ) - APART_HZ / 2.0;
        let is_beside = |tone_hz: &f64| (tone_hz - hz).abs() < APART_HZ;
        self.is_wide() && off.abs() < OWN_TONE_HZ && self.tones_hz.iter().any(is_beside)
    }

    /// Whether a line of that `power`, `ratio` times its surroundings, may be the station's own.
    fn explains(&self, bin: usize, power: f32, ratio: f32) -> bool {
        let [low, high] = self.tones_hz;
        let is_near = |hz: f64| (hz - bin as f64 * BIN_HZ).abs() < OWN_LINE_HZ;
        power < OWN_LINE_SHARE * self.power
            || (self.is_wide() && ratio < OWN_LINE_RATIO && (is_near(low) || is_near(high)))
    }
}

pub(super) struct Carriers {
    /// The mean power in each bin: as it came, and without the tones that wander.
    power: Vec<f32>,
    steady: Vec<f32>,
    frames: f32,
    whine: Whine,
    canceller: Canceller,
    /// Frames until lines are next offered to the canceller.
    until_look: usize,
}

impl Carriers {
    pub(super) fn new() -> Self {
        Self {
            power: vec![0.0; BINS],
            steady: vec![0.0; BINS],
            frames: 0.0,
            whine: Whine::default(),
            canceller: Canceller::default(),
            until_look: 0,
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
        let is_own_line = |bin| station.is_some_and(|station| station.has_line_at(bin));
        self.canceller.subtract(frame, is_own_line);
        for (power, bin) in power.iter_mut().zip(&*frame) {
            *power = bin.norm_sqr();
        }
        self.whine.remove(frame, &mut power, is_signal);
        average(&mut self.steady, &power);
        if self.frames < MIN_FRAMES {
            return;
        }
        let (mut gains, mut lines) = (Vec::new(), Vec::new());
        let limits = simd::pair_sums(&self.steady[REACH - CLEAR..], 2 * CLEAR, 0.25 * TONE_RATIO);
        simd::each_above(&self.steady[REACH..BINS - REACH], &limits, |first| {
            let around = &self.steady[first..=first + 2 * REACH];
            let Some(floor) = floor_under_tone(around) else {
                return;
            };
            let (bin, ratio) = (first + REACH, around[REACH] / floor);
            let is_foreign = match station {
                Some(station) => around[REACH] >= OWN_LINE_SHARE * station.power,
                None => !self.is_one_of_two(bin, ratio),
            };
            lines.extend(is_foreign.then_some(bin));
            if !is_foreign || is_signal(bin, around[REACH], ratio) {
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
        self.until_look = self.until_look.checked_sub(1).unwrap_or(LOOK_FRAMES - 1);
        if self.until_look == 0 {
            for bin in lines {
                self.canceller.look_near(bin, is_own_line);
            }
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
