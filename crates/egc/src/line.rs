//! Bytes to lines, whatever ends them and however they are encoded.

use text_stream::Splitter;

use crate::body::{self, DOUBT};

/// The most bytes in a line; a longer one comes out in pieces. The longest real line is SatDump's
/// copy of a whole message, of up to 65,280 characters.
const MAX_LINE: usize = 96 * 1024;

/// The most blank lines that a run of CRs counts as.
const MAX_BLANK_LINES: usize = 15;

/// Gives `splitter` one byte, and returns the lines that it ends. A form feed ends one too.
pub(crate) fn split(splitter: &mut Splitter, byte: u8) -> Vec<Vec<u8>> {
    let ended = splitter.push(byte);
    let mut lines = Vec::from_iter(ended.line);
    lines.extend(vec![Vec::new(); ended.blank_lines.min(MAX_BLANK_LINES)]);
    match splitter.partial() {
        // Nothing after a line feed belongs to the same line end, so LF CR is two.
        _ if byte == b'\n' => *splitter = Splitter::default(),
        [line @ .., b'\x0c'] => {
            lines.push(line.to_vec());
            splitter.take();
        }
        // Datagrams of JSON that were saved end to end.
        [.., b'}', b'{', b'"', b'a'..=b'z'] => lines.push(splitter.take_all_but(3)),
        line if line.len() >= MAX_LINE => lines.push(splitter.take()),
        _ => {}
    }
    lines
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
