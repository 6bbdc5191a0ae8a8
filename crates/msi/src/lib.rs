//! The rules of a watch for maritime safety information.
//!
//! A receiver hands over a [`Reception`], one copy as it was heard. Copies of one warning make one
//! [`Message`]. Nothing here does I/O or reads a clock.

mod address;
mod alarm;
mod alerts;
mod areas;
mod changes;
mod classify;
mod clock;
mod filter;
mod fix;
mod header;
mod identity;
mod letters;
mod message;
mod position;
mod reception;
mod record;
mod route;
mod selection;
mod sphere;
mod stations;
mod watch;

pub use address::Address;
pub use alarm::Alarm;
pub use alerts::{Alert, AlertClass, AlertKind, AlertState, Alerts, Refusal};
pub use areas::Areas;
pub use changes::{Changes, Event, EventKind, Outcome};
pub use clock::{Clock, Now};
pub use fix::{Fix, FixSource};
pub use header::{EgcHeader, Frequency, Header, NavtexHeader, Priority, Schedule};
pub use letters::{Letters, NotALetter};
pub use message::{Message, MessageId, Path, State};
pub use msi_text::{Category, Geometry, Reading, Reference};
pub use position::{ImpossiblePosition, Position, UnreadablePosition};
pub use reception::{Guess, Reception, Signal};
pub use record::Record;
pub use route::{Route, RouteError};
pub use selection::Selection;
pub use stations::{Station, Stations};
pub use watch::Watch;
