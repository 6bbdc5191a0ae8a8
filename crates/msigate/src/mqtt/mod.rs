//! The fleet's feed. docs/reference/mqtt.md has the topics, and docs/guide/fleet.md the office's side.
//!
//! `publisher` runs one `connection` after another, and feeds each with events, `reports` and `current`.

mod access;
mod backoff;
mod config;
mod connection;
mod current;
mod failure;
mod ledger;
pub(crate) mod payload;
mod publisher;
mod reports;
#[cfg(test)]
mod schemas;
mod size;
mod url;
mod wire;

pub(crate) use self::backoff::Backoff;
pub(crate) use self::config::Config;
pub(crate) use self::connection::{Connection, Heard};
pub(crate) use self::failure::Failure;
pub(crate) use self::publisher::start;
#[cfg(any(test, fuzzing))]
pub(crate) use self::url::Url;

/// The output's name in the log, the status and the selections.
pub(crate) const OUTPUT: &str = "mqtt";
/// The first level of every topic. The second is the gateway's id.
pub(crate) const ROOT: &str = "msi";
