//! Rings on the plane of longitude and latitude, where GeoJSON draws its straight lines.
//! A ring here does not repeat its first corner.

use crate::LonLat;

/// Each side of a ring, as its two ends.
pub(super) fn sides(ring: &[LonLat]) -> impl Iterator<Item = (LonLat, LonLat)> {
    ring.iter()
        .copied()
        .zip(ring.iter().copied().cycle().skip(1))
}

/// Positive if `c` lies to the left of the way from `a` to `b`.
fn turn(a: LonLat, b: LonLat, c: LonLat) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Square degrees below which a ring is a line: a tenth of a square metre.
pub(super) const NO_AREA: f64 = 1e-11;

/// In square degrees, positive if the ring runs anticlockwise.
pub(super) fn signed_area(ring: &[LonLat]) -> f64 {
    sides(ring).map(|(a, b)| turn(ring[0], a, b)).sum::<f64>() / 2.0
}

/// Two sides that are not neighbours meet. Takes time with the square of the corners.
pub(super) fn crosses_itself(ring: &[LonLat]) -> bool {
    let overlap = |p: f64, q: f64, r: f64, s: f64| p.min(q) <= r.max(s) && r.min(s) <= p.max(q);
    sides(ring).enumerate().any(|(index, (a, b))| {
        let others = sides(ring).take(ring.len() - usize::from(index == 0));
        others.skip(index + 2).any(|(c, d)| {
            (0..2).all(|axis| overlap(a[axis], b[axis], c[axis], d[axis]))
                && turn(a, b, c) * turn(a, b, d) <= 0.0
                && turn(c, d, a) * turn(c, d, b) <= 0.0
        })
    })
}

/// The smallest convex ring around `points`, anticlockwise.
pub(super) fn hull(points: &[LonLat]) -> Vec<LonLat> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mut ring = Vec::new();
    for _ in ["lower", "upper"] {
        let mut half: Vec<LonLat> = Vec::new();
        for &point in &sorted {
            while matches!(half[..], [.., a, b] if turn(a, b, point) <= 0.0) {
                half.pop();
            }
            half.push(point);
        }
        half.pop();
        ring.append(&mut half);
        sorted.reverse();
    }
    ring
}

/// The least and the greatest value along `axis`.
pub(super) fn extent(points: &[LonLat], axis: usize) -> (f64, f64) {
    (points.iter()).fold((f64::MAX, f64::MIN), |(low, high), point| {
        (low.min(point[axis]), high.max(point[axis]))
    })
}
