//! A Kalman filter for when the next slot starts and how long it is, in samples.

use super::band::BIT_SAMPLES;
use super::estimate::{Pull, Slope};
use crate::code::SLOT_BITS;

/// Standard deviations after acquisition: of the start, and of the length.
const FIRST_START: f64 = 0.4;
const FIRST_LENGTH: f64 = 0.02;
/// The share of a clock's error at acquisition that may be false: two paths may have taken turns.
const CLOCK_DOUBT: f64 = 0.3;
/// The standard deviation of the start after a slip.
const SLIP_START: f64 = 1.0;
/// How far the start may wander in a slot while it is being pulled to one side.
const PULLED_START: f64 = 0.1;
/// How far each may wander in a slot.
const START_WANDER: f64 = 0.015;
const LENGTH_WANDER: f64 = 0.000_15;

#[derive(Clone)]
pub(super) struct SlotClock {
    pub(super) start: f64,
    pub(super) length: f64,
    /// 1 forwards, -1 backwards.
    pub(super) direction: f64,
    /// Of the start with itself and with the step to the next slot, and of that step with itself.
    covariance: [f64; 3],
    pull: Pull,
}

impl SlotClock {
    /// For elements of `bit` samples.
    pub(super) fn new(start: f64, bit: f64) -> Self {
        let error = (bit - BIT_SAMPLES as f64).abs() * SLOT_BITS as f64;
        Self {
            start,
            length: bit * SLOT_BITS as f64,
            direction: 1.0,
            covariance: [
                FIRST_START.powi(2),
                0.0,
                (FIRST_LENGTH + CLOCK_DOUBT * error).powi(2),
            ],
            pull: Pull::default(),
        }
    }

    /// The length of an element.
    pub(super) fn bit(&self) -> f64 {
        self.length / SLOT_BITS as f64
    }

    pub(super) fn reverse(&mut self) {
        self.direction = -self.direction;
        self.covariance[1] = -self.covariance[1];
    }

    pub(super) fn note_slip(&mut self) {
        self.covariance[0] += SLIP_START.powi(2);
    }

    /// Corrects the length of a slot, and returns how late this one was.
    pub(super) fn steer(&mut self, slope: &Slope) -> f64 {
        if self.pull.is_lasting(slope) {
            self.covariance[0] += PULLED_START.powi(2);
        }
        let [start, both, length] = self.covariance;
        let shrink = 1.0 / (1.0 + start * slope.curvature);
        let late = (start * shrink * slope.rise).clamp(-slope.probe, slope.probe);
        self.length += self.direction * late * both / start;
        let length = length - both * both * slope.curvature * shrink;
        let (start, both) = (start * shrink, both * shrink);
        self.covariance = [
            start + 2.0 * both + length + START_WANDER.powi(2),
            both + length,
            length + LENGTH_WANDER.powi(2),
        ];
        late
    }
}
