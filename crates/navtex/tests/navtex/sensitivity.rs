//! Weak signals on each kind of channel.

use fastrand::Rng;
use navtex::Receiver;

use crate::air::Air;
use crate::calibration::Calibration;
use crate::traffic::{Score, hear, warning};

fn score(air: &Air, centre_hz: Option<f32>, broadcasts: u64) -> Score {
    let mut score = Score::default();
    for seed in 0..broadcasts {
        let random = &mut Rng::with_seed(seed);
        let sent = warning(random);
        let heard = hear(&air.broadcast(&[&sent], random), air.rate, centre_hz);
        score.add(&sent, &heard.characters);
    }
    score
}

#[track_caller]
fn assert_copies(air: &Air, centre_hz: Option<f32>, broadcasts: u64) {
    let score = score(air, centre_hz, broadcasts);
    let is_good = score.error_rate() <= 0.04 && score.unmarked_rate() <= 0.015;
    assert!(is_good, "{score:?} with {air:?}");
}

#[test]
fn every_kind_of_channel_is_copied_near_its_limit_with_or_without_a_centre() {
    let levels_db = [
        -11.6, -11.6, -11.6, -11.0, -10.7, -11.6, -10.5, -7.0, -11.0, -8.3, -2.5, -4.0, -5.0, -3.5,
    ];
    for (kind, snr_db) in levels_db.into_iter().enumerate() {
        let (_, air) = Air::kinds(snr_db)[kind];
        assert_copies(&air, Some(1_700.0), 4);
        assert_copies(&air, None, 4);
    }
}

#[test]
fn a_strong_signal_is_copied_without_error_on_every_kind_of_channel() {
    for (name, air) in [15.0, 40.0].into_iter().flat_map(Air::kinds) {
        let score = score(&air, Some(1_700.0), 2);
        assert!(score.error_rate() <= 0.001, "{score:?} with {name}");
    }
}

#[test]
fn whine_of_any_strength_is_removed() {
    for db in [-5.0, 0.0, 5.0, 20.0, 30.0] {
        let air = Air {
            whine_db: Some(db),
            ..Air::white(-5.0)
        };
        assert_copies(&air, Some(1_700.0), 2);
    }
}

#[test]
fn a_signal_is_found_across_the_band_on_either_sideband() {
    for (centre_hz, deviation_hz) in [
        (400.0, 85.0),
        (400.0, -85.0),
        (1_234.5, -85.0),
        (2_800.0, 85.0),
    ] {
        let air = Air {
            centre_hz,
            deviation_hz,
            ..Air::white(-11.0)
        };
        assert_copies(&air, None, 2);
    }
}

#[test]
fn a_given_centre_may_be_60_hz_out() {
    for centre_hz in [1_640.0, 1_760.0] {
        assert_copies(&Air::white(-11.0), Some(centre_hz), 2);
    }
}

#[test]
fn a_clock_may_be_one_per_cent_out() {
    for baud in [99.0, 99.7, 101.0] {
        assert_copies(
            &Air {
                baud,
                ..Air::white(-11.0)
            },
            Some(1_700.0),
            2,
        );
    }
}

#[test]
fn a_wrong_shift_costs_little() {
    for (deviation_hz, snr_db) in [(82.0, -11.0), (-88.0, -11.0), (75.0, -11.0), (-93.0, -10.5)] {
        assert_copies(
            &Air {
                deviation_hz,
                ..Air::white(snr_db)
            },
            Some(1_700.0),
            2,
        );
    }
}

#[test]
fn a_radio_that_is_warming_up_is_followed() {
    for (drift_hz_a_minute, snr_db) in [(20.0, -11.0), (-120.0, -3.0)] {
        assert_copies(
            &Air {
                drift_hz_a_minute,
                ..Air::white(snr_db)
            },
            None,
            2,
        );
    }
}

#[test]
fn fast_fading_is_followed() {
    let air = Air::white(0.0).with_sky(0.0, 2.0);
    assert_copies(&air, Some(1_700.0), 3);
}

#[test]
fn a_far_stronger_carrier_is_removed() {
    for hz in [-85.0, 0.0, 130.0] {
        assert_copies(
            &Air {
                carrier: Some((hz, 25.0)),
                ..Air::white(-6.0)
            },
            Some(1_700.0),
            2,
        );
    }
}

#[test]
fn too_weak_a_signal_keeps_its_start_and_tells_its_true_certainty() {
    let (white, sky) = (Air::white(-13.0), Air::white(-7.0));
    for air in [white, sky.with_sky(2.0, 2.0), sky.with_sky(0.5, 10.0)] {
        let mut calibration = Calibration::default();
        for seed in 0..16 {
            let random = &mut Rng::with_seed(seed);
            let sent = warning(random);
            let heard = hear(&air.broadcast(&[&sent], random), air.rate, Some(1_700.0));
            let [reception] = &heard.receptions[..] else {
                panic!("{heard:?}");
            };
            assert!(reception.complete, "{}", heard.characters);
            calibration.add(&sent, &reception.guesses);
        }
        for class in calibration.0 {
            let tolerance = 0.2 * class.expected + 3.0 * class.expected.sqrt();
            assert!(
                (class.wrong - class.expected).abs() < tolerance,
                "{calibration:?} with {air:?}"
            );
        }
    }
}

#[test]
fn a_reception_tells_its_strength_and_frequency() {
    for snr_db in [-13.0, -5.0, 5.0] {
        let air = Air {
            centre_hz: 1_723.4,
            ..Air::white(snr_db)
        };
        let random = &mut Rng::with_seed(1);
        let audio = air.broadcast(&[&warning(random)], random);
        let signal = hear(&audio, air.rate, Some(1_700.0)).receptions[0]
            .signal
            .unwrap();
        assert!(
            (f64::from(signal.snr_db) - snr_db).abs() < 1.0,
            "{signal:?} at {snr_db}"
        );
        assert!((signal.centre_hz - 1_723.4).abs() < 0.3, "{signal:?}");
        assert!((signal.offset_hz.unwrap() - 23.4).abs() < 0.3, "{signal:?}");
    }
}

#[test]
fn the_strength_is_known_during_phasing_too() {
    let air = Air::white(5.0);
    let audio = air.broadcast(&[], &mut Rng::with_seed(0));
    let mut receiver = Receiver::new(air.rate, None).unwrap();
    receiver.push(&audio[..air.samples(10.0)]);
    let signal = receiver.status().signal.unwrap();
    assert!((signal.snr_db - 5.0).abs() < 2.0, "{signal:?}");
}
