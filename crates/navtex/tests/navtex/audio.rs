//! Audio as sound cards and radios really give it.

use std::f64::consts::TAU;

use fastrand::Rng;
use navtex::{Error, Heard, Receiver, SPECTRUM_TOP_HZ};

use crate::air::{AMPLITUDE, Air, add};
use crate::traffic::{Score, hear, warning};

const TEXT: &str = "ZCZC GA12\nBUOY ADRIFT 54-10.5N 003-42.8E\nNNNN";

fn broadcast(air: &Air) -> Vec<f32> {
    air.broadcast(&[TEXT], &mut Rng::with_seed(0))
}

#[test]
fn any_sample_rate_will_do() {
    for rate in [8_000, 8_003, 11_025, 22_050, 44_100, 48_000, 192_000] {
        let heard = hear(
            &broadcast(&Air {
                rate,
                ..Air::white(-8.0)
            }),
            rate,
            None,
        );
        assert_eq!(heard.characters.trim(), TEXT, "{rate}");
        let centre_hz = heard.receptions[0].signal.unwrap().centre_hz;
        assert!((centre_hz - 1_700.0).abs() < 0.3, "{centre_hz} at {rate}");
    }
}

#[test]
fn a_rate_or_a_centre_out_of_range_is_refused() {
    assert_eq!(
        Receiver::new(7_999, None).err(),
        Some(Error::SampleRate(7_999))
    );
    assert_eq!(
        Receiver::new(8_000, Some(50.0)).err(),
        Some(Error::Centre(50.0))
    );
    assert!(Receiver::new(8_000, Some(f32::NAN)).is_err());
}

#[test]
fn level_offset_hum_and_clipping_change_nothing() {
    type Fault = fn(f64, f64) -> f64;
    let faults: [(&str, Fault); 6] = [
        ("very quiet", |x, _| x * 1e-4),
        ("a few steps of sixteen bits", |x, _| {
            (x * 300.0).round() / 32_768.0
        }),
        ("clipped to its sign", |x, _| x.signum()),
        ("offset", |x, _| x + 0.5),
        ("hum 46 dB up", |x, time| {
            x + 0.4 * (TAU * 50.0 * time).sin()
        }),
        ("buzz", |x, time| x + 0.05 * (60.0 * time).fract()),
    ];
    let air = Air {
        rate: 48_000,
        centre_hz: 1_000.0,
        ..Air::white(-5.0)
    };
    let clean = broadcast(&air);
    for (name, fault) in faults {
        let spoil = |(at, &x): (usize, &f32)| fault(f64::from(x), at as f64 / 48e3) as f32;
        let audio: Vec<f32> = clean.iter().enumerate().map(spoil).collect();
        assert_eq!(
            hear(&audio, air.rate, None).characters.trim(),
            TEXT,
            "{name}"
        );
    }
}

#[test]
fn a_narrow_filter_in_the_radio_costs_little() {
    let (air, mut score) = (Air::white(-11.0), Score::default());
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        let sent = warning(random);
        let mut audio = air.broadcast(&[&sent], random);
        // Three resonators in a row, 300 Hz wide together.
        let (radius, angle) = (0.79f32, (TAU * 1_700.0 / 8_000.0) as f32);
        for _ in 0..3 {
            let (mut last, mut before) = (0.0, 0.0);
            for sample in &mut audio {
                *sample += 2.0 * radius * angle.cos() * last - radius * radius * before;
                (last, before) = (*sample, last);
            }
        }
        score.add(&sent, &hear(&audio, air.rate, None).characters);
    }
    assert!(score.error_rate() < 0.04, "{score:?}");
}

#[test]
fn the_size_of_the_blocks_makes_no_difference() {
    let audio = broadcast(&Air::white(-12.0));
    let whole = hear(&audio, 8_000, None);
    assert_eq!(whole.receptions.len(), 1);
    for size in [1, 1_279, 1_280, 5_000] {
        let (mut receiver, mut pieces) = (Receiver::new(8_000, None).unwrap(), Heard::default());
        for heard in audio.chunks(size).map(|block| receiver.push(block)) {
            pieces.characters += &heard.characters;
            pieces.receptions.extend(heard.receptions);
        }
        assert_eq!(pieces, whole);
    }
}

#[test]
fn a_receiver_takes_new_input_after_it_has_finished() {
    let audio = broadcast(&Air::white(0.0));
    let mut receiver = Receiver::new(8_000, None).unwrap();
    receiver.push(&audio[..8_000 * 17]);
    assert!(!receiver.finish().receptions[0].complete);
    assert_eq!(receiver.push(&audio).characters.trim(), TEXT);
}

#[test]
fn samples_that_are_no_numbers_do_no_harm() {
    let mut audio = broadcast(&Air::white(0.0));
    let odd = [
        f32::NAN,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::MIN_POSITIVE / 2.0,
    ];
    for (sample, odd) in audio.iter_mut().step_by(997).zip(odd.iter().cycle()) {
        *sample = *odd;
    }
    assert_eq!(hear(&audio, 8_000, None).characters.trim(), TEXT);
}

#[test]
fn no_audio_breaks_the_receiver() {
    let clean = broadcast(&Air::white(10.0));
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let centre_hz = [None, Some(300.0), Some(1_700.0), Some(3_000.0)][seed as usize % 4];
        let mut receiver = Receiver::new(8_000, centre_hz).unwrap();
        for _ in 0..16 {
            let start = random.usize(..clean.len());
            let mut piece = clean[start..clean.len().min(start + random.usize(..50_000))].to_vec();
            let (kind, gain) = (random.u8(..6), 10f32.powi(random.i32(-12..8)));
            for sample in &mut piece {
                *sample = match kind {
                    0 => f32::from_bits(random.u32(..)),
                    1 => gain,
                    2 => 0.0,
                    _ => *sample * gain,
                };
            }
            let heard = receiver.push(&piece);
            let mut guesses = heard.receptions.iter().flat_map(|r| &r.guesses);
            assert!(guesses.all(|guess| (0.0..=1.0).contains(&guess.certainty)));
            let signal = receiver.status().signal.unwrap_or_default();
            assert!((signal.snr_db + signal.centre_hz + receiver.status().level_dbfs).is_finite());
        }
        if matches!(centre_hz, None | Some(1_700.0)) {
            assert!(receiver.push(&clean).characters.contains(TEXT), "{seed}");
        }
    }
}

#[test]
fn the_meters_show_level_clipping_and_spectrum() {
    let mut receiver = Receiver::new(48_000, None).unwrap();
    assert_eq!(receiver.status().level_dbfs, -120.0);
    let mut tone = vec![0.0; 96_000];
    add(&mut tone, |at| {
        AMPLITUDE * (TAU * 1_205.0 / 48e3 * at).sin()
    });
    receiver.push(&tone);
    let status = receiver.status();
    assert!((status.level_dbfs + 54.0).abs() < 0.2 && !status.clipped && !status.locked);

    let spectrum = receiver.spectrum();
    let peak = spectrum[(1_205.0 / SPECTRUM_TOP_HZ * spectrum.len() as f32) as usize];
    assert!((peak + 54.0).abs() < 1.0, "{peak}");
    assert_eq!(spectrum.iter().filter(|&&db| db > peak - 10.0).count(), 1);

    let loud: Vec<f32> = tone.iter().map(|x| (x * 600.0).clamp(-1.0, 1.0)).collect();
    receiver.push(&loud);
    assert!(receiver.status().clipped);
    receiver.push(&[tone.clone(), tone].concat());
    assert!(!receiver.status().clipped);
}
