//! NAVTEX: samples to characters to receptions, and back.

mod code;
mod error;
mod framer;
mod modulator;
mod receiver;
mod text;

pub use error::Error;
pub use modulator::Modulator;
pub use receiver::{Heard, Receiver, ReceiverStatus, SPECTRUM_TOP_HZ};
pub use text::{Damage, Found, TextFormat, TextReader};
