//! Holds the rates on warnings from Brazil, France and Russia, against their publishers' records.

use std::collections::BTreeMap;

use msi_text::{Geometry, LonLat, Reading, read};
use serde_json::Value;

use crate::corpus::{Rate, all_among, point, rows};
use crate::{assert_valid, parts, rings};

/// Each check, and the rate in percent below which it fails.
const FLOORS: [(&str, f64); 9] = [
    ("areas", 93.0),
    ("areas along a coast", 97.0),
    ("cancellation", 98.0),
    ("circles", 90.0),
    ("end time", 99.0),
    ("kind of hazard", 90.0),
    ("lines", 85.0),
    ("own number, or none", 99.8),
    ("shapes right, or partial", 97.0),
];

fn shape_checks(row: &Value, reading: &Reading) -> Vec<(&'static str, bool)> {
    let published = |kind: &str| -> Vec<Vec<LonLat>> {
        let shapes = row["shapes"].as_array().into_iter().flatten();
        let corners = |shape: &Value| {
            shape[1]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(point)
                .collect()
        };
        shapes
            .filter(|shape| shape[0] == kind)
            .map(corners)
            .collect()
    };
    let lines = (parts(reading.geometry.as_ref()).into_iter()).filter_map(|part| match part {
        Geometry::LineString { coordinates } => Some(coordinates),
        _ => None,
    });
    let (lines, rings): (Vec<_>, _) = (lines.collect(), rings(reading));
    let mut checks = Vec::new();
    for (name, kind, drawn) in [
        ("areas", "Polygon", &rings),
        ("lines", "LineString", &lines),
    ] {
        let is_drawn = |shape: &Vec<LonLat>| {
            drawn
                .iter()
                .any(|own| all_among(shape, own) && all_among(own, shape))
        };
        let shapes = published(kind);
        checks.extend((!shapes.is_empty()).then(|| (name, shapes.iter().all(is_drawn))));
    }
    checks.extend(
        (!published("Circle").is_empty()).then_some(("circles", !reading.circles.is_empty())),
    );
    checks.extend(
        (row["follows_coast"] == true)
            .then_some(("areas along a coast", !rings.is_empty() && lines.is_empty())),
    );
    checks
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn warnings_from_three_countries_match_their_records() {
    let mut rates: BTreeMap<&str, Rate> = BTreeMap::new();
    for row in rows("warnings/world.jsonl.xz") {
        let text = row["text"].as_str().unwrap();
        let reading = read(text, None);
        assert_valid(&reading, text);
        let mut checks = shape_checks(&row, &reading);
        if !checks.is_empty() {
            checks.push((
                "shapes right, or partial",
                reading.partial || checks.iter().all(|check| check.1),
            ));
        }
        let own = reading.reference.as_ref();
        checks.push((
            "own number, or none",
            own.is_none_or(|own| row["number"] == own.number),
        ));
        if let Some(end) = row["expires"].as_str() {
            // The record has dots in place of the month.
            let fits = |own: String| {
                end.chars()
                    .zip(own.chars())
                    .all(|(end, own)| end == '.' || end == own)
            };
            checks.push((
                "end time",
                reading.expires.is_some_and(|own| fits(own.to_string())),
            ));
        }
        if row["cancels"].is_number() {
            checks.push((
                "cancellation",
                reading
                    .cancels
                    .iter()
                    .any(|target| row["cancels"] == target.number),
            ));
        }
        if row["hazard"].is_string() {
            checks.push((
                "kind of hazard",
                reading
                    .hazard
                    .is_some_and(|hazard| row["hazard"] == hazard.name()),
            ));
        }
        for (name, held) in checks {
            rates.entry(name).or_default().count(held);
        }
    }
    for (name, floor) in FLOORS {
        rates[name].assert_at_least(name, floor, 12);
    }
}
