//! Reserved characters in text, which travel as `^` and two hex digits.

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
