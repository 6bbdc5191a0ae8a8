//! Bytes to lines, whatever ends them and however they are encoded.

use crate::body::{self, DOUBT};

/// The most bytes in a line; a longer one comes out in pieces. The longest real line is SatDump's
/// copy of a whole message, of up to 65,280 characters.
const MAX_LINE: usize = 96 * 1024;

/// The most CRs in a row that each end a line.
const MAX_RETURNS: usize = 16;

/// Gathers bytes until CR, LF, CR LF or CR CR LF.
#[derive(Debug, Default)]
pub(crate) struct Splitter {
    partial: Vec<u8>,
    /// CRs since the last other byte. Only the next byte tells blank lines from CR CR LF.
    returns: usize,
}

impl Splitter {
    /// Takes one byte, and returns the lines that it ends.
    pub(crate) fn push(&mut self, byte: u8) -> Vec<Vec<u8>> {
        let returns = std::mem::take(&mut self.returns);
        if returns > 0 && matches!(byte, b'\r' | b'\n') {
            self.returns = if byte == b'\r' {
                (returns + 1).min(MAX_RETURNS)
            } else {
                0
            };
            return Vec::new();
        }
        let mut lines = vec![Vec::new(); returns.saturating_sub(1)];
        if matches!(byte, b'\r' | b'\n' | b'\x0c') {
            self.returns = usize::from(byte == b'\r');
            lines.push(self.take());
            return lines;
        }
        self.partial.push(byte);
        // Datagrams of JSON that were saved end to end.
        if matches!(self.partial[..], [.., b'}', b'{', b'"', b'a'..=b'z']) {
            let next = self.partial.split_off(self.partial.len() - 3);
            lines.push(std::mem::replace(&mut self.partial, next));
        } else if self.partial.len() >= MAX_LINE {
            lines.push(self.take());
        }
        lines
    }

    /// The line so far.
    pub(crate) fn partial(&self) -> &[u8] {
        &self.partial
    }

    /// Ends the line where it is.
    pub(crate) fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.partial)
    }
}

/// The characters of a line in UTF-8 or Windows-1252, with `_` for each byte that is neither.
pub(crate) fn characters(line: &[u8]) -> String {
    let text = match str::from_utf8(line) {
        Ok(text) => text.to_owned(),
        Err(_) => legacy(line),
    };
    let mut characters = String::with_capacity(text.len());
    let blank = |c: char| body::is_framing(c) || matches!(c, '\u{feff}' | '\x1a');
    // Between other characters, a NUL or the like is what is left of one that noise struck.
    for character in text.trim_matches(blank).chars() {
        match character {
            '\x07' | '\x11' | '\x13' => {}
            '\u{a0}' => characters.push(' '),
            _ if character.is_control() && character != '\t' => characters.push(DOUBT),
            _ => characters.push(character),
        }
    }
    characters
}

/// Noise sets high bits too, so only what a text would hold in that place is believed.
fn legacy(line: &[u8]) -> String {
    let mut text = String::with_capacity(line.len());
    let mut at = 0_usize;
    for chunk in line.utf8_chunks() {
        let believed = |c: char| {
            if c.is_ascii() || "–—°".contains(c) {
                c
            } else {
                DOUBT
            }
        };
        text.extend(chunk.valid().chars().map(believed));
        at += chunk.valid().len();
        for &byte in chunk.invalid() {
            let before = at.checked_sub(1).map_or(b' ', |before| line[before]);
            let beside = [before, line.get(at + 1).copied().unwrap_or(b' ')];
            let in_word = beside.iter().any(u8::is_ascii_alphabetic)
                && beside
                    .iter()
                    .all(|b| b.is_ascii_alphabetic() || b" .,".contains(b));
            text.push(match byte {
                0x96 | 0x97 if beside.contains(&b' ') => '–',
                0x92 if in_word => '\'',
                0xb0 if before.is_ascii_digit() => '°',
                0xc0..=0xfc if in_word => char::from(byte),
                _ => DOUBT,
            });
            at += 1;
        }
    }
    text
}
