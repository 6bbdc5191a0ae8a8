//! Sentences as others write them, and ours as others read them.

mod corpus;
mod echo;
mod framing;
mod navigation;
mod properties;
mod reading;
mod writing;

use iec61162::{Error, Line, Sentence};

/// `body` with its `$` and checksum.
fn framed(body: &str) -> String {
    let sum = body.bytes().fold(0, |sum, byte| sum ^ byte);
    format!("${body}*{sum:02X}")
}

fn read(body: &str) -> Result<Sentence, Error> {
    Line::parse(framed(body))?.sentence()
}

/// The contents of a [`Sentence`] that must be of the kind named.
macro_rules! kind {
    ($kind:ident, $sentence:expr) => {
        match $sentence {
            Ok(iec61162::Sentence::$kind(contents)) => contents,
            other => panic!("not {}: {other:?}", stringify!($kind)),
        }
    };
}
use kind;
