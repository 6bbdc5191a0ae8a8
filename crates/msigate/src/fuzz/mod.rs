//! What the fuzz targets in `/fuzz` run. `cargo test` runs each too, on mutations of its seeds.
//!
//! Each function panics at a fault, and returns whether the input was understood, as every seed must be.
//! One that needs what is private to a module is in a `fuzz.rs` there. docs/development/fuzzing.md says what each covers.

#![allow(missing_docs, reason = "the manual describes the targets")]

mod decoders;
mod fleet;
mod gateway;
#[cfg(test)]
mod seeded;
mod texts;
mod web;

use std::fmt::Debug;
use std::path::Path;

use msi::{Address, Header, Priority, Reception, Record};
use msigate_core::{Gateway, Receiver};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::decoders::{egc, navtex, sentences};
pub use self::gateway::{json, requests};
pub use self::texts::{places, reading};
pub use crate::cli::decode::fuzz::files;
pub use crate::cli::encode::fuzz::encode;
use crate::config::Config;
pub use crate::config::fuzz::configuration;
pub use crate::outputs::nmea::fuzz::bridge;

/// A configuration with more `tables`, whose store does not exist.
pub(crate) fn config_with(tables: &str) -> Config {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("msigate.toml");
    let text = format!("[gateway]\nid = 'fuzz'\nstate-dir = 'no-store'\n{tables}");
    Config::from_text(&text, &file).unwrap()
}

/// A gateway that has taken up `records`, and then heard a warning and a distress relay, whose alarm sounds.
pub(crate) fn alarmed_gateway(config: &Config, records: Vec<Record>) -> (Gateway, Receiver) {
    let gateway = Gateway::in_memory(&config.settings(), config.filter(None), records);
    let receiver = gateway.receiver("fuzz", "nowhere", msi::Path::Egc, None);
    for reception in receptions() {
        receiver.receive(reception);
        gateway.tick();
    }
    (gateway, receiver)
}

/// A NAVTEX warning and a distress relay.
fn receptions() -> [Reception; 2] {
    let mut navtex = msi::NavtexHeader::default();
    (navtex.station, navtex.subject, navtex.serial) = (Some('G'), Some('A'), Some(12));
    let egc = crate::samples::egc_header(Priority::Distress, "14", Address::AllShips);
    [
        Reception::new(
            Header::Navtex(navtex),
            "WZ 412\nWRECK IN 54-10.5N 003-20.0E",
            true,
        ),
        Reception::new(
            Header::Egc(egc),
            "MAYDAY RELAY MMSI 999000123 SINKING",
            true,
        ),
    ]
}

/// A size of piece that varies with the input.
pub(crate) fn piece_size(input: &[u8]) -> usize {
    1 + input.len() % 37
}

/// `input` with the right checksum in place of each `*##`, so that a mutation still reaches the fields.
pub(crate) fn with_checksums(input: &[u8]) -> Vec<u8> {
    let (mut output, mut sum) = (input.to_vec(), 0);
    for (at, &byte) in input.iter().enumerate() {
        if input[at..].starts_with(b"*##") {
            output[at + 1..at + 3].copy_from_slice(format!("{sum:02X}").as_bytes());
        }
        sum = if b"$!\\".contains(&byte) {
            0
        } else {
            sum ^ byte
        };
    }
    output
}

/// What is stored or sent must be read again, or the next start would take the store for damaged.
pub(crate) fn assert_json_round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    value: &T,
) {
    let json = serde_json::to_string(value).unwrap();
    assert_eq!(&serde_json::from_str::<T>(&json).expect(&json), value);
}
