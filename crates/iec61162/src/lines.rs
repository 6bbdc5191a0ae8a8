use text_stream::Splitter;

use crate::error::MAX_LINE;
use crate::{Error, Written};

/// Cuts a byte stream into lines at CR, LF or both, in bounded memory. Empty lines are dropped.
#[derive(Debug, Clone, Default)]
pub struct Lines {
    splitter: Splitter,
    /// The line has been refused, and what is left of it is being dropped.
    overflowed: bool,
}

impl Lines {
    /// The longest line, in bytes. The standard allows 82 after a TAG block of 80, but senders
    /// overrun that and loggers add to it.
    pub const LIMIT: usize = MAX_LINE;

    /// Takes more of the stream, and returns each line that it ends, without the line end.
    ///
    /// A line past the limit gives one [`Error::TooLong`], as soon as it passes it.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Result<Vec<u8>, Error>> {
        let mut lines = Vec::new();
        for &byte in bytes {
            // Noise with no line end must not swallow the sentence that follows it.
            if matches!(byte, b'$' | b'\\' | b'\r' | b'\n') {
                self.overflowed = false;
            }
            if self.overflowed {
                continue;
            }
            let line = self.splitter.push(byte).line;
            lines.extend(line.filter(|line| !line.is_empty()).map(Ok));
            if self.splitter.partial().len() > Self::LIMIT {
                lines.push(Err(Error::TooLong));
                self.keep_last_sentence();
            }
        }
        lines
    }

    /// Ends the stream or the datagram, and returns a last line that had no line end.
    pub fn finish(&mut self) -> Option<Vec<u8>> {
        self.overflowed = false;
        Some(self.splitter.take()).filter(|line| !line.is_empty())
    }

    /// Drops a full line, except for a sentence that may have begun near its end.
    fn keep_last_sentence(&mut self) {
        let tail = &self.splitter.partial()[Self::LIMIT - Written::LIMIT..];
        let start = tail.iter().rposition(|&byte| byte == b'$');
        let kept = start.map_or(0, |start| tail.len() - start);
        self.splitter.take_all_but(kept);
        self.overflowed = start.is_none();
    }
}
