//! Runs a decoder and picks out what it reports.

use std::time::Duration;

use egc::{Decoder, Event, Link};
use msi::{EgcHeader, Header, Reception};

pub(crate) const START: Duration = Duration::ZERO;
pub(crate) const GAP: &str = "[_____]";

pub(crate) fn at(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

/// Everything in a file.
pub(crate) fn decode(bytes: impl AsRef<[u8]>) -> Vec<Event> {
    decode_in_pieces(bytes.as_ref(), usize::MAX)
}

pub(crate) fn decode_in_pieces(bytes: &[u8], size: usize) -> Vec<Event> {
    let mut decoder = Decoder::new(None);
    let mut events: Vec<_> = bytes
        .chunks(size)
        .flat_map(|piece| decoder.push(piece, START))
        .collect();
    events.extend(decoder.finish());
    events
}

pub(crate) fn decode_datagrams<T: AsRef<[u8]>>(
    datagrams: impl IntoIterator<Item = T>,
) -> Vec<Event> {
    let mut decoder = Decoder::new(None);
    let push = |datagram: T| decoder.push_datagram(datagram.as_ref(), START);
    datagrams.into_iter().flat_map(push).collect()
}

pub(crate) fn receptions(events: &[Event]) -> Vec<&Reception> {
    events
        .iter()
        .filter_map(|event| match event {
            Event::Reception(reception) => Some(reception),
            _ => None,
        })
        .collect()
}

pub(crate) fn texts(events: &[Event]) -> Vec<&str> {
    receptions(events)
        .iter()
        .map(|copy| copy.text.as_str())
        .collect()
}

#[track_caller]
pub(crate) fn only(events: &[Event]) -> Reception {
    match receptions(events)[..] {
        [reception] => reception.clone(),
        _ => panic!("not one reception: {events:#?}"),
    }
}

pub(crate) fn header(reception: &Reception) -> &EgcHeader {
    match &reception.header {
        Header::Egc(header) => header,
        Header::Navtex(_) => panic!("a NAVTEX header"),
    }
}

pub(crate) fn announced(events: &[Event]) -> Vec<&EgcHeader> {
    events
        .iter()
        .filter_map(|event| match event {
            Event::Announced(header) => Some(header),
            _ => None,
        })
        .collect()
}

pub(crate) fn links(events: &[Event]) -> Vec<Link> {
    events
        .iter()
        .filter_map(|event| match event {
            Event::Link(link) => Some(*link),
            _ => None,
        })
        .collect()
}

pub(crate) fn has_damage(events: &[Event]) -> bool {
    events.iter().any(|event| matches!(event, Event::Damage(_)))
}

/// Sentences with their `$`, checksum and line end.
pub(crate) fn sentences(bodies: &[&str]) -> String {
    bodies
        .iter()
        .map(|body| format!("${}\r\n", summed(body)))
        .collect()
}

pub(crate) fn summed(body: &str) -> String {
    format!(
        "{body}*{:02X}",
        body.bytes().fold(0, |sum, byte| sum ^ byte)
    )
}

pub(crate) const FIX: &str = "GPGGA,120000,5612.00,N,00312.00,E,1,08,1.0,20.0,M,45.0,M,,";
pub(crate) const DISTRESS: &str =
    "CSSM3,A,104,005215,102,0,3,14,00,2026,11,22,09,07,3400.0,N,07600.0,W,300";
