//! An HTTP listener with limits that no client can stretch, and the guard that stands before its routes.

mod authority;
mod config;
mod connections;
mod guard;
mod logins;
mod password;
mod problem;
mod tls;

pub use config::Config;
pub use connections::{serve, serve_connection};
pub use guard::{LoggedIn, guarded};
pub use logins::Logins;
pub use problem::Problem;
pub use tls::Tls;

/// The address that a request came from.
#[derive(Clone, Copy)]
pub struct Client(pub std::net::IpAddr);
