//! Reads the archive of real NAVTEX traffic.

use std::io::BufReader;

use jiff::Timestamp;
use msi::{Header, NavtexHeader, Now, Outcome, Reception, Tracker};
use serde_json::Value;

/// The objects in `navtex-text/NAME.jsonl.xz`.
pub(crate) fn lines(name: &str) -> Vec<Value> {
    let corpus = std::env::var("MSIGATE_CORPUS").expect("MSIGATE_CORPUS names the corpus");
    let file = std::fs::File::open(format!("{corpus}/navtex-text/{name}.jsonl.xz")).unwrap();
    let mut text = Vec::new();
    lzma_rs::xz_decompress(&mut BufReader::new(file), &mut text).unwrap();
    let objects = serde_json::Deserializer::from_slice(&text).into_iter();
    objects.map(Result::unwrap).collect()
}

/// An archived text from `ZCZC` to `NNNN`.
pub(crate) fn reception(framed: &Value) -> Reception {
    let framed = framed.as_str().unwrap().trim();
    let (first, rest) = framed.split_once('\n').unwrap_or((framed, ""));
    let mut header = NavtexHeader::default();
    if let [.., station, subject, tens, units] = *first.trim().as_bytes() {
        let letter = |byte: u8| byte.is_ascii_uppercase().then_some(char::from(byte));
        let digit = |byte: u8| byte.is_ascii_digit().then(|| byte - b'0');
        (header.station, header.subject) = (letter(station), letter(subject));
        header.serial = digit(tens)
            .zip(digit(units))
            .map(|(tens, units)| 10 * tens + units);
    }
    let body = rest.strip_suffix("NNNN");
    Reception::new(
        Header::Navtex(header),
        body.unwrap_or(rest).trim(),
        body.is_some(),
    )
}

/// The end of the day `date`, less `minutes`.
pub(crate) fn before_midnight(date: &Value, minutes: i64) -> Now {
    let midnight: Timestamp = format!("{}T23:59:59Z", date.as_str().unwrap())
        .parse()
        .unwrap();
    Now::replaying(midnight - jiff::SignedDuration::from_mins(minutes))
}

/// Whether a tracker takes the two for one message.
pub(crate) fn are_merged(one: Reception, other: Reception, now: Now) -> bool {
    let mut tracker = Tracker::new();
    tracker.receive(one, now);
    tracker.receive(other, now).heard.unwrap().1 != Outcome::New
}
