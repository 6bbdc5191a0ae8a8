//! Audio as it comes, at any rate and level, to spectra of the band in which a signal may lie.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::band::{BIN_HZ, BINS, Frame, HOP_SECONDS, sine_window};
use super::blanker::Blanker;
use super::simd::{self, Complex};

/// Under the lowest tone, and 24 dB down at 50 Hz, so that hum does not hide lightning.
const HIGH_PASS_HZ: f64 = 200.0;
/// Samples are held within this many full scales, so that no power overflows.
const MAX_SAMPLE: f32 = 16.0;
/// A sample this near full scale is taken as clipped. Eight bits reach only 127/128.
const CLIP_LEVEL: f32 = 0.99;
/// The share of clipped samples above which it is more than a crash of lightning.
const CLIPPED_SHARE: f32 = 0.005;
/// The weight of each hop in the meters, which so settle in about a second.
const METER_GAIN: f32 = 0.3;
/// What digital silence reads: below the noise of any converter.
pub(super) const SILENCE_DB: f32 = -120.0;

/// Cuts audio into half-overlapping frames, and transforms each.
pub(super) struct Audio {
    sample_rate: u32,
    /// The previous hop, filtered, then as much of the next as has come.
    samples: Vec<f32>,
    high_pass: HighPass,
    blanker: Blanker,
    window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    windowed: Vec<f32>,
    spectrum: Vec<Complex>,
    scratch: Vec<Complex>,
    /// Mean power and the share of clipped samples, once a hop has come.
    meters: Option<(f32, f32)>,
}

impl Audio {
    pub(super) fn new(sample_rate: u32) -> Self {
        let hop = (f64::from(sample_rate) * HOP_SECONDS).round() as usize;
        let fft = RealFftPlanner::new().plan_fft_forward(2 * hop);
        // The scale at which a full-scale tone reads 1 in its bin.
        let scale = PI as f32 / (2 * hop) as f32;
        Self {
            sample_rate,
            samples: vec![0.0; hop],
            high_pass: HighPass::new(sample_rate),
            blanker: Blanker::new(sample_rate),
            window: sine_window(2 * hop).map(|weight| weight * scale).collect(),
            windowed: fft.make_input_vec(),
            spectrum: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            fft,
            meters: None,
        }
    }

    /// Samples from one frame to the next.
    pub(super) fn hop(&self) -> usize {
        self.window.len() / 2
    }

    /// True hertz for each nominal one. It is not 1 where a hop is no whole number of samples.
    pub(super) fn frequency_scale(&self) -> f64 {
        f64::from(self.sample_rate) / self.window.len() as f64 / BIN_HZ
    }

    pub(super) fn level_dbfs(&self) -> f32 {
        // A full-scale sine is 0 dBFS (AES17).
        decibels(2.0 * self.meters.unwrap_or_default().0)
    }

    pub(super) fn is_clipped(&self) -> bool {
        self.meters.unwrap_or_default().1 > CLIPPED_SHARE
    }

    /// Takes samples off the front of `input` until a frame is whole, or there are no more.
    pub(super) fn next_frame(&mut self, input: &mut &[f32]) -> Option<Frame> {
        let room = self.window.len() - self.samples.len();
        let (taken, rest) = input.split_at(room.min(input.len()));
        *input = rest;
        self.samples.extend(taken.iter().map(|&sample| {
            if sample.is_finite() {
                sample.clamp(-MAX_SAMPLE, MAX_SAMPLE)
            } else {
                0.0
            }
        }));
        (taken.len() == room).then(|| self.transform())
    }

    fn transform(&mut self) -> Frame {
        let hop = self.hop();
        let new = &mut self.samples[hop..];
        let clipped = new
            .iter()
            .map(|x| u32::from(x.abs() >= CLIP_LEVEL))
            .sum::<u32>() as f32
            / hop as f32;
        self.high_pass.filter(new);
        let power = simd::energy(new) / hop as f32;
        let meters = self.meters.get_or_insert((power, clipped));
        meters.0 += METER_GAIN * (power - meters.0);
        meters.1 += METER_GAIN * (clipped - meters.1);

        for ((out, sample), weight) in self
            .windowed
            .iter_mut()
            .zip(&self.samples)
            .zip(&self.window)
        {
            *out = sample * weight;
        }
        self.blanker.blank(&self.samples, &mut self.windowed);
        self.samples.drain(..hop);
        self.fft
            .process_with_scratch(&mut self.windowed, &mut self.spectrum, &mut self.scratch)
            .expect("the plan made these buffers");
        self.spectrum[..BINS].into()
    }
}

pub(super) fn decibels(power: f32) -> f32 {
    (10.0 * power.log10()).max(SILENCE_DB)
}

/// A second-order Butterworth section. At 192 kHz its poles need double precision.
struct HighPass {
    gain: f64,
    feedback: [f64; 2],
    inputs: [f64; 2],
    outputs: [f64; 2],
}

impl HighPass {
    fn new(sample_rate: u32) -> Self {
        let k = (PI * HIGH_PASS_HZ / f64::from(sample_rate)).tan();
        let gain = 1.0 / (1.0 + SQRT_2 * k + k * k);
        Self {
            gain,
            feedback: [
                2.0 * (1.0 - k * k) * gain,
                (SQRT_2 * k - 1.0 - k * k) * gain,
            ],
            inputs: [0.0; 2],
            outputs: [0.0; 2],
        }
    }

    fn filter(&mut self, samples: &mut [f32]) {
        /// Far under any audio. Silence must not decay into subnormal numbers, which are slow.
        const NEGLIGIBLE: f64 = 1e-12;
        let ([mut x1, mut x2], [mut y1, mut y2]) = (self.inputs, self.outputs);
        let [last, before] = self.feedback;
        let forward = |x: f64, x1: f64, x2: f64| self.gain * (x - 2.0 * x1 + x2);
        // Two outputs at once, neither of which waits for the other.
        let (twos, odd) = samples.as_chunks_mut();
        for two in twos {
            let [a, b] = two.map(f64::from);
            let (first, second) = (forward(a, x1, x2), forward(b, a, x1));
            (y2, y1) = (
                first + before * y2 + last * y1,
                second + last * first + last * before * y2 + (last * last + before) * y1,
            );
            (x1, x2, *two) = (b, a, [y2 as f32, y1 as f32]);
        }
        for sample in odd {
            let x = f64::from(*sample);
            (y1, y2) = (forward(x, x1, x2) + before * y2 + last * y1, y1);
            (x1, x2, *sample) = (x, x1, y1 as f32);
        }
        for sample in samples {
            *sample = if sample.abs() < NEGLIGIBLE as f32 {
                0.0
            } else {
                *sample
            };
        }
        self.inputs = [x1, x2];
        self.outputs = [y1, y2].map(|y| if y.abs() < NEGLIGIBLE { 0.0 } else { y });
    }
}
