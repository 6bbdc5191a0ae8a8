//! Models of fading so fast that the gain changes within a slot.
//!
//! The gains of a code's seven elements are Gaussian, and less alike the further apart they are.
//! The log-likelihood is then a weighted sum of the products of every two elements.

use std::f64::consts::PI;
use std::sync::OnceLock;

use super::simd::Complex;
use super::tones::Bit;
use super::words::{PerCode, SlotBits};
use crate::code::{self, BAUD, CODES, SLOT_BITS};

pub(super) struct FastPath {
    /// Twice the root-mean-square Doppler shift.
    spread_hz: f64,
    /// The correlation between the gains of the two tones.
    tones_alike: f64,
}

#[rustfmt::skip]
pub(super) const PATHS: [FastPath; 4] = [
    FastPath { spread_hz: 4.0, tones_alike: 0.95 },
    FastPath { spread_hz: 4.0, tones_alike: 0.0 },
    FastPath { spread_hz: 11.0, tones_alike: 0.95 },
    FastPath { spread_hz: 11.0, tones_alike: 0.0 },
];

/// Weights are worked out for an element's signal over noise of 1/2, 1, 2 and so on up to 64.
const LEVELS: usize = 8;
/// Each element with itself and with each earlier one.
const PRODUCTS: usize = SLOT_BITS * (SLOT_BITS + 1) / 2;

fn element_pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..SLOT_BITS).flat_map(|later| (0..=later).map(move |earlier| (later, earlier)))
}

/// For each code, the real products of its elements, once its own changes of phase are taken out.
pub(super) struct Products([PerCode; PRODUCTS]);

impl Products {
    pub(super) fn new(bits: &SlotBits, unwinding: &Bit) -> Self {
        let (mut re, mut im) = ([[0.0; CODES]; SLOT_BITS], [[0.0; CODES]; SLOT_BITS]);
        for code in 0..CODES {
            let mut phasor = Complex::ONE;
            for (at, bit) in bits.iter().enumerate() {
                let tone = code::element(code, at);
                Complex {
                    re: re[at][code],
                    im: im[at][code],
                } = bit[tone] * phasor;
                phasor *= unwinding[tone];
            }
        }
        let mut products = [[0.0; CODES]; PRODUCTS];
        for (row, (a, b)) in products.iter_mut().zip(element_pairs()) {
            *row =
                std::array::from_fn(|code| re[a][code] * re[b][code] + im[a][code] * im[b][code]);
        }
        Self(products)
    }

    /// The energy that each code explains on that one of [`PATHS`], and what its freedom costs.
    pub(super) fn explained(&self, path: usize, snr: f32) -> (PerCode, PerCode) {
        static WEIGHTS: [[OnceLock<Box<Weights>>; LEVELS]; PATHS.len()] =
            [const { [const { OnceLock::new() }; LEVELS] }; PATHS.len()];
        let level = ((snr.log2() + 1.5) as usize).min(LEVELS - 1);
        let weights = WEIGHTS[path][level]
            .get_or_init(|| Box::new(Weights::new(&PATHS[path], f64::from(1 << level) / 2.0)));
        let mut explained = [0.0; CODES];
        for (products, weights) in self.0.iter().zip(&weights.products) {
            for code in 0..CODES {
                explained[code] += products[code] * weights[code];
            }
        }
        (explained, weights.cost)
    }
}

/// Where C is the covariance of the elements in unit noise: I − C⁻¹, and the log of C's determinant.
struct Weights {
    products: [PerCode; PRODUCTS],
    cost: PerCode,
}

impl Weights {
    fn new(path: &FastPath, snr: f64) -> Self {
        let mut weights = Self {
            products: [[0.0; CODES]; PRODUCTS],
            cost: [0.0; CODES],
        };
        let in_time: [f64; SLOT_BITS] = std::array::from_fn(|apart| {
            (-0.5 * (PI * path.spread_hz * apart as f64 / BAUD).powi(2)).exp()
        });
        for code in 0..CODES {
            let covariance = |a: usize, b: usize| {
                let is_same_tone = code::element(code, a) == code::element(code, b);
                let in_tone = if is_same_tone { 1.0 } else { path.tones_alike };
                snr * in_time[a.abs_diff(b)] * in_tone + f64::from(a == b)
            };
            let mut matrix = std::array::from_fn(|a| std::array::from_fn(|b| covariance(a, b)));
            weights.cost[code] = invert(&mut matrix).ln() as f32;
            for (row, (a, b)) in weights.products.iter_mut().zip(element_pairs()) {
                row[code] = if a == b {
                    1.0 - matrix[a][b]
                } else {
                    -2.0 * matrix[a][b]
                } as f32;
            }
        }
        weights
    }
}

/// Inverts a positive definite matrix by Gauss-Jordan elimination, and returns its determinant.
fn invert(matrix: &mut [[f64; SLOT_BITS]; SLOT_BITS]) -> f64 {
    let mut determinant = 1.0;
    for at in 0..SLOT_BITS {
        let pivot = std::mem::replace(&mut matrix[at][at], 1.0);
        determinant *= pivot;
        let pivot_row = matrix[at].map(|value| value / pivot);
        for row in matrix.iter_mut() {
            let factor = std::mem::take(&mut row[at]);
            *row = std::array::from_fn(|column| row[column] - factor * pivot_row[column]);
        }
        matrix[at] = pivot_row;
    }
    determinant
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receiver::tones;
    use crate::receiver::words::{self, Coherence};

    #[test]
    fn a_path_that_does_not_fade_gives_the_likelihoods_of_whole_words() {
        let steady = FastPath {
            spread_hz: 0.0,
            tones_alike: 1.0,
        };
        let (bits, unwinding) = (words::tests::random_bits(), tones::unwinding(0.85));
        let (weights, products) = (Weights::new(&steady, 2.0), Products::new(&bits, &unwinding));
        let whole = words::codes(&Coherence::Words.likelihoods(&bits, &unwinding, 2.0));
        for (code, whole) in whole.into_iter().enumerate() {
            let terms = products.0.iter().zip(&weights.products);
            let explained: f32 = terms
                .map(|(product, weight)| product[code] * weight[code])
                .sum();
            assert!(
                (explained - weights.cost[code] - whole).abs() < 1e-3,
                "{code}"
            );
        }
    }
}
