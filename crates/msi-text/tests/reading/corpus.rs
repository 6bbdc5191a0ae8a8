//! Holds the rates that were measured on real traffic. The records have mistakes of their own.
//!
//! `--nocapture` prints the rates, for docs/development/benchmarks.md.

use std::collections::HashMap;
use std::path::PathBuf;

use jiff::civil::DateTime;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use msi_text::{LonLat, read};
use serde_json::Value;

use crate::{assert_valid, names, rings};

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("MSIGATE_CORPUS").unwrap()).join(name)
}

pub(crate) fn rows(name: &str) -> Vec<Value> {
    let mut lines = Vec::new();
    lzma_rs::xz_decompress(&mut &std::fs::read(path(name)).unwrap()[..], &mut lines).unwrap();
    serde_json::Deserializer::from_slice(&lines)
        .into_iter()
        .map(Result::unwrap)
        .collect()
}

#[derive(Default)]
pub(crate) struct Rate {
    held: u32,
    all: u32,
}

impl Rate {
    pub(crate) fn count(&mut self, held: bool) {
        self.held += u32::from(held);
        self.all += 1;
    }

    #[track_caller]
    pub(crate) fn assert_at_least(&self, check: &str, percent: f64, of: u32) {
        let rate = 100.0 * f64::from(self.held) / f64::from(self.all);
        println!("{check}: {rate:.2} % of {}", self.all);
        assert!(rate >= percent && self.all >= of, "{check}");
    }
}

pub(crate) fn all_among(wanted: &[LonLat], among: &[LonLat]) -> bool {
    let near = |a: &LonLat, b: &LonLat| {
        (a[1] - b[1]).abs() < 0.003
            && ((a[0] - b[0] + 180.0).rem_euclid(360.0) - 180.0).abs() < 0.003
    };
    wanted.iter().all(|a| among.iter().any(|b| near(a, b)))
}

/// Circles and boxes have corners that the text does not name.
fn names_its_corners(text: &str) -> bool {
    !["WITHIN", "BERTH", "BETWEEN"]
        .iter()
        .any(|word| text.contains(word))
}

pub(crate) fn point(value: &Value) -> Option<LonLat> {
    Some([value[0].as_f64()?, value[1].as_f64()?])
}

fn published_points(value: &Value, points: &mut Vec<LonLat>) {
    points.extend(point(value));
    let items = value.as_array().into_iter().flatten();
    let fields = value.as_object().into_iter().flat_map(|it| it.values());
    items
        .chain(fields)
        .for_each(|inner| published_points(inner, points));
}

/// The lines of a published geometry, which has heights and so is not one of ours.
fn published_lines(value: &Value, lines: &mut Vec<Vec<LonLat>>) {
    match value {
        Value::Array(items) => match items.iter().map(point).collect() {
            Some(line) => lines.push(line),
            None => items.iter().for_each(|item| published_lines(item, lines)),
        },
        Value::Object(fields) => fields
            .values()
            .for_each(|field| published_lines(field, lines)),
        _ => {}
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn positions_match_the_published_ones() {
    let [mut found, mut complete] = [(); 2].map(|()| Rate::default());
    for row in rows("warnings/nga-geometry.jsonl.xz") {
        let text = row["text"].as_str().unwrap();
        let reading = read(text, None);
        if !reading.positions.is_empty() {
            complete.count(!reading.partial);
        }
        let mut lines = Vec::new();
        published_lines(&row["geometries"], &mut lines);
        // Beside a line, a point only marks where the label goes.
        let mut published = lines.concat();
        if published.is_empty() {
            published_points(&row["geometries"], &mut published);
        }
        if !published.is_empty() && names_its_corners(text) {
            found.count(all_among(&published, &reading.positions));
        }
    }
    complete.assert_at_least("NGA, with a position and not partial", 96.0, 2500);
    found.assert_at_least("NGA, every position found", 99.0, 1900);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn areas_match_the_published_ones() {
    let mut closed = Rate::default();
    for row in rows("warnings/nga-geometry.jsonl.xz") {
        let text = row["text"].as_str().unwrap();
        let reading = read(text, None);
        assert_valid(&reading, text);
        let mut published = Vec::new();
        published_lines(&row["geometries"], &mut published);
        let uncut = |line: &[LonLat]| {
            line.iter()
                .all(|corner| (corner[0] - line[0][0]).abs() < 180.0)
        };
        published.retain(|line| {
            line.len() > 3 && all_among(&line[..1], &line[line.len() - 1..]) && uncut(line)
        });
        if !published.is_empty() && text.contains("BOUND") && names_its_corners(text) {
            let ours = rings(&reading);
            closed.count(published.iter().all(|ring| {
                ours.iter()
                    .any(|own| all_among(ring, own) && all_among(own, ring))
            }));
        }
    }
    closed.assert_at_least("NGA, every area closed", 99.0, 450);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn lifetimes_match_the_issuers_records() {
    let name = |row: &Value, [area, number, year]: [&str; 3]| {
        let series = [("A", "HYDROLANT"), ("C", "HYDROARC")]
            .into_iter()
            .find(|series| row[area] == series.0)?
            .1;
        let number: u32 = row[number].as_str()?.parse().ok()?;
        Some(format!(
            "{series} {number}/{}",
            row[year].as_str()?.get(2..)?
        ))
    };
    let moment = |stamp: &Value| -> Option<Timestamp> {
        Offset::UTC
            .to_timestamp(DateTime::strptime("%d%H%MZ %b %Y", stamp.as_str()?).ok()?)
            .ok()
    };
    let rows = rows("warnings/nga-cancellations.jsonl.xz");
    let warnings: HashMap<_, _> = (rows.iter())
        .map(|row| {
            let own = name(row, ["navArea", "msgNumber", "msgYear"]).unwrap();
            let text = format!(
                "{}\n{own}\n{}",
                row["issueDate"].as_str().unwrap(),
                row["text"].as_str().unwrap()
            );
            (own, (row, read(&text, None)))
        })
        .collect();
    let [mut numbered, mut cancelled, mut timed, mut lasting] = [(); 4].map(|()| Rate::default());
    for (own, (row, reading)) in &warnings {
        numbered.count(
            names(reading.reference.as_slice()) == *own
                && reading.issued == moment(&row["issueDate"]),
        );
        let (Some(ender), Some(ended)) = (
            name(row, ["cancelNavArea", "cancelMsgNumber", "cancelMsgYear"]),
            moment(&row["cancelDate"]),
        ) else {
            continue;
        };
        let order = row["text"]
            .as_str()
            .unwrap()
            .split("CANCEL THIS MSG ")
            .nth(1);
        if ender == *own && order.is_some_and(|time| time.get(6..7) == Some("Z")) {
            timed.count(reading.expires == Some(ended));
        } else if let Some((_, canceller)) = warnings.get(&ender).filter(|_| ender != *own) {
            cancelled.count(
                canceller
                    .cancels
                    .iter()
                    .any(|target| target.to_string() == *own),
            );
        }
        lasting.count(
            reading
                .expires
                .is_none_or(|end| ended.duration_since(end) < SignedDuration::from_hours(24)),
        );
    }
    numbered.assert_at_least("NGA, own number and time of issue read", 99.9, 19_000);
    cancelled.assert_at_least("NGA, cancellation found", 99.5, 7000);
    timed.assert_at_least("NGA, end time right", 99.5, 7000);
    lasting.assert_at_least("NGA, not ended a day early", 99.9, 19_000);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn off_air_warnings_are_read_through_their_damage() {
    let [mut numbered, mut placed, mut in_europe, mut complete] = [(); 4].map(|()| Rate::default());
    // One in four keeps an unoptimised build quick.
    for row in rows("navtex-text/off-air.jsonl.xz").iter().step_by(4) {
        let text = row["text"]
            .as_str()
            .unwrap()
            .split_once('\n')
            .unwrap_or_default()
            .1;
        let reading = read(text, None);
        assert_valid(&reading, text);
        if !reading.positions.is_empty() {
            complete.count(!reading.partial);
        }
        if row["file"].as_str().unwrap().get(1..2) == Some("A") {
            numbered.count(reading.reference.is_some());
            placed.count(!reading.positions.is_empty());
            if !reading.positions.is_empty() {
                in_europe.count(
                    reading.positions.iter().all(|[lon, lat]| {
                        (-50.0..80.0).contains(lon) && (15.0..86.0).contains(lat)
                    }),
                );
            }
        }
    }
    complete.assert_at_least("off air, with a position and not partial", 88.5, 4500);
    // Many of these messages have no number or no position.
    numbered.assert_at_least("off air, a number read", 84.0, 5000);
    placed.assert_at_least("off air, a position read", 69.5, 5000);
    in_europe.assert_at_least("off air, all positions in Europe", 99.9, 3500);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn each_coordinators_bulletin_is_read_whole() {
    for (area, start, listed) in [
        ("01", "NAVAREA I WARNINGS IN FORCE", 7),
        ("03", "NAVAREA III WARNINGS IN FORCE", 13),
        ("04", "NAVAREA IV WARNINGS IN FORCE", 97),
        ("07", "NAVAREA VII MESSAGES IN FORCE", 15),
        ("08", "WARNINGS IN FORCE AS ON", 66),
        ("11", "NAVAREA XI WARNING MESSAGES IN FORCE", 8),
        ("15", "MESSAGES IN FORCE", 21),
        ("17", "NAVAREA XVII WARNINGS IN FORCE", 10),
    ] {
        let page = std::fs::read_to_string(path(&format!("warnings/in-force/navarea-{area}.txt")))
            .unwrap();
        let text: String = page[page.find(start).unwrap()..]
            .chars()
            .take(1500)
            .collect();
        // The page runs on into the next warning.
        let text = text.split("NAVAREA XV 0").next().unwrap();
        let in_force = read(text, None).bulletin.unwrap().in_force;
        assert_eq!(in_force.len(), listed, "NAVAREA {area}");
        assert!(
            in_force.iter().all(|entry| entry.year.is_some()),
            "NAVAREA {area}"
        );
    }
}
