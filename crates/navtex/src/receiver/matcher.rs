//! The best match with any run of six elements, at every place in a stretch of signal.

use super::band::{BIT_SAMPLES, RATE};
use super::simd::{self, Complex, turn};
use super::tones::{self, Bit};
use crate::code::BAUD;

/// Elements matched at once are twice this. More would need a finer grid of frequencies.
pub(super) const HALF_SPAN: usize = 3;
/// Places that are matched side by side.
const BATCH: usize = 16;

/// The real and imaginary parts of each tone's correlations, each in a row of its own.
pub(super) struct Planes {
    rows: [[Vec<f32>; 2]; 2],
    /// Places in a row for each element.
    bit: usize,
}

/// The real and imaginary parts of a batch.
type Batch = [[f32; BATCH]; 2];

impl Planes {
    /// Takes one sample in `stride`.
    pub(super) fn new(bits: &[Bit], stride: usize) -> Self {
        let rows = [0, 1].map(|tone| {
            let values = bits.iter().step_by(stride).map(|bit| bit[tone]);
            [
                values.clone().map(|z| z.re).collect(),
                values.map(|z| z.im).collect(),
            ]
        });
        Self {
            rows,
            bit: BIT_SAMPLES / stride,
        }
    }

    /// At each sample, the power of the run of elements from there that matches best.
    pub(super) fn matches(&self, offset_hz: f64, deviation_hz: f64) -> Vec<f32> {
        let drift = turn(-offset_hz * BIT_SAMPLES as f64 / RATE);
        let unwinding = tones::unwinding(deviation_hz / BAUD).map(|tone| tone * drift);
        let places = self.rows[0][0]
            .len()
            .saturating_sub(2 * HALF_SPAN * self.bit);
        let mut matches = Vec::with_capacity(places);
        for first in (0..places / BATCH).map(|batch| batch * BATCH) {
            let (heads, tails) = self.halves(first, &unwinding);
            let mut best = [0.0; BATCH];
            for [head_re, head_im] in &heads {
                for [tail_re, tail_im] in &tails {
                    for at in 0..BATCH {
                        let (re, im) = (head_re[at] + tail_re[at], head_im[at] + tail_im[at]);
                        best[at] = simd::greater(best[at], re * re + im * im);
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
            let early = first + done * self.bit;
            let late = first + (2 * HALF_SPAN - 1 - done) * self.bit;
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
        for (part, plane) in batch.iter_mut().zip(&self.rows[tone]) {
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
