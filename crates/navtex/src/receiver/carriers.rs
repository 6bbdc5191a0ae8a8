//! Takes steady tones out of the band: carriers, birdies and the harmonics of the mains.

use super::band::BINS;
use super::lanes::{self, Complex, TINY};

/// Frames over which power is averaged: 2.5 s, in which noise shows no lines.
const MEMORY_FRAMES: f32 = 16.0;
/// Frames before the average is smooth enough to look for lines in.
const MIN_FRAMES: f32 = 4.0;
/// Bins either side of a line that it is compared with, and that its skirts may cover: 37 Hz.
const REACH: usize = 12;
/// A line this far above four fifths of its surroundings is a tone. SITOR's own lines reach 4.
const TONE_RATIO: f32 = 6.0;
/// Bins about a tone are turned down where they are this far above the median there.
const SKIRT_RATIO: f32 = 2.0;

pub(super) struct Carriers {
    power: Vec<f32>,
    gains: Vec<f32>,
    frames: f32,
}

impl Carriers {
    pub(super) fn new() -> Self {
        Self {
            power: vec![0.0; BINS],
            gains: vec![1.0; BINS],
            frames: 0.0,
        }
    }

    /// The mean power in each bin, tones and all.
    pub(super) fn power(&self) -> &[f32] {
        &self.power
    }

    pub(super) fn remove(&mut self, frame: &mut [Complex]) {
        self.frames = (self.frames + 1.0).min(MEMORY_FRAMES);
        let weight = self.frames.recip();
        for (power, bin) in self.power.iter_mut().zip(frame.iter()) {
            *power += weight * (bin.norm_sqr() + TINY - *power);
        }
        if self.frames < MIN_FRAMES {
            return;
        }
        self.gains.fill(1.0);
        for (first, around) in self.power.array_windows().enumerate() {
            if let Some(floor) = floor_under_tone(around) {
                for (gain, power) in self.gains[first..].iter_mut().zip(around) {
                    *gain = gain.min(SKIRT_RATIO * floor / power);
                }
            }
        }
        for (bin, gain) in frame.iter_mut().zip(&self.gains) {
            *bin *= gain;
        }
    }
}

/// The level of the surroundings, if the middle bin is the peak of a tone.
fn floor_under_tone(around: &[f32; 2 * REACH + 1]) -> Option<f32> {
    /// Bins from its peak at which a tone has fallen by 30 dB.
    const CLEAR: usize = 3;
    let peak = around[REACH];
    let beside = around[REACH - CLEAR] + around[REACH + CLEAR];
    if peak <= 0.25 * TONE_RATIO * beside || peak < lanes::max(&around[REACH - 1..=REACH + 1]) {
        return None;
    }
    let mut ranked = *around;
    (peak > TONE_RATIO * lanes::quantile(&mut ranked, 0.81))
        .then(|| lanes::quantile(&mut ranked, 0.5))
}
