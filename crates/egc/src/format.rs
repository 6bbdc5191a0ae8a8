//! The forms in which EGC arrives.

use std::fmt;

use serde::{Deserialize, Serialize};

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
