//! Bytes from a line: sentences, a NAVTEX receiver's text and a terminal's EGC.

#[allow(dead_code, reason = "the tests of egc use the rest")]
#[path = "../../../egc/tests/egc/air.rs"]
mod air;

use std::time::Duration;

use egc::{Decoder, Event};
use iec61162::{Line, Lines};
use msi::{Now, Tracker};

use super::{assert_json_round_trip, piece_size, with_checksums};
use crate::samples::received;

/// In text, this stands for a pause.
const PAUSE: u8 = 0;
/// An input of EGC that starts with this is a list of packets, each of which does.
const PACKET: u8 = 0xff;

/// One way of giving bytes to the decoder of EGC.
type Push<'a> = dyn Fn(&mut Decoder, &[u8], Duration) -> Vec<Event> + 'a;

/// Checksums are not insisted on, or few inputs would reach the fields.
pub fn sentences(input: &[u8]) -> bool {
    let input = with_checksums(input);
    let whole = Lines::default().push(&input);
    let mut lines = Lines::default();
    let pieces = input
        .chunks(piece_size(&input))
        .flat_map(|piece| lines.push(piece));
    assert_eq!(Vec::from_iter(pieces), whole);
    let mut understood = false;
    for line in whole.into_iter().flatten() {
        iec61162::unescape(&String::from_utf8_lossy(&line));
        if let Ok((salvaged, damage)) = Line::salvage(&line) {
            understood |= salvaged.sentence().is_ok();
            assert_eq!(Line::parse(&line), damage.map_or(Ok(salvaged), Err));
        }
    }
    understood
}

pub fn navtex(input: &[u8]) -> bool {
    let input = with_checksums(input);
    let read = |size| {
        let (mut reader, mut receptions) = (navtex::TextReader::new(), Vec::new());
        for (burst, now) in bursts(&input) {
            receptions.extend(reader.tick(now).receptions);
            for piece in burst.chunks(size) {
                receptions.extend(reader.push(piece, now).receptions);
            }
        }
        receptions.extend(reader.finish().receptions);
        receptions
    };
    let whole = read(usize::MAX);
    assert_eq!(read(piece_size(&input)), whole);
    apply_rules(whole.into_iter().map(Event::Reception))
}

pub fn egc(input: &[u8]) -> bool {
    let (bytes, mut timed);
    if let [PACKET, packets @ ..] = input {
        bytes = frames(packets);
        timed = Vec::from_iter(bytes.chunks(640).zip(moments()));
    } else {
        bytes = with_checksums(input);
        timed = Vec::from_iter(bursts(&bytes));
    }
    timed.push((b"", Duration::from_secs(86_400)));
    let read = |push: &Push| {
        let (mut decoder, mut events) = (Decoder::new(None), Vec::new());
        for &(burst, now) in &timed[..timed.len() - input.len() % 2] {
            events.extend(decoder.tick(now));
            events.extend(push(&mut decoder, burst, now));
        }
        events.extend(decoder.finish());
        let unanswered = events.iter().fold(0_usize, |owed, event| match event {
            Event::Announced(_) => owed + 1,
            Event::Reception(copy) => {
                let steers = |c: char| c.is_control() && c != '\n' && c != '\t';
                assert!(!copy.text.contains(steers), "{copy:?}");
                owed.saturating_sub(1)
            }
            _ => owed,
        });
        assert_eq!(unanswered, 0, "no text follows an announcement: {events:?}");
        events
    };
    let whole = read(&Decoder::push);
    let in_pieces = read(&|decoder, burst, now| {
        let pieces = burst.chunks(piece_size(input));
        pieces.flat_map(|piece| decoder.push(piece, now)).collect()
    });
    assert_eq!(in_pieces, whole);
    read(&Decoder::push_datagram);
    apply_rules(whole.into_iter())
}

fn moments() -> impl Iterator<Item = Duration> {
    (0..).step_by(8).map(Duration::from_secs)
}

fn bursts(input: &[u8]) -> impl Iterator<Item = (&[u8], Duration)> {
    input.split(|&byte| byte == PAUSE).zip(moments())
}

/// Frames with good check bytes, which no fuzzer would guess. A packet of kind 0 then damages or drops one byte.
fn frames(list: &[u8]) -> Vec<u8> {
    let (mut packets, mut damage) = (Vec::new(), Vec::new());
    for packet in list.split(|&byte| byte == PACKET).take(24) {
        match packet[..packet.len().min(240)] {
            [0, high, low, flip] => damage.push((u16::from_be_bytes([high, low]), flip)),
            [
                kind @ 0xb0..=0xb2,
                service,
                flags,
                sequence,
                block,
                presentation,
                les,
                ref rest @ ..,
            ] => {
                let (address, text) = rest.split_at(rest.len().min(usize::from(service & 0x0f)));
                let call = air::Call {
                    les,
                    service,
                    priority: flags >> 5 & 3,
                    sequence: sequence.into(),
                    repetition: flags & 0x1f,
                    presentation,
                    address: address.to_vec(),
                };
                let ascii = str::from_utf8(text).ok().filter(|_| presentation == 0);
                let text = ascii.map_or(text.to_vec(), air::with_parity);
                packets.push(call.packet(kind, block, flags >= 0x80, &text));
            }
            [kind, ref contents @ ..] => packets.push(air::packet(kind, contents)),
            [] => {}
        }
    }
    let mut bytes = air::frames(1, &packets).concat();
    for (place, flip) in damage {
        let place = usize::from(place) % bytes.len();
        match flip {
            0 => _ = bytes.remove(place),
            _ => bytes[place] ^= flip,
        }
    }
    bytes
}

/// Takes the events through the rules, an hour apart. Returns whether they held a message.
fn apply_rules(events: impl Iterator<Item = Event>) -> bool {
    let at = |hours: u64| Now::replaying(received().utc + Duration::from_secs(hours * 3600));
    let mut tracker = Tracker::new();
    for (event, hours) in events.zip(0..) {
        let changes = match event {
            Event::Reception(reception) => tracker.receive(reception, at(hours)),
            Event::Announced(header) => tracker.announce(header, at(hours)),
            _ => continue,
        };
        changes.records.iter().for_each(assert_json_round_trip);
    }
    let heard = tracker.records().next().is_some();
    tracker.tick(at(24 * 365));
    heard
}
