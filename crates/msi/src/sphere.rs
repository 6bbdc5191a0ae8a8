//! Distances between points, lines and areas on the earth.
//!
//! The earth is the navigator's sphere, on which a minute of arc is a mile. It is within 0.5 % of
//! the ellipsoid. A line runs straight in longitude and latitude, as it does in GeoJSON.

use msi_text::{Geometry, LonLat};

const NM_PER_DEGREE: f64 = 60.0;

/// Degrees. A line this short strays under 10 m from the great circle through its ends.
const SHORT_DEG: f64 = 0.25;

/// Degrees, about 0.1 mm. Rounding must not put a point of a boundary outside it.
pub(crate) const ROUNDING_DEG: f64 = 1e-9;

/// The same in miles.
pub(crate) const ROUNDING_NM: f64 = ROUNDING_DEG * NM_PER_DEGREE;

/// A direction from the centre of the earth.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Vector([f64; 3]);

impl Vector {
    pub(crate) fn at([lon, lat]: LonLat) -> Self {
        let (sin_lat, cos_lat) = lat.to_radians().sin_cos();
        let (sin_lon, cos_lon) = lon.to_radians().sin_cos();
        Self([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat])
    }

    pub(crate) fn lon_lat(self) -> LonLat {
        let [x, y, z] = self.0;
        [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
    }

    /// The point `fraction` of the way along the great circle to `other`.
    pub(crate) fn towards(self, other: Self, fraction: f64) -> Self {
        let angle = self.angle(other);
        let (a, b) = (((1.0 - fraction) * angle).sin(), (fraction * angle).sin());
        Self(std::array::from_fn(|i| a * self.0[i] + b * other.0[i]))
    }

    pub(crate) fn distance_nm(self, other: Self) -> f64 {
        self.angle(other).to_degrees() * NM_PER_DEGREE
    }

    fn angle(self, other: Self) -> f64 {
        self.cross(other).length().atan2(self.dot(other))
    }

    fn chord_squared(self, other: Self) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        let chord = Self([a - x, b - y, c - z]);
        chord.dot(chord)
    }

    fn dot(self, other: Self) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        a * x + b * y + c * z
    }

    fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Miles to the nearest point of the arc from `from` to `to`.
    fn distance_to_arc_nm(self, from: Self, to: Self) -> f64 {
        let pole = from.cross(to);
        let abeam = from.cross(self).dot(pole) > 0.0 && self.cross(to).dot(pole) > 0.0;
        if abeam && pole.length() > ROUNDING_DEG {
            (90.0 * NM_PER_DEGREE - self.distance_nm(pole)).abs()
        } else {
            self.distance_nm(from).min(self.distance_nm(to))
        }
    }
}

/// A piece of a line, or a point if its ends are the same.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Edge {
    from: LonLat,
    to: LonLat,
    middle: Vector,
    span_deg: f64,
    /// No point of it is farther than this from its middle.
    reach_nm: f64,
}

impl Edge {
    fn new(from: LonLat, to: LonLat) -> Self {
        let (east, north) = (to[0] - from[0], to[1] - from[1]);
        let widest_lat = 0_f64.clamp(from[1].min(to[1]), from[1].max(to[1]));
        let departure = east * widest_lat.to_radians().cos();
        Self {
            from,
            to,
            middle: Vector::at(halfway(from, to)),
            span_deg: east.hypot(north),
            reach_nm: departure.hypot(north) / 2.0 * NM_PER_DEGREE,
        }
    }

    /// The lesser of `best_nm` and the miles to `other`. Both are halved until they are short
    /// enough to be arcs, and halves that cannot come nearer than the best so far are left.
    fn approach(&self, other: &Self, best_nm: f64) -> f64 {
        // A chord is no longer than its arc, and rules out most pairs without trigonometry.
        let ruled_out = ((best_nm + self.reach_nm + other.reach_nm) / NM_PER_DEGREE).to_radians();
        if self.middle.chord_squared(other.middle) >= ruled_out * ruled_out {
            return best_nm;
        }
        let least_nm = self.middle.distance_nm(other.middle) - self.reach_nm - other.reach_nm;
        if least_nm.max(0.0) >= best_nm {
            return best_nm;
        }
        if self.span_deg < other.span_deg {
            return other.approach(self, best_nm);
        }
        if self.span_deg <= SHORT_DEG {
            return best_nm.min(self.distance_as_arcs_nm(other));
        }
        let middle = halfway(self.from, self.to);
        let mut halves = [Self::new(self.from, middle), Self::new(middle, self.to)];
        if halves[0].middle.dot(other.middle) < halves[1].middle.dot(other.middle) {
            halves.reverse();
        }
        halves
            .iter()
            .fold(best_nm, |best_nm, half| half.approach(other, best_nm))
    }

    fn distance_as_arcs_nm(&self, other: &Self) -> f64 {
        let [a, b, c, d] = [self.from, self.to, other.from, other.to].map(Vector::at);
        let parts = |pole: Vector, p: Vector, q: Vector| pole.dot(p) * pole.dot(q) < 0.0;
        let apart = [(a, c, d), (b, c, d), (c, a, b), (d, a, b)]
            .into_iter()
            .map(|(point, from, to)| point.distance_to_arc_nm(from, to))
            .fold(f64::INFINITY, f64::min);
        // Arcs on one great circle, or at opposite ends of the earth, can seem to part each other.
        let close = apart <= self.reach_nm.min(other.reach_nm);
        if close && parts(a.cross(b), c, d) && parts(c.cross(d), a, b) {
            0.0
        } else {
            apart
        }
    }
}

fn halfway(a: LonLat, b: LonLat) -> LonLat {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

/// Points, lines and areas, ready to be measured. A longitude may run on past 180°.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Shape {
    edges: Vec<Edge>,
    /// One point of each separate part: a part that crosses no boundary is wholly in or out.
    anchors: Vec<LonLat>,
    /// The rings of each area.
    areas: Vec<Vec<Vec<LonLat>>>,
}

impl Shape {
    pub(crate) fn line(points: &[LonLat]) -> Self {
        let mut shape = Self::default();
        shape.add_line(points);
        shape
    }

    pub(crate) fn area(ring: &[LonLat]) -> Self {
        let mut shape = Self::default();
        shape.add_area(&[ring.to_vec()]);
        shape
    }

    pub(crate) fn of(geometry: &Geometry) -> Self {
        let mut shape = Self::default();
        shape.add(geometry);
        shape
    }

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
        let pairs = || {
            self.edges
                .iter()
                .flat_map(|a| other.edges.iter().map(move |b| (a, b)))
        };
        // Starting from the likeliest pair lets nearly all the others be left unhalved.
        let likeliest = pairs()
            .map(|(a, b)| (a.middle.dot(b.middle), (a, b)))
            .max_by(|x, y| x.0.total_cmp(&y.0))?;
        let best_nm = std::iter::once(likeliest.1)
            .chain(pairs())
            .fold(limit_nm, |best_nm, (a, b)| a.approach(b, best_nm));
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
