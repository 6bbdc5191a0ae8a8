//! The checksum of Inmarsat-C packets and EGC headers: two running sums, modulo 256.

/// Both sums. They end at zero over anything that is followed by its own check bytes.
pub(super) fn sums<'a>(bytes: impl IntoIterator<Item = &'a u8>) -> (u8, u8) {
    bytes.into_iter().fold((0, 0), |(a, b), &byte| {
        let a = a.wrapping_add(byte);
        (a, b.wrapping_add(a))
    })
}

/// Whether `bytes` end with their own check bytes.
pub(super) fn holds(bytes: &[u8]) -> bool {
    bytes.len() >= 2 && sums(bytes) == (0, 0)
}

/// The check bytes for `bytes`.
pub(super) fn of(bytes: &[u8]) -> [u8; 2] {
    let (a, b) = sums(bytes);
    [a.wrapping_add(b).wrapping_neg(), b]
}
