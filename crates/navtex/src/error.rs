//! What a receiver or a modulator refuses.

use std::ops::RangeInclusive;

const SAMPLE_RATES: RangeInclusive<u32> = 8_000..=192_000;
/// Both tones and their sidebands must lie within the band that the receiver keeps.
const CENTRES_HZ: RangeInclusive<f32> = 300.0..=3_000.0;

/// Why a receiver or a modulator cannot do what was asked.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The sample rate is out of range.
    #[error("a sample rate of {0} Hz is outside {min} to {max} Hz", min = SAMPLE_RATES.start(), max = SAMPLE_RATES.end())]
    SampleRate(u32),
    /// The audio centre is out of range.
    #[error("a centre of {0} Hz is outside {min} to {max} Hz", min = CENTRES_HZ.start(), max = CENTRES_HZ.end())]
    Centre(f32),
    /// The text holds a character that the code lacks.
    #[error("NAVTEX cannot send the character {0:?}")]
    Character(char),
}

pub(crate) fn check_audio(sample_rate: u32, centre_hz: Option<f32>) -> Result<(), Error> {
    if !SAMPLE_RATES.contains(&sample_rate) {
        return Err(Error::SampleRate(sample_rate));
    }
    match centre_hz {
        Some(centre) if !CENTRES_HZ.contains(&centre) => Err(Error::Centre(centre)),
        _ => Ok(()),
    }
}
