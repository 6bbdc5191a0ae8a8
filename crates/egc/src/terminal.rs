//! Sorts the lines of one port among the formats that are written in lines.

use std::time::Duration;

use iec61162::{Echoes, Error, Line, Lines, LogStamps};
use text_stream::Splitter;

use crate::channel::{self, Channel};
use crate::event::Findings;
use crate::sentences::Sentences;
use crate::text::{self, Text};
use crate::{Format, body, codes, line, noise, print_out};

/// How long the rest of a sentence, a JSON object or a frame in hex is waited for.
const STALL: Duration = Duration::from_secs(30);

/// The most bytes of a line that sentences keep breaking into: three printed lines.
const MAX_INTERRUPTED: usize = 256;

/// More hex digits than a printed line has room for.
const LONG_HEX: usize = 100;

/// The most bytes of a frame in hex or a packet in JSON that earlier datagrams may have brought.
const MAX_RECORD: usize = 2048;

#[derive(Debug, Default)]
pub(crate) struct Terminal {
    named: Option<Format>,
    splitter: Splitter,
    text: Text,
    sentences: Sentences,
    pub(crate) echoes: Echoes,
    pub(crate) channel: Channel,
    /// The line so far follows a sentence's checksum.
    after_sentence: bool,
    /// The start of a line of text that a sentence broke into.
    interrupted: String,
    stamps: LogStamps,
    /// When the last byte came that was more than padding.
    heard: Duration,
    /// When the last legible line of text came.
    text_heard: Duration,
}

impl Terminal {
    pub(crate) fn new(named: Option<Format>) -> Self {
        Self {
            named,
            text: Text::new(named),
            ..Self::default()
        }
    }

    pub(crate) fn push(&mut self, byte: u8, now: Duration, found: &mut Findings) {
        if !body::is_framing(byte.into()) {
            self.heard = now;
        }
        for line in line::split(&mut self.splitter, byte) {
            self.line(&line, now, found);
        }
        // A sentence is whole at its checksum: nothing waits for a line end that may be lost.
        let partial = self.splitter.partial();
        if let Some(end) = summed_end(partial)
            && let Ok(sentence) = Line::parse(end)
        {
            let line = self.splitter.take();
            self.keep_text_before(&sentence, &line, now, found);
            self.after_sentence = true;
            self.sentence(&sentence, now, found);
        }
    }

    /// A datagram of `length` bytes has ended. It ends a record too, but text may be cut anywhere.
    pub(crate) fn end_datagram(&mut self, length: usize, now: Duration, found: &mut Findings) {
        let partial = self.splitter.partial();
        let partial = &partial[partial.len().saturating_sub(length + MAX_RECORD)..];
        if channel::is_whole_json(partial) || channel::frame_in_hex(partial).is_some() {
            self.end_line(now, found);
        }
    }

    /// The last bytes were the start of a frame, and if `and_before` the end of another.
    pub(crate) fn retract(&mut self, and_before: bool, now: Duration, found: &mut Findings) {
        let partial = self.splitter.take();
        if and_before {
            self.text.disown();
        } else if let Some(board) = partial.iter().rposition(|&byte| byte == b'}') {
            self.line(&partial[..board], now, found);
        }
    }

    pub(crate) fn tick(&mut self, now: Duration, found: &mut Findings) {
        let heard = self.heard;
        let silence = now.saturating_sub(heard);
        let partial = line::characters(self.splitter.partial());
        let is_record =
            partial.contains(['$', '\\', '{']) || partial.starts_with('!') || is_hex(&partial);
        let ends_itself = channel::is_whole_json(self.splitter.partial())
            || partial == "NNNN"
            || print_out::heading(&partial)
                .is_some_and(|heading| heading.end == Some(partial.len()));
        let looks_like_text = !partial.trim().is_empty() && noise::is_clean(&partial);
        let patience = if ends_itself {
            text::WRAP_PAUSE
        } else if is_record && !self.text.is_in_body() {
            STALL
        } else {
            self.text.pause()
        };
        if silence >= patience {
            self.end_line(heard, found);
            self.after_sentence = false;
        } else if !is_record && !self.after_sentence && looks_like_text {
            self.text_heard = heard;
        }
        let silence = now.saturating_sub(self.text_heard);
        if silence >= self.text.pause() {
            self.end_interrupted(found);
        }
        self.text.wait(silence, found);
        self.sentences.tick(now, found);
        self.channel.tick(now, found);
    }

    /// Ends everything. On a `live` line, a text that stops in mid-line was cut off.
    pub(crate) fn finish(&mut self, live: bool, now: Duration, found: &mut Findings) {
        let cut_off = live && !self.splitter.partial().is_empty();
        self.end_line(now, found);
        self.end_interrupted(found);
        self.after_sentence = false;
        self.text.end(!cut_off, found);
        self.sentences.finish(found);
        self.channel.finish(now, found);
    }

    /// Whether `format` is to be decoded. If not, that is reported.
    fn admits(&self, format: Format, found: &mut Findings) -> bool {
        let other = self.named.filter(|&named| named != format);
        if let Some(named) = other {
            found.damage(format!("input that is not in the format named, {named}"));
        }
        other.is_none()
    }

    fn end_line(&mut self, now: Duration, found: &mut Findings) {
        let line = self.splitter.take();
        if !line.is_empty() {
            self.line(&line, now, found);
        }
    }

    fn end_interrupted(&mut self, found: &mut Findings) {
        if !self.interrupted.is_empty() {
            self.text_line("", self.text_heard, found);
        }
    }

    fn sentence(&mut self, sentence: &Line, now: Duration, found: &mut Findings) {
        let concerns_us = self.named.is_none_or(|named| named == Format::Sentences)
            || sentence.formatter.starts_with("SM");
        if !concerns_us {
            return;
        }
        for sentence in self.echoes.screen(sentence, now) {
            if self.admits(Format::Sentences, found) {
                self.sentences.take(&sentence, now, found);
            }
        }
    }

    /// Takes a line that did not end in a good sentence.
    fn line(&mut self, bytes: &[u8], now: Duration, found: &mut Findings) {
        let after_sentence = std::mem::take(&mut self.after_sentence);
        let line = line::characters(bytes);
        if let Some(frame) = channel::frame_in_hex(bytes) {
            if self.admits(Format::Frames, found) {
                self.channel.frame(&frame, now, found);
            }
        } else if channel::is_json(&line) {
            if self.admits(Format::Satdump, found) {
                self.channel.json(&line, now, found);
            }
        } else if is_hex(&line) {
            found.damage("a frame in hex is cut short");
        } else if let Some(sentence) = in_lower_case(bytes) {
            self.sentence(&sentence, now, found);
        } else if let Some(damage) = self.damaged_sentence(bytes, &line) {
            self.sentences.salvage(bytes, now);
            found.damage(damage);
        } else if !after_sentence {
            let line = self.unstamped(&line);
            return self.text_line(line, now, found);
        }
        // A header may be glued to any of those, if a line end was lost.
        let heading = print_out::heading(&line).filter(|h| h.end == Some(line.trim_end().len()));
        if let Some(heading) = heading {
            self.text_line(&line[heading.start..], now, found);
        } else if let Some((start, _)) = codes::header_at_end(&line) {
            self.text_line(&line[start..], now, found);
        }
    }

    /// What is wrong with the line, if it is the remains of a sentence and not text.
    fn damaged_sentence(&self, bytes: &[u8], line: &str) -> Option<String> {
        let before = line.split(['$', '!', '\\']).next().unwrap_or_default();
        match Line::parse(bytes) {
            Err(error @ Error::Checksum { .. }) => return Some(error.to_string()),
            Err(error @ Error::NoChecksum { .. })
                if !noise::has_word(before.trim_start_matches("UdPbC"))
                    || noise::has_clock(before) =>
            {
                return Some(error.to_string());
            }
            _ => {}
        }
        let has_fields = line.matches(',').count() >= 2 || line.contains('^');
        let tail = stated_checksum(line.trim_end_matches([' ', '\\']).as_bytes()).is_some();
        (tail && (has_fields || !self.text.is_in_body())).then(|| match bytes.len() {
            ..=Lines::LIMIT => "part of a sentence is missing".into(),
            _ => Error::TooLong.to_string(),
        })
    }

    fn unstamped<'a>(&mut self, line: &'a str) -> &'a str {
        // Within a message, what stands before a new header is its text.
        let in_body = self.text.is_in_body();
        self.stamps
            .strip(line, |line| (!in_body).then(|| header_start(line))?)
    }

    fn text_line(&mut self, line: &str, now: Duration, found: &mut Findings) {
        let line = std::mem::take(&mut self.interrupted) + line;
        let admitted = line.trim().is_empty()
            || self.named == Some(Format::Provider)
            || self.admits(Format::PrintOut, found);
        if admitted && self.text.line(&line, found) {
            self.text_heard = now;
        }
    }

    /// What stands before a sentence is a logger's note or noise, unless it is a line of text
    /// that goes on after the sentence.
    fn keep_text_before(
        &mut self,
        sentence: &Line,
        line: &[u8],
        now: Duration,
        found: &mut Findings,
    ) {
        let line = line::characters(line);
        let start = line.rfind(&format!("{}{}", sentence.talker, sentence.formatter));
        let mut before = line[..start.unwrap_or_default()]
            .strip_suffix(['$', '!'])
            .unwrap_or_default();
        while let Some(tagged) = before.strip_suffix('\\') {
            before = &tagged[..tagged.rfind('\\').unwrap_or_default()];
        }
        if before.is_empty() || self.after_sentence {
            return;
        }
        if let Some(damage) = self.damaged_sentence(before.as_bytes(), before) {
            self.sentences.salvage(before.as_bytes(), now);
            return found.damage(damage);
        }
        let before = self.unstamped(before);
        let joined = format!("{}{before}", self.interrupted);
        let is_text = if self.text.is_in_body() {
            !noise::is_timestamp(before)
                && !before.starts_with("UdPbC")
                && noise::is_legible(before)
        } else {
            ["LES ", "MSG "]
                .iter()
                .any(|word| joined.starts_with(word) || word.starts_with(&joined))
                || codes::header(&joined).is_some()
                || body::priority(&joined).is_some() && !joined.contains('^')
                || (noise::is_prose(&joined)
                    && joined.trim().contains(' ')
                    && !joined.contains(char::is_lowercase))
        };
        if is_text {
            (self.interrupted, self.text_heard) = (joined, now);
        }
        if self.interrupted.len() > MAX_INTERRUPTED {
            self.end_interrupted(found);
        }
    }
}

/// Where a header starts in `line`, if nothing or a logger's note stands before it.
fn header_start(line: &str) -> Option<usize> {
    /// The most words in such a note.
    const MAX_WORDS: usize = 8;
    let gaps = line.match_indices([' ', '\t', ']']).map(|(at, _)| at + 1);
    let codes = || {
        let mut starts = [0].into_iter().chain(gaps.take(MAX_WORDS));
        starts.find(|&at| {
            line[at..].starts_with(char::is_alphanumeric) && codes::header(&line[at..]).is_some()
        })
    };
    let heading = print_out::heading(line).filter(|heading| heading.certain);
    (heading.map(|heading| heading.start).or_else(codes))
        .filter(|&at| at == 0 || noise::is_logged(&line[..at]))
}

/// A sentence that was turned into lower case, and has its checksum right again in capitals.
fn in_lower_case(line: &[u8]) -> Option<Line> {
    let lowered = line.contains(&b'$') && Line::parse(line) == Err(Error::NotASentence);
    lowered.then(|| Line::parse(line.to_ascii_uppercase()).ok())?
}

/// The end of `line`, if it closes with the checksum of all that follows some `$` or `!` in it.
/// This is cheap, and spares the parser nearly every line that is not a whole sentence.
fn summed_end(line: &[u8]) -> Option<&[u8]> {
    let end = &line[line.len().saturating_sub(Lines::LIMIT)..];
    let mut sum = stated_checksum(end)?;
    let mut body = end[..end.len() - 3].iter().rev();
    body.any(|byte| {
        let starts = sum == 0 && b"$!".contains(byte);
        sum ^= byte;
        starts
    })
    .then_some(end)
}

fn stated_checksum(line: &[u8]) -> Option<u8> {
    let &[b'*', high, low] = line.last_chunk()? else {
        return None;
    };
    let digit = |byte| char::from(byte).to_digit(16);
    u8::try_from(digit(high)? * 16 + digit(low)?).ok()
}

/// Whether the line ends in more hex digits than any text would hold.
fn is_hex(line: &str) -> bool {
    let digits = line.bytes().rev().take_while(u8::is_ascii_hexdigit);
    digits.take(LONG_HEX).count() == LONG_HEX && line.contains('0')
}
