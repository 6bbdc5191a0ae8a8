//! The decoder of one port.

use std::time::Duration;

use crate::channel::{self, Cut, Stream};
use crate::event::Findings;
use crate::link::Sign;
use crate::terminal::Terminal;
use crate::utf16::Encoding;
use crate::{Event, Format, text};

/// Turns the bytes of one terminal or demodulator into events.
///
/// Unless a format is named it never settles on one: each line and each frame is judged by itself,
/// so a stream may be joined at any byte and may mix formats. How the bytes are cut into pieces
/// makes no difference.
#[derive(Debug)]
pub struct Decoder {
    named: Option<Format>,
    encoding: Encoding,
    frames: Stream,
    terminal: Terminal,
    /// When the last byte came, unless that has been followed by a pause.
    burst: Option<Duration>,
    /// When the last byte came.
    heard: Duration,
    /// The time of the first call, and whether it has advanced since: a file's never does.
    clock: Option<(Duration, bool)>,
    found: Findings,
}

impl Decoder {
    /// A decoder of `format` alone, or with `None` of every format, in any mixture.
    pub fn new(format: Option<Format>) -> Self {
        Self {
            named: format,
            encoding: Encoding::default(),
            frames: Stream::default(),
            terminal: Terminal::new(format),
            burst: None,
            heard: Duration::ZERO,
            clock: None,
            found: Findings::default(),
        }
    }

    /// Takes the next bytes of a stream. `now` is monotonic; for a file it never advances.
    pub fn push(&mut self, bytes: &[u8], now: Duration) -> Vec<Event> {
        self.feed(bytes, now);
        self.events()
    }

    /// Takes one whole UDP datagram: a frame, a JSON object, sentences, or a piece of a stream.
    pub fn push_datagram(&mut self, datagram: &[u8], now: Duration) -> Vec<Event> {
        let frame = channel::frame_in_datagram(datagram)
            .filter(|_| self.takes_frames() && !self.frames.is_in_frame());
        if let Some(frame) = frame {
            self.terminal.channel.frame(frame, now, &mut self.found);
        } else {
            self.feed(datagram, now);
            self.terminal
                .end_datagram(datagram.len(), now, &mut self.found);
        }
        self.events()
    }

    /// Says that we have sent `sentence` ourselves, so that it counts for nothing if a multiplexer repeats it.
    pub fn note_sent(&mut self, sentence: &iec61162::Line, now: Duration) {
        if sentence.formatter != "NRX" {
            self.terminal.echoes.note_sent(sentence, now);
        }
    }

    /// Lets time pass. Call it a few times a second.
    pub fn tick(&mut self, now: Duration) -> Vec<Event> {
        self.note_time(now);
        self.found.last_damage = None;
        let paused = |heard: &mut Duration| now.saturating_sub(*heard) >= text::PAUSE;
        if self.burst.take_if(paused).is_some() {
            self.flush_frames();
        }
        self.terminal.tick(now, &mut self.found);
        self.found.sign(Sign::Silence, now);
        self.events()
    }

    /// Ends whatever is under way, at the end of a file or when the device goes away.
    ///
    /// The decoder can go on afterwards, and still fills repeats from what it has heard.
    pub fn finish(&mut self) -> Vec<Event> {
        self.flush_frames();
        self.encoding = Encoding::default();
        let live = self.clock.is_some_and(|(_, advanced)| advanced);
        self.terminal.finish(live, self.heard, &mut self.found);
        self.events()
    }

    /// The format that was named, or else the one last seen.
    pub fn format(&self) -> Option<Format> {
        self.named.or(self.found.format)
    }

    fn takes_frames(&self) -> bool {
        self.named.is_none_or(|named| named == Format::Frames)
    }

    fn note_time(&mut self, now: Duration) {
        let (start, advanced) = self.clock.get_or_insert((now, false));
        *advanced |= now > *start;
    }

    fn feed(&mut self, bytes: &[u8], now: Duration) {
        self.note_time(now);
        if !bytes.is_empty() {
            (self.heard, self.burst) = (now, Some(now));
        }
        let takes_frames = self.takes_frames();
        let mut sort = |cut: Cut<'_>| sort(cut, &mut self.terminal, now, &mut self.found);
        for &byte in bytes {
            self.encoding.push(byte, &mut |byte| match takes_frames {
                true => self.frames.push(byte, &mut sort),
                false => sort(Cut::Other(&[byte])),
            });
        }
    }

    fn flush_frames(&mut self) {
        self.frames
            .flush(&mut |cut| sort(cut, &mut self.terminal, self.heard, &mut self.found));
    }

    fn events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.found.events)
    }
}

fn sort(cut: Cut<'_>, terminal: &mut Terminal, now: Duration, found: &mut Findings) {
    match cut {
        Cut::Frame(frame) => terminal.channel.frame(frame, now, found),
        Cut::Other(bytes) => bytes
            .iter()
            .for_each(|&byte| terminal.push(byte, now, found)),
        Cut::Retract { and_before } => terminal.retract(and_before, now, found),
    }
}

impl Format {
    /// The first format that shows in these bytes, or `None` if nothing marks them as EGC.
    ///
    /// A capture may mix formats, so decode it with `Decoder::new(None)`.
    pub fn recognise(start_of_file: &[u8]) -> Option<Self> {
        let mut decoder = Decoder::new(None);
        start_of_file
            .chunks(16)
            .find_map(|piece| {
                decoder.push(piece, Duration::ZERO);
                decoder.format()
            })
            .or_else(|| {
                decoder.finish();
                decoder.format()
            })
    }
}
