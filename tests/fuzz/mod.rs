//! The fuzz targets. `make fuzz` gives them to libFuzzer, and `cargo test` runs each on mutations of its seeds.
//!
//! This is a module of the binary, so that it reaches the binary's own parsers. A target that needs
//! what is private to a module is in a `fuzz.rs` there. docs/development/fuzzing.md says what each covers.

mod decoders;
mod gateway;
#[cfg(test)]
mod seeded;
mod texts;

use std::fmt::Debug;

use msi::{Address, Header, Priority, Reception};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Panics at a fault. It returns whether the input was understood, as every seed must be.
type Target = fn(&[u8]) -> bool;

/// Each has a folder of the same name in `seeds`.
const TARGETS: [(&str, Target); 11] = [
    ("bridge", crate::nmea::fuzz::bridge),
    ("configuration", crate::config::fuzz::configuration),
    ("egc", decoders::egc),
    ("encode", crate::commands::encode::fuzz::encode),
    ("files", crate::commands::decode::fuzz::file),
    ("json", gateway::json),
    ("navtex", decoders::navtex),
    ("places", texts::places),
    ("reading", texts::reading),
    ("requests", gateway::requests),
    ("sentences", decoders::sentences),
];

fn target(name: &str) -> Option<Target> {
    TARGETS
        .iter()
        .find(|(known, _)| *known == name)
        .map(|&(_, target)| target)
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    static CHOSEN: std::sync::LazyLock<Target> = std::sync::LazyLock::new(|| {
        let name = std::env::var("PARSER").unwrap_or_default();
        target(&name).expect("PARSER should name a folder in tests/fuzz/seeds")
    });
    CHOSEN(input);
});

/// A NAVTEX warning and a distress relay.
pub(crate) fn receptions() -> [Reception; 2] {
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
