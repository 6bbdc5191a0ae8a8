//! Points of the sphere.

use msi_text::LonLat;

use super::{NM_PER_DEGREE, ROUNDING_DEG};

/// A direction from the centre of the earth.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Vector(pub(super) [f64; 3]);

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

    pub(super) fn chord_squared(self, other: Self) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        let chord = Self([a - x, b - y, c - z]);
        chord.dot(chord)
    }

    pub(super) fn dot(self, other: Self) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        a * x + b * y + c * z
    }

    pub(super) fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Miles to the nearest point of the arc from `from` to `to`.
    pub(super) fn distance_to_arc_nm(self, from: Self, to: Self) -> f64 {
        let pole = from.cross(to);
        let abeam = from.cross(self).dot(pole) > 0.0 && self.cross(to).dot(pole) > 0.0;
        if abeam && pole.length() > ROUNDING_DEG {
            (90.0 * NM_PER_DEGREE - self.distance_nm(pole)).abs()
        } else {
            self.distance_nm(from).min(self.distance_nm(to))
        }
    }
}
