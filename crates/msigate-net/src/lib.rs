//! What msigate's programs need to talk: ports, the MQTT client, and the HTTP listener with its guard.
//!
//! Start at [`port::Port`], [`mqtt::Connection`] and [`http::serve`]. Nothing here knows the hub.
//! This crate is internal to msigate, and may change in any release.
//!
//! ```
//! use msigate_net::port::{Baud, Input, Piece, Port};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> std::io::Result<()> {
//! let file = tempfile::NamedTempFile::new()?;
//! std::fs::write(&file, "ZCZC GA12")?;
//!
//! let port: Port = format!("file:{}", file.path().display()).parse().unwrap();
//! let mut input = Input::open(&port, Baud::default()).await?;
//! assert!(matches!(input.read().await?, Piece::Stream(b"ZCZC GA12")));
//! # Ok(())
//! # }
//! ```

pub mod durable;
pub mod http;
pub mod mqtt;
mod pem;
pub mod port;
pub mod text_file;
mod validation;

pub use validation::ValidationError;
