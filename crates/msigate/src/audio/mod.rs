//! Audio in: recordings, raw samples and sound cards, each as blocks of floats by channel.

mod compressed;
mod pcm;
mod recording;
pub(crate) mod wav;

pub(crate) use pcm::{Block, Layout, SampleFormat, Unpacker, usable_rate};
pub(crate) use recording::{Container, Recording};

/// The audio centres that are taken, in Hz.
const CENTRES: std::ops::RangeInclusive<f32> = 300.0..=3500.0;

pub(crate) fn usable_centre(hz: f32) -> Result<f32, String> {
    let problem = || {
        format!(
            "found an audio centre of {hz} Hz, expected {} to {}",
            CENTRES.start(),
            CENTRES.end()
        )
    };
    CENTRES.contains(&hz).then_some(hz).ok_or_else(problem)
}

/// Reads a centre from the command line.
pub(crate) fn parse_centre(hz: &str) -> Result<f32, String> {
    usable_centre(
        hz.parse()
            .map_err(|_| "expected a number of Hz, such as 1700")?,
    )
}

/// Reads a rate from the command line, where it may be written as rtl_fm takes it: `12k`.
pub(crate) fn parse_rate(text: &str) -> Result<u32, String> {
    let (number, unit) = text
        .strip_suffix(['k', 'K'])
        .map_or((text, 1.0), |khz| (khz, 1000.0));
    let number: f64 = number
        .parse()
        .map_err(|_| "expected a number of Hz, such as 12000 or 12k")?;
    usable_rate((number * unit).round() as u32)
}
