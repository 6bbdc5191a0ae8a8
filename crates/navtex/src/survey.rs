//! What is in audio that does not decode: how strong its noise is, and whether it holds some other FSK.

mod cause;
mod keying;

use std::f32::consts::TAU;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use crate::error::{Error, check_audio};
pub use cause::Undecoded;
use keying::{Baseband, Keying};

/// Where a signal is searched for, with room for both of its tones.
const WHOLE_BAND_HZ: [f32; 2] = [300.0, 2900.0];
/// What a signal takes, and what the narrowest filter of a radio passes.
const CHANNEL_HZ: f32 = 300.0;
/// A level is stated for an SSB receiver's bandwidth, so that it reads as the whole audio does.
const SSB_HZ: f32 = 2500.0;
/// Spectra in one level. One is taken each second.
const SPECTRA: usize = 3;
/// The lower quartile of a spectrum of noise, over its mean.
const QUARTILE_SHARE: f32 = 0.288;
/// What digital silence reads.
const SILENCE_DB: f32 = -120.0;
/// Above the mains and its first harmonic.
const LOWEST_TONE_HZ: f32 = 130.0;
/// A signal reaches as far as it has this share of its peak: 9 dB down.
const EDGE_SHARE: f32 = 0.125;
/// FSK is wider than a carrier and narrower than a radio's hiss, as shares of its centre frequency.
const WIDTHS: std::ops::Range<f32> = 0.05..0.9;

/// Measures one channel of audio, to say why a [`Receiver`](crate::Receiver) hears nothing in it.
///
/// ```
/// // Samples of 12 kHz, taken for 8 kHz.
/// let audio: Vec<f32> = navtex::Modulator::new(12_000, 1_700.0)?.emission(&["ZCZC GA12\nGALE\nNNNN"])?.collect();
/// let mut survey = navtex::Survey::new(8_000, None)?;
/// survey.push(&audio);
/// assert_eq!(survey.undecoded().and_then(|signal| signal.true_rate), Some(12_000));
/// # Ok::<(), navtex::Error>(())
/// ```
pub struct Survey {
    rate: u32,
    centre_hz: Option<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    frame: Vec<f32>,
    /// Samples to pass over before the next frame.
    skip: usize,
    /// The power of the hiss in a bin, in each spectrum since the last level.
    floors: Vec<f32>,
    level_dbfs: Option<f32>,
    /// What may be FSK, while it is being collected.
    baseband: Option<Baseband>,
    /// The last FSK that was measured, and whether the one before was the same.
    keying: Option<(Keying, bool)>,
}

impl Survey {
    /// A survey of what a receiver with these settings listens to.
    pub fn new(sample_rate: u32, centre_hz: Option<f32>) -> Result<Self, Error> {
        check_audio(sample_rate, centre_hz)?;
        // Bins of 3 Hz or less, and a Blackman-Harris window, leave clean gaps between the harmonics of the mains.
        let length = (sample_rate as usize / 3).next_power_of_two();
        let weight = |at: usize| {
            let cos = |turns: f32| (turns * TAU * at as f32 / length as f32).cos();
            0.35875 - 0.48829 * cos(1.0) + 0.14128 * cos(2.0) - 0.01168 * cos(3.0)
        };
        // The scale at which the bins of a full-scale sine sum to 1.
        let energy: f32 = (0..length).map(|at| weight(at).powi(2)).sum();
        let scale = 2.0 / (energy * length as f32).sqrt();
        Ok(Self {
            rate: sample_rate,
            centre_hz,
            fft: RealFftPlanner::new().plan_fft_forward(length),
            window: (0..length).map(|at| weight(at) * scale).collect(),
            frame: Vec::with_capacity(length),
            skip: 0,
            floors: Vec::new(),
            level_dbfs: None,
            baseband: None,
            keying: None,
        })
    }

    /// Takes the next samples, whose full scale is ±1.
    pub fn push(&mut self, mut samples: &[f32]) {
        while !samples.is_empty() {
            let room = match self.skip {
                0 => self.window.len() - self.frame.len(),
                skip => skip,
            };
            let (taken, rest) = samples.split_at(room.min(samples.len()));
            samples = rest;
            self.collect(taken);
            if self.skip > 0 {
                self.skip -= taken.len();
                continue;
            }
            self.frame.extend(taken.iter().copied().map(sane));
            if self.frame.len() == self.window.len() {
                self.transform();
                self.skip = self.rate as usize - self.window.len();
            }
        }
    }

    /// Forgets what it has measured, as when the audio has begun to decode.
    pub fn restart(&mut self) {
        self.frame.clear();
        self.floors.clear();
        self.level_dbfs = None;
        (self.baseband, self.keying) = (None, None);
    }

    /// A new level in dBFS, every three seconds: that of the hiss in the band, without hum, other steady tones and clicks.
    ///
    /// It is taken in the strongest 300 Hz, and stated for 2500 Hz. Silence is -120.
    pub fn take_level(&mut self) -> Option<f32> {
        self.level_dbfs.take()
    }

    /// The last strong FSK in the audio. It does not know whether a receiver decoded it.
    pub fn undecoded(&self) -> Option<Undecoded> {
        let (keying, is_confirmed) = self.keying?;
        Some(Undecoded::new(
            keying,
            is_confirmed,
            self.rate,
            self.centre_hz,
        ))
    }

    fn bin_hz(&self) -> f32 {
        self.rate as f32 / self.window.len() as f32
    }

    fn collect(&mut self, samples: &[f32]) {
        let full =
            (self.baseband).take_if(|baseband| baseband.push(samples.iter().copied().map(sane)));
        if let Some(keying) = full.and_then(|baseband| baseband.keying()) {
            let is_confirmed = self.keying.is_some_and(|(last, _)| last.is_like(keying));
            self.keying = Some((keying, is_confirmed));
        }
    }

    fn transform(&mut self) {
        for (sample, weight) in self.frame.iter_mut().zip(&self.window) {
            *sample *= weight;
        }
        let mut spectrum = self.fft.make_output_vec();
        (self.fft.process(&mut self.frame, &mut spectrum)).expect("the plan has this length");
        self.frame.clear();
        let power: Vec<f32> = spectrum.iter().map(|bin| bin.norm_sqr()).collect();
        self.add_to_level(&power);
        if self.baseband.is_none() {
            let hump = hump(&power, self.bin_hz());
            self.baseband = hump.map(|(centre, width)| Baseband::new(self.rate, centre, width));
        }
    }

    fn add_to_level(&mut self, power: &[f32]) {
        let bin_hz = self.bin_hz();
        let around = |centre: f32| [centre - CHANNEL_HZ / 2.0, centre + CHANNEL_HZ / 2.0];
        let edges = self.centre_hz.map_or(WHOLE_BAND_HZ, around);
        let [low, high] = edges.map(|hz| (hz / bin_hz) as usize);
        let band = &power[low..high];
        let width = ((CHANNEL_HZ / bin_hz) as usize).min(band.len());
        let quartile = |bins: &[f32]| {
            *bins
                .to_vec()
                .select_nth_unstable_by(width / 4, f32::total_cmp)
                .1
        };
        let channels = band.windows(width).step_by(width / 2);
        self.floors.push(channels.map(quartile).fold(0.0, f32::max));
        if self.floors.len() == SPECTRA {
            // Hiss is there all the time, and the clicks of a loose cable are not.
            let floor = self.floors.drain(..).fold(f32::MAX, f32::min);
            let level = floor / QUARTILE_SHARE * SSB_HZ / bin_hz;
            self.level_dbfs = Some((10.0 * level.log10()).max(SILENCE_DB));
        }
    }
}

fn sane(sample: f32) -> f32 {
    if sample.is_finite() {
        sample.clamp(-16.0, 16.0)
    } else {
        0.0
    }
}

/// The centre and the width in Hz of the strongest thing in a spectrum, if that is as wide as FSK.
fn hump(power: &[f32], bin_hz: f32) -> Option<(f32, f32)> {
    let mut sums = vec![0.0];
    sums.extend(power.iter().scan(0.0, |sum, &power| {
        *sum += f64::from(power);
        Some(*sum)
    }));
    // A wrong sample rate scales a signal's width with its frequency, so the smoothing does too.
    let smoothed = |bin: usize| {
        let reach = (bin / 80).max(1);
        let end = (bin + reach + 1).min(power.len());
        ((sums[end] - sums[bin - reach]) / (end + reach - bin) as f64) as f32
    };
    let first = (LOWEST_TONE_HZ / bin_hz) as usize;
    let levels: Vec<f32> = (first..power.len()).map(smoothed).collect();
    let edge = EDGE_SHARE * levels.iter().copied().fold(0.0, f32::max);
    let low = first + levels.iter().position(|&level| level > edge)?;
    let high = first + levels.iter().rposition(|&level| level > edge)?;
    let (centre, width) = ((low + high) as f32 / 2.0, (high - low) as f32);
    (WIDTHS.contains(&(width / centre))).then_some((centre * bin_hz, width * bin_hz))
}

impl std::fmt::Debug for Survey {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter.debug_struct("Survey"))
            .field("undecoded", &self.undecoded())
            .finish_non_exhaustive()
    }
}
