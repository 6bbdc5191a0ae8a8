//! The distance between two straight pieces of line.

use msi_text::LonLat;

use super::{NM_PER_DEGREE, Vector};

/// Degrees. A line this short strays under 10 m from the great circle through its ends.
const SHORT_DEG: f64 = 0.25;

/// A piece of a line, or a point if its ends are the same.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Edge {
    from: LonLat,
    to: LonLat,
    pub(super) middle: Vector,
    span_deg: f64,
    /// No point of it is farther than this from its middle.
    pub(super) reach_nm: f64,
}

impl Edge {
    pub(super) fn new(from: LonLat, to: LonLat) -> Self {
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
    pub(super) fn approach(&self, other: &Self, best_nm: f64) -> f64 {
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
