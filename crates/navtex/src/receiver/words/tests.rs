use super::*;
use crate::receiver::tones;

pub(in crate::receiver) fn random_bits() -> SlotBits {
    let mut random = fastrand::Rng::with_seed(1);
    let mut value = || Complex::new(random.f32() - 0.5, random.f32() - 0.5) * 4.0;
    std::array::from_fn(|_| [value(), value()])
}

fn tones_of(word: usize) -> Vec<(usize, usize)> {
    (0..SLOT_BITS)
        .map(|at| (at, word >> (SLOT_BITS - 1 - at) & 1))
        .collect()
}

fn correlate(bits: &SlotBits, elements: &[(usize, usize)]) -> Complex {
    let unwinding = tones::unwinding(0.85);
    let join = |rest, &(at, tone): &(usize, usize)| bits[at][tone] + unwinding[tone] * rest;
    elements.iter().rev().fold(Complex::ZERO, join)
}

#[test]
fn the_shared_sums_give_what_each_word_would_alone() {
    let (bits, unwinding) = (random_bits(), tones::unwinding(0.85));
    let words = Correlations::new(&bits, &unwinding);
    let runs = phase_jump_likelihoods(&bits, &unwinding, 2.0);
    for (word, likelihood) in runs.into_iter().enumerate() {
        let elements = tones_of(word);
        assert!(
            (Complex::new(words.re[word], words.im[word]) - correlate(&bits, &elements)).norm()
                < 1e-4
        );
        let alone: f32 = elements
            .chunk_by(|a, b| a.1 == b.1)
            .map(|run| ln_bessel(8.0 * correlate(&bits, run).norm_sqr()))
            .sum();
        assert!((likelihood - (alone - 14.0)).abs() < 1e-3, "{word}");
    }
}

#[test]
fn one_code_is_as_likely_alone_as_among_all_words() {
    let (bits, unwinding) = (random_bits(), tones::unwinding(0.85));
    for model in Coherence::ALL {
        let all = codes(&model.likelihoods(&bits, &unwinding, 2.0));
        for (code, among) in all.into_iter().enumerate() {
            let alone = model.likelihood(code, &bits, &unwinding, 2.0);
            assert!((alone - among).abs() < 1e-3, "{model:?} {code}");
        }
    }
}

#[test]
fn the_bessel_function_matches_its_tables() {
    for (x, i0) in [
        (0.0f32, 1.0f32),
        (1.0, 1.266),
        (3.0, 4.881),
        (10.0, 2_815.7),
    ] {
        assert!((ln_bessel(x * x) - i0.ln()).abs() < 0.1, "{x}");
    }
}
