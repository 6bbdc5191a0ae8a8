//! Shapes on the earth, as GeoJSON.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Degrees east, then degrees north.
pub type LonLat = [f64; 2];

/// A GeoJSON geometry (RFC 7946). No line or ring crosses 180°: it is cut there.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "type")]
#[allow(missing_docs, reason = "RFC 7946 defines each name")]
pub enum Geometry {
    Point { coordinates: LonLat },
    MultiPoint { coordinates: Vec<LonLat> },
    LineString { coordinates: Vec<LonLat> },
    MultiLineString { coordinates: Vec<Vec<LonLat>> },
    Polygon { coordinates: Vec<Vec<LonLat>> },
    MultiPolygon { coordinates: Vec<Vec<Vec<LonLat>>> },
    GeometryCollection { geometries: Vec<Geometry> },
}

/// A circle on the earth.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Circle {
    /// Its centre, longitude first.
    pub centre: LonLat,
    /// Its radius in nautical miles.
    pub radius_nm: f64,
}
