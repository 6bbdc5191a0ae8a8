//! Follows the timing, frequency and level of a signal from slot to slot, forwards or backwards.
//!
//! Each loop is a Kalman filter on the slope and the curvature of the slot's own log-likelihood.
//! So it is quick on a strong signal and slow on a weak one, and coasts through a fade.

use super::acquisition::Acquired;
use super::band::{Channel, RATE};
use super::coherence::CoherenceChoice;
use super::estimate::Estimate;
use super::gains::Gain;
use super::probe::{self, Probe};
use super::simd::{TINY, turn};
use super::slips::{self, Jump, Slips};
use super::slot::{Expected, Slot};
use super::timing::SlotClock;
use super::tones::Tones;
use super::words::{Coherence, Polarity};
use crate::code::DEVIATION_HZ;

/// The shift is followed this far from the standard: 200 Hz is the widest in use.
const MAX_SHIFT_ERROR: f64 = 0.25;

/// Standard deviations after acquisition, and after a slip.
const FIRST_HZ: f64 = 1.5;
const FIRST_SHIFT: f64 = 0.02;
const SLIP_HZ: f64 = 4.0;
/// How far each may wander in a slot.
const WANDER_HZ: f64 = 0.03;
const SHIFT_WANDER: f64 = 0.000_3;

/// The weight of a slot in the phase that the next is compared with.
const PHASE_GAIN: f32 = 0.3;
/// Hertz of correction for a radian of difference. With the above, the loop settles in a second.
const HZ_PER_RADIAN: f64 = 0.04;
/// The weight of a slot in the signal level, which fades, and in the noise level, which is steadier.
const SIGNAL_GAIN: f32 = 0.15;
const NOISE_GAIN: f32 = 0.03;
/// The least signal over noise that is assumed, lest a faded signal never be weighed again.
pub(super) const MIN_SNR: f32 = 0.05;

#[derive(Clone)]
pub(super) struct Tracker {
    polarity: Polarity,
    clock: SlotClock,
    at_repeat: bool,
    slips: Slips,
    centre_hz: Estimate,
    /// The transmitter's shift over the standard one.
    shift: Estimate,
    /// In cycles, at the start of the next slot.
    phase: f64,
    recent_gain: Gain,
    signal: f32,
    noise: f32,
    choice: CoherenceChoice,
}

impl Tracker {
    pub(super) fn new(acquired: &Acquired) -> Self {
        Self {
            polarity: acquired.polarity,
            clock: SlotClock::new(acquired.start, acquired.bit),
            at_repeat: false,
            slips: Slips::default(),
            centre_hz: Estimate::new(acquired.centre_hz, FIRST_HZ, WANDER_HZ),
            shift: Estimate::new(
                acquired.deviation_hz / DEVIATION_HZ,
                FIRST_SHIFT,
                SHIFT_WANDER,
            ),
            phase: 0.0,
            recent_gain: Gain::default(),
            signal: acquired.signal,
            noise: acquired.noise,
            choice: CoherenceChoice::new(acquired.coherence),
        }
    }

    /// A tracker that goes the other way, from the slot that this one measured last.
    pub(super) fn reversed(&self, channel: &Channel) -> Self {
        let mut reversed = self.clone();
        reversed.clock.reverse();
        reversed.advance(channel, 0.0);
        reversed
    }

    /// Goes back to measure the last `slots` again.
    pub(super) fn rewind(&mut self, channel: &Channel, slots: usize) {
        self.clock.reverse();
        (0..slots).for_each(|_| self.advance(channel, 0.0));
        self.clock.reverse();
        self.slips.ignore(slots);
    }

    pub(super) fn start(&self) -> f64 {
        self.clock.start
    }

    /// The start of the next DX slot.
    pub(super) fn next_first_copy(&self) -> f64 {
        self.clock.start + f64::from(self.at_repeat) * self.clock.length
    }

    pub(super) fn slot_length(&self) -> f64 {
        self.clock.length
    }

    pub(super) fn centre_hz(&self) -> f64 {
        self.centre_hz.value
    }

    /// The signal's power in one correlator.
    pub(super) fn signal(&self) -> f32 {
        self.signal
    }

    pub(super) fn deviation_hz(&self) -> f64 {
        DEVIATION_HZ * self.shift.value
    }

    /// Measures the next slot, if `channel` holds it.
    ///
    /// If that shows a slip, it also tells how many slots before it were measured wrongly too.
    pub(super) fn next(&mut self, channel: &Channel) -> Option<(Slot, Option<usize>)> {
        let (start, bit, polarity) = (self.start(), self.clock.bit(), self.polarity);
        let (from, to) = (
            start - slips::REACH - 1.0,
            start + self.clock.length + slips::REACH,
        );
        if from < channel.start() || to + 2.0 > channel.end() {
            return None;
        }
        let tones = Tones::new(
            channel,
            self.centre_hz(),
            self.deviation_hz(),
            start,
            from,
            to,
        );
        let expected = Expected {
            start,
            centre_hz: self.centre_hz(),
            is_repeat: self.at_repeat,
            cycles: self.cycles(),
            signal: self.signal,
            noise: self.noise,
            coherence: self.choice.best(self.signal / self.noise),
        };
        let slot = Slot::new(
            probe::slot_bits(&tones, start, bit, turn(-self.phase), polarity),
            &expected,
        );
        let probe = Probe {
            slot: &slot,
            tones: &tones,
            polarity,
            bit,
            cycles: expected.cycles,
            snr: self.signal / slot.assumed_noise,
        };

        let [timing, tuning, widening] = probe.slopes();
        let mut late = self.clock.steer(&timing);
        let slip = (self.slips)
            .weigh(|jump, is_suspected| probe.if_jumped(jump, is_suspected, expected.coherence));
        if let Some((jump, _)) = slip {
            late += self.jump(jump);
        }
        self.centre_hz.steer(&tuning);
        self.shift.steer(&widening);
        self.shift.value = (self.shift.value).clamp(1.0 - MAX_SHIFT_ERROR, 1.0 + MAX_SHIFT_ERROR);
        if expected.coherence != Coherence::Runs {
            self.steer_by_phase(slot.gain, probe.trust());
        }
        self.recent_gain = self.recent_gain.scaled(1.0 - PHASE_GAIN);
        self.recent_gain.add(&slot.gain, PHASE_GAIN);
        self.choice.update(slot.likelihoods);
        self.signal += SIGNAL_GAIN * (slot.levels.signal - self.signal);
        self.signal = self.signal.max(MIN_SNR * self.noise);
        self.noise += NOISE_GAIN * (slot.levels.noise + TINY - self.noise);
        self.advance(channel, late);
        Some((slot, slip.map(|(_, slots)| slots - 1)))
    }

    /// Cycles that B gains on the carrier in an element.
    fn cycles(&self) -> f64 {
        self.deviation_hz() * self.clock.bit() / RATE
    }

    /// Follows a jump, and returns how much later it has made the signal.
    fn jump(&mut self, jump: Jump) -> f64 {
        self.clock.note_slip();
        match jump {
            Jump::Samples(late) => late,
            Jump::Elements(count) => count * self.clock.bit(),
            Jump::Hertz(hz) => {
                self.centre_hz = Estimate::new(self.centre_hz() + hz, SLIP_HZ, WANDER_HZ);
                0.0
            }
        }
    }

    /// The phase from slot to slot is a finer measure of frequency, but repeats every 14 Hz.
    fn steer_by_phase(&mut self, gain: Gain, trust: f64) {
        let recent = self.recent_gain;
        let power = 0.5 * (gain.dot(&gain) + recent.dot(&recent)).re + TINY;
        let radians = self.polarity.sign() * f64::from(gain.dot(&recent).im / power);
        self.centre_hz.value += self.clock.direction * trust * HZ_PER_RADIAN * radians;
    }

    /// Every code has one more B than Y, so the phase after a slot does not depend on the code.
    fn advance(&mut self, channel: &Channel, late: f64) {
        let spare_element = self.clock.direction * self.polarity.sign() * self.cycles();
        let step = self.clock.direction * self.clock.length + late;
        let carrier = (self.centre_hz() - channel.mixer_hz()) / RATE;
        self.phase = (self.phase + carrier * step + spare_element).fract();
        self.clock.start += step;
        self.at_repeat ^= true;
    }
}
