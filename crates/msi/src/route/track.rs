//! The line that a ship follows from waypoint to waypoint.

use msi_text::{Geometry, LonLat};

use super::file::Waypoint;
use super::{Route, RouteError};
use crate::sphere::Vector;

/// Miles between points of a leg. Below 70° the chords stay within 0.05 NM of the true track.
const STEP_NM: f64 = 15.0;

/// Degrees. The Mercator projection has no pole.
const MERCATOR_LIMIT_DEG: f64 = 89.999;

/// The passages as lines, cut at 180°.
pub(super) fn geometry(passages: &[Vec<Waypoint>]) -> Result<Geometry, RouteError> {
    let mut lines = Vec::new();
    let mut length_nm = 0.0;
    for passage in passages {
        let Some(first) = passage.first() else {
            continue;
        };
        let mut line = vec![first.position.lon_lat()];
        for leg in passage.windows(2) {
            let (from, to) = (leg[0].position, leg[1].position);
            let leg_nm = from.distance_nm(to);
            length_nm += leg_nm;
            if length_nm > f64::from(Route::MAX_LENGTH_NM) {
                return Err(RouteError::TooLong);
            }
            let sail = if leg[1].by_great_circle {
                great_circle
            } else {
                rhumb_line
            };
            let steps = (leg_nm / STEP_NM).ceil();
            let between = (1..steps as u32)
                .map(|step| sail(from.lon_lat(), to.lon_lat(), f64::from(step) / steps));
            for point in between.chain([to.lon_lat()]) {
                lines.extend(extend(&mut line, point));
            }
        }
        // GeoJSON has no line of one point.
        if let [only] = line[..] {
            line.push(only);
        }
        lines.push(line);
    }
    Ok(Geometry::MultiLineString { coordinates: lines })
}

/// Adds a point to `line`. If the way there crosses 180°, returns the line up to the crossing.
fn extend(line: &mut Vec<LonLat>, [lon, lat]: LonLat) -> Option<Vec<LonLat>> {
    let &[last_lon, last_lat] = line.last()?;
    if (lon - last_lon).abs() <= 180.0 {
        line.push([lon, lat]);
        return None;
    }
    let edge = 180_f64.copysign(last_lon);
    let east = wrapped(lon - last_lon);
    let fraction = if east == 0.0 {
        0.0
    } else {
        (edge - last_lon) / east
    };
    let crossing = last_lat + fraction.clamp(0.0, 1.0) * (lat - last_lat);
    line.push([edge, crossing]);
    Some(std::mem::replace(line, vec![[-edge, crossing], [lon, lat]]))
}

fn great_circle(from: LonLat, to: LonLat, fraction: f64) -> LonLat {
    Vector::at(from).towards(Vector::at(to), fraction).lon_lat()
}

/// A rhumb line is straight on a Mercator chart, and gains latitude evenly with distance.
fn rhumb_line(from: LonLat, to: LonLat, fraction: f64) -> LonLat {
    let northing = |lat: f64| {
        let lat = lat.clamp(-MERCATOR_LIMIT_DEG, MERCATOR_LIMIT_DEG);
        lat.to_radians().tan().asinh()
    };
    let lat = from[1] + fraction * (to[1] - from[1]);
    let rise = northing(to[1]) - northing(from[1]);
    let along = if rise.abs() < 1e-9 {
        fraction
    } else {
        (northing(lat) - northing(from[1])) / rise
    };
    [wrapped(from[0] + along * wrapped(to[0] - from[0])), lat]
}

fn wrapped(lon: f64) -> f64 {
    (lon + 180.0).rem_euclid(360.0) - 180.0
}
