//! The hub of the gateway: its state, its event log and its store.
//!
//! Inputs hand receptions to the [`Gateway`] through a [`Receiver`], and each output takes its events
//! from a [`Feed`]. The hub is given [`Settings`], and knows no configuration file, device or socket.
//! This crate is internal to msigate, and may change in any release.
//!
//! ```
//! use msi::{EgcHeader, Header, Path, Priority, Reception};
//! use msigate_core::{FilterSettings, Gateway, Settings};
//!
//! let folder = tempfile::tempdir()?;
//! let settings = Settings { id: "mv-example".into(), state_dir: folder.path().into(), store_limit_mb: 500 };
//! let (gateway, writer) = Gateway::start(&settings, FilterSettings::default())?;
//!
//! let mut header = EgcHeader::default();
//! header.priority = Some(Priority::Distress);
//! let receiver = gateway.receiver("egc", "/dev/ttyS0", Path::Egc, None);
//! receiver.receive(Reception::new(Header::Egc(header), "MAYDAY RELAY", true));
//! assert!(gateway.status().alarm);
//! writer.stop();
//! # anyhow::Ok(())
//! ```

mod device;
mod feed;
mod fix_time;
mod gateway;
mod job_threads;
mod query;
mod settings;
mod state;
mod status;
mod store;
#[cfg(test)]
mod tests;
mod writer;

pub use device::{Device, Receiver};
pub use feed::Feed;
pub use gateway::{Gateway, RETRY};
pub use query::Entries;
pub use settings::{FilterSettings, Settings};
pub use state::Criticality;
pub use store::{Delivery, Error as StoreError, Store};
pub use writer::StoreWriter;
