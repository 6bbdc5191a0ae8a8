//! NAVTEX: samples to characters to receptions, and back.
//!
//! A [`Receiver`] takes audio, and a [`TextReader`] takes the serial line of a ship's own receiver.
//! A [`Modulator`] makes audio to test with. None of them does I/O or reads a clock.

mod code;
mod error;
mod framer;
mod modulator;
mod receiver;
mod text;

pub use error::Error;
pub use modulator::Modulator;
pub use receiver::{Heard, Receiver, ReceiverStatus, SPECTRUM_TOP_HZ};
pub use text::{Found, TextFormat, TextReader};
