//! Finds the element clock and the exact centre of a candidate signal, knowing nothing of its code.
//!
//! The best match with any short run of elements is better where the run starts on an element's
//! edge. So that match, taken at every sample, has a line at the baud rate.

use super::band::BIT_SAMPLES;
use super::matcher::{HALF_SPAN, Planes};
use super::simd::{self, Complex, turn};
use super::tones::{self, Bit};
use super::words::Coherence;
use crate::code::{BAUD, DEVIATION_HZ};

/// The grid of centres. Six elements lose 0.3 dB at half a step.
const STEP_HZ: f64 = 5.0;
/// Steps either side of the centre that the spectrum gave.
const STEPS: i32 = 3;
/// The grid of deviations, the standard one first: shifts of 150 to 200 Hz are in use.
const DEVIATIONS_HZ: [f64; 6] = [DEVIATION_HZ, 75.0, 80.0, 90.0, 95.0, 100.0];
/// Another deviation is tried too if it matches this much better than the standard one.
const OTHER_DEVIATION_LEAD: f32 = 1.02;
/// The grids are searched at one sample in this many. No element's edge is then far from one.
const COARSE: usize = 4;
/// With less than this share of the other's power, a tone's frequency cannot be measured.
const FADED_SHARE: f32 = 0.04;
/// Tones that differ in power by this much have faded apart. The code alone makes it 4/3.
const UNEQUAL_RATIO: f32 = 1.6;
/// The furthest that the sender's clock and the sound card's may differ.
const MAX_CLOCK_ERROR: f64 = 0.012;
/// Most clocks are this good, and one further off must match better to be believed.
const USUAL_CLOCK_ERROR: f64 = 0.000_3;
const UNUSUAL_CLOCK_HANDICAP: f32 = 0.85;
/// Elements over which the line is summed before rates are tried: at the worst error it turns 70°.
const GROUP_BITS: usize = 8;
/// Phases of the clock that are tried.
const PHASES: usize = 32;

/// Where the elements of a stretch lie.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Timing {
    /// Samples from the start of the stretch to an element's edge.
    pub(super) edge: f64,
    /// Samples in an element.
    pub(super) bit: f64,
}

/// The element clock of a stretch of signal.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    /// The timing that matches best, and the best at a usual rate.
    pub(super) timing: Timing,
    pub(super) usual_timing: Timing,
    /// How far the signal lies above the centre that the stretch was correlated for.
    pub(super) offset_hz: f64,
    pub(super) deviation_hz: f64,
    /// What it was found by.
    pub(super) coherence: Coherence,
}

/// The clocks worth trying for `bits`, which hold an element starting at every sample.
pub(super) fn find(bits: &[Bit]) -> Vec<Clock> {
    let coarse = Planes::new(bits, COARSE);
    let [standard, others @ ..] = DEVIATIONS_HZ.map(|hz| (best_centre(&coarse, hz), hz));
    let other = (others.into_iter())
        .max_by(|a, b| a.0.1.total_cmp(&b.0.1))
        .filter(|other| other.0.1 > OTHER_DEVIATION_LEAD * standard.0.1);
    let planes = Planes::new(bits, 1);
    let by_words = |((offset_hz, _), deviation_hz)| by_words(&planes, offset_hz, deviation_hz);
    let by_words = [standard].into_iter().chain(other).map(by_words);
    let by_runs = by_runs(bits);
    let [low, high] = [0, 1].map(|tone| bits.iter().map(|bit| bit[tone].norm_sqr()).sum::<f32>());
    let by_tones = (low.max(high) > UNEQUAL_RATIO * low.min(high)).then_some(Clock {
        coherence: Coherence::Tones,
        ..by_runs
    });
    by_words.chain([by_runs]).chain(by_tones).collect()
}

/// The clock of a signal that has the standard shift and keeps its phase.
pub(super) fn find_standard(bits: &[Bit]) -> Clock {
    let (offset_hz, _) = best_centre(&Planes::new(bits, COARSE), DEVIATION_HZ);
    by_words(&Planes::new(bits, 1), offset_hz, DEVIATION_HZ)
}

fn by_words(planes: &Planes, offset_hz: f64, deviation_hz: f64) -> Clock {
    let [timing, usual_timing] = line(&planes.matches(offset_hz, deviation_hz), HALF_SPAN);
    Clock {
        timing,
        usual_timing,
        offset_hz,
        deviation_hz,
        coherence: Coherence::Words,
    }
}

/// The clock by the contrast between the tones in single elements, and each tone's frequency by its runs.
fn by_runs(bits: &[Bit]) -> Clock {
    let contrast = |bit: &Bit| (bit[0].norm_sqr().sqrt() - bit[1].norm_sqr().sqrt()).powi(2);
    let [timing, usual_timing] = line(&bits.iter().map(contrast).collect::<Vec<_>>(), 0);
    let Timing { edge, bit } = timing;
    let unwinding = tones::unwinding(DEVIATION_HZ / BAUD);
    let mut gained = [Complex::ZERO; 2];
    let starts = (0u32..).map(|count| (edge + f64::from(count) * bit).round() as usize);
    for (now, next) in starts.map_while(|at| bits.get(at).zip(bits.get(at + BIT_SAMPLES))) {
        let [tone, next_tone] =
            [now, next].map(|bit| usize::from(bit[1].norm_sqr() > bit[0].norm_sqr()));
        if tone == next_tone {
            gained[tone] += next[tone] * unwinding[tone] * now[tone].conj();
        }
    }
    let [low_hz, high_hz] =
        gained.map(|gained| f64::from(gained.arg()) / std::f64::consts::TAU * BAUD);
    // A tone that has faded is taken to lie the standard shift from the other.
    let [low, high] = gained.map(|gained| gained.norm());
    let low_hz = if low < FADED_SHARE * high {
        high_hz
    } else {
        low_hz
    };
    let high_hz = if high < FADED_SHARE * low {
        low_hz
    } else {
        high_hz
    };
    Clock {
        timing,
        usual_timing,
        offset_hz: low_hz.midpoint(high_hz),
        deviation_hz: DEVIATION_HZ + (high_hz - low_hz) / 2.0,
        coherence: Coherence::Runs,
    }
}

/// The offset at which runs of elements match best, and how well they do.
fn best_centre(planes: &Planes, deviation_hz: f64) -> (f64, f32) {
    let totals: Vec<f32> = (-STEPS..=STEPS)
        .map(|step| simd::sum(&planes.matches(f64::from(step) * STEP_HZ, deviation_hz)))
        .collect();
    let best = (1..totals.len() - 1)
        .max_by(|&a, &b| totals[a].total_cmp(&totals[b]))
        .unwrap_or_default();
    let (below, at, above) = (totals[best - 1], totals[best], totals[best + 1]);
    let between = 0.5 * (above - below) / (2.0 * at - above - below).max(simd::TINY);
    let steps = best as f64 - f64::from(STEPS) + f64::from(between.clamp(-1.0, 1.0));
    (steps * STEP_HZ, at)
}

/// The timing of the strongest line near the baud rate, and of the strongest at a usual rate.
///
/// The peaks are sharp, so the second harmonic counts with the first.
/// A match is centred `lag` elements after its place, which tells at a wrong rate.
fn line(matches: &[f32], lag: usize) -> [Timing; 2] {
    const GROUP: usize = GROUP_BITS * BIT_SAMPLES;
    let harmonics = |cycles: f64| [turn(cycles), turn(2.0 * cycles)];
    let waves: [_; BIT_SAMPLES] =
        std::array::from_fn(|at| harmonics(-(at as f64) / BIT_SAMPLES as f64));
    let groups: Vec<[Complex; 2]> = (matches.chunks_exact(GROUP))
        .map(|group| {
            let terms = group.iter().zip(waves.iter().cycle());
            [0, 1].map(|h| terms.clone().map(|(power, wave)| wave[h] * power).sum())
        })
        .collect();
    let phases: [_; PHASES] = std::array::from_fn(|at| harmonics(at as f64 / PHASES as f64));

    // A step slides the far end of the stretch by half a sample.
    let step = 0.5 / matches.len().max(1) as f64;
    let steps = (MAX_CLOCK_ERROR / step) as i32;
    let (mut usual, mut unusual) = ((f32::MIN, 0.0, 0.0), (f32::MIN, 0.0, 0.0));
    for fast in (-steps..=steps).map(|count| f64::from(count) * step) {
        let slide = harmonics(-fast * GROUP_BITS as f64);
        let lines = [0, 1].map(|h| {
            let later = |sum: Complex, group: &[Complex; 2]| sum * slide[h] + group[h];
            groups.iter().rev().fold(Complex::ZERO, later)
        });
        let best = if fast.abs() > USUAL_CLOCK_ERROR {
            &mut unusual
        } else {
            &mut usual
        };
        for (at, phase) in phases.iter().enumerate() {
            let height = (lines[0] * phase[0] + lines[1] * phase[1]).re;
            if height > best.0 {
                *best = (height, fast, at as f64 / PHASES as f64);
            }
        }
    }
    let best = if UNUSUAL_CLOCK_HANDICAP * unusual.0 > usual.0 {
        unusual
    } else {
        usual
    };
    [best, usual].map(|(_, fast, phase)| {
        let bit = BIT_SAMPLES as f64 / (1.0 + fast);
        // The phase is that in the middle of the first group.
        let peak = (phase + GROUP_BITS as f64 / 2.0) * bit + 0.5 * GROUP as f64 * fast;
        let edge = (peak - lag as f64 * (bit - BIT_SAMPLES as f64)).rem_euclid(bit);
        Timing { edge, bit }
    })
}
