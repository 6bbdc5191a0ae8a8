//! A place on the earth.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A place on the earth, in degrees north and east.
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
}

impl TryFrom<Unchecked> for Position {
    type Error = ImpossiblePosition;

    fn try_from(Unchecked { lat, lon }: Unchecked) -> Result<Self, Self::Error> {
        Self::new(lat, lon)
    }
}
