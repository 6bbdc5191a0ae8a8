//! Bytes to lines, whichever of CR, LF, CR LF, LF CR and CR CR LF ends them.

/// Gathers bytes into lines.
///
/// Each protocol has its own limit on a line and its own remedy, so the caller checks the length of [`Self::partial`].
#[derive(Debug, Clone, Default)]
pub struct Splitter {
    partial: Vec<u8>,
    /// Whether a line feed has come since the last other byte, and how many carriage returns.
    fed: bool,
    returns: usize,
}

/// What one byte has ended.
#[derive(Debug, Default, PartialEq)]
pub struct Ended {
    /// The line, without its end. It is empty at the start of the stream, and after [`Splitter::take`].
    pub line: Option<Vec<u8>>,
    /// How many blank lines have been found to follow the last line.
    pub blank_lines: usize,
}

impl Splitter {
    /// Takes the next byte. A line is given at the first byte of its end, so that it waits for no other.
    pub fn push(&mut self, byte: u8) -> Ended {
        let mut ended = Ended::default();
        if !matches!(byte, b'\r' | b'\n') {
            // Returns count as line ends only where no line feed came with them.
            if !self.fed {
                ended.blank_lines = self.returns.saturating_sub(1);
            }
            (self.fed, self.returns) = (false, 0);
            self.partial.push(byte);
            return ended;
        }
        if !self.fed && self.returns == 0 {
            ended.line = Some(self.take());
        }
        if byte == b'\r' {
            self.returns = self.returns.saturating_add(1);
        } else if std::mem::replace(&mut self.fed, true) {
            ended.blank_lines = 1;
        }
        ended
    }

    /// The line so far.
    pub fn partial(&self) -> &[u8] {
        &self.partial
    }

    /// Gives the line so far, and starts a new one.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.partial)
    }

    /// Gives the line so far but for its last `kept` bytes, which start a new one.
    pub fn take_all_but(&mut self, kept: usize) -> Vec<u8> {
        let rest = (self.partial).split_off(self.partial.len().saturating_sub(kept));
        std::mem::replace(&mut self.partial, rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_gives_the_same_lines_and_blank_lines() {
        for end in ["\r", "\n", "\r\n", "\n\r", "\r\r\n"] {
            let (mut splitter, mut lines) = (Splitter::default(), Vec::new());
            for byte in "A|B|||C|D".replace('|', end).bytes() {
                let ended = splitter.push(byte);
                lines.extend(ended.line);
                lines.extend(vec![Vec::new(); ended.blank_lines]);
            }
            assert_eq!(lines.join(&b'|'), b"A|B|||C", "{end:?}");
            assert_eq!(splitter.partial(), b"D");
        }
    }
}
