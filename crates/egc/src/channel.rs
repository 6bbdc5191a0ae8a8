//! The Inmarsat-C common channel, as a demodulator hands it over: frames, or packets in JSON.

mod assembly;
mod checksum;
mod frame;
mod packet;
mod piece;
mod satdump;
mod stream;

use std::time::Duration;

use crate::Format;
use crate::event::Findings;
use crate::link::Sign;
use assembly::Assembly;
use frame::{FRAME, Item};
use packet::Packet;
pub(crate) use satdump::{is_json, is_whole_json};
pub(crate) use stream::{Cut, Stream};

/// Frames are numbered from 0 at midnight.
const FRAMES_A_DAY: u16 = 10_000;

/// Follows one channel from frame to frame.
#[derive(Debug, Default)]
pub(crate) struct Channel {
    assembly: Assembly,
    crossing: Option<Crossing>,
}

/// The parts so far of a packet that a later frame is to finish.
#[derive(Debug)]
struct Crossing {
    bytes: Vec<u8>,
    sound: bool,
    frame_number: Option<u16>,
    heard: Duration,
    /// A whole frame has come that held no part of it.
    passed_over: bool,
}

impl Crossing {
    /// Whether frame `number` is the next, if both are known.
    fn is_followed_by(&self, number: Option<u16>) -> Option<bool> {
        let both = self.frame_number.zip(number);
        both.map(|(last, this)| (last + 1) % FRAMES_A_DAY == this)
    }

    /// Whether `part`, in frame `number`, carries it on and leaves some of it still to come.
    fn has_middle(&self, part: &[u8], number: Option<u16>) -> bool {
        let joined = [&self.bytes, part].concat();
        self.is_followed_by(number) == Some(true)
            && packet::header(part).is_none()
            && frame::packet_length(&joined).is_none_or(|length| joined.len() + 2 < length)
    }
}

/// The frame in a datagram that is a bare one or the `stdc_decoder` struct.
pub(crate) fn frame_in_datagram(datagram: &[u8]) -> Option<&[u8]> {
    let wrapped = [FRAME, FRAME + stream::STRUCT_TRAILER].contains(&datagram.len());
    datagram
        .get(..FRAME)
        .filter(|frame| wrapped && is_frame(frame))
}

/// The frame in a line that holds it in hex: Scytale-C's datagram or log, or SDRangel's CSV.
pub(crate) fn frame_in_hex(line: &[u8]) -> Option<Vec<u8>> {
    let mut runs = line.split(|byte| !byte.is_ascii_hexdigit());
    let hex = runs.find(|run| run.len() >= 2 * FRAME)?;
    let pairs = hex.chunks(2).take(FRAME);
    pairs
        .map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok())
        .collect()
}

/// Whether anything in these bytes proves them to be a frame or a piece of one.
fn is_frame(bytes: &[u8]) -> bool {
    frame::read(bytes).items.iter().any(Item::is_proof)
}

impl Channel {
    /// Takes a frame, or what there is of one.
    pub(crate) fn frame(&mut self, bytes: &[u8], now: Duration, found: &mut Findings) {
        let mut crossing = self.crossing.take();
        let mut number = None;
        let contents = frame::read(bytes);
        let is_whole = contents.end == FRAME
            && !(contents.items.iter()).any(|item| matches!(item, Item::Damaged));
        for item in contents.items {
            if item.is_proof() {
                found.format = Some(Format::Frames);
            }
            match item {
                Item::Board(frame_number) => {
                    number = Some(frame_number);
                    found.sign(Sign::BulletinBoard, now);
                }
                Item::Egc(packet) => {
                    self.join(crossing.take(), &[], now, found);
                    self.assembly.add(packet, now, found);
                }
                // No source says under which of the two types a middle part comes.
                Item::First { bytes, sound: true } | Item::Rest { bytes, sound: true }
                    if crossing
                        .as_ref()
                        .is_some_and(|first| first.has_middle(&bytes, number)) =>
                {
                    self.crossing = crossing.take().map(|first| Crossing {
                        bytes: [first.bytes, bytes].concat(),
                        frame_number: number,
                        heard: now,
                        ..first
                    });
                }
                Item::First { bytes, sound } => {
                    self.crossing = Some(Crossing {
                        bytes,
                        sound,
                        frame_number: number,
                        heard: now,
                        passed_over: false,
                    });
                }
                Item::Rest { bytes, sound } => {
                    let Some(mut first) = crossing.take() else {
                        continue;
                    };
                    let follows = first.is_followed_by(number);
                    first.sound &= sound && follows.is_some();
                    let rest = if follows == Some(false) {
                        &[][..]
                    } else {
                        &bytes
                    };
                    self.join(Some(first), rest, now, found);
                }
                Item::Private => {}
                Item::Damaged => found.damage("a packet failed its checksum"),
            }
        }
        // Nothing of it can have been lost in a frame that is whole, so the rest may yet come.
        let waits = |first: &mut Crossing| {
            is_whole && !first.passed_over && first.is_followed_by(number) == Some(true)
        };
        if self.crossing.is_none() {
            self.crossing = crossing.take_if(waits).map(|first| Crossing {
                frame_number: number,
                heard: now,
                passed_over: true,
                ..first
            });
        }
        self.join(crossing, &[], now, found);
        self.assembly.frame_ended(found);
    }

    /// Takes a line that ends in one of SatDump's JSON objects.
    pub(crate) fn json(&mut self, line: &str, now: Duration, found: &mut Findings) {
        // Noise before the object may look like the start of one.
        let mut starts = line.match_indices("{\"").take(3);
        let Some(report) = starts.find_map(|(at, _)| satdump::read(&line.as_bytes()[at..])) else {
            return found.damage("JSON that is not a whole SatDump packet");
        };
        match report {
            satdump::Report::Board => {
                found.sign(Sign::BulletinBoard, now);
                self.assembly.frame_ended(found);
            }
            satdump::Report::Egc(packet) => self.assembly.add(packet, now, found),
            satdump::Report::Other => {}
        }
        found.format = Some(Format::Satdump);
    }

    pub(crate) fn tick(&mut self, now: Duration, found: &mut Findings) {
        let overdue = |first: &mut Crossing| now.saturating_sub(first.heard) > 2 * frame::PERIOD;
        if let Some(first) = self.crossing.take_if(overdue) {
            let heard = first.heard;
            self.join(Some(first), &[], heard, found);
        }
        self.assembly.tick(now, found);
    }

    pub(crate) fn finish(&mut self, now: Duration, found: &mut Findings) {
        let first = self.crossing.take();
        self.join(first, &[], now, found);
        self.assembly.finish(found);
    }

    /// Joins the parts of a packet, which lack its check bytes. A `rest` that does not fit is lost.
    fn join(&mut self, first: Option<Crossing>, rest: &[u8], now: Duration, found: &mut Findings) {
        let Some(Crossing {
            mut bytes, sound, ..
        }) = first
        else {
            return;
        };
        let kept = bytes.len();
        bytes.extend(rest);
        let fits = frame::packet_length(&bytes) == Some(bytes.len() + 2);
        if !fits {
            bytes.truncate(kept);
            found.damage("the second part of a packet that crosses frames is missing");
        }
        if let Some(packet) = Packet::joined(&bytes, sound && fits) {
            self.assembly.add(packet, now, found);
        }
    }
}
