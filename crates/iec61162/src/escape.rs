//! Reserved characters in text, which travel as `^` and two hex digits.

/// The most parts that NRX and SMB can number.
const MOST_PARTS: usize = 999;
/// The last part of a text that needed more.
const CUT_MARK: &str = "^0D^0A(CUT SHORT HERE)^0D^0A";

/// The text that `escaped` stands for, reading codes above 7F as ISO 8859-1.
///
/// A `^` without two hex digits stands for itself. The result may hold any control character.
pub fn unescape(escaped: &str) -> String {
    let mut text = String::with_capacity(escaped.len());
    let mut rest = escaped;
    while let Some((before, after)) = rest.split_once('^') {
        text.push_str(before);
        let code = after.as_bytes().get(..2).and_then(hex_byte);
        text.push(code.map_or('^', char::from));
        rest = &after[if code.is_some() { 2 } else { 0 }..];
    }
    text + rest
}

/// The value of exactly two hex digits, in either case.
pub(crate) fn hex_byte(digits: &[u8]) -> Option<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    match *digits {
        [high, low] => u8::try_from(digit(high)? * 16 + digit(low)?).ok(),
        _ => None,
    }
}

/// `text` as a listener will read it: ISO 8859-1 with CR LF line ends and no other control character.
/// What cannot be sent becomes `unknown`.
pub(crate) fn sendable(text: &str, unknown: char) -> String {
    let mut sent = String::with_capacity(text.len());
    for character in text.replace("\r\n", "\n").chars() {
        match character {
            '\n' | '\r' => sent.push_str("\r\n"),
            '\t' => sent.push(' '),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => sent.push('-'),
            '\u{2018}' | '\u{2019}' | '\u{2032}' => sent.push('\''),
            '\u{201C}' | '\u{201D}' | '\u{2033}' => sent.push('"'),
            ' '..='~' | '\u{A0}'..='\u{FF}' => sent.push(character),
            _ => sent.push(unknown),
        }
    }
    sent
}

/// Text that is safe in a field, given out in pieces that never cut an escape.
#[derive(Clone)]
pub(crate) struct Escaped {
    text: String,
    taken: usize,
}

impl Escaped {
    pub(crate) fn new(text: &str, unknown: char) -> Self {
        let mut escaped = String::with_capacity(text.len());
        for character in sendable(text, unknown).chars() {
            if (' '..'~').contains(&character) && !"!$*,\\^".contains(character) {
                escaped.push(character);
            } else {
                escaped.push_str(&format!("^{:02X}", u32::from(character)));
            }
        }
        Self {
            text: escaped,
            taken: 0,
        }
    }

    /// A title or a name, of at most `longest` characters.
    pub(crate) fn label(text: &str, longest: usize) -> Self {
        let one_line = text.chars().map(|c| if c.is_control() { ' ' } else { c });
        Self::new(&one_line.take(longest).collect::<String>(), '_')
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.taken == self.text.len()
    }

    /// The next piece, of at most `room` characters.
    pub(crate) fn take(&mut self, room: usize) -> &str {
        let rest = &self.text[self.taken..];
        let piece = &rest[..room.min(rest.len())];
        let cut_escape = piece.rfind('^').filter(|start| start + 3 > piece.len());
        let length = cut_escape.unwrap_or(piece.len());
        self.taken += length;
        &rest[..length]
    }

    /// The texts of a message's parts, and whether they hold all of it.
    pub(crate) fn into_parts(mut self, first_room: usize, room: usize) -> (Vec<Self>, bool) {
        let part = |text: &str| Self {
            text: text.to_owned(),
            taken: 0,
        };
        let mut parts = vec![part(self.take(first_room))];
        while !self.is_empty() && parts.len() < MOST_PARTS {
            parts.push(part(self.take(room)));
        }
        if !self.is_empty() {
            parts[MOST_PARTS - 1] = part(CUT_MARK);
        }
        (parts, self.is_empty())
    }
}
