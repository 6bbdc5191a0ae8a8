//! The rules of a watch for maritime safety information.
//!
//! A receiver hands over a [`Reception`], one copy as it was heard. Copies of one warning make one
//! [`Message`]. Nothing here does I/O or reads a clock.

mod address;
mod alarm;
mod alerts;
mod areas;
mod clock;
mod header;
mod message;
mod position;
mod reception;
mod route;
mod sphere;
mod stations;

pub use address::Address;
pub use alarm::Alarm;
pub use alerts::{Alert, AlertClass, AlertKind, AlertState, Alerts, Refusal};
pub use areas::Areas;
pub use clock::{Clock, Now};
pub use header::{EgcHeader, Frequency, Header, NavtexHeader, Priority, Schedule};
pub use message::{Message, MessageId, Path, State};
pub use msi_text::{Category, Geometry, Reading, Reference};
pub use position::{ImpossiblePosition, Position, UnreadablePosition};
pub use reception::{Guess, Reception, Signal};
pub use route::{Route, RouteError};
pub use stations::{Station, Stations};
