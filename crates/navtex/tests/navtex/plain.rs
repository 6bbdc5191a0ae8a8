//! A plain non-coherent decoder, as a yardstick. It is told the tuning, the clock and the framing.
//!
//! Each element goes to the stronger tone, and the first copy that is a valid code is taken.

use std::f64::consts::TAU;

use fastrand::Rng;
use rustfft::num_complex::Complex64;

use crate::air::{self, Air, MARGIN_SECONDS};
use crate::traffic::{Score, hear, warning};

/// Elements of phasing before the text, and of line ends and sign-off after it.
const LEAD_IN: usize = 72 * 14;
const SIGN_OFF: usize = 20 * 14;

/// One warning over one random path, and the share of errors that each decoder made.
#[derive(Debug)]
pub(crate) struct Trial {
    pub(crate) ours: f64,
    pub(crate) plain: f64,
    #[expect(dead_code, reason = "it is only printed")]
    air: Air,
}

impl Trial {
    /// A seed gives the same path, fades and text at any level.
    pub(crate) fn new(path: impl Fn(f64, &mut Rng) -> Air, seed: u64, snr_db: f64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (air, sent) = (path(snr_db, random), warning(random));
        let elements = air::elements(&[&sent]);
        let audio = air.disturb(air.signal(&elements, random), random);
        let heard = hear(&audio, air.rate, Some(1_700.0)).characters;
        Self {
            ours: Score::of(&sent, &heard).error_rate(),
            plain: error_rate(&air, &elements, &audio),
            air,
        }
    }
}

/// The share of the text's codes that it gets wrong in `audio`, at the best of 16 timings.
fn error_rate(air: &Air, elements: &[bool], audio: &[f32]) -> f64 {
    let sums = [-1.0, 1.0].map(|side| {
        let hz = air.centre_hz + side * air.deviation_hz;
        let step = Complex64::cis(-TAU * hz / f64::from(air.rate));
        let (mut phasor, mut sum) = (Complex64::ONE, Complex64::ZERO);
        let running = audio.iter().map(|&sample| {
            phasor *= step;
            sum += phasor * f64::from(sample);
            sum
        });
        running.collect::<Vec<_>>()
    });
    let firsts = (LEAD_IN..elements.len() - SIGN_OFF).step_by(14);
    let errors = |late_ms: u32| {
        let edge = |at: usize| {
            air.samples(MARGIN_SECONDS + f64::from(late_ms) / 1e3 + at as f64 / air.baud)
        };
        let power =
            |tone: usize, at: usize| (sums[tone][edge(at + 1)] - sums[tone][edge(at)]).norm_sqr();
        let copy = |first: usize| -> [bool; 7] {
            std::array::from_fn(|at| power(1, first + at) > power(0, first + at))
        };
        let is_valid = |copy: &[bool; 7]| copy.iter().filter(|&&is_b| is_b).count() == 4;
        let is_wrong = |&first: &usize| {
            let taken = [copy(first), copy(first + 35)].into_iter().find(is_valid);
            taken.is_none_or(|code| code != elements[first..first + 7])
        };
        firsts.clone().filter(is_wrong).count()
    };
    (0..16).map(errors).min().unwrap_or_default() as f64 / firsts.len() as f64
}
