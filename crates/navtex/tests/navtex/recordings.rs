//! Signals that others made.

use std::path::PathBuf;

use fastrand::Rng;

use crate::air::{AMPLITUDE, Air};
use crate::traffic::{Score, hear};

/// The samples, their rate and the text of a recording in the corpus.
fn recording(name: &str) -> (Vec<f32>, u32, String) {
    let corpus = PathBuf::from(std::env::var_os("MSIGATE_CORPUS").unwrap());
    let path = corpus.join("audio").join(name);
    let mut wav = hound::WavReader::open(path.with_extension("wav")).unwrap();
    let samples = wav
        .samples::<i16>()
        .map(|sample| f32::from(sample.unwrap()) / 32_768.0);
    let text = std::fs::read_to_string(path.with_extension("txt")).unwrap();
    (
        samples.collect(),
        wav.spec().sample_rate,
        text.trim().to_owned(),
    )
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn the_recordings_are_read_without_error() {
    for name in ["mondolfo-EE39", "slow-clock"] {
        let (audio, rate, text) = recording(name);
        assert_eq!(hear(&audio, rate, None).characters.trim(), text);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_real_transmitter_is_read_deep_in_noise() {
    let (audio, rate, text) = recording("mondolfo-EE39");
    let power = audio.iter().map(|x| f64::from(x * x)).sum::<f64>() / audio.len() as f64;
    let gain = (AMPLITUDE / (2.0 * power).sqrt()) as f32;
    let air = Air {
        rate,
        ..Air::white(-11.5)
    };
    let audio = air.disturb(
        audio.iter().map(|x| x * gain).collect(),
        &mut Rng::with_seed(0),
    );
    let mut score = Score::default();
    score.add(&text, &hear(&audio, rate, None).characters);
    assert!(
        score.error_rate() < 0.04 && score.unmarked_rate() < 0.015,
        "{score:?}"
    );
}
