//! The header of a WAV file.
//!
//! Its lengths are not believed: a recorder that writes to a pipe, is killed, or passes 4 GB leaves
//! them wrong. The samples run to the end of the file, and a tag after them is a moment's noise.

use std::io::{self, Read};

use anyhow::{Context, bail, ensure};

use super::{Container, Layout, SampleFormat};

const INTEGER: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
/// The real coding follows, at the head of a GUID.
const EXTENSIBLE: u16 = 0xfffe;
/// The length of the longest `fmt ` chunk that we read from.
const FORMAT_BYTES: usize = 40;
/// The longest header that is waited for on a port. Those of `arecord` and `sox` are under 100 bytes.
const MAX_LIVE_HEADER: usize = 4096;

const CUT_SHORT: &str = "the WAV file ends before its samples begin";

/// Reads up to the first sample.
pub(crate) fn read_header(input: &mut impl Read) -> anyhow::Result<Layout> {
    input.read_exact(&mut [0; 12]).context(CUT_SHORT)?;
    let mut layout = None;
    loop {
        let (mut name, mut length) = ([0; 4], [0; 4]);
        input
            .read_exact(&mut name)
            .and_then(|()| input.read_exact(&mut length))
            .context(CUT_SHORT)?;
        if &name == b"data" {
            return layout.context("the WAV header does not give the format of its samples");
        }
        let mut chunk = input.take(u64::from(u32::from_le_bytes(length)).next_multiple_of(2));
        if &name == b"fmt " {
            let mut format = Vec::new();
            chunk
                .by_ref()
                .take(FORMAT_BYTES as u64)
                .read_to_end(&mut format)?;
            layout = Some(read_format(format)?);
        }
        io::copy(&mut chunk, &mut io::sink())?;
    }
}

/// Finds the header that a sender may start with, which `arecord` writes in four pieces.
#[derive(Default)]
pub(crate) struct Start(Vec<u8>);

impl Start {
    /// The layout, if `piece` completes a header, and the samples that it brings.
    pub(crate) fn strip(&mut self, piece: &[u8]) -> (Option<Layout>, Vec<u8>) {
        let bytes = [&std::mem::take(&mut self.0), piece].concat();
        if Container::signed(&bytes) != Some(Container::Wav) {
            return (None, bytes);
        }
        let mut samples = bytes.as_slice();
        match read_header(&mut samples) {
            Ok(layout) => (Some(layout), samples.to_vec()),
            Err(_) if bytes.len() > MAX_LIVE_HEADER => (None, bytes),
            Err(_) => {
                self.0 = bytes;
                (None, Vec::new())
            }
        }
    }
}

fn read_format(mut chunk: Vec<u8>) -> anyhow::Result<Layout> {
    ensure!(
        chunk.len() >= 16,
        "the format in the WAV header is cut short"
    );
    chunk.resize(FORMAT_BYTES, 0);
    let word = |at: usize| u16::from_le_bytes([chunk[at], chunk[at + 1]]);
    let coding = if word(0) == EXTENSIBLE {
        word(24)
    } else {
        word(0)
    };
    let (channels, frame_bytes, bits) = (word(2), word(12), word(14));
    // Samples may be padded, as 24 bits in 4 bytes are; the frame's length tells.
    let padded = frame_bytes
        .checked_div(channels)
        .filter(|&bytes| bytes <= 8);
    let format = match (coding, bits.div_ceil(8).max(padded.unwrap_or(0))) {
        (INTEGER, 1) => SampleFormat::U8,
        (INTEGER, 2) => SampleFormat::S16Le,
        (INTEGER, 3) => SampleFormat::S24Le,
        (INTEGER, 4) => SampleFormat::S32Le,
        (FLOAT, 4) => SampleFormat::F32Le,
        (FLOAT, 8) => SampleFormat::F64Le,
        (A_LAW, 1) => SampleFormat::ALaw,
        (MU_LAW, 1) => SampleFormat::MuLaw,
        _ => bail!(
            "the WAV file has {bits}-bit samples in coding {coding:#06x}, which is not supported; \
             convert it, as with `sox IN -e signed -b 16 OUT.wav`"
        ),
    };
    let rate = u32::from(word(4)) | u32::from(word(6)) << 16;
    Ok(Layout {
        rate,
        channels,
        format,
    })
}

/// The header for `samples` 16-bit samples of one channel.
pub(crate) fn header(rate: u32, samples: usize) -> Vec<u8> {
    let length = |extra| {
        u32::try_from(samples * 2 + extra)
            .unwrap_or(u32::MAX)
            .to_le_bytes()
    };
    let (channels, frame_bytes, bits) = (1u16, 2u16, 16u16);
    [
        b"RIFF".as_slice(),
        &length(36),
        b"WAVEfmt \x10\0\0\0",
        &INTEGER.to_le_bytes(),
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * 2).to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &bits.to_le_bytes(),
        b"data",
        &length(0),
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_chunks_are_passed_over() {
        let plain = header(48000, 0);
        let file = [
            &plain[..12],
            b"JUNK\x03\0\0\0abc\0",
            &plain[12..],
            b"samples",
        ]
        .concat();
        let mut input = file.as_slice();
        let layout = read_header(&mut input).unwrap();
        assert_eq!(
            layout,
            Layout {
                rate: 48000,
                channels: 1,
                format: SampleFormat::S16Le
            }
        );
        assert_eq!(input, b"samples");
    }

    #[test]
    fn a_header_on_a_port_may_come_in_pieces_but_is_not_waited_for_for_ever() {
        let file = [header(11_025, 0).as_slice(), b"samples"].concat();
        for cut in Container::HEAD..44 {
            let mut start = Start::default();
            assert_eq!(start.strip(&file[..cut]), (None, Vec::new()));
            let (layout, samples) = start.strip(&file[cut..]);
            assert_eq!((layout.unwrap().rate, samples), (11_025, b"samples".into()));
        }
        let mut start = Start::default();
        start.strip(&file[..12]);
        assert_eq!(start.strip(&[7; 5000]).1.len(), 5012);
    }

    #[test]
    fn a_damaged_header_is_refused_or_gives_finite_samples() {
        let mut random = fastrand::Rng::with_seed(44);
        for _ in 0..20_000 {
            let mut file = header(8000, 32);
            file.extend(std::iter::repeat_with(|| random.u8(..)).take(64));
            for _ in 0..random.usize(1..4) {
                file[random.usize(..44)] = random.u8(..) >> random.u8(..8);
            }
            let mut input = &file[..random.usize(30..file.len())];
            if let Ok(mut unpacker) = read_header(&mut input).and_then(super::super::Unpacker::new)
            {
                assert!(
                    unpacker
                        .push(input)
                        .channels
                        .iter()
                        .flatten()
                        .all(|s| s.is_finite())
                );
            }
        }
    }
}
