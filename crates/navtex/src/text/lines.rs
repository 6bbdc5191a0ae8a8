//! Bytes to lines, whichever of CR, LF, CR LF, LF CR and CR CR LF ends them.

use encoding_rs::WINDOWS_1252;

/// The most bytes handed on at once: some fifty lines whose ends were lost. More follow as a new piece.
const MAX_PIECE: usize = 4096;

/// A line without its end, or a piece of a very long one.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) bytes: &'a [u8],
    /// False for a piece that more of its line will follow.
    pub(super) ends: bool,
}

impl Line<'_> {
    const BLANK: Self = Line {
        bytes: &[],
        ends: true,
    };

    /// The line as UTF-8 if it is that, else as Windows-1252, without a byte-order mark or padding.
    pub(super) fn text(self) -> String {
        let text = match std::str::from_utf8(self.bytes) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(self.bytes).0,
        };
        // NUL, STX, ETX, form feed, XON, XOFF and Ctrl-Z steer a printer, and are not text.
        text.replace(
            [
                '\u{feff}', '\0', '\x02', '\x03', '\x0c', '\x11', '\x13', '\x1a',
            ],
            "",
        )
    }
}

#[derive(Debug, Default)]
pub(super) struct Lines {
    line: Vec<u8>,
    /// The line feeds and carriage returns since the last other byte.
    feeds: usize,
    returns: usize,
}

impl Lines {
    pub(super) fn push(&mut self, bytes: &[u8], mut take: impl FnMut(Line<'_>)) {
        for &byte in bytes {
            if matches!(byte, b'\n' | b'\r') {
                self.end_line(&mut take);
                if byte == b'\r' {
                    self.returns = (self.returns + 1).min(MAX_PIECE);
                } else if std::mem::replace(&mut self.feeds, 1) > 0 {
                    take(Line::BLANK);
                }
                continue;
            }
            // Returns count as line ends only where no line feed came with them.
            if self.feeds == 0 {
                (1..self.returns).for_each(|_| take(Line::BLANK));
            }
            (self.feeds, self.returns) = (0, 0);
            let continues_character = byte & 0xc0 == 0x80 && self.line.len() < MAX_PIECE + 3;
            if self.line.len() >= MAX_PIECE && !continues_character {
                take(Line {
                    bytes: &self.line,
                    ends: false,
                });
                self.line.clear();
            }
            self.line.push(byte);
        }
    }

    /// What has come since the last line end.
    pub(super) fn unfinished(&self) -> &[u8] {
        &self.line
    }

    /// Hands on the unfinished line, if there is one.
    pub(super) fn end_line(&mut self, mut take: impl FnMut(Line<'_>)) {
        if !self.line.is_empty() {
            take(Line {
                bytes: &self.line,
                ends: true,
            });
            self.line.clear();
        }
    }
}
