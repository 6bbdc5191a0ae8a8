//! Captures that an editor or a Windows shell saved as UTF-16.

/// The bytes that decide: the byte-order mark and three characters, since line noise is mostly
/// made of the same bytes as the mark.
const PROOF: usize = 8;

/// Turns a stream that starts as UTF-16 into UTF-8, and leaves any other alone.
#[derive(Debug, Default)]
pub(crate) struct Transcoder {
    encoding: Option<Encoding>,
    held: Vec<u8>,
}

#[derive(Debug, Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

impl Transcoder {
    pub(crate) fn push(&mut self, byte: u8, out: &mut impl FnMut(u8)) {
        if matches!(self.encoding, Some(Encoding::Bytes)) {
            return out(byte);
        }
        self.held.push(byte);
        if self.encoding.is_none() {
            let orders = [u16::from_le_bytes, u16::from_be_bytes];
            match orders.into_iter().find(|&unit| self.may_be(unit)) {
                Some(_) if self.held.len() < PROOF => return,
                Some(unit) => self.encoding = Some(Encoding::Utf16(unit)),
                None => {
                    self.encoding = Some(Encoding::Bytes);
                    return self.held.drain(..).for_each(out);
                }
            }
        }
        if let Some(Encoding::Utf16(unit)) = self.encoding
            && let (pairs, []) = self.held.as_chunks()
        {
            for &pair in pairs {
                let character = char::from_u32(unit(pair).into()).unwrap_or(crate::body::DOUBT);
                character
                    .encode_utf8(&mut [0; 4])
                    .bytes()
                    .for_each(&mut *out);
            }
            self.held.clear();
        }
    }

    fn may_be(&self, unit: fn([u8; 2]) -> u16) -> bool {
        let mut units = self.held.as_chunks().0.iter().map(|&pair| unit(pair));
        self.held[0] >= 0xfe
            && units.next().is_none_or(|mark| mark == 0xfeff)
            && units.all(|unit| matches!(unit, 0x09..=0x0d | 0x20..=0x7e))
    }
}
