//! Text that arrives a byte at a time: a [`Splitter`] finds its lines, and a [`Utf16Decoder`] turns it into UTF-8.
//!
//! The protocol crates share these. This crate is internal to msigate, and may change in any release.
//!
//! ```
//! let mut splitter = text_stream::Splitter::default();
//! let lines: Vec<_> = b"ZCZC GA12\r\r\nWRECK\nNN".iter().filter_map(|&byte| splitter.push(byte).line).collect();
//! assert_eq!(lines, [&b"ZCZC GA12"[..], b"WRECK"]);
//! assert_eq!(splitter.partial(), b"NN");
//! ```

mod lines;
mod utf16;

pub use lines::{Ended, Splitter};
pub use utf16::{ByteOrder, Utf16Decoder};
