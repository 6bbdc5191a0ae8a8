//! Subtracts tones that keep their phase.
//!
//! A notch is several bins wide, and takes the signal under it too. A tone whose phase can be
//! predicted is taken out alone, however near it lies to one of the station's.

use std::collections::VecDeque;
use std::f64::consts::PI;

use super::band::{BIN_HZ, BINS, Frame};
use super::simd::{Complex, turn};
use crate::code::PAIR_SECONDS;

/// Frames in which a tone's frequency is found: 2 s.
const HISTORY_FRAMES: usize = 12;
/// It is looked for this many bins either side of a line, in so many steps to a bin.
const SEARCHED_BINS: i32 = 2;
const STEPS: i32 = 24;
/// The share of the power at its frequency that must have kept its phase.
const COHERENT_SHARE: f32 = 0.6;
/// Bins either side in which a tone is measured, and from which it is subtracted.
const MEASURED_BINS: usize = 2;
const REACH: usize = 12;
/// The weight of a frame in the amplitude, and the bins of correction for a radian of error.
/// They make a notch about 0.3 Hz wide.
const AMPLITUDE_GAIN: f32 = 0.12;
const BINS_PER_RADIAN: f64 = 0.002;
/// The weight of a frame in the record of how much subtracting has helped.
const MERIT_GAIN: f32 = 0.15;
/// Tones nearer to each other than this, in bins, are one.
const SAME_TONE: f64 = 0.3;
/// Enough for the harmonics of the mains across the band.
const MOST_TONES: usize = 64;

struct Tone {
    /// Its frequency, in bins.
    bin: f64,
    /// What is expected of the next frame.
    amplitude: Complex,
    /// The mean share of its power by which subtracting it has lowered the frames'.
    merit: f32,
}

#[derive(Default)]
pub(super) struct Canceller {
    /// The last frames, less the tones.
    history: VecDeque<Frame>,
    tones: Vec<Tone>,
}

impl Canceller {
    /// Subtracts the tones. It gives up those that have gone, and those that `is_signal` claims by their bin.
    pub(super) fn subtract(&mut self, frame: &mut [Complex], is_signal: impl Fn(f64) -> bool) {
        self.tones.retain_mut(|tone| {
            let (heard, expected) = (measure(frame, tone.bin), tone.amplitude);
            let power = expected.norm_sqr();
            let saved = (heard.norm_sqr() - (heard - expected).norm_sqr()) / power;
            tone.merit += MERIT_GAIN * (saved.clamp(-2.0, 1.0) - tone.merit);
            let is_kept = tone.merit > 0.2 && is_in_band(tone.bin) && !is_signal(tone.bin);
            // If it has stopped, subtracting it would put it back.
            if is_kept && saved > -0.5 {
                for (bin, weight) in shape(tone.bin, REACH) {
                    frame[bin] -= expected * weight;
                }
            }
            let radians = ((heard * expected.conj()).im / power).clamp(-1.0, 1.0);
            tone.bin += BINS_PER_RADIAN * f64::from(radians);
            tone.amplitude = (expected + AMPLITUDE_GAIN * (heard - expected)) * step(tone.bin);
            is_kept
        });
        if self.history.len() == HISTORY_FRAMES {
            self.history.pop_front();
        }
        self.history.push_back(frame.into());
    }

    /// Follows the strongest tone about the line at `bin`, if it has kept its phase and `is_signal` does not claim it.
    pub(super) fn look_near(&mut self, bin: usize, is_signal: impl Fn(f64) -> bool) {
        if self.history.len() < HISTORY_FRAMES || self.tones.len() == MOST_TONES {
            return;
        }
        let steps = -SEARCHED_BINS * STEPS..=SEARCHED_BINS * STEPS;
        let bins = steps.map(|count| bin as f64 + f64::from(count) / f64::from(STEPS));
        let fits =
            (bins.filter(|&bin| is_in_band(bin) && !is_signal(bin))).map(|bin| self.fit(bin));
        let best = fits.max_by(|a, b| a.amplitude.norm_sqr().total_cmp(&b.amplitude.norm_sqr()));
        let is_new =
            |new: &Tone| (self.tones.iter()).all(|tone| (tone.bin - new.bin).abs() > SAME_TONE);
        let found = best.filter(|tone| {
            tone.merit > COHERENT_SHARE && is_new(tone) && !self.is_idle_signal(tone.bin)
        });
        self.tones.extend(found);
    }

    /// Whether the line at `bin` is one of the comb that phasing makes, by sending one pair over and over.
    fn is_idle_signal(&self, bin: f64) -> bool {
        let others = [-4.0, -3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 4.0]
            .map(|count| bin + count / PAIR_SECONDS / BIN_HZ);
        let is_line = |&&bin: &&f64| is_in_band(bin) && self.fit(bin).merit > COHERENT_SHARE;
        others.iter().filter(is_line).count() >= 2
    }

    /// The tone at `bin` that best fits the history.
    fn fit(&self, bin: f64) -> Tone {
        let (step, shape): (_, Vec<_>) = (step(bin), shape(bin, MEASURED_BINS).collect());
        let (mut sum, mut power) = (Complex::ZERO, 0.0);
        for frame in &self.history {
            let heard = project(frame, shape.iter().copied());
            sum = (sum + heard) * step;
            power += heard.norm_sqr();
        }
        let (amplitude, power) = (sum / HISTORY_FRAMES as f32, power / HISTORY_FRAMES as f32);
        Tone {
            bin,
            amplitude,
            merit: amplitude.norm_sqr() / power,
        }
    }
}

fn is_in_band(bin: f64) -> bool {
    (REACH as f64..(BINS - REACH - 1) as f64).contains(&bin)
}

/// How far a tone turns from one frame to the next, which begins half a frame later.
fn step(bin: f64) -> Complex {
    turn(bin / 2.0)
}

/// What a tone of amplitude 1 puts in each bin within `reach`: the transform of the sine window.
fn shape(tone: f64, reach: usize) -> impl Iterator<Item = (usize, f32)> {
    // Half a bin off, the formula is 0 over 0.
    let tone = tone + 1e-6 * f64::from((tone.fract() - 0.5).abs() < 1e-7);
    let (nearest, cosine) = (tone.round() as usize, (PI * tone).cos());
    let weight = move |bin: usize| cosine / (1.0 - 4.0 * (bin as f64 - tone).powi(2));
    (nearest - reach..=nearest + reach).map(move |bin| (bin, weight(bin) as f32))
}

fn measure(frame: &[Complex], bin: f64) -> Complex {
    project(frame, shape(bin, MEASURED_BINS))
}

/// The amplitude of a tone of that `shape` in `frame`.
fn project(frame: &[Complex], shape: impl Iterator<Item = (usize, f32)>) -> Complex {
    /// The sum of the squares of any tone's shape.
    const ENERGY: f32 = (PI * PI / 8.0) as f32;
    shape
        .map(|(bin, weight)| frame[bin] * weight)
        .sum::<Complex>()
        / ENERGY
}
