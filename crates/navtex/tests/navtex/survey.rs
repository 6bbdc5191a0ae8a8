//! Why audio does not decode: a dead input, a wrong sample rate, or another service.

use std::f32::consts::TAU;

use navtex::{Modulator, Survey, Undecoded};

const TEXT: &str =
    "ZCZC GA12\nWRECK IN 54-10.5N 003-20.0E, MARKED BY AN UNLIT BUOY. WIDE BERTH REQUESTED\nNNNN";

/// White noise of that level in 2500 Hz.
fn hiss(rate: u32, dbfs: f32) -> impl Iterator<Item = f32> {
    let deviation = (10_f32.powf(dbfs / 10.0) / 2.0 * rate as f32 / 5000.0).sqrt();
    let mut random = fastrand::Rng::with_seed(1);
    std::iter::repeat_with(move || {
        deviation * (-2.0 * (1.0 - random.f32()).ln()).sqrt() * (TAU * random.f32()).cos()
    })
}

fn tone(rate: u32, hz: f32, dbfs: f32, at: usize) -> f32 {
    let turns = (f64::from(hz) * at as f64 / f64::from(rate)).fract() as f32;
    10_f32.powf(dbfs / 20.0) * (TAU * turns).sin()
}

fn surveyed(rate: u32, centre_hz: Option<f32>, audio: impl Iterator<Item = f32>) -> Survey {
    let mut survey = Survey::new(rate, centre_hz).unwrap();
    let audio: Vec<_> = audio.collect();
    audio.chunks(1000).for_each(|block| survey.push(block));
    survey
}

fn in_noise(rate: u32, signal: impl Iterator<Item = f32>) -> impl Iterator<Item = f32> {
    // An SNR of 10 dB.
    signal
        .zip(hiss(rate, -30.0))
        .map(|(signal, noise)| 0.1 * signal + noise)
}

#[test]
fn the_level_is_that_of_the_hiss_whatever_hum_and_whistles_are_there() {
    for (rate, mains_hz, centre_hz) in [
        (8000, 50.0, None),
        (48_000, 50.1, Some(1700.0)),
        (11_025, 60.0, None),
    ] {
        let buzz = |at| {
            (1..50)
                .map(|n| tone(rate, mains_hz * n as f32, -30.0 - n as f32 / 2.0, at))
                .sum::<f32>()
        };
        let level = |dbfs, with_buzz: bool| {
            let audio = hiss(rate, dbfs).take(3 * rate as usize).enumerate();
            let audio = audio.map(|(at, hiss)| {
                hiss + if with_buzz {
                    0.1 + buzz(at) + tone(rate, 3500.0, -20.0, at)
                } else {
                    0.0
                }
            });
            surveyed(rate, centre_hz, audio).take_level().unwrap()
        };
        assert!((level(-40.0, false) + 40.0).abs() < 3.0, "{rate}");
        assert!(level(-89.0, true) < -82.0, "{rate}: {}", level(-89.0, true));
    }
}

#[test]
fn clicks_are_no_hiss() {
    for apart in [12_000, 20_000, 32_000] {
        let clicks = hiss(8000, -15.0)
            .zip(0..)
            .map(|(noise, at)| if at % apart < 160 { noise } else { 0.0 });
        let (clicks, mut survey) = (
            Vec::from_iter(clicks.take(30 * 8000)),
            Survey::new(8000, None).unwrap(),
        );
        for three_seconds in clicks.chunks(3 * 8000) {
            survey.push(three_seconds);
            assert_eq!(survey.take_level(), Some(-120.0), "{apart}");
        }
    }
}

#[test]
fn a_wrong_sample_rate_is_found_in_phasing_and_in_text() {
    for (real, stated) in [
        (44_100, 48_000),
        (48_000, 44_100),
        (12_000, 48_000),
        (48_000, 8000),
        (8000, 11_025),
        (12_000, 11_025),
    ] {
        let audio: Vec<_> = in_noise(
            real,
            Modulator::new(real, 1700.0)
                .unwrap()
                .emission(&[TEXT])
                .unwrap(),
        )
        .collect();
        for seconds in [0..9, 11..24] {
            let part = &audio[seconds.start * real as usize..seconds.end * real as usize];
            let found = surveyed(stated, None, part.iter().copied()).undecoded();
            assert_eq!(
                found.and_then(|it| it.true_rate),
                Some(real),
                "{stated} {seconds:?} {found:?}"
            );
        }
    }
}

#[test]
fn a_teleprinter_is_named_by_its_speed() {
    for (baud, shift_hz) in [(50.0, 450.0), (45.45, 170.0), (75.0, 850.0)] {
        let (mut random, mut phase) = (fastrand::Rng::with_seed(2), 0.0_f32);
        // In half elements: a start, five of data, and a stop of one and a half.
        let character = |_| {
            let data: Vec<_> = (0..5).flat_map(|_| [random.bool(); 2]).collect();
            [&[false; 2][..], &data, &[true; 3]].concat()
        };
        let halves: Vec<bool> = (0..200).flat_map(character).collect();
        let signal = (0..15 * 12_000).map(|at| {
            let is_mark = halves[(at as f32 * 2.0 * baud / 12_000.0) as usize];
            phase = (phase + (1500.0 + shift_hz * (f32::from(is_mark) - 0.5)) / 12_000.0).fract();
            (TAU * phase).sin()
        });
        let found: Undecoded = surveyed(12_000, None, in_noise(12_000, signal))
            .undecoded()
            .expect("FSK");
        assert!((found.baud / baud - 1.0).abs() < 0.02, "{found}");
        assert!(
            found.to_string().contains("its speed is not NAVTEX's"),
            "{found}"
        );
    }
}

#[test]
fn hiss_a_narrow_filter_and_steady_tones_are_no_fsk() {
    let pair = (0..).map(|at| tone(8000, 1615.0, 0.0, at) + tone(8000, 1785.0, -3.0, at));
    let carrier = (0..).map(|at| tone(8000, 1700.0, 0.0, at));
    let (mut last, mut before) = (0.0, 0.0);
    let narrow = hiss(8000, -30.0).map(move |sample| {
        (before, last) = (last, sample + 0.43 * last - 0.85 * before);
        last
    });
    let inputs: [Box<dyn Iterator<Item = f32>>; 5] = [
        Box::new(hiss(8000, -30.0)),
        Box::new(narrow),
        Box::new(in_noise(8000, pair)),
        Box::new(in_noise(8000, carrier)),
        Box::new([f32::NAN, f32::MAX, 0.0].into_iter().cycle()),
    ];
    for (index, audio) in inputs.into_iter().enumerate() {
        assert_eq!(
            surveyed(8000, None, audio.take(60 * 8000)).undecoded(),
            None,
            "{index}"
        );
    }
}
