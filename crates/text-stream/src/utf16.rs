//! UTF-16 to UTF-8, for captures that an editor or a Windows shell has saved.

const BYTE_ORDER_MARK: u16 = 0xfeff;
const HIGH_SURROGATES: std::ops::Range<u16> = 0xd800..0xdc00;

/// Which byte of a code unit comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ByteOrder {
    /// The low one.
    Little,
    /// The high one.
    Big,
}

impl ByteOrder {
    /// The code unit of two bytes.
    pub fn unit(self, bytes: [u8; 2]) -> u16 {
        match self {
            Self::Little => u16::from_le_bytes(bytes),
            Self::Big => u16::from_be_bytes(bytes),
        }
    }
}

/// Turns a stream of UTF-16 into UTF-8, without its byte-order mark.
#[derive(Debug)]
pub struct Utf16Decoder {
    order: ByteOrder,
    replacement: char,
    started: bool,
    first_byte: Option<u8>,
    high_surrogate: Option<u16>,
}

impl Utf16Decoder {
    /// `replacement` stands for a surrogate that lacks its other half.
    pub fn new(order: ByteOrder, replacement: char) -> Self {
        Self {
            order,
            replacement,
            started: false,
            first_byte: None,
            high_surrogate: None,
        }
    }

    /// Takes the next byte, and gives `out` the bytes of any character that it ends.
    pub fn push(&mut self, byte: u8, mut out: impl FnMut(u8)) {
        let Some(first) = self.first_byte.take() else {
            self.first_byte = Some(byte);
            return;
        };
        let unit = self.order.unit([first, byte]);
        if !std::mem::replace(&mut self.started, true) && unit == BYTE_ORDER_MARK {
            return;
        }
        let waits = HIGH_SURROGATES.contains(&unit);
        let held = std::mem::replace(&mut self.high_surrogate, waits.then_some(unit));
        for character in char::decode_utf16(held.into_iter().chain((!waits).then_some(unit))) {
            let character = character.unwrap_or(self.replacement);
            (character.encode_utf8(&mut [0; 4]).bytes()).for_each(&mut out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_joined_and_a_lone_surrogate_is_replaced() {
        let units = "\u{feff}ø🚢"
            .encode_utf16()
            .chain([0xd800, 0xd800, 0x41, 0xdc00]);
        let (mut decoder, mut text) = (Utf16Decoder::new(ByteOrder::Big, '_'), Vec::new());
        for byte in units.flat_map(u16::to_be_bytes) {
            decoder.push(byte, |byte| text.push(byte));
        }
        assert_eq!(text, "ø🚢__A_".as_bytes());
    }
}
