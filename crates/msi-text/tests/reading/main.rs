//! Tests of the one public function, on samples of each spelling and on real traffic.

mod bulletins;
mod cancellations;
mod corpus;
mod corpus_abroad;
mod distress;
mod doubt;
mod hazards;
mod languages;
mod limits;
mod periods;
mod positions;
mod properties;
mod references;
mod shapes;
mod summaries;
mod times;
mod unread;
mod weather;

use jiff::Timestamp;
use msi_text::{Geometry, LonLat, Reading, Reference};

/// The reading of a text received in March 2026. `|` stands for a line's end.
fn read(text: &str) -> Reading {
    msi_text::read(&text.replace('|', "\n"), Some(moment("2026-03-04T14:00")))
}

fn moment(minute: &str) -> Timestamp {
    format!("{minute}:00Z").parse().unwrap()
}

fn names(references: &[Reference]) -> String {
    let names: Vec<_> = references.iter().map(Reference::to_string).collect();
    names.join(", ")
}

/// The geometry as single points, lines and polygons.
fn parts(geometry: Option<&Geometry>) -> Vec<Geometry> {
    match geometry.cloned() {
        None => Vec::new(),
        Some(Geometry::GeometryCollection { geometries }) => geometries
            .iter()
            .flat_map(|part| parts(Some(part)))
            .collect(),
        Some(Geometry::MultiPoint { coordinates }) => coordinates
            .into_iter()
            .map(|coordinates| Geometry::Point { coordinates })
            .collect(),
        Some(Geometry::MultiLineString { coordinates }) => coordinates
            .into_iter()
            .map(|coordinates| Geometry::LineString { coordinates })
            .collect(),
        Some(Geometry::MultiPolygon { coordinates }) => coordinates
            .into_iter()
            .map(|coordinates| Geometry::Polygon { coordinates })
            .collect(),
        Some(single) => vec![single],
    }
}

fn rings(reading: &Reading) -> Vec<Vec<LonLat>> {
    let ring = |part| match part {
        Geometry::Polygon { mut coordinates } => coordinates.pop(),
        _ => None,
    };
    parts(reading.geometry.as_ref())
        .into_iter()
        .filter_map(ring)
        .collect()
}

/// In square degrees, positive if the closed ring runs anticlockwise.
fn area(ring: &[LonLat]) -> f64 {
    let [x, y] = ring[0];
    let twice =
        |side: &[LonLat]| (side[0][0] - x) * (side[1][1] - y) - (side[1][0] - x) * (side[0][1] - y);
    ring.windows(2).map(twice).sum::<f64>() / 2.0
}

/// Checks what RFC 7946 asks of a geometry.
fn assert_valid(reading: &Reading, text: &str) {
    for part in parts(reading.geometry.as_ref()) {
        let path = match part {
            Geometry::Point { coordinates } => vec![coordinates],
            Geometry::LineString { coordinates } => {
                assert!(coordinates.len() >= 2, "{text}");
                coordinates
            }
            Geometry::Polygon { mut coordinates } => {
                let ring = coordinates.remove(0);
                assert!(
                    ring.len() >= 4 && ring.first() == ring.last() && area(&ring) > 0.0,
                    "{text}"
                );
                ring
            }
            _ => unreachable!(),
        };
        assert!(
            path.iter()
                .all(|[lon, lat]| lon.abs() <= 180.0 && lat.abs() <= 90.0),
            "{text}"
        );
        assert!(
            path.windows(2)
                .all(|leg| (leg[0][0] - leg[1][0]).abs() <= 180.000_01),
            "{text}"
        );
    }
}
