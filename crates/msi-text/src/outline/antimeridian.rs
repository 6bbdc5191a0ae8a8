//! Cuts lines and rings at 180°, as RFC 7946 asks.

use super::plane;
use crate::LonLat;

/// The path with longitudes that run on past 180°, so that each leg takes the shorter way.
pub(super) fn unwrap(path: &[LonLat]) -> Vec<LonLat> {
    let mut previous = path.first().map_or(0.0, |first| first[0]);
    (path.iter())
        .map(|&[lon, lat]| {
            previous = lon + 360.0 * ((previous - lon) / 360.0).round();
            [previous, lat]
        })
        .collect()
}

/// The whole turns of the earth by which `lon` lies outside -180° to 180°.
fn turns(lon: f64) -> f64 {
    ((lon + 180.0) / 360.0).floor()
}

fn shifted(path: &[LonLat], turns: f64) -> Vec<LonLat> {
    path.iter()
        .map(|&[lon, lat]| [lon - 360.0 * turns, lat])
        .collect()
}

fn crossing(a: LonLat, b: LonLat, lon: f64) -> LonLat {
    [lon, a[1] + (b[1] - a[1]) * (lon - a[0]) / (b[0] - a[0])]
}

pub(super) fn cut_line(path: &[LonLat]) -> Vec<Vec<LonLat>> {
    let mut pieces: Vec<(f64, Vec<LonLat>)> = Vec::new();
    let mut add = |a: LonLat, b: LonLat| {
        let turns = turns(f64::midpoint(a[0], b[0]));
        match pieces.last_mut() {
            Some((same, piece)) if *same == turns => piece.push(b),
            _ => pieces.push((turns, vec![a, b])),
        }
    };
    for leg in unwrap(path).windows(2) {
        let (a, b) = (leg[0], leg[1]);
        let meridian = turns(a[0].max(b[0])) * 360.0 - 180.0;
        if a[0].min(b[0]) < meridian && meridian < a[0].max(b[0]) {
            add(a, crossing(a, b, meridian));
            add(crossing(a, b, meridian), b);
        } else {
            add(a, b);
        }
    }
    pieces
        .iter()
        .map(|(turns, piece)| shifted(piece, *turns))
        .collect()
}

/// The pieces of an unwrapped, anticlockwise ring that is no wider than the earth.
pub(super) fn cut_ring(ring: &[LonLat]) -> Vec<Vec<LonLat>> {
    let ring = shifted(ring, turns(plane::extent(ring, 0).0));
    if plane::extent(&ring, 0).1 <= 180.0 {
        return vec![ring];
    }
    let mut pieces = one_side(&ring, |lon| lon < 180.0);
    pieces.extend(
        one_side(&ring, |lon| lon > 180.0)
            .iter()
            .map(|piece| shifted(piece, 1.0)),
    );
    pieces
}

/// The parts of a ring whose longitudes are `inside`, closed along 180°.
fn one_side(ring: &[LonLat], inside: impl Fn(f64) -> bool) -> Vec<Vec<LonLat>> {
    let start = ring
        .iter()
        .position(|corner| !inside(corner[0]))
        .unwrap_or(0);
    let ring = [&ring[start..], &ring[..start]].concat();
    let mut chains: Vec<Vec<LonLat>> = Vec::new();
    for (a, b) in plane::sides(&ring) {
        match (inside(a[0]), inside(b[0]), chains.last_mut()) {
            (false, true, _) => chains.push(vec![crossing(a, b, 180.0), b]),
            (true, true, Some(chain)) => chain.push(b),
            (true, false, Some(chain)) => chain.push(crossing(a, b, 180.0)),
            _ => {}
        }
    }
    // Along the meridian, the way out that is nth from the south leads to the nth way in.
    let order = |latitude: fn(&[LonLat]) -> f64| {
        let mut order: Vec<_> = (0..chains.len()).collect();
        order.sort_by(|a, b| latitude(&chains[*a]).total_cmp(&latitude(&chains[*b])));
        order
    };
    let mut next = vec![0; chains.len()];
    for (out, back) in order(|chain| chain[chain.len() - 1][1])
        .into_iter()
        .zip(order(|chain| chain[0][1]))
    {
        next[out] = back;
    }
    let mut pieces = Vec::new();
    for mut index in 0..chains.len() {
        let mut piece = Vec::new();
        while !chains[index].is_empty() {
            piece.append(&mut chains[index]);
            index = next[index];
        }
        pieces.push(piece);
    }
    pieces
}
