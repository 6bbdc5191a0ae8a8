//! Follows the timing, frequency and level of a signal from slot to slot, forwards or backwards.
//!
//! Each loop is a Kalman filter on the slope and the curvature of the slot's own log-likelihood.
//! So it is quick on a strong signal and slow on a weak one, and coasts through a fade.

use super::acquisition::Acquired;
use super::band::{Channel, RATE};
use super::estimate::{Estimate, Slope};
use super::lanes::{self, Complex, TINY, turn};
use super::levels::{self, Levels};
use super::slips::{self, JUMPS, Jump, Slips};
use super::tones::{self, Bit, DEVIATION, Tones};
use super::words::{Coherence, Correlations, Opinion, PerCode, Polarity, SlotBits};
use crate::code::{CODES, SLOT_BITS};

/// How far early and late the timing is probed, in samples, for words and for runs.
const WORD_PROBE: f64 = 0.6;
const RUN_PROBE: f64 = 1.5;
/// How far either side the frequency is probed.
const PROBE_HZ: f64 = 2.0;
/// The same for the shift, as a share of the standard one.
const SHIFT_PROBE: f64 = 0.03;
/// No other framing can fit a slot much better than this, so none is then tried.
const GOOD_FIT: f32 = 1.2;
/// The shift is followed this far from the standard: 200 Hz is the widest in use.
const MAX_SHIFT_ERROR: f64 = 0.2;

/// Standard deviations after acquisition: of the timing, in samples, and of a slot's length.
const FIRST_TIMING: f64 = 0.4;
const FIRST_LENGTH: f64 = 0.02;
const FIRST_HZ: f64 = 1.5;
const FIRST_SHIFT: f64 = 0.02;
/// The same after a slip.
const SLIP_TIMING: f64 = 1.0;
const SLIP_HZ: f64 = 4.0;
/// How far each may wander in a slot.
const TIMING_WANDER: f64 = 0.015;
const LENGTH_WANDER: f64 = 0.000_15;
const WANDER_HZ: f64 = 0.03;
const SHIFT_WANDER: f64 = 0.000_3;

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

/// The weight of a slot in the choice between words and runs, and the most that it may say.
const COHERENCE_GAIN: f32 = 0.03;
const MAX_COHERENCE_VOTE: f32 = 3.0;

/// One slot, measured.
pub(super) struct Slot {
    pub(super) start: f64,
    pub(super) centre_hz: f64,
    /// Its elements, with the carrier's phase taken out.
    pub(super) bits: SlotBits,
    /// See [`tones::unwinding`].
    pub(super) unwinding: Bit,
    /// The signal's amplitude and phase if it holds each code, and as best guessed.
    pub(super) gains: [Complex; CODES],
    pub(super) gain: Complex,

    pub(super) levels: Levels,
    /// The noise power to weigh it by.
    pub(super) assumed_noise: f32,
    /// See [`Opinion::fit`].
    pub(super) fit: f32,
    /// How many slots, counting back from this one, have now proved to be measured wrongly.
    pub(super) slipped: usize,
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
    slips: Slips,
    centre_hz: Estimate,
    /// The transmitter's shift over the standard one.
    shift: Estimate,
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
            slips: Slips::default(),
            centre_hz: Estimate::new(acquired.centre_hz, FIRST_HZ, WANDER_HZ),
            shift: Estimate::new(1.0, FIRST_SHIFT, SHIFT_WANDER),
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
        self.centre_hz.value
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
            self.start - slips::REACH - 1.0,
            self.start + self.length + slips::REACH,
        );
        if from < channel.start() || to + 2.0 > channel.end() {
            return None;
        }
        let tones = Tones::new(channel, self.centre_hz(), self.start, from, to);
        let bits = self.bits(&tones, 0.0, turn(-self.phase));
        let noise = levels::assumed_noise(&bits, self.noise);
        let (mut slot, likelihood) = self.measure(bits, noise);

        let (snr, scale) = (self.signal / noise, Complex::from(noise.sqrt().recip()));
        let trust = f64::from(snr * snr / (snr * snr + FAINT_SNR * FAINT_SNR));
        let probe = match self.coherence() {
            Coherence::Words => WORD_PROBE,
            Coherence::Runs => RUN_PROBE,
        };
        let lead = |bits: SlotBits, unwinding: &Bit| {
            let words = self.coherence().likelihoods(&bits, unwinding, snr);
            lanes::normalise(&mut self.polarity.codes(&words)) - likelihood
        };
        let if_late = |late| lead(self.bits(&tones, late, scale), &slot.unwinding);
        let if_above = |hz| lead(self.retuned(&bits, hz, scale), &slot.unwinding);
        let if_wider = |by| lead(self.retuned(&bits, 0.0, scale), &self.unwinding(by));
        let timing = Slope::new(if_late, probe, trust);
        let tuning = Slope::new(if_above, PROBE_HZ, trust);
        let widening = Slope::new(if_wider, SHIFT_PROBE, trust);
        let leads = JUMPS.map(|jump| match (jump, self.coherence()) {
            // Whole elements away the power is as great, and only the code tells the timings apart.
            (Jump::Elements(count), coherence) if slot.fit < GOOD_FIT => {
                let bits = self.bits(&tones, count * self.bit(), scale);
                let mut words = coherence.likelihoods(&bits, &slot.unwinding, snr);
                lanes::normalise(&mut words);
                Opinion::new(&words, self.polarity).fit - slot.fit
            }
            (Jump::Samples(late), Coherence::Words) => if_late(late),
            (Jump::Hertz(hz), Coherence::Words) => if_above(hz),
            // Runs pull the loops from anywhere.
            _ => 0.0,
        });

        let mut late = self.steer_timing(&timing);
        if let Some((jump, slots)) = self.slips.weigh(leads) {
            slot.slipped = slots;
            late += self.jump(jump);
        }
        self.centre_hz.steer(&tuning);
        self.shift.steer(&widening);
        self.shift.value = self
            .shift
            .value
            .clamp(1.0 - MAX_SHIFT_ERROR, 1.0 + MAX_SHIFT_ERROR);
        self.steer_by_phase(slot.gain, trust);
        self.signal += SIGNAL_GAIN * (slot.levels.signal - self.signal);
        self.signal = self.signal.max(MIN_SNR * self.noise);
        self.noise += NOISE_GAIN * (slot.levels.noise + TINY - self.noise);
        self.advance(channel, late);
        Some(slot)
    }

    fn unwinding(&self, wider: f64) -> Bit {
        tones::unwinding(self.bit() * (self.shift.value + wider))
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

    /// The slot, and the log-likelihood that it holds a code.
    fn measure(&mut self, bits: SlotBits, noise: f32) -> (Slot, f32) {
        let (amplitude, snr) = (noise.sqrt(), self.signal / noise);
        let scaled = bits.map(|bit| bit.map(|tone| tone / amplitude));
        let unwinding = self.unwinding(0.0);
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

        let slot = Slot {
            start: self.start,
            centre_hz: self.centre_hz(),
            bits,
            unwinding,
            gain: expected_gain(&gains, &opinion.codes),
            gains,
            levels: Levels::new(&bits, &opinion.codes, self.polarity),
            assumed_noise: noise,
            fit: opinion.fit,
            slipped: 0,
        };
        (slot, totals[chosen])
    }

    /// Follows a jump, and returns how much later it has made the signal.
    fn jump(&mut self, jump: Jump) -> f64 {
        self.covariance[0] += SLIP_TIMING.powi(2);
        match jump {
            Jump::Samples(late) => late,
            Jump::Elements(count) => count * self.bit(),
            Jump::Hertz(hz) => {
                self.centre_hz = Estimate::new(self.centre_hz() + hz, SLIP_HZ, WANDER_HZ);
                0.0
            }
        }
    }

    /// Corrects the length of a slot, and returns how late this one was.
    fn steer_timing(&mut self, slope: &Slope) -> f64 {
        let [start, both, length] = self.covariance;
        let shrink = 1.0 / (1.0 + start * slope.curvature);
        let late = (start * shrink * slope.rise).clamp(-slope.probe, slope.probe);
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

    /// The phase from slot to slot is a finer measure of frequency, but repeats every 14 Hz.
    fn steer_by_phase(&mut self, gain: Complex, trust: f64) {
        if self.coherence() == Coherence::Words {
            let power = 0.5 * (gain.norm_sqr() + self.recent_gain.norm_sqr()) + TINY;
            let radians = f64::from((gain * self.recent_gain.conj()).im / power);
            self.centre_hz.value += self.direction * trust * HZ_PER_RADIAN * radians;
        }
        self.recent_gain += (gain - self.recent_gain) * PHASE_GAIN;
    }

    /// Every code has one more B than Y, so the phase after a slot does not depend on the code.
    fn advance(&mut self, channel: &Channel, late: f64) {
        let spare_element = match self.polarity {
            Polarity::Upper => DEVIATION * self.bit() * self.shift.value,
            Polarity::Lower => -DEVIATION * self.bit() * self.shift.value,
        };
        let step = self.direction * self.length + late;
        let carrier = (self.centre_hz() - channel.mixer_hz()) / RATE;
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
