//! The speed and the shift of a strong FSK signal, whatever its code.

use std::f32::consts::TAU;

use rustfft::num_complex::Complex32;

/// Samples for each hertz of a signal's width: about twenty for an element of NAVTEX.
const OVERSAMPLING: f32 = 8.0;
/// Samples in one measurement: four seconds of NAVTEX.
const LENGTH: usize = 8192;
/// The deviation of an envelope over its mean. Noise has 0.52, and FSK at 10 dB in its channel 0.2.
const STEADY: f32 = 0.35;
/// The fewest changes of tone that give a speed.
const MIN_RUNS: usize = 40;
/// The share of the runs of one tone that must last a whole number of elements. By chance half do.
const WHOLE_RUNS: f32 = 0.75;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Keying {
    pub(super) baud: f32,
    pub(super) shift_hz: f32,
    pub(super) centre_hz: f32,
}

impl Keying {
    pub(super) fn is_like(self, other: Self) -> bool {
        (self.baud / other.baud - 1.0).abs() < 0.02
            && (self.centre_hz - other.centre_hz).abs() < self.shift_hz / 4.0
    }
}

/// One stretch of the spectrum, moved down to 0 Hz.
pub(super) struct Baseband {
    centre_hz: f32,
    rate: f32,
    phase: Complex32,
    step: Complex32,
    decimation: usize,
    /// The sum of the samples towards the next output, and their count.
    sum: (Complex32, usize),
    samples: Vec<Complex32>,
}

impl Baseband {
    pub(super) fn new(audio_rate: u32, centre_hz: f32, width_hz: f32) -> Self {
        let audio_rate = audio_rate as f32;
        let decimation = (audio_rate / (OVERSAMPLING * width_hz)).round().max(1.0);
        Self {
            centre_hz,
            rate: audio_rate / decimation,
            phase: Complex32::ONE,
            step: Complex32::cis(-TAU * centre_hz / audio_rate),
            decimation: decimation as usize,
            sum: (Complex32::ZERO, 0),
            samples: Vec::with_capacity(LENGTH),
        }
    }

    /// Takes audio, and tells whether there is enough now.
    pub(super) fn push(&mut self, audio: impl Iterator<Item = f32>) -> bool {
        for sample in audio {
            self.phase *= self.step;
            self.sum = (self.sum.0 + self.phase * sample, self.sum.1 + 1);
            if self.sum.1 == self.decimation {
                self.samples.push(std::mem::take(&mut self.sum).0);
                self.phase = self.phase.unscale(self.phase.norm_sqr().sqrt());
                if self.samples.len() == LENGTH {
                    return true;
                }
            }
        }
        false
    }

    /// What it holds, if that is FSK.
    pub(super) fn keying(&self) -> Option<Keying> {
        let smooth = |samples: &[Complex32]| -> Vec<Complex32> {
            samples.windows(4).map(|four| four.iter().sum()).collect()
        };
        let signal = smooth(&smooth(&self.samples));
        let envelope = mean(signal.iter().map(|sample| sample.norm()));
        let spread = mean(
            signal
                .iter()
                .map(|sample| (sample.norm() / envelope - 1.0).powi(2)),
        );
        (spread.sqrt() < STEADY).then_some(())?;

        let turns: Vec<_> = signal
            .windows(2)
            .map(|two| two[1] * two[0].conj())
            .collect();
        let hz: Vec<f32> = smooth(&turns)
            .iter()
            .map(|turn| turn.arg() * self.rate / TAU)
            .collect();
        let middle = (quantile(&hz, 0.1)? + quantile(&hz, 0.9)?) / 2.0;
        let (lower, upper): (Vec<f32>, Vec<f32>) = hz.iter().partition(|&&hz| hz < middle);
        // The way from one tone to the other pulls a median inwards.
        let (low, high) = (quantile(&lower, 0.4)?, quantile(&upper, 0.6)?);
        let element = element(&runs(&hz, low, high))?;
        Some(Keying {
            baud: self.rate / element,
            shift_hz: high - low,
            centre_hz: self.centre_hz + (low + high) / 2.0,
        })
    }
}

fn mean(values: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = values.len() as f32;
    values.sum::<f32>() / count
}

fn quantile(values: &[f32], share: f32) -> Option<f32> {
    let place = (share * values.len() as f32) as usize;
    (place < values.len()).then(|| {
        *values
            .to_vec()
            .select_nth_unstable_by(place, f32::total_cmp)
            .1
    })
}

/// The samples for which each tone lasted.
fn runs(hz: &[f32], low: f32, high: f32) -> Vec<f32> {
    let margin = (high - low) / 3.0;
    let (mut is_high, mut changes) = (None, Vec::new());
    for (at, &hz) in hz.iter().enumerate() {
        let tone = (hz < low + margin || hz > high - margin).then_some(hz > high - margin);
        if tone.is_some() && std::mem::replace(&mut is_high, tone) == tone.map(|tone| !tone) {
            changes.push(at as f32);
        }
    }
    changes.windows(2).map(|two| two[1] - two[0]).collect()
}

/// The samples of one element, if the runs are whole numbers of one.
fn element(runs: &[f32]) -> Option<f32> {
    let mut element = quantile(runs, 0.1).filter(|_| runs.len() >= MIN_RUNS)?;
    let mut whole = Vec::new();
    // The short runs give a figure that is good enough to count the long ones by.
    for longest in [1.0, 2.0, 4.0, 14.0] {
        let counted = runs.iter().map(|&run| (run, (run / element).round()));
        let fits = |&(run, count): &(f32, f32)| {
            (1.0..=longest).contains(&count) && (run / element - count).abs() < 0.25
        };
        whole = counted.filter(fits).collect();
        element = mean(whole.iter().map(|it| it.0)) / mean(whole.iter().map(|it| it.1));
    }
    // Noise that crosses the middle gives runs of a few samples, which are all nearly whole.
    (whole.len() as f32 >= WHOLE_RUNS * runs.len() as f32 && element >= 6.0).then_some(())?;
    // Phasing is runs of 2, 2, 6 and 4 elements, over and over, and so looks half as fast.
    let is_phasing = |four: &&[(f32, f32)]| {
        let mut counts = Vec::from_iter(four.iter().map(|it| it.1 as u8));
        counts.sort_unstable();
        counts == [1, 1, 2, 3]
    };
    let phasing = whole.windows(4).filter(is_phasing).count();
    Some(if 2 * phasing > whole.len() {
        element / 2.0
    } else {
        element
    })
}
