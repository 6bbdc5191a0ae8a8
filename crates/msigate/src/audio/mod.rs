//! Audio in: recordings, raw samples and sound cards, each as blocks of floats by channel.

mod card;
mod compressed;
mod container;
mod demodulator;
mod noise;
mod pcm;
mod recording;
pub(crate) mod wav;

pub(crate) use card::{Captured, Card, Wanted, has_gone, open_device};
pub(crate) use container::Container;
pub(crate) use demodulator::Demodulator;
pub(crate) use noise::with_noise;
pub(crate) use pcm::{Block, Layout, MAX_CHANNELS, SampleFormat, Unpacker};
pub(crate) use recording::Recording;

/// The bytes of a recording.
type Input = Box<dyn std::io::Read + Send + Sync>;

/// A rate and a centre that are in range, to try the other with.
const USUAL: (u32, f32) = (48_000, 1700.0);

pub(crate) fn usable_rate(hz: u32) -> Result<u32, String> {
    navtex::Modulator::new(hz, USUAL.1)
        .map(|_| hz)
        .map_err(|error| error.to_string())
}

pub(crate) fn usable_centre(hz: f32) -> Result<f32, String> {
    navtex::Modulator::new(USUAL.0, hz)
        .map(|_| hz)
        .map_err(|error| error.to_string())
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
