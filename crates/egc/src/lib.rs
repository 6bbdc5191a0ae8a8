//! Enhanced Group Call: a satellite terminal's bytes to receptions.
//!
//! Give a [`Decoder`] whatever arrives from a terminal or a demodulator, and it returns
//! [`Event`]s. It does no I/O, reads no clock and never has anything to send back.
//!
//! ```
//! use std::time::Duration;
//!
//! let mut decoder = egc::Decoder::new(None);
//! let events = decoder.push(b"1:31:04:18:00\r\nBUOY ADRIFT\r\nNNNN\r\n", Duration::ZERO);
//! assert!(matches!(&events[..], [egc::Event::Reception(copy)] if copy.text == "BUOY ADRIFT"));
//! assert_eq!(decoder.format(), Some(egc::Format::Provider));
//! ```

mod body;
mod channel;
mod codes;
mod decoder;
mod event;
mod format;
mod line;
mod link;
mod noise;
mod print_out;
mod sentences;
mod terminal;
mod text;
mod utf16;

pub use decoder::Decoder;
pub use event::Event;
pub use format::Format;
pub use link::Link;
