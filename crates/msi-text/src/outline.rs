//! Turns points, lines, areas and circles into one valid GeoJSON geometry.

mod antimeridian;
mod plane;

use std::f64::consts::{PI, TAU};

use crate::distance::NAUTICAL_MILE_METRES;
use crate::position::rounded;
use crate::{Circle, Geometry, LonLat};

const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

/// Sides of the polygon drawn around a circle. Its corners lie 0.5 % outside.
const CIRCLE_SIDES: u32 = 32;

/// Corners of an area, at most, which bounds the test for crossing sides. The most seen is under 100.
const MOST_CORNERS: usize = 500;

/// Polygons in one message, at most, which keeps its geometry to some hundred kilobytes.
const MOST_RINGS: usize = 500;

/// Areas that are tested for overlap with each other, at most.
const MOST_COMPARED: usize = 64;

/// Degrees of longitude in one side of a box, at most, so that no reader takes it the other way round.
const LONGEST_SIDE: f64 = 90.0;

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    points: Vec<LonLat>,
    lines: Vec<Vec<LonLat>>,
    /// Each is closed and anticlockwise.
    rings: Vec<Vec<LonLat>>,
    pub(crate) circles: Vec<Circle>,
    /// The text describes more than is drawn.
    pub(crate) partial: bool,
}

fn without_repeats(path: &[LonLat]) -> Vec<LonLat> {
    let mut path: Vec<_> = path.iter().map(|point| point.map(rounded)).collect();
    path.dedup();
    path
}

/// The corners of a ring, each once.
fn corners_of(ring: &[LonLat]) -> Vec<LonLat> {
    let mut ring = without_repeats(ring);
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    ring
}

/// A polygon that holds the whole circle, anticlockwise, with longitudes near the centre's.
fn around([lon, lat]: LonLat, metres: f64) -> Vec<LonLat> {
    let step = TAU / f64::from(CIRCLE_SIDES);
    let arc = metres / EARTH_RADIUS_METRES / (step / 2.0).cos();
    let (sin, cos) = lat.to_radians().sin_cos();
    (0..CIRCLE_SIDES)
        .map(|side| {
            let bearing = PI - step * f64::from(side);
            let north = (sin * arc.cos() + cos * arc.sin() * bearing.cos()).clamp(-1.0, 1.0);
            let east = (bearing.sin() * arc.sin())
                .atan2(cos * arc.cos() - sin * arc.sin() * bearing.cos());
            [lon + east.to_degrees(), north.asin().to_degrees()]
        })
        .collect()
}

/// The ring unwrapped. One that goes round a pole is closed through it.
fn flattened(ring: &[LonLat]) -> Vec<LonLat> {
    let mut path = antimeridian::unwrap(&[ring, &ring[..1]].concat());
    let (first, last) = (path[0], path[path.len() - 1]);
    if (first[0] - last[0]).abs() < 180.0 {
        path.pop();
        return path;
    }
    let pole = 90f64.copysign(ring.iter().map(|corner| corner[1]).sum());
    path.extend([[last[0], pole], [first[0], pole]]);
    corners_of(&path)
}

impl Drawing {
    pub(crate) fn points(&mut self, points: &[LonLat]) {
        self.points.extend(points);
    }

    /// A line, and the corridor of `margin` metres to either side of it.
    pub(crate) fn line(&mut self, path: &[LonLat], margin: Option<f64>) {
        let pieces = antimeridian::cut_line(path)
            .into_iter()
            .map(|piece| without_repeats(&piece));
        let before = self.lines.len();
        self.lines.extend(pieces.filter(|piece| piece.len() > 1));
        if self.lines.len() == before {
            self.points.extend(path.first());
        }
        let Some(metres) = margin else { return };
        for leg in path.windows(2) {
            self.swath((leg[0], metres), (leg[1], metres));
        }
    }

    /// What a circle passes over on its way from one centre and radius to another.
    pub(crate) fn swath(&mut self, from: (LonLat, f64), to: (LonLat, f64)) {
        let leg = antimeridian::unwrap(&[from.0, to.0]);
        let ring = plane::hull(&[around(leg[0], from.1), around(leg[1], to.1)].concat());
        self.partial |= !self.ring(ring);
    }

    pub(crate) fn circle(&mut self, centre: LonLat, metres: f64) {
        let circle = Circle {
            centre,
            radius_nm: rounded(metres / NAUTICAL_MILE_METRES),
        };
        // A text in two languages gives it twice.
        if self.circles.contains(&circle) {
        } else if self.ring(flattened(&around(centre, metres))) {
            self.circles.push(circle);
        } else {
            self.points.push(centre);
            self.partial = true;
        }
    }

    /// The box with these opposite corners, the shorter way round the earth.
    pub(crate) fn parallels_and_meridians(&mut self, corner: LonLat, opposite: LonLat) {
        let ends = antimeridian::unwrap(&[corner, opposite]);
        let ([x0, y0], [x1, y1]) = (ends[0], ends[1]);
        if !self.ring(vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]) {
            self.line(&[corner, opposite], None);
        }
    }

    /// The area inside `corners`. If they enclose none, they are given as points.
    pub(crate) fn area(&mut self, corners: &[LonLat]) {
        let corners = corners_of(corners);
        let ring = flattened(&corners);
        if ring.len() <= MOST_CORNERS && !plane::crosses_itself(&ring) && self.ring(ring.clone()) {
            return;
        }
        // Four corners may be given row by row instead of round the edge.
        let hull = plane::hull(&ring);
        if ring.len() == 4 && hull.len() == 4 && self.ring(hull) {
            return;
        }
        self.points(&corners);
        self.partial = true;
    }

    /// The area inside `corners`, some of which the coast joins. A straight line stands for the coast.
    pub(crate) fn area_along_coast(&mut self, corners: &[LonLat]) {
        let ring = flattened(&corners_of(corners));
        if let [a, b] = ring[..] {
            // The water between a line and the coast lies on one side of the line, and nothing says which.
            let east = (b[0] - a[0]) * a[1].to_radians().cos();
            let metres = east.hypot(b[1] - a[1]).to_radians() * EARTH_RADIUS_METRES / 2.0;
            let middle = [0, 1].map(|axis| f64::midpoint(a[axis], b[axis]));
            self.ring(flattened(&around(middle, metres)));
            self.partial = true;
        } else if ring.len() <= MOST_CORNERS
            && plane::crosses_itself(&ring)
            && self.ring(plane::hull(&ring))
        {
            // The straight line cuts across a headland.
            self.partial = true;
        } else {
            self.area(corners);
        }
    }

    /// Adds an unwrapped ring, unless it encloses nothing or overlaps itself round the earth.
    fn ring(&mut self, mut ring: Vec<LonLat>) -> bool {
        let (west, east) = plane::extent(&ring, 0);
        self.partial |= self.rings.len() >= MOST_RINGS;
        if east - west > 360.0 + 1e-6 || self.rings.len() >= MOST_RINGS {
            return false;
        }
        if plane::signed_area(&ring) < 0.0 {
            ring[1..].reverse();
        }
        let before = self.rings.len();
        for piece in antimeridian::cut_ring(&ring) {
            let mut piece = corners_of(&with_short_sides(&piece));
            if plane::signed_area(&piece) > plane::NO_AREA {
                piece.push(piece[0]);
                self.rings.push(piece);
            }
        }
        self.rings.len() > before
    }

    pub(crate) fn into_geometry(mut self) -> Option<Geometry> {
        let mut seen = std::collections::HashSet::new();
        self.points
            .retain(|point| seen.insert(point.map(f64::to_bits)));
        // A text in two languages gives each shape twice.
        let mut seen = std::collections::HashSet::new();
        for paths in [&mut self.rings, &mut self.lines] {
            paths.retain(|path| {
                seen.insert(
                    path.iter()
                        .map(|point| point.map(f64::to_bits))
                        .collect::<Vec<_>>(),
                )
            });
        }
        let mut geometries = Vec::new();
        // The members of a MultiPolygon may not overlap, and those of a collection may.
        if self.rings.len() > 1 && self.rings.len() <= MOST_COMPARED && lie_apart(&self.rings) {
            let coordinates = self.rings.into_iter().map(|ring| vec![ring]).collect();
            geometries.push(Geometry::MultiPolygon { coordinates });
        } else {
            geometries.extend(self.rings.into_iter().map(|ring| Geometry::Polygon {
                coordinates: vec![ring],
            }));
        }
        geometries.extend(match self.lines.len() {
            0 | 1 => self
                .lines
                .pop()
                .map(|coordinates| Geometry::LineString { coordinates }),
            _ => Some(Geometry::MultiLineString {
                coordinates: self.lines,
            }),
        });
        geometries.extend(match self.points.len() {
            0 | 1 => self
                .points
                .pop()
                .map(|coordinates| Geometry::Point { coordinates }),
            _ => Some(Geometry::MultiPoint {
                coordinates: self.points,
            }),
        });
        match geometries.len() {
            0 | 1 => geometries.pop(),
            _ => Some(Geometry::GeometryCollection { geometries }),
        }
    }
}

/// The ring with corners added along each parallel that is longer than [`LONGEST_SIDE`].
fn with_short_sides(ring: &[LonLat]) -> Vec<LonLat> {
    let mut corners = Vec::with_capacity(ring.len());
    for (a, b) in plane::sides(ring) {
        let parts: u8 = if a[1] == b[1] && (b[0] - a[0]).abs() > LONGEST_SIDE {
            4
        } else {
            1
        };
        corners.extend((0..parts).map(|part| {
            [
                a[0] + (b[0] - a[0]) * f64::from(part) / f64::from(parts),
                a[1],
            ]
        }));
    }
    corners
}

fn lie_apart(rings: &[Vec<LonLat>]) -> bool {
    let bounds: Vec<_> = rings
        .iter()
        .map(|ring| [0, 1].map(|axis| plane::extent(ring, axis)))
        .collect();
    (bounds.iter().enumerate()).all(|(index, a)| {
        (bounds[..index].iter()).all(|b| a.iter().zip(b).any(|(a, b)| a.1 < b.0 || b.1 < a.0))
    })
}
