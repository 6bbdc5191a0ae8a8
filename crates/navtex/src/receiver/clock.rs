//! Finds the element clock and the exact centre of a candidate signal, knowing nothing of its code.
//!
//! The best match with any short run of elements is better where the run starts on an element's
//! edge. So that match, taken at every sample, has a line at the baud rate.

use super::band::{BIT_SAMPLES, RATE};
use super::lanes::{self, Complex, turn};
use super::tones::{self, Bit};
use super::words::Coherence;

/// Elements matched at once are twice this. More would need a finer grid of frequencies.
const HALF_SPAN: usize = 3;
/// Places that are matched side by side.
const BATCH: usize = 16;
/// The grid of centres. Six elements lose 0.3 dB at half a step.
const STEP_HZ: f64 = 5.0;
/// Steps either side of the centre that the spectrum gave.
const STEPS: i32 = 3;
/// The furthest that the sender's clock and the sound card's may differ.
const MAX_CLOCK_ERROR: f64 = 0.012;
/// Most clocks are this good, and one further off must match better to be believed.
const USUAL_CLOCK_ERROR: f64 = 0.000_3;
const UNUSUAL_CLOCK_HANDICAP: f32 = 0.85;
/// Elements over which the line is summed before rates are tried: at the worst error it turns 70°.
const GROUP_BITS: usize = 8;
/// Phases of the clock that are tried.
const PHASES: usize = 32;

/// The element clock of a stretch of signal.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    /// Samples from the start of the stretch to an element's edge.
    pub(super) edge: f64,
    /// Samples in an element.
    pub(super) bit: f64,
    /// How far the signal lies above the centre that the stretch was correlated for.
    pub(super) offset_hz: f64,
}

/// Finds the clock in `bits`, which hold an element starting at every sample.
pub(super) fn find(bits: &[Bit], coherence: Coherence) -> Clock {
    let (offset_hz, matches) = match coherence {
        Coherence::Words => best_centre(&Planes::new(bits)),
        Coherence::Runs => {
            let stronger = |bit: &Bit| bit[0].norm_sqr().max(bit[1].norm_sqr());
            (run_offset_hz(bits), bits.iter().map(stronger).collect())
        }
    };
    let (edge, bit) = line(&matches);
    // A match of several elements is centred that much later, which tells at a wrong rate.
    let lag = match coherence {
        Coherence::Words => HALF_SPAN as f64 * (bit - BIT_SAMPLES as f64),
        Coherence::Runs => 0.0,
    };
    Clock {
        edge: (edge - lag).rem_euclid(bit),
        bit,
        offset_hz,
    }
}

/// The offset by the phase that each tone gains from one element to the next.
fn run_offset_hz(bits: &[Bit]) -> f64 {
    let unwinding = tones::unwinding(BIT_SAMPLES as f64);
    let gained: Complex = (bits.iter().zip(bits.iter().skip(BIT_SAMPLES)))
        .flat_map(|(now, next)| [0, 1].map(|tone| next[tone] * unwinding[tone] * now[tone].conj()))
        .sum();
    f64::from(gained.arg()) / std::f64::consts::TAU * RATE / BIT_SAMPLES as f64
}

/// The offset at which runs of elements match best, and the match at every sample there.
fn best_centre(planes: &Planes) -> (f64, Vec<f32>) {
    let mut tried: Vec<Vec<f32>> = (-STEPS..=STEPS)
        .map(|step| planes.matches(f64::from(step) * STEP_HZ))
        .collect();
    let totals: Vec<f32> = tried.iter().map(|matches| lanes::sum(matches)).collect();
    let best = (1..totals.len() - 1)
        .max_by(|&a, &b| totals[a].total_cmp(&totals[b]))
        .unwrap_or_default();
    let (below, at, above) = (totals[best - 1], totals[best], totals[best + 1]);
    let between = 0.5 * (above - below) / (2.0 * at - above - below).max(lanes::TINY);
    let steps = best as f64 - f64::from(STEPS) + f64::from(between.clamp(-1.0, 1.0));
    (steps * STEP_HZ, tried.swap_remove(best))
}

/// The real and imaginary parts of each tone's correlations, each in a row of its own.
struct Planes([[Vec<f32>; 2]; 2]);

/// The real and imaginary parts of a batch.
type Batch = [[f32; BATCH]; 2];

impl Planes {
    fn new(bits: &[Bit]) -> Self {
        Self([0, 1].map(|tone| {
            let values = bits.iter().map(|bit| bit[tone]);
            [
                values.clone().map(|z| z.re).collect(),
                values.map(|z| z.im).collect(),
            ]
        }))
    }

    /// At each sample, the power of the run of elements from there that matches best.
    fn matches(&self, offset_hz: f64) -> Vec<f32> {
        let drift = turn(-offset_hz * BIT_SAMPLES as f64 / RATE);
        let unwinding = tones::unwinding(BIT_SAMPLES as f64).map(|tone| tone * drift);
        let places = self.0[0][0]
            .len()
            .saturating_sub(2 * HALF_SPAN * BIT_SAMPLES);
        let mut matches = Vec::with_capacity(places);
        for first in (0..places / BATCH).map(|batch| batch * BATCH) {
            let (heads, tails) = self.halves(first, &unwinding);
            let mut best = [0.0; BATCH];
            for [head_re, head_im] in &heads {
                for [tail_re, tail_im] in &tails {
                    for at in 0..BATCH {
                        let (re, im) = (head_re[at] + tail_re[at], head_im[at] + tail_im[at]);
                        best[at] = lanes::greater(best[at], re * re + im * im);
                    }
                }
            }
            matches.extend(best);
        }
        matches
    }

    /// Every first half and every second half of a run, all in the phase of the point where they meet.
    fn halves(&self, first: usize, unwinding: &Bit) -> ([Batch; 8], [Batch; 8]) {
        let mut heads = [[[0.0; BATCH]; 2]; 1 << HALF_SPAN];
        let mut tails = heads;
        for done in 0..HALF_SPAN {
            let early = first + done * BIT_SAMPLES;
            let late = first + (2 * HALF_SPAN - 1 - done) * BIT_SAMPLES;
            for (tone, known) in (0..1 << done).flat_map(|known| [(1, known), (0, known)]) {
                let longer = known + (tone << done);
                let head = add(&heads[known], &self.batch(tone, early));
                heads[longer] = rotate(&head, unwinding[tone].conj());
                let tail = rotate(&tails[known], unwinding[tone]);
                tails[longer] = add(&tail, &self.batch(tone, late));
            }
        }
        (heads, tails)
    }

    #[inline(always)]
    fn batch(&self, tone: usize, first: usize) -> Batch {
        let mut batch = [[0.0; BATCH]; 2];
        for (part, plane) in batch.iter_mut().zip(&self.0[tone]) {
            part.copy_from_slice(&plane[first..first + BATCH]);
        }
        batch
    }
}

#[inline(always)]
fn add(a: &Batch, b: &Batch) -> Batch {
    let mut sum = *a;
    for (sum, b) in sum.as_flattened_mut().iter_mut().zip(b.as_flattened()) {
        *sum += b;
    }
    sum
}

#[inline(always)]
fn rotate([re, im]: &Batch, by: Complex) -> Batch {
    let mut turned = [[0.0; BATCH]; 2];
    for at in 0..BATCH {
        turned[0][at] = re[at] * by.re - im[at] * by.im;
        turned[1][at] = re[at] * by.im + im[at] * by.re;
    }
    turned
}

/// The place of a peak and the period, in samples, of the strongest line near the baud rate.
///
/// The peaks are sharp, so the second harmonic counts with the first.
fn line(matches: &[f32]) -> (f64, f64) {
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
    let mut best = (f32::MIN, 0.0, 0.0);
    for fast in (-steps..=steps).map(|count| f64::from(count) * step) {
        let slide = harmonics(-fast * GROUP_BITS as f64);
        let lines = [0, 1].map(|h| {
            let later = |sum: Complex, group: &[Complex; 2]| sum * slide[h] + group[h];
            groups.iter().rev().fold(Complex::ZERO, later)
        });
        let trust = if fast.abs() > USUAL_CLOCK_ERROR {
            UNUSUAL_CLOCK_HANDICAP
        } else {
            1.0
        };
        for (at, phase) in phases.iter().enumerate() {
            let height = trust * (lines[0] * phase[0] + lines[1] * phase[1]).re;
            if height > best.0 {
                best = (height, fast, at as f64 / PHASES as f64);
            }
        }
    }
    let (_, fast, phase) = best;
    let bit = BIT_SAMPLES as f64 / (1.0 + fast);
    // The phase is that in the middle of the first group.
    (
        (phase + GROUP_BITS as f64 / 2.0) * bit + 0.5 * GROUP as f64 * fast,
        bit,
    )
}
