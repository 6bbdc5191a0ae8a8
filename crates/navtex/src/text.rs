//! What a ship's own NAVTEX receiver sends: ZCZC text, NASA framing or NRX sentences.

#[cfg(test)]
mod corpus_tests;
mod lines;
mod nasa;
mod nrx;
#[cfg(test)]
mod tests;
mod tidy;

use std::time::Duration;

use iec61162::{Echoes, LogStamps};
use msi::{Header, NavtexHeader, Reception};

use crate::framer::Framer;
use lines::{Line, Lines};
use nasa::Nasa;
use nrx::Reassembly;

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

/// What a [`TextReader`] found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// Copies of messages, in the order in which they ended.
    pub receptions: Vec<Reception>,
    /// Bad input that was skipped, in words for a log.
    pub damage: Vec<String>,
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
    /// When the last byte came that was more than padding.
    heard: Duration,
    /// When the last line came that was not a sentence.
    text_heard: Duration,
    stamps: LogStamps,
    framer: Framer,
    nasa: Nasa,
    nrx: Reassembly,
    echoes: Echoes,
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
        if !bytes.iter().all(|&byte| lines::steers(byte.into())) {
            self.heard = now;
        }
        let mut lines = std::mem::take(&mut self.lines);
        // The end of a message does not wait for the end of its line, wherever the bytes were cut.
        for piece in bytes.split_inclusive(|&byte| byte == b'N') {
            lines.push(piece, |line| self.read(line));
            if lines.unfinished() == b"NNNN" {
                lines.end_line(|line| self.read(line));
            }
        }
        self.lines = lines;
        std::mem::take(&mut self.found)
    }

    /// Says that we have sent `sentence` ourselves, so that it is no message if a multiplexer repeats it.
    pub fn note_sent(&mut self, sentence: &iec61162::Line, now: Duration) {
        if sentence.formatter == "NRX" {
            self.echoes.note_sent(sentence, now);
        }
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
        self.frame(Framer::interrupt);
    }

    fn read(&mut self, line: Line<'_>) {
        if !self.read_sentence(line.bytes) {
            return self.read_text(line);
        }
        // The sentence may have broken into a line of text, which goes on after it.
        let mut pieces = line.bytes.split(|byte| b"$!\\".contains(byte));
        let before = pieces.next().unwrap_or_default();
        let bytes = before.strip_suffix(b"UdPbC\0").unwrap_or(before);
        if self.is_in_message() || bytes.windows(4).any(|mark| mark == b"ZCZC") {
            self.read_text(Line { bytes, ends: false });
        }
    }

    fn read_text(&mut self, line: Line<'_>) {
        let (text, in_message) = (line.text(), self.is_in_message());
        // Within a message, what stands before a new header is its text.
        let start = |line: &str| start_of_message(line).filter(|_| !in_message);
        let text = self.stamps.strip(&text, start);
        if text.is_empty() && !line.ends {
            return;
        }
        self.text_heard = self.heard;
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
                self.frame(|framer| framer.push(shown, None));
            }
        }
    }

    fn frame(&mut self, step: impl FnOnce(&mut Framer) -> Option<Reception>) {
        let start_missed = !self.framer.is_in_message();
        let framed = step(&mut self.framer).and_then(|copy| tidy::framed(copy, start_missed));
        self.found.receptions.extend(framed);
        if self.framer.is_in_message() {
            self.format = Some(TextFormat::Zczc);
        }
    }

    /// Reads `line` if it is a sentence of any kind, and tells whether it was.
    fn read_sentence(&mut self, line: &[u8]) -> bool {
        if !line.iter().any(|byte| b"$!".contains(byte)) {
            return false;
        }
        // Noise with no line end may stand before it.
        let end = &line[line.len().saturating_sub(iec61162::Lines::LIMIT)..];
        // A capture that was turned into lower case has its checksums right again in upper case.
        let salvaged = iec61162::Line::salvage(end)
            .or_else(|_| iec61162::Line::salvage(end.to_ascii_uppercase()));
        let Ok((sentence, damage)) = salvaged else {
            if end.len() < line.len() && line.windows(4).any(|name| name == b"NRX,") {
                self.found.damage.push(iec61162::Error::TooLong.to_string());
            }
            return false;
        };
        if sentence.formatter != "NRX" {
            // Figure D prints as `$` on some receivers, so damaged text can look like a sentence.
            return damage.is_none();
        }
        let theirs = match damage {
            Some(_) => vec![sentence],
            None => self.echoes.screen(&sentence, self.heard),
        };
        for sentence in theirs {
            self.format = Some(TextFormat::Nrx);
            (self.nrx).sentence(&sentence, damage.clone(), self.heard, &mut self.found);
        }
        true
    }
}

/// Where in `line` the mark stands that starts a message.
fn start_of_message(line: &str) -> Option<usize> {
    let nasa = || (line.rfind('>')).filter(|&at| nasa::opening(&line[at..]).is_some());
    (line.find("ZCZC").or_else(|| line.find("zczc"))).or_else(nasa)
}

/// The reception of a text that came apart from its header. One that is too long is cut and marked,
/// and the rest follows under no header.
fn receptions(mut header: NavtexHeader, text: &str, complete: bool) -> Vec<Reception> {
    let (mut text, mut receptions) = (text.trim(), Vec::new());
    while let Some((cut, _)) = text.char_indices().nth(Reception::MAX_TEXT) {
        let header = Header::Navtex(std::mem::take(&mut header));
        receptions.push(Reception::new(header, &text[..cut], false));
        text = &text[cut..];
    }
    let complete = complete && receptions.is_empty();
    receptions.push(Reception::new(Header::Navtex(header), text, complete));
    receptions
}
