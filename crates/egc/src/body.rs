//! The text of a message, whichever format brought it.

use msi::Priority;

/// Stands for one character in doubt.
pub(crate) const DOUBT: char = '_';

/// Stands for a lost part of unknown length.
pub(crate) const GAP: &str = "[_____]";

/// `text` with LF line ends, no control characters, no blank ends and no closing `NNNN`.
pub(crate) fn tidy(text: &str) -> String {
    let mut tidy = String::with_capacity(text.len());
    let mut returned = false;
    for character in text.chars() {
        match character {
            // Telex practice ends a line with CR CR LF.
            '\r' | '\n' if returned => {}
            '\r' | '\n' | '\x0b' | '\x0c' => tidy.push('\n'),
            '\t' => tidy.push('\t'),
            _ if is_framing(character) => continue,
            _ if character.is_control() => tidy.push(DOUBT),
            _ => tidy.push(character),
        }
        returned = character == '\r';
    }
    let text = tidy.trim_end();
    let text = text.strip_suffix("\nNNNN").unwrap_or(text).trim_end();
    let blank = text.len() - text.trim_start().len();
    let start = text[..blank].rfind('\n').map_or(0, |at| at + 1);
    text[start..].to_owned()
}

/// NUL, SOH, STX, ETX, EOT, BEL, XON and XOFF: they pad or frame a text and are no part of it.
pub(crate) fn is_framing(character: char) -> bool {
    matches!(character, '\0'..='\x04' | '\x07' | '\x11' | '\x13')
}

/// The priority that MAYDAY or PAN PAN gives to a text.
pub(crate) fn priority(text: &str) -> Option<Priority> {
    let mut found = None;
    let mut after_pan = false;
    for word in text.split(|c: char| !c.is_ascii_alphabetic()) {
        let is = |signal: &str| word.eq_ignore_ascii_case(signal);
        // A land station's banner may be glued to one end of the word.
        let upper = word.to_ascii_uppercase();
        if upper.starts_with("MAYDAY") || upper.ends_with("MAYDAY") {
            return Some(Priority::Distress);
        }
        if upper.starts_with("PANPAN") || (after_pan && is("PAN")) {
            found = Some(Priority::Urgency);
        }
        after_pan = is("PAN") || (after_pan && word.is_empty());
    }
    found
}
