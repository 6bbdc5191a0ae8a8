//! Follows the timing, frequency and level of a signal from slot to slot, forwards or backwards.
//!
//! Each loop is a Kalman filter on the slope and the curvature of the slot's own log-likelihood.
//! So it is quick on a strong signal and slow on a weak one, and coasts through a fade.

use super::acquisition::Acquired;
use super::band::{Channel, RATE};
use super::lanes::{self, Complex, TINY, turn};
use super::tones::{self, DEVIATION, Tones};
use super::words::{Coherence, Correlations, Opinion, PerCode, Polarity, SlotBits};
use crate::code::{CODES, SLOT_BITS};

/// How far early and late the timing is probed, in samples, for words and for runs.
const WORD_PROBE: f64 = 0.6;
const RUN_PROBE: f64 = 1.5;
/// How far either side the frequency is probed.
const PROBE_HZ: f64 = 2.0;

/// Standard deviations after acquisition: of the timing, in samples, and of a slot's length.
const FIRST_TIMING: f64 = 0.4;
const FIRST_LENGTH: f64 = 0.02;
const FIRST_HZ: f64 = 1.5;
/// How far each may wander in a slot.
const TIMING_WANDER: f64 = 0.015;
const LENGTH_WANDER: f64 = 0.000_15;
const WANDER_HZ: f64 = 0.03;

/// The weight of a slot in the phase that the next is compared with.
const PHASE_GAIN: f32 = 0.3;
/// Hertz of correction for a radian of difference. With the above, the loop settles in a second.
const HZ_PER_RADIAN: f64 = 0.04;
/// The weight of a slot in the signal level, which fades, and in the noise level, which is steadier.
const SIGNAL_GAIN: f32 = 0.15;
const NOISE_GAIN: f32 = 0.03;
/// An element's signal over noise at which the loops run at half their gain: -18 dB in 2.5 kHz.
const FAINT_SNR: f32 = 0.4;
/// The least that is assumed, lest a faded signal never be weighed again.
pub(super) const MIN_SNR: f32 = 0.05;
/// No model is truer than this share of the signal's power, however little noise there is.
const MODEL_ERROR: f32 = 0.02;
/// The weight of a slot in the choice between words and runs, and the most that it may say.
const COHERENCE_GAIN: f32 = 0.03;
const MAX_COHERENCE_VOTE: f32 = 3.0;

/// One slot, measured.
pub(super) struct Slot {
    pub(super) start: f64,
    pub(super) centre_hz: f64,
    /// Its elements, with the carrier's phase taken out.
    pub(super) bits: SlotBits,
    /// Samples in an element.
    pub(super) bit: f64,
    /// The signal's amplitude and phase if it holds each code, and as best guessed.
    pub(super) gains: [Complex; CODES],
    pub(super) gain: Complex,
    /// The powers of signal and noise in one correlator, by this slot alone.
    pub(super) signal: f32,
    pub(super) noise: f32,
    /// The noise power to weigh it by.
    pub(super) assumed_noise: f32,
    /// See [`Opinion::fit`].
    pub(super) fit: f32,
}

#[derive(Clone)]
pub(super) struct Tracker {
    polarity: Polarity,
    /// 1 forwards, -1 backwards.
    direction: f64,
    /// The start and the length of the next slot, and their covariance.
    start: f64,
    length: f64,
    covariance: [f64; 3],
    centre_hz: f64,
    centre_variance: f64,
    /// In cycles, at the start of the next slot.
    phase: f64,
    recent_gain: Complex,
    signal: f32,
    noise: f32,
    /// The mean lead of words over runs, in log-likelihood a slot.
    words_lead: f32,
}

impl Tracker {
    pub(super) fn new(acquired: &Acquired) -> Self {
        Self {
            polarity: acquired.polarity,
            direction: 1.0,
            start: acquired.start,
            length: acquired.bit * SLOT_BITS as f64,
            covariance: [FIRST_TIMING.powi(2), 0.0, FIRST_LENGTH.powi(2)],
            centre_hz: acquired.centre_hz,
            centre_variance: FIRST_HZ.powi(2),
            phase: 0.0,
            recent_gain: Complex::ZERO,
            signal: acquired.signal,
            noise: acquired.noise,
            words_lead: match acquired.coherence {
                Coherence::Words => 1.0,
                Coherence::Runs => -1.0,
            },
        }
    }

    /// A tracker that goes the other way, from the slot that this one measured last.
    pub(super) fn reversed(&self, channel: &Channel) -> Self {
        let mut reversed = self.clone();
        reversed.direction = -self.direction;
        reversed.covariance[1] = -self.covariance[1];
        reversed.advance(channel, 0.0);
        reversed
    }

    pub(super) fn start(&self) -> f64 {
        self.start
    }

    pub(super) fn slot_length(&self) -> f64 {
        self.length
    }

    pub(super) fn centre_hz(&self) -> f64 {
        self.centre_hz
    }

    pub(super) fn coherence(&self) -> Coherence {
        if self.words_lead > 0.0 {
            Coherence::Words
        } else {
            Coherence::Runs
        }
    }

    /// Measures the next slot, if `channel` holds it.
    pub(super) fn next(&mut self, channel: &Channel) -> Option<Slot> {
        let (from, to) = (
            self.start - RUN_PROBE - 1.0,
            self.start + self.length + RUN_PROBE,
        );
        if from < channel.start() || to + 2.0 > channel.end() {
            return None;
        }
        let tones = Tones::new(channel, self.centre_hz, self.start, from, to);
        let bits = self.bits(&tones, 0.0, turn(-self.phase));
        let noise = self.assumed_noise(&bits);
        let scale = Complex::from(noise.sqrt().recip());
        let (slot, likelihood) = self.measure(bits, noise);

        let snr = self.signal / noise;
        let trust = f64::from(snr * snr / (snr * snr + FAINT_SNR * FAINT_SNR));
        let probe = match self.coherence() {
            Coherence::Words => WORD_PROBE,
            Coherence::Runs => RUN_PROBE,
        };
        let timings = [-probe, probe].map(|late| self.bits(&tones, late, scale));
        let timing = Slope::new(
            timings.map(|bits| self.likelihood(&bits, noise)),
            likelihood,
            probe,
        );
        let tunings = [-PROBE_HZ, PROBE_HZ].map(|hz| self.retuned(&bits, hz, scale));
        let tuning = tunings.map(|bits| self.likelihood(&bits, noise));
        let tuning = Slope::new(tuning, likelihood, PROBE_HZ);

        let late = self.steer_timing(timing.times(trust), probe);
        self.steer_frequency(tuning.times(trust), slot.gain, trust);
        self.signal += SIGNAL_GAIN * (slot.signal - self.signal);
        self.signal = self.signal.max(MIN_SNR * self.noise);
        self.noise += NOISE_GAIN * (slot.noise + TINY - self.noise);
        self.advance(channel, late);
        Some(slot)
    }

    fn bit(&self) -> f64 {
        self.length / SLOT_BITS as f64
    }

    fn bits(&self, tones: &Tones, late: f64, scale: Complex) -> SlotBits {
        let mut bits = SlotBits::default();
        let measured = tones.bits(self.start + late, self.bit(), self.bit());
        for (bit, measured) in bits.iter_mut().zip(measured) {
            *bit = measured.map(|tone| tone * scale);
        }
        bits
    }

    fn retuned(&self, bits: &SlotBits, hz: f64, mut scale: Complex) -> SlotBits {
        let step = turn(-hz * self.bit() / RATE);
        bits.map(|bit| {
            scale *= step;
            bit.map(|tone| tone * scale)
        })
    }

    /// The usual noise, unless this slot plainly holds more.
    fn assumed_noise(&self, bits: &SlotBits) -> f32 {
        let (mut least, mut total) = (0.0, 0.0);
        for bit in bits {
            let [if_low, if_high] = tones::noise(bit);
            least += if_low.min(if_high) / SLOT_BITS as f32;
            total += (bit[0].norm_sqr() + bit[1].norm_sqr()) / SLOT_BITS as f32;
        }
        self.noise.max(least).max(MODEL_ERROR * total)
    }

    /// The log-likelihood that `bits`, scaled to unit noise, hold a code.
    fn likelihood(&self, bits: &SlotBits, noise: f32) -> f32 {
        let unwinding = tones::unwinding(self.bit());
        let words = self
            .coherence()
            .likelihoods(bits, &unwinding, self.signal / noise);
        lanes::normalise(&mut self.polarity.codes(&words))
    }

    /// The slot, and the log-likelihood that it holds a code.
    fn measure(&mut self, bits: SlotBits, noise: f32) -> (Slot, f32) {
        let (amplitude, snr) = (noise.sqrt(), self.signal / noise);
        let scaled = bits.map(|bit| bit.map(|tone| tone / amplitude));
        let unwinding = tones::unwinding(self.bit());
        let correlations = Correlations::new(&scaled, &unwinding);
        let models = [
            correlations.likelihoods(snr),
            Coherence::Runs.likelihoods(&scaled, &unwinding, snr),
        ];
        let totals = models
            .each_ref()
            .map(|words| lanes::normalise(&mut self.polarity.codes(words)));
        let vote = (totals[0] - totals[1]).clamp(-MAX_COHERENCE_VOTE, MAX_COHERENCE_VOTE);
        self.words_lead += COHERENCE_GAIN * (vote - self.words_lead);

        let chosen = usize::from(self.coherence() == Coherence::Runs);
        let mut words = models[chosen];
        lanes::normalise(&mut words);
        let opinion = Opinion::new(&words, self.polarity);
        let gains =
            std::array::from_fn(|code| correlations.gain(self.polarity.word(code)) * amplitude);
        let (signal, slot_noise) = self.levels(&bits, &opinion.codes);
        let slot = Slot {
            start: self.start,
            centre_hz: self.centre_hz,
            bits,
            bit: self.bit(),
            gain: expected_gain(&gains, &opinion.codes),
            gains,
            signal,
            noise: slot_noise,
            assumed_noise: noise,
            fit: opinion.fit,
        };
        (slot, totals[chosen])
    }

    /// The powers of signal and noise, given the probability of each code.
    fn levels(&self, bits: &SlotBits, codes: &PerCode) -> (f32, f32) {
        let mut high = [0.0; SLOT_BITS];
        for (code, probability) in codes.iter().enumerate() {
            let word = self.polarity.word(code);
            for (at, high) in high.iter_mut().rev().enumerate() {
                *high += probability * (word >> at & 1) as f32;
            }
        }
        let (mut sent, mut noise) = (0.0, 0.0);
        for (bit, high) in bits.iter().zip(high) {
            let (low, [if_low, if_high]) = ((1.0 - high).max(0.0), tones::noise(bit));
            sent += low * bit[0].norm_sqr() + high * bit[1].norm_sqr();
            noise += low * if_low + high * if_high;
        }
        ((sent - noise) / SLOT_BITS as f32, noise / SLOT_BITS as f32)
    }

    /// Corrects the length of a slot, and returns how late this one was.
    fn steer_timing(&mut self, slope: Slope, limit: f64) -> f64 {
        let [start, both, length] = self.covariance;
        let shrink = 1.0 / (1.0 + start * slope.curvature);
        let late = (start * shrink * slope.rise).clamp(-limit, limit);
        self.length += self.direction * late * both / start;
        let length = length - both * both * slope.curvature * shrink;
        let (start, both) = (start * shrink, both * shrink);
        self.covariance = [
            start + 2.0 * both + length + TIMING_WANDER.powi(2),
            both + length,
            length + LENGTH_WANDER.powi(2),
        ];
        late
    }

    fn steer_frequency(&mut self, slope: Slope, gain: Complex, trust: f64) {
        self.centre_variance /= 1.0 + self.centre_variance * slope.curvature;
        self.centre_hz += (self.centre_variance * slope.rise).clamp(-PROBE_HZ, PROBE_HZ);
        self.centre_variance += WANDER_HZ.powi(2);
        if self.coherence() == Coherence::Words {
            // The phase from slot to slot is the finer measure, but repeats every 14 Hz.
            let power = 0.5 * (gain.norm_sqr() + self.recent_gain.norm_sqr()) + TINY;
            let radians = f64::from((gain * self.recent_gain.conj()).im / power);
            self.centre_hz += self.direction * trust * HZ_PER_RADIAN * radians;
        }
        self.recent_gain += (gain - self.recent_gain) * PHASE_GAIN;
    }

    /// Every code has one more B than Y, so the phase after a slot does not depend on the code.
    fn advance(&mut self, channel: &Channel, late: f64) {
        let spare_element = match self.polarity {
            Polarity::Upper => DEVIATION * self.bit(),
            Polarity::Lower => -DEVIATION * self.bit(),
        };
        let step = self.direction * self.length + late;
        let carrier = (self.centre_hz - channel.mixer_hz()) / RATE;
        self.phase = (self.phase + carrier * step + self.direction * spare_element).fract();
        self.start += step;
    }
}

/// The signal's amplitude and phase, given the probability of each code.
pub(super) fn expected_gain(gains: &[Complex; CODES], codes: &PerCode) -> Complex {
    gains
        .iter()
        .zip(codes)
        .map(|(gain, code)| gain * code)
        .sum()
}

/// The first derivative of a log-likelihood, and the negative of its second.
struct Slope {
    rise: f64,
    curvature: f64,
}

impl Slope {
    fn new([below, above]: [f32; 2], at: f32, step: f64) -> Self {
        Self {
            rise: f64::from(above - below) / (2.0 * step),
            curvature: f64::from(2.0 * at - above - below).max(0.0) / (step * step),
        }
    }

    fn times(self, weight: f64) -> Self {
        Self {
            rise: self.rise * weight,
            curvature: self.curvature * weight,
        }
    }
}
