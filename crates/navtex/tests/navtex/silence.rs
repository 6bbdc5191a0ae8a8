//! What is not NAVTEX prints nothing.

use std::ops::Range;

use fastrand::Rng;
use navtex::{Heard, Receiver};

use crate::air::Air;
use crate::traffic::hear;

/// Takes turns at these of [`Air::kinds`].
fn assert_noise_prints_nothing(minutes: u32, kinds: Range<usize>, centre_hz: Option<f32>) {
    let random = &mut Rng::with_seed(u64::from(minutes));
    let mut receiver = Receiver::new(8_000, centre_hz).unwrap();
    for minute in 0..minutes {
        let (name, air) = Air::kinds(-10.0)[kinds.start + minute as usize % kinds.len()];
        let heard = receiver.push(&air.disturb(vec![0.0; air.samples(60.0)], random));
        assert_eq!(heard, Heard::default(), "minute {minute}, {name}");
        assert!(!receiver.status().locked);
    }
    assert_eq!(receiver.finish(), Heard::default());
}

#[test]
fn half_an_hour_of_noise_prints_nothing() {
    assert_noise_prints_nothing(30, 2..8, None);
}

#[test]
fn a_day_of_noise_prints_nothing() {
    // Without buzz and whine, which are slow to simulate and to search.
    assert_noise_prints_nothing(24 * 60, 2..6, None);
    assert_noise_prints_nothing(12 * 60, 2..6, Some(1_700.0));
}

#[test]
fn other_data_at_the_same_shift_prints_nothing() {
    let random = &mut Rng::with_seed(0);
    let data: Vec<bool> = (0..6_000).map(|_| random.bool()).collect();
    let reversals: Vec<bool> = (0..6_000).map(|at| at % 2 == 0).collect();
    let one_code: Vec<bool> = (0..6_000).map(|at| at % 7 < 4).collect();
    for (elements, baud) in [
        (&data, 100.0),
        (&data, 50.0),
        (&reversals, 100.0),
        (&one_code, 100.0),
    ] {
        for snr_db in [-10.0, 20.0] {
            let air = Air {
                baud,
                ..Air::white(snr_db)
            };
            let audio = air.disturb(air.signal(elements, random), random);
            assert_eq!(hear(&audio, air.rate, None), Heard::default(), "{air:?}");
        }
    }
}
