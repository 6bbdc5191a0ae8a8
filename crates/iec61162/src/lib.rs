//! IEC 61162-1 sentences, in and out.
//!
//! [`Lines`] cuts a byte stream into lines, [`Line::parse`] checks the framing of one, and
//! [`Line::sentence`] reads its fields into a [`Sentence`]. Joining the parts of a message is left
//! to the caller, who should join their texts first and [`unescape`] them afterwards.
//!
//! On the way out, each type's `write` gives [`Written`] sentences, whose framing no value can break.
//! A type that the caller builds has every field of its sentence, and so is exhaustive.
//!
//! ```
//! use iec61162::{Line, Sentence, unescape};
//!
//! let line = Line::parse("$CSSMB,001,001,0,7,WRECK^2C UNLIT*6A\r\n")?;
//! let Sentence::Smb(part) = line.sentence()? else { unreachable!() };
//! assert_eq!(unescape(&part.text), "WRECK, UNLIT");
//! # Ok::<(), iec61162::Error>(())
//! ```

mod alert;
mod checksum;
mod command;
mod echo;
mod error;
mod escape;
mod fields;
mod line;
mod lines;
mod navigation;
mod navtex;
mod safetynet;
mod sentence;
mod stamp;
mod tags;
mod written;

pub use alert::{Alc, AlertName, AlertState, Alf, Alr, Hbt};
pub use command::{Acn, AlertCommand, Nak, NakReason, Nrm, NrmFunction, Query};
pub use echo::Echoes;
pub use error::Error;
pub use escape::unescape;
pub use fields::{LatLon, Part};
pub use line::Line;
pub use lines::Lines;
pub use navigation::Fix;
pub use navtex::{FurunoNrx, Nrx, NrxHeader};
pub use safetynet::{Sm, SmAddress, Smb, Smv};
pub use sentence::Sentence;
pub use stamp::LogStamps;
pub use tags::{Group, Source, Tags};
pub use written::{NotATalker, Talker, Written};
