//! Feeds libFuzzer's inputs to the parser that `PARSER` names. `make fuzz` runs each in turn.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use jiff::Timestamp;
use msi::{Now, Position, Reception, Record, Route, Watch};

static PARSER: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("PARSER").as_deref() {
    Ok("reading") => reading,
    Ok("sentences") => sentences,
    Ok("egc") => egc,
    Ok("navtex") => navtex,
    Ok("places") => places,
    _ => panic!("set PARSER to the name of a folder in seeds/"),
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| PARSER(input));

fn at(hours: i64) -> Now {
    Now::replaying(Timestamp::from_second(1_772_600_000 + hours * 3600).unwrap())
}

fn reading(input: &[u8]) {
    let reading = msi_text::read(&String::from_utf8_lossy(input), Some(at(0).utc));
    assert!(
        reading
            .positions
            .iter()
            .all(|&[lon, lat]| Position::new(lat, lon).is_ok())
    );
    if let Some(geometry) = &reading.geometry {
        assert!(
            Position::new(55.0, 3.0)
                .unwrap()
                .distance_to_nm(geometry)
                .is_none_or(f64::is_finite)
        );
    }
    serde_json::from_value::<msi::Reading>(serde_json::to_value(reading).unwrap()).unwrap();
}

/// Checksums are not insisted on, or few inputs would reach the fields.
fn sentences(input: &[u8]) {
    for line in iec61162::Lines::default().push(input).into_iter().flatten() {
        if let Ok((line, _)) = iec61162::Line::salvage(line) {
            _ = line.sentence();
        }
    }
}

/// The input's zero bytes are pauses, unless it is as long as a frame.
fn egc(input: &[u8]) {
    let (mut decoder, mut events) = (egc::Decoder::new(None), Vec::new());
    for (piece, seconds) in input
        .split(|&byte| byte == 0 && input.len() < 640)
        .zip((0..).step_by(4))
    {
        events.extend(decoder.tick(Duration::from_secs(seconds)));
        events.extend(decoder.push(piece, Duration::from_secs(seconds)));
    }
    events.extend(decoder.finish());
    keep_watch(events);
}

fn navtex(input: &[u8]) {
    let mut reader = navtex::TextReader::new();
    let mut receptions: Vec<Reception> = reader.push(input, Duration::ZERO).receptions;
    receptions.extend(reader.finish().receptions);
    keep_watch(receptions.into_iter().map(egc::Event::Reception).collect());
}

/// Whatever is stored must be read again, or the next start would take the store for damaged.
fn keep_watch(events: Vec<egc::Event>) {
    let mut watch = Watch::new();
    for (event, hours) in events.into_iter().zip(0..) {
        let changes = match event {
            egc::Event::Reception(reception) => watch.receive(reception, at(hours)),
            egc::Event::Announced(header) => watch.announce(header, at(hours)),
            _ => continue,
        };
        for record in changes.records {
            serde_json::from_str::<Record>(&serde_json::to_string(&record).unwrap()).unwrap();
        }
    }
    watch.tick(at(24 * 365));
}

fn places(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    if let Ok(position) = text.parse::<Position>() {
        assert!(
            position
                .to_string()
                .parse::<Position>()
                .unwrap()
                .distance_nm(position)
                < 0.1
        );
    }
    _ = Route::parse(&text);
}
