//! Telling a terminal's print-out from a NAVTEX text whose header was missed, on a line that carries both.

use egc::Format;

/// A terminal's header is within so many bytes of the start of its line.
const MAX_LINE: usize = 256;

#[derive(Default)]
pub(super) struct PrintOuts {
    line: Vec<u8>,
    /// The last header on the line was a terminal's.
    pub(super) is_in_one: bool,
}

impl PrintOuts {
    /// Takes the next bytes, which have no line end but perhaps their last.
    pub(super) fn push(&mut self, piece: &[u8]) {
        let room = MAX_LINE - self.line.len();
        self.line.extend(&piece[..piece.len().min(room)]);
        if self.line.windows(4).any(|name| name == b"NRX,") {
            self.is_in_one = false;
        }
        if piece.last().is_some_and(is_line_end) {
            let line = std::mem::take(&mut self.line);
            self.is_in_one |= is_header(&line);
        }
    }
}

pub(super) fn is_line_end(byte: &u8) -> bool {
    b"\r\n".contains(byte)
}

/// Whether `line` starts a terminal's print-out, or a text in the provider's form.
fn is_header(line: &[u8]) -> bool {
    !matches!(line.trim_ascii(), [] | [b'$' | b'!' | b'\\', ..])
        && matches!(
            Format::recognise(&[line, b"\nTEXT\nNNNN\n"].concat()),
            Some(Format::PrintOut | Format::Provider)
        )
}
