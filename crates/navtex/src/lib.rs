//! NAVTEX: samples to characters to receptions, and back.
//!
//! A [`Receiver`] takes audio, and a [`TextReader`] takes the serial line of a ship's own receiver.
//! A [`Survey`] says why audio does not decode, and a [`Modulator`] makes audio to test with.
//! None of them does I/O or reads a clock.
//!
//! ```
//! use navtex::{Modulator, Receiver};
//!
//! let message = "ZCZC GA12\nBUOY ADRIFT 54-10.5N 003-42.8E\nNNNN";
//! let audio: Vec<f32> = Modulator::new(8_000, 1_700.0)?.emission(&[message])?.collect();
//!
//! // With no centre frequency given, the receiver searches the whole audio band.
//! let mut receiver = Receiver::new(8_000, None)?;
//! let mut receptions = Vec::new();
//! for block in audio.chunks(1_024) {
//!     receptions.extend(receiver.push(block).receptions);
//! }
//! receptions.extend(receiver.finish().receptions);
//!
//! assert_eq!(receptions[0].text, "BUOY ADRIFT 54-10.5N 003-42.8E");
//! assert!(receptions[0].complete);
//! # Ok::<(), navtex::Error>(())
//! ```

mod error;
mod framer;
mod modulator;
mod receiver;
mod survey;
mod text;

use sitor::code;

pub use error::Error;
pub use modulator::Modulator;
pub use receiver::{Heard, Receiver, ReceiverStatus, SPECTRUM_TOP_HZ};
pub use survey::{Survey, Undecoded};
pub use text::{Found, TextFormat, TextReader};
