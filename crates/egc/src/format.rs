//! The forms in which EGC arrives.

use std::{fmt, time::Duration};

use serde::{Deserialize, Serialize};

use crate::Decoder;

/// What a terminal or a demodulator sends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// The IEC 61162-1 sentences SM1 to SM4, SMB and SMV.
    Sentences,
    /// What a Capsat or SAILOR terminal prints.
    PrintOut,
    /// A line of C codes, the text, and `NNNN`.
    Provider,
    /// Inmarsat-C frames of 640 bytes, bare or as a demodulator wraps them.
    Frames,
    /// SatDump's packets in JSON.
    Satdump,
}

impl Format {
    /// The first format that shows in these bytes, or `None` if nothing marks them as EGC.
    ///
    /// A capture may mix formats, so decode it with `Decoder::new(None)`.
    pub fn recognise(start_of_file: &[u8]) -> Option<Self> {
        let mut decoder = Decoder::new(None);
        start_of_file
            .chunks(16)
            .find_map(|piece| {
                decoder.push(piece, Duration::ZERO);
                decoder.format()
            })
            .or_else(|| {
                decoder.finish();
                decoder.format()
            })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sentences => "sentences",
            Self::PrintOut => "print-out",
            Self::Provider => "provider",
            Self::Frames => "frames",
            Self::Satdump => "satdump",
        })
    }
}
