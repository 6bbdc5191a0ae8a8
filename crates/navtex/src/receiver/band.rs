//! The recent past of the whole audio band, from which any channel can be taken afterwards.

use std::collections::VecDeque;
use std::f32::consts::PI;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::simd::Complex;
use crate::code::BAUD;

/// From one frame to the next. It is a whole number of samples at every usual rate.
pub(super) const HOP_SECONDS: f64 = 0.16;
/// A frame is two hops long.
pub(super) const BIN_HZ: f64 = 0.5 / HOP_SECONDS;
/// Bins kept of each frame: up to 3,200 Hz.
pub(super) const BINS: usize = 1024;
/// Frames kept, 20 s: the furthest that a new lock goes back.
const HISTORY_FRAMES: usize = 125;

/// Samples of a channel for each element.
pub(super) const BIT_SAMPLES: usize = 8;
/// Complex samples a second in a channel. All times in the receiver count these, from its start.
pub(super) const RATE: f64 = BIT_SAMPLES as f64 * BAUD;
/// A tone's power in the correlation of one element, over its power in a bin of a frame.
pub(super) const ELEMENT_GAIN: f32 = (BIT_SAMPLES * BIT_SAMPLES) as f32 * PI * PI / 4.0;
const HOP: usize = (RATE * HOP_SECONDS) as usize;
/// A channel is flat this far either side of the signal, which holds 99 % of its power.
const PASS_HZ: f32 = 200.0;
/// From there it falls to nothing over this width, gently enough not to ring beyond a frame.
const SLOPE_HZ: f32 = 80.0;

/// The spectrum of two hops of audio.
pub(super) type Frame = Box<[Complex]>;

/// Applied before the transform and again after its inverse, it makes overlapping frames sum to one.
pub(super) fn sine_window(length: usize) -> impl Iterator<Item = f32> {
    (0..length).map(move |at| (PI * at as f32 / length as f32).sin())
}

pub(super) struct Band {
    frames: VecDeque<Frame>,
    /// How many frames have come in all.
    count: usize,
    inverse: Arc<dyn Fft<f32>>,
    window: Vec<f32>,
}

impl Band {
    pub(super) fn new() -> Self {
        Self {
            frames: VecDeque::with_capacity(HISTORY_FRAMES),
            count: 0,
            inverse: FftPlanner::new().plan_fft_inverse(2 * HOP),
            window: sine_window(2 * HOP).collect(),
        }
    }

    pub(super) fn push(&mut self, frame: Frame) {
        if self.frames.len() == HISTORY_FRAMES {
            self.frames.pop_front();
        }
        self.frames.push_back(frame);
        self.count += 1;
    }

    /// The time up to which a channel can be had.
    pub(super) fn now(&self) -> f64 {
        self.count as f64 * HOP as f64
    }

    /// The power in each bin, summed over the last `seconds`.
    pub(super) fn power(&self, seconds: f64) -> Vec<f32> {
        let mut power = vec![0.0; BINS];
        for frame in self
            .frames
            .iter()
            .rev()
            .take((seconds / HOP_SECONDS) as usize)
        {
            for (power, bin) in power.iter_mut().zip(frame) {
                *power += bin.norm_sqr();
            }
        }
        power
    }

    /// The channel about `centre_hz`, from `since` or as soon after as is still held, until now.
    pub(super) fn channel(&self, centre_hz: f64, since: f64) -> Channel {
        let first = ((since / HOP as f64) as usize).saturating_sub(1);
        let first = first.clamp(self.count - self.frames.len(), self.count);
        let mut channel = Channel {
            // An even bin turns a whole number of times in a hop, so the frames join in phase.
            centre_bin: 2 * (centre_hz / BIN_HZ / 2.0).round() as usize,
            next_frame: first,
            samples: Vec::new(),
            overlap: [Complex::ZERO; HOP],
        };
        channel.catch_up(self, centre_hz);
        channel
    }
}

/// A stretch of one channel, mixed down so that [`Channel::mixer_hz`] is at zero.
pub(super) struct Channel {
    centre_bin: usize,
    next_frame: usize,
    samples: Vec<Complex>,
    overlap: [Complex; HOP],
}

impl Channel {
    pub(super) fn mixer_hz(&self) -> f64 {
        self.centre_bin as f64 * BIN_HZ
    }

    pub(super) fn samples(&self) -> &[Complex] {
        &self.samples
    }

    /// The time of the first sample.
    pub(super) fn start(&self) -> f64 {
        self.end() - self.samples.len() as f64
    }

    /// The time after the last sample.
    pub(super) fn end(&self) -> f64 {
        self.next_frame as f64 * HOP as f64
    }

    pub(super) fn forget_before(&mut self, time: f64) {
        let stale = (time - self.start()) as usize;
        self.samples.drain(..stale.min(self.samples.len()));
    }

    /// Adds the frames that have come since, filtered about `signal_hz`.
    pub(super) fn catch_up(&mut self, band: &Band, signal_hz: f64) {
        let offset_hz = (signal_hz - self.mixer_hz()) as f32;
        let unseen = band.count - self.next_frame;
        let mut scratch = vec![Complex::ZERO; band.inverse.get_inplace_scratch_len()];
        for frame in band.frames.range(band.frames.len() - unseen..) {
            let mut block = [Complex::ZERO; 2 * HOP];
            let bins = self.centre_bin.saturating_sub(HOP)..(self.centre_bin + HOP).min(BINS);
            for bin in bins {
                let hz = (bin as f32 - self.centre_bin as f32) * BIN_HZ as f32;
                let gain = 1.0 - ((hz - offset_hz).abs() - PASS_HZ) / SLOPE_HZ;
                block[bin.wrapping_sub(self.centre_bin) % (2 * HOP)] =
                    frame[bin] * gain.clamp(0.0, 1.0);
            }
            band.inverse.process_with_scratch(&mut block, &mut scratch);
            for (sample, weight) in block.iter_mut().zip(&band.window) {
                *sample *= weight;
            }
            let (first, second) = block.split_at(HOP);
            self.samples
                .extend(first.iter().zip(&self.overlap).map(|(new, old)| new + old));
            self.overlap.copy_from_slice(second);
        }
        self.next_frame = band.count;
    }
}
