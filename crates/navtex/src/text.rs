//! What a ship's own NAVTEX receiver sends: ZCZC text, NASA framing or NRX sentences.

#[cfg(test)]
mod corpus_tests;
mod lines;
mod nasa;
mod nrx;
mod stamp;
#[cfg(test)]
mod tests;
mod tidy;

use std::time::Duration;

use msi::{Header, NavtexHeader, Reception};

use crate::framer::Framer;
use lines::{Line, Lines};
use nasa::Nasa;
use nrx::Reassembly;
use stamp::Stamp;

/// The silence after which a line that looks like an end is taken as one, with no line end. A
/// receiver that prints as it hears sends seven characters a second.
const SETTLE: Duration = Duration::from_secs(1);
/// The silence that cuts a message short. A receiver that sends whole lines as it hears them may
/// pause for 12 s.
const SILENCE: Duration = Duration::from_secs(30);

/// A form in which a receiver gives its messages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextFormat {
    /// From `ZCZC` to `NNNN`, as on the air.
    Zczc,
    /// From `>` to `<`, as NASA Marine's receivers send it.
    Nasa,
    /// NRX sentences, in the standard layout or Furuno's older one.
    Nrx,
}

impl std::fmt::Display for TextFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Zczc => "zczc",
            Self::Nasa => "nasa",
            Self::Nrx => "nrx",
        })
    }
}

/// What went wrong between a receiver and us.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// An NRX sentence could not be read, and was left out.
    #[error(transparent)]
    Sentence(iec61162::Error),
    /// A message was given up with sentences missing. What came of it follows, marked incomplete.
    #[error("NRX message {header} lacks {missing} of its {total} sentences")]
    #[non_exhaustive]
    MissingParts {
        /// The message's header, as far as it came.
        header: NavtexHeader,
        /// How many sentences did not come.
        missing: u16,
        /// How many should have.
        total: u16,
    },
}

/// What a [`TextReader`] found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// Copies of messages, in the order in which they ended.
    pub receptions: Vec<Reception>,
    /// The damage that was met.
    pub damage: Vec<Damage>,
}

/// Turns the bytes of a NAVTEX receiver's serial line into receptions.
///
/// Every [`TextFormat`] is read, in any mixture, and whatever else is on the line is passed over.
///
/// ```
/// use std::time::Duration;
///
/// let mut reader = navtex::TextReader::new();
/// let found = reader.push(b"READY\r\nZCZC GA12\r\nBUOY UNLIT\r\nNNNN\r\n", Duration::ZERO);
/// assert_eq!(found.receptions[0].text, "BUOY UNLIT");
/// ```
#[derive(Debug, Default)]
pub struct TextReader {
    lines: Lines,
    /// When the last byte came.
    heard: Duration,
    /// When the last line came that was not a sentence.
    text_heard: Duration,
    stamp: Stamp,
    framer: Framer,
    nasa: Nasa,
    nrx: Reassembly,
    format: Option<TextFormat>,
    found: Found,
}

impl TextReader {
    /// A reader that has seen nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next bytes. `now` is monotonic; for a file it need not advance.
    pub fn push(&mut self, bytes: &[u8], now: Duration) -> Found {
        if !bytes.is_empty() {
            self.heard = now;
        }
        let mut lines = std::mem::take(&mut self.lines);
        lines.push(bytes, |line| self.read(line));
        if lines.unfinished() == b"NNNN" {
            lines.end_line(|line| self.read(line));
        }
        self.lines = lines;
        std::mem::take(&mut self.found)
    }

    /// Lets time pass, which ends a message that has stopped coming. Call it about once a second.
    pub fn tick(&mut self, now: Duration) -> Found {
        let silence = now.saturating_sub(self.heard);
        if silence >= SILENCE {
            return self.finish();
        }
        let line = self.lines.unfinished().trim_ascii();
        if silence >= SETTLE
            && (line.ends_with(b"NNNN") || line == b"<" || iec61162::Line::parse(line).is_ok())
        {
            self.end_line();
        }
        // Other sentences on the line must not hold a broken message open for ever.
        let line = self.lines.unfinished();
        if now.saturating_sub(self.text_heard) >= SILENCE
            && matches!(line, [] | [b'$' | b'!' | b'\\', ..])
        {
            self.interrupt_text();
        }
        self.nrx.give_up(
            |since| now.saturating_sub(since) >= SILENCE,
            &mut self.found,
        );
        std::mem::take(&mut self.found)
    }

    /// Ends whatever is under way, at the end of a file or when the device goes away.
    pub fn finish(&mut self) -> Found {
        self.end_line();
        self.interrupt_text();
        self.nrx.give_up(|_| true, &mut self.found);
        std::mem::take(&mut self.found)
    }

    /// The format last seen.
    pub fn format(&self) -> Option<TextFormat> {
        self.format
    }

    /// Whether the lines now coming are the text of a message.
    pub fn is_in_message(&self) -> bool {
        self.framer.is_in_message() || self.nasa.is_open()
    }

    fn end_line(&mut self) {
        let mut lines = std::mem::take(&mut self.lines);
        lines.end_line(|line| self.read(line));
        self.lines = lines;
    }

    fn interrupt_text(&mut self) {
        self.found.receptions.extend(self.nasa.interrupt());
        self.found
            .receptions
            .extend(self.framer.interrupt().and_then(tidy::framed));
    }

    fn read(&mut self, line: Line<'_>) {
        if self.read_sentence(line.bytes) {
            return;
        }
        self.text_heard = self.heard;
        let text = line.text();
        let text = self.stamp.strip(&text);
        if let Some(opening) = nasa::opening(text) {
            self.interrupt_text();
            self.nasa.open(opening);
            self.format = Some(TextFormat::Nasa);
        } else if self.nasa.is_open() && !text.starts_with("ZCZC") {
            self.found
                .receptions
                .extend(self.nasa.line(text, line.ends));
        } else {
            self.found.receptions.extend(self.nasa.interrupt());
            // A NASA message whose start was missed still shows its end.
            let lost_start = text == nasa::END && !self.framer.is_in_message();
            let text = if lost_start { "NNNN" } else { text };
            for shown in text.chars().chain(line.ends.then_some('\n')) {
                self.frame(shown);
            }
        }
    }

    fn frame(&mut self, shown: char) {
        self.found
            .receptions
            .extend(self.framer.push(shown, None).and_then(tidy::framed));
        if self.framer.is_in_message() {
            self.format = Some(TextFormat::Zczc);
        }
    }

    /// Reads `line` if it is a sentence of any kind, and tells whether it was.
    fn read_sentence(&mut self, line: &[u8]) -> bool {
        if !line.iter().any(|byte| b"$!".contains(byte)) {
            return false;
        }
        // A capture that was turned into lower case has its checksums right again in upper case.
        let salvaged = iec61162::Line::salvage(line)
            .or_else(|_| iec61162::Line::salvage(line.to_ascii_uppercase()));
        let Ok((sentence, damage)) = salvaged else {
            return false;
        };
        if sentence.formatter != "NRX" {
            // Figure D prints as `$` on some receivers, so damaged text can look like a sentence.
            return damage.is_none();
        }
        self.format = Some(TextFormat::Nrx);
        self.nrx
            .sentence(&sentence, damage, self.heard, &mut self.found);
        true
    }
}

/// A reception of a text that came apart from its header, cut and marked if it is too long.
fn reception(header: NavtexHeader, text: &str, complete: bool) -> Reception {
    let text = text.trim();
    let cut = text
        .char_indices()
        .nth(Reception::MAX_TEXT)
        .map(|(at, _)| at);
    Reception::new(
        Header::Navtex(header),
        &text[..cut.unwrap_or(text.len())],
        complete && cut.is_none(),
    )
}
