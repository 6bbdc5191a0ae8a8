//! Random sky paths, against a plain decoder. The example `sweep` tries many more.

use fastrand::Rng;

use crate::air::Air;
use crate::plain::Trial;
use crate::traffic::{Score, hear, warning};

/// Two characters of a warning: a fade may take both copies of one at any strength.
const CHANCE: f64 = 0.009;

fn assert_never_worse(path: fn(f64, &mut Rng) -> Air, seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let mut weaker = 1.0;
        for snr_db in [0.0, 15.0, 40.0] {
            let trial = Trial::new(path, seed, snr_db);
            assert!(
                trial.ours <= trial.plain.min(weaker) + CHANCE,
                "seed {seed}: {trial:?}"
            );
            weaker = trial.ours;
        }
    }
}

#[test]
fn on_random_paths_a_stronger_signal_is_read_no_worse_and_a_plain_decoder_no_better() {
    assert_never_worse(Air::random, 0..12);
    assert_never_worse(Air::hard, 0..6);
}

#[test]
fn a_carrier_beside_a_tone_of_a_wide_shift_costs_nothing() {
    for (deviation_hz, carrier) in [
        (100.0, (-94.0, 0.0)),
        (-100.0, (-90.0, -2.0)),
        (93.0, (-89.0, 2.0)),
    ] {
        let path = |snr_db, _: &mut Rng| Air {
            deviation_hz,
            carrier: Some(carrier),
            ..Air::white(snr_db)
        };
        let trial = Trial::new(path, 0, 0.0);
        assert_eq!(trial.ours, 0.0, "{trial:?}");
    }
}

#[test]
fn the_timing_follows_an_echo_of_half_an_element_without_losing_a_line() {
    // On these paths a jump to the other wave is easily taken the wrong way.
    for (seed, snr_db) in [(93, 5.0), (23, 20.0)] {
        let random = &mut Rng::with_seed(seed);
        let (mut air, sent) = (Air::random(snr_db, random), warning(random));
        air.sky.as_mut().unwrap().delay_ms = 4.5 + 0.5 * random.f64();
        let heard = hear(&air.broadcast(&[&sent], random), air.rate, Some(1_700.0)).characters;
        assert!(Score::of(&sent, &heard).error_rate() < CHANCE, "{heard}");
    }
}
