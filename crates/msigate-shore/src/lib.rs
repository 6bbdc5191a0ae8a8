//! The office's picture of a fleet, made from what its gateways publish. It is behind `msigate watch`.
//!
//! Give a [`Fleet`] each publication, and it returns [`News`]. It uses no sound card and no GPIO.
//! This crate is internal to msigate, and may change in any release.
//!
//! ```
//! use msigate_shore::{Fleet, News};
//! use tokio::time::Instant;
//!
//! let mut fleet = Fleet::default();
//! let news = fleet.take("msi/mv-example/availability", b"offline", Instant::now());
//! assert!(matches!(&news[..], [News::Gateway { online: false, .. }]));
//! ```

mod fleet;
mod limits;
mod news;
mod sequence;
#[cfg(test)]
mod tests;
mod warnings;

pub use fleet::Fleet;
pub use news::{Dated, News};
