//! A capture of what a NAVTEX receiver or a satellite terminal sent, or of both.

use std::io::{self, Read};
use std::time::Duration;

use anyhow::{bail, ensure};
use msi::{Header, NavtexHeader};
use navtex::{Found, TextReader};

use super::input::Input;
use super::printer::Printer;
use crate::text_file::{self, Narrowed};

/// The binary bytes searched for an EGC frame before giving up: some hours of a demodulator's output.
const MAX_UNKNOWN_BINARY: usize = 1 << 20;
/// The most notes of damage for one file. The rest are counted.
const MAX_NOTES: usize = 20;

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
    let mut input = Narrowed::new(encoding, input);
    let (navtex, egc) = (TextReader::new(), egc::Decoder::new(None));
    let mut capture = Capture {
        name,
        printer,
        navtex,
        egc,
        egc_has_text: false,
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
    /// EGC has come as something other than sentences, so loose text is the terminal's.
    egc_has_text: bool,
    receptions: usize,
    damaged: usize,
}

impl Capture<'_> {
    fn is_recognised(&self) -> bool {
        self.receptions > 0 || self.navtex.format().is_some() || self.egc.format().is_some()
    }

    fn push(&mut self, line: &[u8]) -> io::Result<()> {
        // EGC codes leak into NAVTEX texts, and must not start a message there.
        if self.egc_has_text || !self.navtex.is_in_message() || iec61162::Line::parse(line).is_ok()
        {
            let events = self.egc.push(line, Duration::ZERO);
            self.print_egc(events)?;
        }
        let found = self.navtex.push(line, Duration::ZERO);
        self.print_navtex(found)
    }

    fn finish(&mut self) -> io::Result<()> {
        let (events, found) = (self.egc.finish(), self.navtex.finish());
        self.print_egc(events)?;
        self.print_navtex(found)?;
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
                egc::Event::Reception(reception) => {
                    self.receptions += 1;
                    self.printer.reception(reception)?;
                }
                // Until the capture has shown itself to be EGC, its oddities are not EGC's to report.
                egc::Event::Damage(damage) if self.egc.format().is_some() => {
                    self.damage(&damage)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn print_navtex(&mut self, found: Found) -> io::Result<()> {
        for damage in found.damage {
            self.damage(&damage.to_string())?;
        }
        for reception in found.receptions {
            let loose =
                !reception.complete && reception.header == Header::Navtex(NavtexHeader::default());
            if !(loose && self.egc_has_text) {
                self.receptions += 1;
                self.printer.reception(reception)?;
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
