//! Receivers that are told the timing and tuning, on random codes in white noise.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use rustfft::num_complex::Complex64;

use crate::air::normal;

const TRIALS: usize = 40_000;
/// Cycles that either tone gains on the carrier in one element.
const CYCLES: f64 = 0.85;

/// Each receiver's name, and the dashes of its line.
const RECEIVERS: [(&str, &str); 4] = [
    ("ideal, hard bits", "2 4"),
    ("ideal, soft bits", "5 4"),
    ("ideal, whole characters", "10 4"),
    ("ideal, known phase", "10 3 2 3"),
];

/// For each element of a slot, the correlators of Y and B, in unit noise.
type Slot = [[Complex64; 2]; 7];
type Points = Vec<(f64, f64)>;

/// Each receiver's name, dashes, and share of wrong codes at each level.
pub(crate) fn curves(
    levels_db: impl Iterator<Item = f64>,
) -> Vec<(&'static str, &'static str, Points)> {
    let codes: Vec<usize> = (0..128usize)
        .filter(|word| word.count_ones() == 4)
        .collect();
    let phases: Vec<[Complex64; 7]> = codes.iter().map(|&word| phases(word)).collect();
    let random = &mut Rng::with_seed(0);
    let mut curves = RECEIVERS.map(|(name, dashes)| (name, dashes, Vec::new()));
    for snr_db in levels_db {
        // An element lasts 1/100 s, and the noise is stated in 2,500 Hz.
        let amplitude = crate::air::amplitude(snr_db) * 5.0;
        let mut wrong = [0.0; RECEIVERS.len()];
        for _ in 0..TRIALS {
            let sent = random.usize(..codes.len());
            let copies = [(); 2].map(|()| slot(codes[sent], amplitude, random));
            let soft =
                copies.map(|slot| slot.map(|bit| bit.map(|z| ln_i0(2.0 * amplitude * z.norm()))));
            let matched = |code: usize| {
                let term = |slot: &Slot, at: usize| {
                    slot[at][tone(codes[code], at)] * phases[code][at].conj()
                };
                copies
                    .each_ref()
                    .map(|slot| (0..7).map(|at| term(slot, at)).sum::<Complex64>())
            };
            let best = |merit: &dyn Fn(usize) -> f64| {
                let merits = (0..codes.len()).map(|code| (merit(code), code));
                merits
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|(_, code)| code)
            };
            // The first copy that is a valid code is taken.
            let hard = soft.iter().find_map(|slot| {
                let word: usize = (0..7)
                    .map(|at| usize::from(slot[at][1] > slot[at][0]) << at)
                    .sum();
                codes.iter().position(|&code| code == word)
            });
            let choices = [
                hard,
                best(&|code| {
                    (0..14)
                        .map(|at| soft[at / 7][at % 7][tone(codes[code], at % 7)])
                        .sum()
                }),
                best(&|code| {
                    matched(code)
                        .iter()
                        .map(|z| ln_i0(2.0 * amplitude * z.norm()))
                        .sum()
                }),
                best(&|code| matched(code).iter().map(|z| z.re).sum()),
            ];
            for (wrong, choice) in wrong.iter_mut().zip(choices) {
                *wrong += f64::from(choice != Some(sent)) / TRIALS as f64;
            }
        }
        for (curve, wrong) in curves.iter_mut().zip(wrong) {
            curve.2.push((snr_db, wrong));
        }
    }
    curves.into()
}

fn tone(word: usize, at: usize) -> usize {
    word >> at & 1
}

/// The phase at the start of each element.
fn phases(word: usize) -> [Complex64; 7] {
    std::array::from_fn(|at| {
        let gained: f64 = (0..at)
            .map(|before| 2.0 * tone(word, before) as f64 - 1.0)
            .sum();
        Complex64::cis(TAU * CYCLES * gained)
    })
}

fn slot(word: usize, amplitude: f64, random: &mut Rng) -> Slot {
    // The tones are not quite orthogonal: this much of B, and of its noise, shows in Y's correlator.
    let leak = Complex64::cis(TAU * CYCLES) * (TAU * CYCLES).sin() / (TAU * CYCLES);
    let phases = phases(word);
    std::array::from_fn(|at| {
        let mut noise = || Complex64::new(normal(random), normal(random)) / 2f64.sqrt();
        let sent = phases[at] * amplitude + noise();
        let own = noise() * (1.0 - leak.norm_sqr()).sqrt();
        match tone(word, at) {
            1 => [sent * leak + own, sent],
            _ => [sent, sent * leak.conj() + own],
        }
    })
}

/// ln I0, by its series or its asymptote.
fn ln_i0(x: f64) -> f64 {
    if x > 6.0 {
        return x - 0.5 * (2.0 * PI * x).ln() + 1.0 / (8.0 * x);
    }
    let terms = (1..12).scan(1.0, |term, k| {
        *term *= (x / f64::from(2 * k)).powi(2);
        Some(*term)
    });
    terms.sum::<f64>().ln_1p()
}
