//! Whom an EGC message is for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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

impl Default for Address {
    fn default() -> Self {
        Self::Unknown { raw: String::new() }
    }
}
