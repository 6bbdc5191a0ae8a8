//! The decoder of one line.

use std::time::Duration;

use crate::event::Findings;
use crate::line::{self, Splitter};
use crate::text::Text;
use crate::{Event, Format};

/// Turns the bytes of one terminal or demodulator into events.
#[derive(Debug)]
pub struct Decoder {
    named: Option<Format>,
    splitter: Splitter,
    text: Text,
    heard: Duration,
    found: Findings,
}

impl Decoder {
    /// A decoder of `format` alone, or with `None` of every format, in any mixture.
    pub fn new(format: Option<Format>) -> Self {
        Self {
            named: format,
            splitter: Splitter::default(),
            text: Text::new(format),
            heard: Duration::ZERO,
            found: Findings::default(),
        }
    }

    /// Takes the next bytes of a stream. `now` is monotonic; for a file it never advances.
    pub fn push(&mut self, bytes: &[u8], now: Duration) -> Vec<Event> {
        self.heard = now;
        for &byte in bytes {
            self.splitter.push(byte, |line| {
                self.text.line(&line::characters(line), &mut self.found);
            });
        }
        std::mem::take(&mut self.found.events)
    }

    /// Takes one whole UDP datagram.
    pub fn push_datagram(&mut self, datagram: &[u8], now: Duration) -> Vec<Event> {
        self.push(datagram, now)
    }

    /// Lets time pass. Call it a few times a second.
    pub fn tick(&mut self, now: Duration) -> Vec<Event> {
        let silence = now.saturating_sub(self.heard);
        if silence >= self.text.pause() {
            return self.finish();
        }
        self.text.wait(silence, &mut self.found);
        std::mem::take(&mut self.found.events)
    }

    /// Ends whatever is under way, at the end of a file or when the device goes away.
    pub fn finish(&mut self) -> Vec<Event> {
        let line = line::characters(&self.splitter.take());
        self.text.line(&line, &mut self.found);
        self.text.end(true, &mut self.found);
        std::mem::take(&mut self.found.events)
    }

    /// The format that was named, or else the one last seen.
    pub fn format(&self) -> Option<Format> {
        self.named.or(self.found.format)
    }
}
