//! Events for unit tests, made by the real rules from receptions of our own.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use msi::{Address, EgcHeader, Frequency, Header, NavtexHeader, Now, Priority, Reception, Tracker};
use msigate_core::Delivery;

/// When every sample was received: 2026-03-04 14:02:11 UTC.
pub(crate) fn received() -> Now {
    Now::replaying(jiff::Timestamp::constant(1_772_632_931, 0))
}

/// A new message, whose id and `seq` no other sample has.
pub(crate) fn delivery(header: Header, text: &str) -> Delivery {
    static LAST_SEQ: AtomicU64 = AtomicU64::new(0);
    let seq = LAST_SEQ.fetch_add(1, Ordering::Relaxed) + 1;
    let mut changes = Tracker::new().receive(Reception::new(header, text, true), received());
    let mut message = changes.records.remove(0).message;
    message.id = seq.to_string().as_str().into();
    Delivery {
        seq,
        kind: msi::EventKind::New,
        message: Arc::new(message),
    }
}

/// A message on 518 kHz. A `*` in `code` is a damaged letter.
pub(crate) fn navtex(code: &str, text: &str) -> Delivery {
    let letter = |at| code.chars().nth(at).filter(char::is_ascii_uppercase);
    let mut header = NavtexHeader::default();
    (header.station, header.subject) = (letter(0), letter(1));
    (header.serial, header.frequency_khz) = (code[2..].parse().ok(), Some(Frequency::Khz518));
    delivery(Header::Navtex(header), text)
}

pub(crate) fn egc_header(priority: Priority, service: &str, address: Address) -> EgcHeader {
    let mut header = EgcHeader::default();
    (header.les, header.sequence, header.ocean_region) = (Some(102), Some(5213), Some(1));
    (header.priority, header.service, header.address) =
        (Some(priority), Some(service.into()), address);
    header
}

/// A distress relay to 300 NM around 55N 003E.
pub(crate) fn distress_relay(text: &str) -> Delivery {
    let circle = Address::Circle {
        lat: 55.0,
        lon: 3.0,
        radius_nm: 300,
    };
    delivery(
        Header::Egc(egc_header(Priority::Distress, "14", circle)),
        text,
    )
}
