//! A capture of what a NAVTEX receiver or a satellite terminal sent, or of both.

use std::io::{self, Read};
use std::time::Duration;

use anyhow::{bail, ensure};
use msi::{Category, Header, Message, NavtexHeader, Reception};
use msigate_net::text_file::{self, Narrowed};
use navtex::{Found, TextReader};

use super::input::Input;
use super::printer::{Printer, now};

/// The binary bytes searched for an EGC frame before giving up: some hours of a demodulator's output.
const MAX_UNKNOWN_BINARY: usize = 1 << 20;
/// The most texts with no header that wait to learn which path they came by.
const MAX_LOOSE: usize = 256;
/// The most notes of damage for one file. The rest are counted.
const MAX_NOTES: usize = 20;

const NOT_UTF_8: &str = "some bytes are not UTF-8, and are read as Windows-1252 in NAVTEX and as doubt in EGC; \
    if they are letters of another code page, convert the file with `iconv`";
const UNKNOWN_BINARY: &str = "it is not WAV, FLAC, MP3 or Ogg, and holds no EGC frames; \
    if it is raw samples, give their rate with --rate";
const UNKNOWN_TEXT: &str = "it is text, but holds no NAVTEX message (ZCZC to NNNN, > to <, or NRX) \
    and no EGC message (a terminal's print-out, a line of C codes, SM1 to SM4, or SatDump's JSON)";

pub(super) fn read(input: Input, name: &str, printer: &mut Printer) -> anyhow::Result<()> {
    let binary = text_file::is_binary(input.head());
    let encoding = if binary {
        encoding_rs::UTF_8
    } else {
        text_file::encoding(input.head())
    };
    if !binary && encoding == encoding_rs::WINDOWS_1252 {
        printer.note(&format!("{name}: {NOT_UTF_8}"))?;
    }
    let mut input = Narrowed::new(encoding, input);
    let (navtex, egc) = (TextReader::new(), egc::Decoder::new(None));
    let mut capture = Capture {
        name,
        printer,
        navtex,
        egc,
        first_line: String::new(),
        egc_has_text: false,
        loose_egc: Vec::new(),
        receptions: 0,
        damaged: 0,
    };
    let (mut bytes, mut total) = (vec![0; 1 << 16], 0);
    let ended = loop {
        let length = match input.read(&mut bytes) {
            Ok(length @ 1..) => length,
            ended => break ended,
        };
        for line in bytes[..length].split_inclusive(|byte| b"\r\n".contains(byte)) {
            capture.push(line)?;
        }
        capture.printer.flush()?;
        total += length;
        ensure!(
            !binary || total < MAX_UNKNOWN_BINARY || capture.is_recognised(),
            UNKNOWN_BINARY
        );
    };
    capture.finish()?;
    ended?;
    if !capture.is_recognised() {
        bail!(if binary { UNKNOWN_BINARY } else { UNKNOWN_TEXT });
    }
    Ok(())
}

struct Capture<'a> {
    name: &'a str,
    printer: &'a mut Printer,
    navtex: TextReader,
    egc: egc::Decoder,
    /// The first that is not blank, which may be a title.
    first_line: String,
    /// EGC has come as something other than sentences, so loose text is the terminal's.
    egc_has_text: bool,
    /// Texts with no header, which are not EGC's if NAVTEX shows itself first.
    loose_egc: Vec<Reception>,
    receptions: usize,
    damaged: usize,
}

impl Capture<'_> {
    fn is_recognised(&self) -> bool {
        self.receptions > 0 || self.navtex.format().is_some() || self.egc.format().is_some()
    }

    fn push(&mut self, line: &[u8]) -> io::Result<()> {
        if self.first_line.is_empty() {
            self.first_line = String::from_utf8_lossy(line).trim().to_owned();
        }
        let was_in_message = self.navtex.is_in_message();
        let found = self.navtex.push(line, Duration::ZERO);
        // EGC codes leak into NAVTEX texts, and must not start a message there.
        let is_navtex = match iec61162::Line::parse(line) {
            Ok(sentence) => sentence.formatter == "NRX",
            Err(_) => !self.egc_has_text && (was_in_message || self.navtex.is_in_message()),
        };
        if !is_navtex {
            let events = self.egc.push(line, Duration::ZERO);
            self.print_egc(events)?;
        }
        self.print_navtex(found)
    }

    fn finish(&mut self) -> io::Result<()> {
        let (events, found) = (self.egc.finish(), self.navtex.finish());
        self.print_egc(events)?;
        self.print_navtex(found)?;
        self.settle_loose_egc()?;
        if self.damaged > MAX_NOTES {
            let unlisted = self.damaged - MAX_NOTES;
            self.printer
                .note(&format!("{}: damaged in {unlisted} more places", self.name))?;
        }
        if self.receptions == 0 && self.is_recognised() {
            self.printer
                .note(&format!("{}: the capture holds no message", self.name))?;
        }
        Ok(())
    }

    fn print_egc(&mut self, events: Vec<egc::Event>) -> io::Result<()> {
        self.egc_has_text |= self
            .egc
            .format()
            .is_some_and(|format| format != egc::Format::Sentences);
        for event in events {
            match event {
                egc::Event::Reception(reception) if is_loose(&reception) => {
                    self.loose_egc.push(reception)
                }
                egc::Event::Reception(reception) => {
                    self.settle_loose_egc()?;
                    self.print(reception)?;
                }
                // Until the capture has shown itself to be EGC, its oddities are not EGC's to report.
                egc::Event::Damage(damage) if self.egc.format().is_some() => {
                    self.damage(&damage)?
                }
                _ => {}
            }
        }
        if self.egc_has_text || self.loose_egc.len() >= MAX_LOOSE {
            self.settle_loose_egc()?;
        }
        Ok(())
    }

    fn settle_loose_egc(&mut self) -> io::Result<()> {
        let loose = std::mem::take(&mut self.loose_egc);
        if self.egc_has_text || self.navtex.format().is_none() {
            let is_egc = self.egc.format().is_some();
            for reception in loose {
                let is_title =
                    !reception.text.is_empty() && self.first_line.ends_with(&reception.text);
                if (is_egc && !is_title) || reads_as_msi(&reception) {
                    self.print(reception)?;
                }
            }
        }
        Ok(())
    }

    fn print(&mut self, reception: Reception) -> io::Result<()> {
        self.receptions += 1;
        self.printer.reception(reception)
    }

    fn print_navtex(&mut self, found: Found) -> io::Result<()> {
        for damage in found.damage {
            self.damage(&damage)?;
        }
        for reception in found.receptions {
            if !(is_loose(&reception) && self.egc_has_text) {
                self.loose_egc.clear();
                self.print(reception)?;
            }
        }
        Ok(())
    }

    fn damage(&mut self, damage: &str) -> io::Result<()> {
        self.damaged += 1;
        if self.damaged > MAX_NOTES {
            return Ok(());
        }
        self.printer.note(&format!("{}: {damage}", self.name))
    }
}

/// Whether `reception` is text that nothing but its look puts on one path or the other.
fn is_loose(reception: &Reception) -> bool {
    match &reception.header {
        Header::Navtex(header) => !reception.complete && *header == NavtexHeader::default(),
        Header::Egc(header) => {
            header.les.is_none() && header.sequence.is_none() && header.service.is_none()
        }
    }
}

/// Whether a text that is all a file has to show is a warning, and not just any text.
fn reads_as_msi(reception: &Reception) -> bool {
    let message = Message::of(reception, now());
    message.category != Category::Other || !message.reading.positions.is_empty()
}
