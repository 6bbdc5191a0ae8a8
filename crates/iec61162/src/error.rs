/// The longest line, in bytes.
pub(crate) const MAX_LINE: usize = 1024;

/// Why a line could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The line ran past [`Lines::LIMIT`](crate::Lines::LIMIT).
    #[error("line longer than {MAX_LINE} bytes")]
    TooLong,
    /// Nothing in the line looks like the start of a sentence.
    #[error("not a sentence")]
    NotASentence,
    /// The sentence does not end in `*` and two hex digits, as when it was cut short.
    #[error("{formatter} has no checksum")]
    #[non_exhaustive]
    NoChecksum {
        /// The kind of sentence, such as `NRX`.
        formatter: String,
    },
    /// The sentence was damaged on its way.
    #[error("{formatter} has checksum {stated:02X}, but its characters give {computed:02X}")]
    #[non_exhaustive]
    Checksum {
        /// The kind of sentence, such as `NRX`.
        formatter: String,
        /// What follows the `*`.
        stated: u8,
        /// What should have.
        computed: u8,
    },
    /// A field that the sentence needs is empty, missing, or holds an impossible value.
    #[error("{formatter} has {value:?} as its {name}")]
    #[non_exhaustive]
    Field {
        /// The kind of sentence, such as `NRX`.
        formatter: String,
        /// What the field is for.
        name: &'static str,
        /// What it holds.
        value: String,
    },
}
