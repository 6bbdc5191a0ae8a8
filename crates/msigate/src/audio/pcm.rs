//! Uncompressed samples: their formats, and unpacking them.

use anyhow::ensure;
use serde::Deserialize;

/// The most channels. Each costs a demodulator, and recorders stop at eight.
pub(crate) const MAX_CHANNELS: u16 = 32;

/// Some programs write floats on the scale of 16-bit integers. Anything larger is not audio.
const MAX_FLOAT: f32 = 32768.0;

/// How one sample is coded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[value(rename_all = "lower")]
pub(crate) enum SampleFormat {
    U8,
    S8,
    #[default]
    S16Le,
    S16Be,
    // In three bytes.
    S24Le,
    S24Be,
    // In the low three of four bytes, as I2S sound cards give it.
    #[serde(skip)]
    #[value(skip)]
    S24In32Le,
    S32Le,
    S32Be,
    F32Le,
    F64Le,
    ALaw,
    MuLaw,
}

impl SampleFormat {
    fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::S8 | Self::ALaw | Self::MuLaw => 1,
            Self::S16Le | Self::S16Be => 2,
            Self::S24Le | Self::S24Be => 3,
            Self::S24In32Le | Self::S32Le | Self::S32Be | Self::F32Le => 4,
            Self::F64Le => 8,
        }
    }

    /// Appends to `out` the sample at the head of each of `frames`, with full scale at 1.
    fn unpack<'a>(self, frames: impl Iterator<Item = &'a [u8]>, out: &mut Vec<f32>) {
        fn each<'a, const N: usize>(
            frames: impl Iterator<Item = &'a [u8]>,
            out: &mut Vec<f32>,
            sample: impl Fn([u8; N]) -> f32,
        ) {
            out.extend(frames.map(|frame| frame.first_chunk().map_or(0.0, |&bytes| sample(bytes))));
        }
        let scaled = |high_first| i32::from_be_bytes(high_first) as f32 / 2f32.powi(31);
        match self {
            Self::U8 => each(frames, out, |[a]| scaled([a ^ 0x80, 0, 0, 0])),
            Self::S8 => each(frames, out, |[a]| scaled([a, 0, 0, 0])),
            Self::S16Le => each(frames, out, |[b, a]| scaled([a, b, 0, 0])),
            Self::S16Be => each(frames, out, |[a, b]| scaled([a, b, 0, 0])),
            Self::S24Le | Self::S24In32Le => each(frames, out, |[c, b, a]| scaled([a, b, c, 0])),
            Self::S24Be => each(frames, out, |[a, b, c]| scaled([a, b, c, 0])),
            Self::S32Le => each(frames, out, |[d, c, b, a]| scaled([a, b, c, d])),
            Self::S32Be => each(frames, out, scaled),
            Self::F32Le => each(frames, out, |bytes| sane(f32::from_le_bytes(bytes))),
            Self::F64Le => each(frames, out, |bytes| sane(f64::from_le_bytes(bytes) as f32)),
            Self::ALaw => each(frames, out, |[code]| a_law(code)),
            Self::MuLaw => each(frames, out, |[code]| mu_law(code)),
        }
    }
}

fn sane(sample: f32) -> f32 {
    if sample.abs() <= MAX_FLOAT {
        sample
    } else {
        0.0
    }
}

/// ITU-T G.711.
fn a_law(code: u8) -> f32 {
    let code = i32::from(code ^ 0x55);
    let step = ((code & 0x0f) << 4) + 8;
    let size = match (code >> 4) & 7 {
        0 => step,
        segment => (step + 0x100) << (segment - 1),
    };
    (if code & 0x80 == 0 { -size } else { size }) as f32 / 32768.0
}

/// ITU-T G.711.
fn mu_law(code: u8) -> f32 {
    const BIAS: i32 = 0x84;
    let code = i32::from(!code);
    let size = ((((code & 0x0f) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
    (if code & 0x80 == 0 { size } else { -size }) as f32 / 32768.0
}

/// What a stream of interleaved samples holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) rate: u32,
    pub(crate) channels: u16,
    pub(crate) format: SampleFormat,
}

impl Layout {
    /// The bytes in one sample of every channel.
    pub(crate) fn frame_bytes(self) -> usize {
        usize::from(self.channels) * self.format.bytes()
    }
}

/// Such as `48000 Hz s16le, 2 channels`.
impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} Hz {}",
            self.rate,
            format!("{:?}", self.format).to_lowercase()
        )?;
        match self.channels {
            1 => Ok(()),
            channels => write!(f, ", {channels} channels"),
        }
    }
}

/// Refuses audio that cannot be demodulated.
pub(crate) fn check(rate: u32, channels: usize) -> anyhow::Result<()> {
    super::usable_rate(rate).map_err(anyhow::Error::msg)?;
    ensure!(
        (1..=MAX_CHANNELS.into()).contains(&channels),
        "there are {channels} channels; expected 1 to {MAX_CHANNELS}"
    );
    Ok(())
}

/// A stretch of audio, with full scale at 1. Its channels are of one length.
#[derive(Debug, Default)]
pub(crate) struct Block {
    pub(crate) rate: u32,
    pub(crate) channels: Vec<Vec<f32>>,
}

impl Block {
    pub(crate) fn seconds(&self) -> f64 {
        self.channels.first().map_or(0, Vec::len) as f64 / f64::from(self.rate.max(1))
    }
}

/// Turns bytes, however they are split, into blocks.
pub(crate) struct Unpacker {
    layout: Layout,
    /// Less than a frame, between calls.
    bytes: Vec<u8>,
    block: Block,
}

impl Unpacker {
    pub(crate) fn new(layout: Layout) -> anyhow::Result<Self> {
        check(layout.rate, layout.channels.into())?;
        let channels = vec![Vec::new(); layout.channels.into()];
        Ok(Self {
            layout,
            bytes: Vec::new(),
            block: Block {
                rate: layout.rate,
                channels,
            },
        })
    }

    /// The frames that `bytes` complete.
    pub(crate) fn push(&mut self, bytes: &[u8]) -> &Block {
        self.bytes.extend_from_slice(bytes);
        let (format, frame_bytes) = (self.layout.format, self.layout.frame_bytes());
        for (channel, samples) in self.block.channels.iter_mut().enumerate() {
            samples.clear();
            let frames = self.bytes.chunks_exact(frame_bytes);
            format.unpack(
                frames.map(|frame| &frame[channel * format.bytes()..]),
                samples,
            );
        }
        self.bytes
            .drain(..self.bytes.len() / frame_bytes * frame_bytes);
        &self.block
    }
}

#[cfg(test)]
mod tests {
    use super::SampleFormat::*;
    use super::*;

    fn unpacker(format: SampleFormat, channels: u16) -> Unpacker {
        Unpacker::new(Layout {
            rate: 8000,
            channels,
            format,
        })
        .unwrap()
    }

    #[test]
    fn every_format_gives_its_value() {
        let samples: [(SampleFormat, &[u8], f32); 14] = [
            (U8, &[0x40], -0.5),
            (S8, &[0xc0], -0.5),
            (S16Le, &[0, 0xc0], -0.5),
            (S16Be, &[0xc0, 0], -0.5),
            (S24Le, &[0, 0, 0xc0], -0.5),
            (S24Be, &[0xc0, 0, 0], -0.5),
            (S24In32Le, &[0, 0, 0xc0, 0], -0.5),
            (S32Le, &[0, 0, 0, 0xc0], -0.5),
            (S32Be, &[0xc0, 0, 0, 0], -0.5),
            (F32Le, &(-0.5f32).to_le_bytes(), -0.5),
            (F64Le, &(-0.5f64).to_le_bytes(), -0.5),
            (F32Le, &f32::NAN.to_le_bytes(), 0.0),
            (ALaw, &[0xaa], 32256.0 / 32768.0),
            (MuLaw, &[0x00], -32124.0 / 32768.0),
        ];
        for (format, bytes, value) in samples {
            assert_eq!(
                unpacker(format, 1).push(bytes).channels,
                [[value]],
                "{format:?}"
            );
        }
    }

    #[test]
    fn a_frame_may_be_split_anywhere() {
        let mut unpacker = unpacker(S16Le, 2);
        assert_eq!(unpacker.push(&[0, 0x40, 0]).seconds(), 0.0);
        assert_eq!(unpacker.push(&[0xc0, 0]).channels, [[0.5], [-0.5]]);
    }
}
