//! Distances between points, lines and areas on the earth.
//!
//! The earth is the navigator's sphere, on which a minute of arc is a mile. It is within 0.5 % of
//! the ellipsoid. A line runs straight in longitude and latitude, as it does in GeoJSON.

mod cluster;
mod edge;
mod vector;

use msi_text::{Geometry, LonLat};

use self::cluster::Cluster;
use self::edge::Edge;
pub(crate) use self::vector::Vector;

const NM_PER_DEGREE: f64 = 60.0;

/// Degrees, about 0.1 mm. Rounding must not put a point of a boundary outside it.
pub(crate) const ROUNDING_DEG: f64 = 1e-9;

/// The same in miles.
pub(crate) const ROUNDING_NM: f64 = ROUNDING_DEG * NM_PER_DEGREE;

/// Points, lines and areas, ready to be measured. A longitude may run on past 180°.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Shape {
    edges: Option<Cluster>,
    /// One point of each separate part: a part that crosses no boundary is wholly in or out.
    anchors: Vec<LonLat>,
    /// The rings of each area.
    areas: Vec<Vec<Vec<LonLat>>>,
}

/// A shape while its parts are added.
#[derive(Default)]
struct Drawing {
    edges: Vec<Edge>,
    anchors: Vec<LonLat>,
    areas: Vec<Vec<Vec<LonLat>>>,
}

impl Drawing {
    fn add(&mut self, geometry: &Geometry) {
        match geometry {
            Geometry::Point { coordinates } => self.add_line(&[*coordinates]),
            Geometry::MultiPoint { coordinates } => {
                coordinates.chunks(1).for_each(|point| self.add_line(point));
            }
            Geometry::LineString { coordinates } => self.add_line(coordinates),
            Geometry::MultiLineString { coordinates } => {
                coordinates.iter().for_each(|line| self.add_line(line));
            }
            Geometry::Polygon { coordinates } => self.add_area(coordinates),
            Geometry::MultiPolygon { coordinates } => {
                coordinates.iter().for_each(|rings| self.add_area(rings));
            }
            Geometry::GeometryCollection { geometries } => {
                geometries.iter().for_each(|part| self.add(part));
            }
        }
    }

    fn add_line(&mut self, points: &[LonLat]) {
        let Some(&first) = points.first().filter(|_| is_on_earth(points)) else {
            return;
        };
        self.anchors.push(first);
        if points.len() == 1 {
            self.edges.push(Edge::new(first, first));
        }
        let edges = points.windows(2).map(|ends| Edge::new(ends[0], ends[1]));
        self.edges.extend(edges);
    }

    fn add_area(&mut self, rings: &[Vec<LonLat>]) {
        let mut rings = rings.to_vec();
        rings.retain(|ring| !ring.is_empty() && is_on_earth(ring));
        for ring in &mut rings {
            if ring.first() != ring.last() {
                ring.push(ring[0]);
            }
            self.add_line(ring);
        }
        self.areas.push(rings);
    }
}

impl Shape {
    pub(crate) fn line(points: &[LonLat]) -> Self {
        Self::drawn(|drawing| drawing.add_line(points))
    }

    pub(crate) fn area(ring: &[LonLat]) -> Self {
        Self::drawn(|drawing| drawing.add_area(&[ring.to_vec()]))
    }

    pub(crate) fn of(geometry: &Geometry) -> Self {
        Self::drawn(|drawing| drawing.add(geometry))
    }

    fn drawn(draw: impl FnOnce(&mut Drawing)) -> Self {
        let mut drawing = Drawing::default();
        draw(&mut drawing);
        Self {
            edges: Cluster::of(&mut drawing.edges),
            anchors: drawing.anchors,
            areas: drawing.areas,
        }
    }

    /// Whether `point` is inside one of the areas, or on its boundary.
    pub(crate) fn covers(&self, [lon, lat]: LonLat) -> bool {
        self.areas.iter().any(|rings| {
            [lon, lon - 360.0, lon + 360.0]
                .into_iter()
                .any(|lon| rings_cover(rings, [lon, lat]))
        })
    }

    /// Miles to the nearest point of `other`, unless that is `limit_nm` or more.
    pub(crate) fn distance_under_nm(&self, other: &Self, limit_nm: f64) -> Option<f64> {
        let holds = |a: &Self, b: &Self| b.anchors.iter().any(|&anchor| a.covers(anchor));
        if holds(self, other) || holds(other, self) {
            return Some(0.0);
        }
        let best_nm = self
            .edges
            .as_ref()?
            .approach(other.edges.as_ref()?, limit_nm);
        (best_nm < limit_nm).then_some(best_nm)
    }

    /// Whether some point of `other` is no more than `nm` miles away.
    pub(crate) fn is_within(&self, other: &Self, nm: f64) -> bool {
        self.distance_under_nm(other, nm + ROUNDING_NM).is_some()
    }
}

/// False for NaN, on which the halving of an edge would never end.
fn is_on_earth(points: &[LonLat]) -> bool {
    points
        .iter()
        .all(|[lon, lat]| lon.abs() <= 540.0 && lat.abs() <= 90.0)
}

fn rings_cover(rings: &[Vec<LonLat>], [x, y]: LonLat) -> bool {
    let mut inside = false;
    for ends in rings.iter().flat_map(|ring| ring.windows(2)) {
        let ([x0, y0], [x1, y1]) = (ends[0], ends[1]);
        if y < y0.min(y1) || y > y0.max(y1) {
            continue;
        }
        if y0 == y1 {
            if y.abs() == 90.0 || (x0.min(x1)..=x0.max(x1)).contains(&x) {
                return true;
            }
            continue;
        }
        let crossing = x0 + (y - y0) / (y1 - y0) * (x1 - x0);
        if (crossing - x).abs() <= ROUNDING_DEG {
            return true;
        }
        inside ^= (y0 > y) != (y1 > y) && crossing > x;
    }
    inside
}
