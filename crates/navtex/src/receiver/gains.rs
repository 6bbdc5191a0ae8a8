//! The amplitude and phase with which the path delivers each tone.
//!
//! Two sky waves arrive at different times, so they add for one tone and cancel for the other.
//! The two gains are kept as their mean and their difference, whose errors are independent.

use super::simd::{self, Complex};
use super::words::{self, Correlations, PerCode};
use crate::code::CODES;

/// Elements of Y and of B in every code.
const Y: f32 = 3.0;
const B: f32 = 4.0;
/// A slot measures the mean and the difference as well as this many elements would.
const ELEMENTS: [f32; 2] = [Y + B, Y * B / (Y + B)];

/// The mean gain of a code's elements, and the gain of B less that of Y.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Gain([Complex; 2]);

impl Gain {
    /// From the correlations of a code's elements of Y and of B.
    pub(super) fn new([y, b]: [Complex; 2]) -> Self {
        Self([(y + b) / (Y + B), b / B - y / Y])
    }

    pub(super) fn add(&mut self, other: &Self, weight: f32) {
        self.0 = [0, 1].map(|part| self.0[part] + other.0[part] * weight);
    }

    pub(super) fn scaled(self, by: f32) -> Self {
        Self(self.0.map(|part| part * by))
    }

    /// The product with the conjugate of `other`, for the mean element.
    pub(super) fn dot(&self, other: &Self) -> Complex {
        self.0[0] * other.0[0].conj() + self.0[1] * other.0[1].conj() * (ELEMENTS[1] / ELEMENTS[0])
    }
}

/// What is expected of a slot's gain: a Gaussian, with variances in units of the noise.
#[derive(Clone, Copy)]
pub(super) struct Prior {
    mean: Gain,
    variances: [f32; 2],
}

impl Prior {
    /// From the `mean` of that many `slots`, since when each tone has changed by a power of `change`.
    pub(super) fn measured(mean: Gain, slots: f32, change: f32) -> Self {
        let variances = [0, 1].map(|part| (slots * ELEMENTS[part]).recip() + change);
        Self { mean, variances }
    }

    /// For a signal of which only the power is known.
    pub(super) fn unknown(snr: f32) -> Self {
        Self {
            mean: Gain::default(),
            variances: [snr, snr],
        }
    }

    /// The same for a path that treats both tones alike.
    pub(super) fn with_tones_alike(mut self) -> Self {
        (self.mean.0[1], self.variances[1]) = (Complex::ZERO, 0.0);
        self
    }
}

/// The gain that a slot shows if it holds each code, as rows of real and imaginary parts.
pub(super) struct Gains([[PerCode; 2]; 2]);

impl Gains {
    /// From the correlations of the elements of Y and of B, which were divided by `amplitude`.
    pub(super) fn new([y, b]: &[Correlations; 2], amplitude: f32) -> Self {
        let rows =
            [(&y.re, &b.re), (&y.im, &b.im)].map(|(y, b)| (words::codes(y), words::codes(b)));
        Self([[1.0 / (Y + B); 2], [-1.0 / Y, 1.0 / B]].map(|weights| {
            let [of_y, of_b] = weights.map(|weight| weight * amplitude);
            (rows.each_ref()).map(|(y, b)| std::array::from_fn(|at| of_y * y[at] + of_b * b[at]))
        }))
    }

    /// The best estimate, given the probability of each code.
    pub(super) fn expected(&self, codes: &PerCode) -> Gain {
        Gain(
            (self.0.each_ref())
                .map(|[re, im]| Complex::new(simd::dot(re, codes), simd::dot(im, codes))),
        )
    }

    /// The energy that each code explains, in units of `noise`, and what the prior's width costs.
    pub(super) fn explained(&self, prior: &Prior, noise: f32) -> (PerCode, PerCode) {
        let (mut explained, mut spreads) = ([0.0; CODES], 1.0);
        for (part, [re, im]) in self.0.iter().enumerate() {
            let (mean, weight) = (prior.mean.0[part], ELEMENTS[part] / noise);
            let spread = 1.0 + ELEMENTS[part] * prior.variances[part];
            let kept = spread.recip();
            spreads *= spread;
            for at in 0..CODES {
                let heard = re[at].powi(2) + im[at].powi(2);
                let missed = (re[at] - mean.re).powi(2) + (im[at] - mean.im).powi(2);
                explained[at] += weight * (heard - missed * kept);
            }
        }
        (explained, [spreads.ln(); CODES])
    }
}
