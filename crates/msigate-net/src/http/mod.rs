//! An HTTP listener with limits that no client can stretch, and the guard that stands before its routes.

mod config;
mod connections;
mod guard;
mod password;
mod problem;

pub use config::Config;
pub use connections::{serve, serve_connection};
pub use guard::{Client, guarded};
pub use problem::Problem;
