//! Whom an EGC message is for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Position;
use crate::sphere::{ROUNDING_DEG, ROUNDING_NM};

/// Whom an EGC message is for: its C3 code.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Address {
    /// Every ship in the ocean region.
    AllShips,
    /// A NAVAREA or METAREA.
    Area {
        /// 1 to 21.
        area: u8,
    },
    /// A coastal warning area, selected as a NAVTEX station is.
    Coastal {
        /// The NAVAREA, 1 to 21.
        area: u8,
        /// B1, the coastal area.
        station: char,
        /// B2.
        subject: char,
    },
    /// A circle.
    Circle {
        /// Degrees north of the centre.
        lat: f64,
        /// Degrees east of the centre.
        lon: f64,
        /// Nautical miles.
        radius_nm: u16,
    },
    /// A rectangle of parallels and meridians.
    Rectangle {
        /// Degrees north of the south-west corner.
        lat: f64,
        /// Degrees east of the south-west corner.
        lon: f64,
        /// Its extent to the north.
        north_deg: u16,
        /// Its extent to the east.
        east_deg: u16,
    },
    /// An address that was missing or could not be read.
    Unknown {
        /// What stood in its place.
        raw: String,
    },
}

impl Address {
    /// Whether a circle or a rectangle holds `position`. On the boundary is inside (E2).
    ///
    /// `None` for any other address, and for a shape whose centre or corner is not on the earth.
    pub fn contains(&self, position: Position) -> Option<bool> {
        match *self {
            Self::Circle {
                lat,
                lon,
                radius_nm,
            } => {
                let centre = Position::new(lat, lon).ok()?;
                Some(centre.distance_nm(position) <= f64::from(radius_nm) + ROUNDING_NM)
            }
            Self::Rectangle {
                lat,
                lon,
                north_deg,
                east_deg,
            } => {
                Position::new(lat, lon).ok()?;
                let spans = |offset: f64, extent: u16| {
                    (0.0..=f64::from(extent) + 2.0 * ROUNDING_DEG).contains(&offset)
                };
                let north = position.lat() - lat + ROUNDING_DEG;
                let east = (position.lon() - lon + ROUNDING_DEG).rem_euclid(360.0);
                // A pole lies on every meridian.
                let at_pole = position.lat().abs() == 90.0;
                Some(spans(north, north_deg) && (at_pole || spans(east, east_deg)))
            }
            _ => None,
        }
    }
}

impl Default for Address {
    fn default() -> Self {
        Self::Unknown { raw: String::new() }
    }
}

#[cfg(test)]
mod tests;
