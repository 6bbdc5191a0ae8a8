//! The text of one packet, and how far it can be trusted.

use super::checksum;
use crate::body::DOUBT;

/// A byte whose parity is wrong, to stand for one that is lost or in doubt.
const LOST: u8 = 0;

/// IA5 characters with odd parity in bit 7.
#[derive(Debug, Clone)]
pub(super) struct Piece {
    bytes: Vec<u8>,
    /// The packet's check bytes. The sums are zero after a good header, so they check the text alone.
    check: Option<[u8; 2]>,
    /// A checksum vouches for it.
    sound: bool,
    /// Its end never came.
    cut: bool,
}

fn has_parity(byte: u8) -> bool {
    byte.count_ones() % 2 == 1
}

/// Marks the error that parity has missed in `text`, given the `sums` over the whole of the packet
/// that it ends. One byte that is off by `a` adds `a` to `b` once for each byte from there on.
pub(super) fn doubt_suspects(text: &mut [u8], (a, b): (u8, u8)) {
    if a != 0 && text.iter().copied().all(has_parity) {
        for (byte, from_end) in text.iter_mut().rev().zip(3_usize..) {
            if a.wrapping_mul(from_end as u8) == b {
                *byte = LOST;
            }
        }
    }
}

impl Piece {
    /// A text whose check bytes are not to hand, filled up to the `length` that it was sent with.
    pub(super) fn unchecked(text: &[u8], length: usize, sound: bool) -> Self {
        let mut piece = Self {
            bytes: text.to_vec(),
            check: None,
            sound,
            cut: text.len() < length,
        };
        if !sound {
            piece.doubt_bursts();
        }
        piece.bytes.resize(length, LOST);
        piece
    }

    /// A text and the check bytes that came after it.
    pub(super) fn checked(text: &[u8], check: [u8; 2]) -> Self {
        let (a, b) = checksum::sums(text.iter().chain(&check));
        let mut piece = Self::unchecked(text, text.len(), (a, b) == (0, 0));
        piece.check = Some(check);
        doubt_suspects(&mut piece.bytes, (a, b));
        piece
    }

    /// Half of the bytes in a burst of errors pass the parity check by chance.
    fn doubt_bursts(&mut self) {
        /// Errors this many bytes apart, or fewer, are one burst.
        const REACH: usize = 5;
        let errors: Vec<_> = (0..self.len())
            .filter(|&at| !has_parity(self.bytes[at]))
            .collect();
        for burst in errors.chunk_by(|a, b| b - a <= REACH) {
            if let [first, _, .., last] = *burst {
                let margin = if last - first > REACH { 2 } else { 0 };
                let end = (last + margin + 1).min(self.len());
                self.bytes[first.saturating_sub(margin)..end].fill(LOST);
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn has_doubt(&self) -> bool {
        !self.bytes.iter().copied().all(has_parity)
    }

    /// It came to its end, and any damage in it shows.
    pub(super) fn is_complete(&self) -> bool {
        if self.has_doubt() {
            !self.cut
        } else {
            self.sound
        }
    }

    /// Whether `other` can be a copy of the same packet.
    pub(super) fn matches(&self, other: &Self) -> bool {
        let pairs = self.bytes.iter().zip(&other.bytes);
        let differences = pairs
            .filter(|&(&a, &b)| a != b && has_parity(a) && has_parity(b))
            .count();
        let allowed = if self.sound && other.sound {
            0
        } else {
            self.len() / 8 + 1
        };
        self.len() == other.len() && differences <= allowed
    }

    /// Makes the best of this copy and an `earlier` one that matches it.
    pub(super) fn fill_from(&mut self, earlier: &Self) {
        if earlier.sound && !self.sound && !earlier.has_doubt() {
            *self = earlier.clone();
            return;
        }
        for (byte, &held) in self.bytes.iter_mut().zip(&earlier.bytes) {
            if !has_parity(*byte) {
                *byte = held;
            } else if has_parity(held) && held != *byte && !self.sound {
                *byte = LOST;
            }
        }
        self.cut &= earlier.cut;
        let mut checks = [self.check, earlier.check].into_iter().flatten();
        self.sound |= checks.any(|check| checksum::of(&self.bytes) == check);
    }

    pub(super) fn characters(&self) -> impl Iterator<Item = char> {
        self.bytes.iter().map(|&byte| match has_parity(byte) {
            // In a damaged packet a control character may have been a digit, and would not show.
            true if self.sound || byte & 0x7f >= b'\t' => char::from(byte & 0x7f),
            _ => DOUBT,
        })
    }
}
