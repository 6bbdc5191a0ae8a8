//! Recognising captures that an editor or a Windows shell saved as UTF-16.

use text_stream::{ByteOrder, Utf16Decoder};

use crate::body::DOUBT;

/// The bytes that decide: the byte-order mark and three characters, since line noise is mostly
/// made of the same bytes as the mark.
const PROOF: usize = 8;

/// Turns a stream that starts as UTF-16 into UTF-8, and leaves any other alone.
#[derive(Debug)]
pub(crate) enum Encoding {
    /// With the bytes so far.
    Undecided(Vec<u8>),
    Bytes,
    Utf16(Utf16Decoder),
}

impl Default for Encoding {
    fn default() -> Self {
        Self::Undecided(Vec::new())
    }
}

impl Encoding {
    pub(crate) fn push(&mut self, byte: u8, out: &mut impl FnMut(u8)) {
        match self {
            Self::Bytes => out(byte),
            Self::Utf16(decoder) => decoder.push(byte, out),
            Self::Undecided(held) => {
                held.push(byte);
                let orders = [ByteOrder::Little, ByteOrder::Big];
                let decided = match orders.into_iter().find(|&order| may_be(held, order)) {
                    Some(_) if held.len() < PROOF => return,
                    Some(order) => Self::Utf16(Utf16Decoder::new(order, DOUBT)),
                    None => Self::Bytes,
                };
                let held = std::mem::take(held);
                *self = decided;
                held.into_iter().for_each(|byte| self.push(byte, out));
            }
        }
    }
}

fn may_be(start: &[u8], order: ByteOrder) -> bool {
    let mut units = start.as_chunks().0.iter().map(|&pair| order.unit(pair));
    start[0] >= 0xfe
        && units.next().is_none_or(|mark| mark == 0xfeff)
        && units.all(|unit| matches!(unit, 0x09..=0x0d | 0x20..=0x7e))
}
