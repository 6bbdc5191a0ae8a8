use std::mem;

use crate::{Error, Written};

/// Cuts a byte stream into lines at CR, LF or both, in bounded memory. Empty lines are dropped.
#[derive(Debug, Clone, Default)]
pub struct Lines {
    line: Vec<u8>,
    /// The line has been refused, and what is left of it is being dropped.
    overflowed: bool,
}

impl Lines {
    /// The longest line, in bytes. The standard allows 82 after a TAG block of 80, but senders
    /// overrun that and loggers add to it.
    pub const LIMIT: usize = 1024;

    /// Takes more of the stream, and returns each line that it ends, without the line end.
    ///
    /// A line past the limit gives one [`Error::TooLong`], as soon as it passes it.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Result<Vec<u8>, Error>> {
        let mut lines = Vec::new();
        for &byte in bytes {
            // Noise with no line end must not swallow the sentence that follows it.
            if self.overflowed && matches!(byte, b'$' | b'\\') {
                self.overflowed = false;
            }
            if matches!(byte, b'\r' | b'\n') {
                lines.extend(self.finish().map(Ok));
            } else if self.line.len() == Self::LIMIT {
                lines.push(Err(Error::TooLong));
                self.keep_last_sentence(byte);
            } else if !self.overflowed {
                self.line.push(byte);
            }
        }
        lines
    }

    /// Ends the stream or the datagram, and returns a last line that had no line end.
    pub fn finish(&mut self) -> Option<Vec<u8>> {
        self.overflowed = false;
        Some(mem::take(&mut self.line)).filter(|line| !line.is_empty())
    }

    /// Drops a full line, except for a sentence that may have begun near its end.
    fn keep_last_sentence(&mut self, next: u8) {
        self.line.push(next);
        self.line.drain(..Self::LIMIT - Written::LIMIT);
        let start = self.line.iter().rposition(|&byte| byte == b'$');
        self.line.drain(..start.unwrap_or(self.line.len()));
        self.overflowed = start.is_none();
    }
}
