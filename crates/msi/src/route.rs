//! The planned voyage.

mod file;
#[cfg(test)]
mod tests;
mod track;

use std::sync::Arc;

use msi_text::Geometry;

use crate::sphere::Shape;
use crate::{Address, Areas, Position};

/// A track this near a rectangle touches it, since a parallel is measured as short arcs that stray by up to 10 m.
const GRAZING_NM: f64 = 0.01;

/// A planned voyage, read from GPX or RTZ. A clone is cheap.
#[derive(Debug, Clone, PartialEq)]
pub struct Route(Arc<Plan>);

#[derive(Debug, PartialEq)]
struct Plan {
    name: Option<String>,
    waypoints: Vec<Position>,
    geometry: Geometry,
    shape: Shape,
    areas: Areas,
}

/// Why a text is not a route.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RouteError {
    /// It is longer than [`Route::MAX_BYTES`].
    #[error("the route file is larger than {} MiB", Route::MAX_BYTES >> 20)]
    TooLarge,
    /// It is a zip archive, as RTZP and KMZ are.
    #[error("the route file is a zip archive: unpack it and use the .rtz or .gpx file inside")]
    Archive,
    /// It is not well-formed XML.
    #[error("the route file is not GPX or RTZ: {0}")]
    Xml(String),
    /// It is XML of another kind, with this root element.
    #[error("the route file is not GPX or RTZ: it begins with <{0}>")]
    Format(String),
    /// It has no waypoint.
    #[error("the route file has no waypoints")]
    Empty,
    /// It has more than [`Route::MAX_WAYPOINTS`].
    #[error("the route has more than {} waypoints", Route::MAX_WAYPOINTS)]
    TooManyWaypoints,
    /// Its legs add up to more than [`Route::MAX_LENGTH_NM`].
    #[error("the route is longer than {} NM", Route::MAX_LENGTH_NM)]
    TooLong,
    /// A waypoint's position is missing or impossible.
    #[error("the waypoint on line {line} needs a lat from -90 to 90 and a lon from -180 to 180")]
    Waypoint {
        /// Counted from 1.
        line: u32,
    },
}

impl Route {
    /// The largest file. An ocean passage with its schedule takes about a two-hundredth of it.
    pub const MAX_BYTES: usize = 8 << 20;
    /// The most waypoints. A recorded track has thousands, a plan a few hundred.
    pub const MAX_WAYPOINTS: usize = 50_000;
    /// The longest route in nautical miles: over four times round the earth.
    pub const MAX_LENGTH_NM: u32 = 100_000;

    /// Reads GPX (its routes, or else its tracks, or else its waypoints) or RTZ.
    pub fn parse(text: &str) -> Result<Self, RouteError> {
        let file::Contents { name, passages } = file::read(text)?;
        let geometry = track::geometry(&passages)?;
        let shape = Shape::of(&geometry);
        Ok(Self(Arc::new(Plan {
            name,
            waypoints: passages.iter().flatten().map(|w| w.position).collect(),
            areas: Areas::matching(|area| area.is_within(&shape, 0.0)),
            geometry,
            shape,
        })))
    }

    /// The name that the file gives it.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// The waypoints, in order.
    pub fn waypoints(&self) -> &[Position] {
        &self.0.waypoints
    }

    /// The track as sailed: rhumb lines, or great circles where an RTZ leg asks for one.
    pub fn geometry(&self) -> &Geometry {
        &self.0.geometry
    }

    /// The NAVAREAs that the track passes through.
    pub fn areas(&self) -> Areas {
        self.0.areas
    }

    /// Nautical miles from the track to `geometry`: 0 if they meet, `None` if it is empty.
    pub fn distance_nm(&self, geometry: &Geometry) -> Option<f64> {
        let geometry = Shape::of(geometry);
        self.0.shape.distance_under_nm(&geometry, f64::INFINITY)
    }

    /// Whether some point of the track is inside a circle or a rectangle. False for any other address.
    pub(crate) fn touches(&self, address: &Address) -> bool {
        let track = &self.0.shape;
        match *address {
            Address::Circle {
                lat,
                lon,
                radius_nm,
            } => Position::new(lat, lon)
                .is_ok_and(|centre| track.is_within(&centre.shape(), radius_nm.into())),
            Address::Rectangle {
                lat,
                lon,
                north_deg,
                east_deg,
            } => {
                let north = (lat + f64::from(north_deg)).min(90.0);
                let east = lon + f64::from(east_deg.min(360));
                let ring = [[lon, lat], [east, lat], [east, north], [lon, north]];
                track.is_within(&Shape::area(&ring), GRAZING_NM)
            }
            _ => false,
        }
    }
}
