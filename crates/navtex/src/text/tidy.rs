//! What receivers and modems add to a framed text.

use msi::Reception;

use crate::framer::holds_mayday;

/// `reception` as it was on the air, or none if it is all chatter.
pub(super) fn framed(mut reception: Reception, start_missed: bool) -> Option<Reception> {
    if start_missed {
        let chatter = chatter_length(&reception.text);
        reception.text = reception.text[chatter..].trim_start().to_owned();
        if reception.text.is_empty() {
            return None;
        }
    }
    if reception.text.contains('_') {
        reception.text = reception
            .text
            .split_inclusive(char::is_whitespace)
            .map(with_stars)
            .collect();
    }
    Some(reception)
}

/// The bytes at the head of `text` up to the last line of a modem's own, short of any MAYDAY.
fn chatter_length(text: &str) -> usize {
    let (mut length, mut end) = (0, 0);
    for line in text
        .split_inclusive('\n')
        .take_while(|line| !holds_mayday(line))
    {
        end += line.len();
        // NAVTEX has one case, and no `>`.
        if line.contains('>')
            || (line.contains(char::is_lowercase) && line.contains(char::is_uppercase))
        {
            length = end;
        }
    }
    length
}

/// NAVTEX has no `_`, so it is a receiver's mark of doubt, except in a pasted address.
fn with_stars(word: &str) -> String {
    if is_address(word) {
        word.to_owned()
    } else {
        word.replace('_', "*")
    }
}

fn is_address(word: &str) -> bool {
    let signs = ["://", "@", "WWW.", "www."];
    signs.iter().any(|sign| word.contains(sign))
}

/// `text` with a line end for each `_` by which a receiver marks where its screen broke a line.
///
/// One inside a figure stays as a doubt: it may have parted two figures or cut one in two.
pub(super) fn with_line_breaks(text: &str) -> String {
    let mut broken = String::with_capacity(text.len());
    for word in text.split_inclusive(char::is_whitespace) {
        let is_address = is_address(word);
        for (at, character) in word.char_indices() {
            if character != '_' || is_address {
                broken.push(character);
                continue;
            }
            let (before, after) = (&word[..at], &word[at + 1..]);
            let is_digit = |c: char| c.is_ascii_digit();
            let joins = ['.', ',', '-', '/'];
            if before.trim_end_matches(joins).ends_with(is_digit)
                && after.trim_start_matches(joins).starts_with(is_digit)
            {
                broken.push('_');
            } else if !after.starts_with('\n') && !broken.ends_with('\n') {
                broken.push('\n');
            }
        }
    }
    broken
}
