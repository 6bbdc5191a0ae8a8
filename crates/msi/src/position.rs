//! A place on the earth.

mod notation;
#[cfg(test)]
mod tests;

use msi_text::{Geometry, LonLat};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::notation::UnreadablePosition;
use crate::sphere::{Shape, Vector};

/// A place on the earth, in degrees north and east.
///
/// It is displayed as `54°19.50'N 003°27.10'E`, and parsed from that and the other usual notations.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Unchecked")]
pub struct Position {
    lat: f64,
    lon: f64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    lat: f64,
    lon: f64,
}

/// The latitude or the longitude is out of range.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected a latitude from -90 to 90 and a longitude from -180 to 180")]
#[non_exhaustive]
pub struct ImpossiblePosition;

impl Position {
    /// The place at `lat` degrees north and `lon` degrees east.
    pub fn new(lat: f64, lon: f64) -> Result<Self, ImpossiblePosition> {
        if lat.abs() <= 90.0 && lon.abs() <= 180.0 {
            Ok(Self { lat, lon })
        } else {
            Err(ImpossiblePosition)
        }
    }

    /// Degrees north.
    pub fn lat(self) -> f64 {
        self.lat
    }

    /// Degrees east.
    pub fn lon(self) -> f64 {
        self.lon
    }

    /// Nautical miles to `other`, by great circle.
    pub fn distance_nm(self, other: Self) -> f64 {
        Vector::at(self.lon_lat()).distance_nm(Vector::at(other.lon_lat()))
    }

    /// Nautical miles to the nearest point of `geometry`: 0 inside an area, `None` if it is empty.
    pub fn distance_to_nm(self, geometry: &Geometry) -> Option<f64> {
        self.shape()
            .distance_under_nm(&Shape::of(geometry), f64::INFINITY)
    }

    pub(crate) fn lon_lat(self) -> LonLat {
        [self.lon, self.lat]
    }

    pub(crate) fn shape(self) -> Shape {
        Shape::line(&[self.lon_lat()])
    }
}

impl TryFrom<Unchecked> for Position {
    type Error = ImpossiblePosition;

    fn try_from(Unchecked { lat, lon }: Unchecked) -> Result<Self, Self::Error> {
        Self::new(lat, lon)
    }
}
