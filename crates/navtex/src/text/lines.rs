//! A receiver's bytes to lines of text.

use encoding_rs::WINDOWS_1252;
use text_stream::Splitter;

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

    /// The line as UTF-8 where it is that, else as Windows-1252, without what saving it has added.
    pub(super) fn text(self) -> String {
        let mut text = String::with_capacity(self.bytes.len());
        for chunk in self.bytes.utf8_chunks() {
            text += chunk.valid();
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
        let text = without_colours(&text).replace('\u{a0}', " ");
        text.replace(|c| steers(c) || c == '\u{feff}', "")
    }
}

/// NUL, STX, ETX, form feed, XON, XOFF and Ctrl-Z steer a printer, and are not text.
pub(super) fn steers(character: char) -> bool {
    "\0\x02\x03\x0c\x11\x13\x1a".contains(character)
}

/// `text` without the colour codes that the log of a terminal session holds.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';')
            .strip_prefix('m')
        {
            Some(rest) => plain += rest,
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain
}

#[derive(Debug, Default)]
pub(super) struct Lines(Splitter);

impl Lines {
    pub(super) fn push(&mut self, bytes: &[u8], mut take: impl FnMut(Line<'_>)) {
        for &byte in bytes {
            let before = self.0.partial().len();
            let ended = self.0.push(byte);
            if let Some(bytes) = ended.line.as_deref().filter(|line| !line.is_empty()) {
                take(Line { bytes, ends: true });
            }
            (0..ended.blank_lines.min(MAX_PIECE - 1)).for_each(|_| take(Line::BLANK));
            let continues_character = byte & 0xc0 == 0x80 && before < MAX_PIECE + 3;
            if self.0.partial().len() > MAX_PIECE && !continues_character {
                take(Line {
                    bytes: &self.0.take_all_but(1),
                    ends: false,
                });
            }
        }
    }

    /// What has come since the last line end.
    pub(super) fn unfinished(&self) -> &[u8] {
        self.0.partial()
    }

    /// Hands on the unfinished line, if there is one.
    pub(super) fn end_line(&mut self, mut take: impl FnMut(Line<'_>)) {
        let bytes = &self.0.take();
        if !bytes.is_empty() {
            take(Line { bytes, ends: true });
        }
    }
}
