/// The XOR of the bytes between `$` and `*`, or of a TAG block.
pub(crate) fn checksum(body: &[u8]) -> u8 {
    body.iter().fold(0, |sum, byte| sum ^ byte)
}
