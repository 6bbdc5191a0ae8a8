//! The JSON that SatDump sends for each packet.
//!
//! Only the packets are used. Its assembled messages hide gaps and mix up land stations.

use serde::Deserialize;

use super::packet::{self, Label, Packet, Part};
use super::piece::Piece;

const BULLETIN_BOARD: u8 = 7;

/// The most bytes in a packet whose length is one byte.
const MAX_PACKET: usize = 257;

#[derive(Debug)]
pub(super) enum Report {
    Board,
    Egc(Packet),
    Other,
}

#[derive(Deserialize)]
struct Envelope {
    descriptor: Option<Descriptor>,
    pkt_name: Option<String>,
    packet_sequence_number: Option<u8>,
}

#[derive(Deserialize)]
struct Descriptor {
    #[serde(rename = "type")]
    kind: u8,
    #[serde(default)]
    is_long: bool,
}

#[derive(Deserialize)]
struct Egc {
    service_code_b: u8,
    continuation: bool,
    priority_b: u8,
    repetition_number: u8,
    message_sequence_number: u16,
    packet_sequence_number: u8,
    presentation: u8,
    /// The LES, the address, and the header's check bytes.
    address_raw: Vec<u8>,
    /// With parity, unlike `message`.
    data: Vec<u8>,
}

/// Whether `line` is JSON, or the part of an object that was heard.
pub(crate) fn is_json(line: &str) -> bool {
    let line = line.trim();
    line.starts_with("{\"")
        || (line.contains("\":") && (line.ends_with('}') || line.contains("{\"")))
}

/// Whether `bytes` are one JSON object, to its last brace.
pub(crate) fn is_whole_json(bytes: &[u8]) -> bool {
    bytes.starts_with(b"{")
        && bytes.ends_with(b"}")
        && serde_json::from_slice::<serde::de::IgnoredAny>(bytes).is_ok()
}

pub(super) fn read(object: &[u8]) -> Option<Report> {
    let envelope: Envelope = serde_json::from_slice(object).ok()?;
    if envelope.pkt_name.is_some() && envelope.packet_sequence_number.is_none() {
        let board = envelope
            .descriptor
            .is_some_and(|d| d.kind == BULLETIN_BOARD);
        return Some(if board { Report::Board } else { Report::Other });
    }
    let Descriptor { kind, is_long } = envelope.descriptor?;
    let part = match Part::of(kind | 0x80) {
        _ if is_long => return Some(Report::Other),
        _ if kind == BULLETIN_BOARD => return Some(Report::Board),
        Some(part) => part,
        None => return Some(Report::Other),
    };
    let egc: Egc = serde_json::from_slice(object).ok()?;
    let (&les, address) = egc.address_raw.split_first()?;
    let address = address.get(..packet::address_length(egc.service_code_b));
    let packet = Packet {
        label: Label {
            les,
            service: egc.service_code_b,
            sequence: egc.message_sequence_number,
            priority: egc.priority_b,
            presentation: egc.presentation,
            address: address.unwrap_or_default().to_vec(),
        },
        repetition: egc.repetition_number,
        block: egc.packet_sequence_number,
        part,
        more: egc.continuation,
        text: Piece::unchecked(&egc.data, egc.data.len(), true),
    };
    (egc.data.len() <= MAX_PACKET).then_some(Report::Egc(packet))
}
