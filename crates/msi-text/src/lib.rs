//! Reads the text of a maritime safety message.
//!
//! The result is a [`Reading`]: the reference, the times, the cancellations and the geometry.
//! The text itself stays the authority; what cannot be read with confidence is left out.

mod category;
mod geometry;
mod reading;

pub use category::Category;
pub use geometry::{Geometry, LonLat};
pub use reading::{Bulletin, Distress, Reading, Reference};
