//! Reads the text of a maritime safety message.
//!
//! The result is a [`Reading`]: the reference, the times, the cancellations and the geometry.
//! The text itself stays the authority; what cannot be read with confidence is left out.
//!
//! ```
//! let text = "MAYDAY RELAY\nM/V GREY TERN MMSI 232001234 ON FIRE IN 54-19.5N 003-27.0E";
//! let casualty = msi_text::read(text, None).distress.unwrap();
//! assert_eq!(casualty.vessel.as_deref(), Some("GREY TERN"));
//! assert_eq!(casualty.position, Some([3.45, 54.325]));
//! ```

mod bulletin;
mod cancel_verb;
mod cancellation;
mod category;
mod date;
mod distance;
mod distress;
mod doubt;
mod geometry;
mod hazard;
mod heading;
#[doc(hidden)]
pub mod incident;
mod language;
mod lifetime;
mod numbering;
mod outline;
mod period;
mod position;
mod reader;
mod reading;
mod series;
mod shape;
#[doc(hidden)]
pub mod stamp;
mod summary;
mod token;
mod wording;

pub use category::Category;
pub use geometry::{Circle, Geometry, LonLat};
pub use hazard::Hazard;
pub use period::{DailyHours, Period};
pub use reading::{Bulletin, Distress, Reading, Reference};

/// Goes up whenever the same text may be read differently, so that stored readings can be made again.
#[doc(hidden)]
pub const READER_VERSION: u16 = 1;

/// Reads a message's text, in time that grows with its length and no faster.
///
/// `received` is the time of reception, if the clock is trusted. It settles a year or a month that
/// neither the text's dates nor its reference give.
///
/// `*` and `_` stand for characters in doubt. To a text that was cut short, add a `*`: its last
/// number may have had more digits, and its last area more corners.
///
/// ```
/// let text = "041340 UTC MAR 26\nNAVAREA I 123/26\nWRECK IN 54-19.5N 003-27.0E.\nCANCEL 98/26.";
/// let reading = msi_text::read(text, None);
/// assert_eq!(reading.positions, [[3.45, 54.325]]);
/// assert_eq!(reading.cancels[0].to_string(), "NAVAREA I 98/26");
/// ```
pub fn read(text: &str, received: Option<jiff::Timestamp>) -> Reading {
    read_doubted(text, received, &[])
}

/// As [`read`], for a text whose receiver knows how sure each character is.
///
/// `error_odds` has the index of a character, and the chance that it is wrong. The others are sure.
/// A doubtful position is kept, and makes the reading `unconfirmed`. A doubtful number or time is left out.
#[doc(hidden)]
pub fn read_doubted(
    text: &str,
    received: Option<jiff::Timestamp>,
    error_odds: &[(usize, f32)],
) -> Reading {
    let normalised = token::normalise(text);
    let mut tokens = token::tokenise(&normalised);
    if !error_odds.is_empty() {
        doubt::assign(&mut tokens, &normalised, text, error_odds);
    }
    reader::read(&normalised, tokens, received)
}
