//! Telling the kind of a recording from its first bytes.

use super::Layout;

/// What holds a recording's samples.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Container {
    Wav,
    /// FLAC, MP3 or Ogg.
    Compressed,
    /// Nothing: the user has said what they are.
    Raw(Layout),
}

impl Container {
    /// The bytes that it takes to recognise a container.
    pub(crate) const HEAD: usize = 12;

    /// The container whose signature `head` starts with.
    pub(crate) fn signed(head: &[u8]) -> Option<Self> {
        match head.first_chunk::<{ Self::HEAD }>()? {
            [b'R', b'I', b'F', b'F', .., b'W', b'A', b'V', b'E']
            | [b'R', b'F', b'6', b'4', .., b'W', b'A', b'V', b'E'] => Some(Self::Wav),
            [b'f', b'L', b'a', b'C', ..]
            | [b'O', b'g', b'g', b'S', 0, ..]
            | [b'I', b'D', b'3', 2..=4, ..] => Some(Self::Compressed),
            _ => None,
        }
    }

    /// Whether `bytes` hold MP3 with no tag, which has no signature and may start in mid-frame.
    pub(crate) fn holds_mp3(bytes: &[u8]) -> bool {
        /// Frames in a row. Other data has the look of one every few kilobytes.
        const RUN: usize = 4;
        let next = |&at: &usize| Some(at + mp3_frame_length(bytes.get(at..)?)?);
        (0..bytes.len()).any(|at| std::iter::successors(Some(at), next).nth(RUN).is_some())
    }
}

/// The length of the MPEG layer III frame that starts `bytes`.
fn mp3_frame_length(bytes: &[u8]) -> Option<usize> {
    const MPEG_1_KBITS: [usize; 14] = [
        32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
    ];
    const MPEG_2_KBITS: [usize; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
    let &[0xff, version, rates, ..] = bytes else {
        return None;
    };
    let (kbits, samples, divisor) = match version & 0xfe {
        0xfa => (MPEG_1_KBITS, 1152, 1),
        0xf2 => (MPEG_2_KBITS, 576, 2),
        0xe2 => (MPEG_2_KBITS, 576, 4),
        _ => return None,
    };
    let kbits = kbits.get(usize::from(rates >> 4).checked_sub(1)?)?;
    let rate = [44100, 48000, 32000].get(usize::from(rates >> 2 & 3))? / divisor;
    Some(samples / 8 * kbits * 1000 / rate + usize::from(rates >> 1 & 1))
}
