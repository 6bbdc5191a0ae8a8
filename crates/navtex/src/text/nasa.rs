//! NASA Marine's framing: `>` and the header, the text, the channel, and `<`, each on its own lines.

use msi::{Frequency, NavtexHeader, Reception};

use crate::framer::read_code;

/// The line that ends a message.
pub(super) const END: &str = "<";

/// The header, if `line` starts a message.
pub(super) fn opening(line: &str) -> Option<Opening> {
    let code = line.trim().strip_prefix('>')?.trim_start();
    let header = read_code(code);
    let shaped = code.len() == 4
        && code
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'*');
    // A prompt and a command, such as `>HELP`, has that shape too.
    let lower_case = code.contains(char::is_lowercase);
    (shaped && (header.serial.is_some() || code.contains('*')))
        .then_some(Opening { header, lower_case })
}

#[derive(Debug)]
pub(super) struct Opening {
    header: NavtexHeader,
    /// The capture was turned into lower case.
    lower_case: bool,
}

#[derive(Debug, Default)]
pub(super) struct Nasa {
    opening: Option<Opening>,
    text: String,
}

impl Nasa {
    pub(super) fn is_open(&self) -> bool {
        self.opening.is_some()
    }

    pub(super) fn open(&mut self, opening: Opening) {
        self.opening = Some(opening);
    }

    /// Takes a line of the open message, or a piece of one.
    pub(super) fn line(&mut self, line: &str, ends: bool) -> Vec<Reception> {
        if line.trim() == END {
            return self.close(true);
        }
        let mut cut = Vec::new();
        if self.text.len() + line.len() > Reception::MAX_TEXT {
            cut = self.close(false);
            // The rest is kept too, under no header.
            self.open(Opening {
                header: NavtexHeader::default(),
                lower_case: false,
            });
        }
        self.text.push_str(line);
        self.text.extend(ends.then_some('\n'));
        cut
    }

    pub(super) fn interrupt(&mut self) -> Vec<Reception> {
        self.close(false)
    }

    fn close(&mut self, ended: bool) -> Vec<Reception> {
        let Some(Opening {
            mut header,
            lower_case,
        }) = self.opening.take()
        else {
            return Vec::new();
        };
        let complete = ended && header != NavtexHeader::default();
        let held = std::mem::take(&mut self.text);
        let held = if lower_case {
            held.to_uppercase()
        } else {
            held
        };
        let mut text = held.trim_end();
        let (before, last) = text.rsplit_once('\n').unwrap_or(("", text));
        // Without the end after it, a last line such as `B12` is text.
        if let Some(frequency) = channel(last).filter(|_| ended) {
            (header.frequency_khz, text) = (Some(frequency), before);
        }
        let text = text.strip_suffix("NNNN").unwrap_or(text);
        super::receptions(header, text, complete)
    }
}

/// The frequency in the line of the channel and the count of corrected errors, such as `a13`.
fn channel(line: &str) -> Option<Frequency> {
    let (letter, errors) = line.trim().split_at_checked(1)?;
    errors.trim_start().parse::<u32>().ok()?;
    match letter {
        "a" | "A" => Some(Frequency::Khz518),
        "b" | "B" => Some(Frequency::Khz490),
        _ => None,
    }
}
