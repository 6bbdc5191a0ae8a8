//! What msigate tells other programs and people: the status, messages and MQTT payloads.
//!
//! Start at [`Status`], [`Entry`] and [`mqtt::Event`]. [`view`] lays them out as text, CSV and GeoJSON.
//! The JSON is a public contract, but this crate is internal to msigate and may change in any release.
//!
//! ```
//! use msigate_api::{Query, terminal};
//!
//! let query: Query = serde_json::from_str(r#"{ "search": "wreck", "unread": true }"#)?;
//! assert!(query.unread && !query.history);
//!
//! // Text from the air cannot steer a terminal.
//! assert_eq!(terminal::one_line("WRECK\r\n\x1b[2J"), "WRECK \u{fffd}[2J");
//! # Ok::<(), serde_json::Error>(())
//! ```

mod messages;
pub mod mqtt;
mod names;
mod status;
pub mod terminal;
pub mod view;

pub use messages::{Detail, Entry, Query, StoredReception};
pub use names::{is_gateway_id, is_plain_name};
pub use status::{
    Counters, DeviceState, DeviceStatus, Link, Monitor, OutputReport, PositionStatus,
    ReceiverReport, ReceiverStatus, RemovedOutput, StationHeard, Status, StoreStatus, TimeSource,
};
