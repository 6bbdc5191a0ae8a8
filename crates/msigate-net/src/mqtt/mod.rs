//! An MQTT client for 3.1.1 and 5 that tells what the broker has acknowledged.
//!
//! [`Config::connect_options`] gives what [`Connection::open`] needs.

mod access;
mod backoff;
mod config;
mod connection;
mod dates;
mod failure;
mod url;
mod wire;

pub use backoff::Backoff;
pub use config::Config;
pub use connection::{Connection, Heard};
pub use failure::Failure;
pub use rumqttc::valid_topic;
pub use url::Url;
pub use wire::{ConnectOptions, LARGEST_KB, Protocol, Publication, SMALLEST_KB, SessionLife};
