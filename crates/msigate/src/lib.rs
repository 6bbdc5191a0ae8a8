//! The msigate daemon and its command line.
//!
//! `cli` reads the `config`, and `daemon` starts each `plugin` that it names: the `inputs`, the `outputs` and `web`.
//! They meet at the hub, [`msigate_core::Gateway`]. docs/development/architecture.md is the map.
//! This library is internal to msigate, and may change in any release.
//!
//! ```
//! use std::process::ExitCode;
//!
//! let folder = tempfile::tempdir()?;
//! let file = folder.path().join("msigate.toml");
//! std::fs::write(&file, "[gateway]\nid = 'mv-example'")?;
//!
//! let status = msigate::run(["msigate", "check", "--no-devices", "--config", file.to_str().unwrap()]);
//! assert_eq!(status, ExitCode::SUCCESS);
//! # Ok::<(), std::io::Error>(())
//! ```

mod access;
mod audio;
mod cli;
mod config;
mod control;
mod daemon;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
// A plugin that `config` does not list is dead code.
#[deny(dead_code)]
mod inputs;
mod logging;
#[deny(dead_code)]
mod outputs;
mod plugin;
#[cfg(any(test, fuzzing))]
mod samples;
#[cfg(test)]
mod schemas;
mod self_test;
mod time_sync;
mod web;

pub use cli::{main, run};
