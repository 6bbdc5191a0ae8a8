//! The rules of a watch for maritime safety information.
//!
//! A receiver hands over a [`Reception`], one copy as it was heard. Copies of one warning make one
//! [`Message`], and a [`Tracker`] says which to pass on and which raise the alarm. Nothing here does
//! I/O or reads a clock.
//!
//! ```
//! use msi::{Header, NavtexHeader, Now, Reception, Tracker};
//!
//! let now = Now::replaying("2026-03-04T14:00:00Z".parse()?);
//! let header = Header::Navtex(NavtexHeader::new('G', 'D', 12));
//! let relay = Reception::new(header, "MAYDAY RELAY\nFV ANNA SINKING IN 56-30N 003-10E", true);
//!
//! let mut tracker = Tracker::new();
//! assert_eq!(tracker.receive(relay.clone(), now).alarms.len(), 1);
//! assert!(tracker.receive(relay, now).alarms.is_empty(), "a repeat raises no alarm");
//! # Ok::<(), jiff::Error>(())
//! ```

mod address;
mod alarm;
mod alerts;
mod areas;
mod casualties;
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
mod tracker;

pub use address::Address;
pub use alarm::Alarm;
pub use alerts::{Alert, AlertClass, AlertKind, AlertState, Alerts, Refusal};
pub use areas::Areas;
pub use changes::{Changes, Event, EventKind};
pub use clock::{Clock, Now, Outage};
pub use fix::{Fix, FixSource};
pub use header::{EgcHeader, Frequency, Header, NavtexHeader, Priority, Schedule};
pub use letters::{Letters, NotALetter};
pub use message::{Message, MessageId, Path, State};
pub use msi_text::{Category, Geometry, Hazard, Reading, Reference};
pub use position::{ImpossiblePosition, Position, UnreadablePosition};
pub use reception::{Guess, Outcome, Reception, Signal};
pub use record::Record;
pub use route::{Route, RouteError};
pub use selection::Selection;
pub use stations::{Station, Stations};
pub use tracker::Tracker;

/// The earlier name of [`Tracker`].
#[deprecated(note = "use `Tracker`")]
pub type Watch = Tracker;
