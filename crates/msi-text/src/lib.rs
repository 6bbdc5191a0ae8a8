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
mod distress;
mod doubt;
mod geometry;
mod heading;
#[doc(hidden)]
pub mod incident;
mod lifetime;
mod numbering;
mod outline;
mod position;
mod reading;
mod series;
mod shape;
#[doc(hidden)]
pub mod stamp;
mod token;
mod wording;

pub use category::Category;
pub use geometry::{Geometry, LonLat};
pub use reading::{Bulletin, Distress, Reading, Reference};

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
    token::with_cursor(text, |text| read_tokens(text, text, received))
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
    if error_odds.is_empty() {
        return read(text, received);
    }
    let normalised = token::normalise(text);
    let mut tokens = token::tokenise(&normalised);
    doubt::assign(&mut tokens, &normalised, text, error_odds);
    let sure = doubt::without_doubtful_figures(&tokens);
    read_tokens(
        token::Cursor::new(&tokens),
        token::Cursor::new(&sure),
        received,
    )
}

/// `sure` is `text` with its doubtful figures marked. Whatever can end a message is read from that.
fn read_tokens(
    text: token::Cursor<'_>,
    sure: token::Cursor<'_>,
    received: Option<jiff::Timestamp>,
) -> Reading {
    let heading = heading::Heading::read(sure);
    let calendar = lifetime::Calendar::read(sure, heading.end_and_year(), received);
    let cancellations = cancellation::Cancellations::read(sure, &heading, &calendar);
    let mentions = position::mentions(text);
    let positions: Vec<_> = mentions
        .iter()
        .filter_map(position::Mention::position)
        .collect();
    let drawing = shape::draw(text, &mentions);
    let category = wording::category(text, heading.series.subject());
    // A station may mark a fresh hazard as self-cancelling only because it will not repeat it.
    let is_news = !mentions.is_empty()
        && cancellations.references.is_empty()
        && cancellations.navtex_ids.is_empty();
    let mut casualties = match category {
        Some(Category::SearchAndRescue) => distress::read(text, &mentions, &calendar),
        _ => Vec::new(),
    };
    let ends_at_once = cancellations.itself || cancellations.self_cancelling && !is_news;
    // A relay that still asks for help is live, however it is signed off (B10).
    let is_live = || {
        casualties.iter().any(|casualty| !casualty.cancelled) && distress::goes_on(text, &mentions)
    };
    let unconfirmed = (mentions.iter())
        .any(|mention| doubt::is_doubtful(text.at(mention.span.start).until(mention.span.end)));
    Reading {
        reference: heading.reference(),
        issued: calendar.issued,
        expires: cancellations.expires,
        cancels_itself: ends_at_once && !is_live(),
        cancels: cancellations.references,
        cancels_navtex: cancellations.navtex_ids,
        positions,
        partial: drawing.partial || unconfirmed,
        unconfirmed,
        geometry: drawing.into_geometry(),
        category,
        distress: (!casualties.is_empty()).then(|| casualties.remove(0)),
        other_casualties: casualties,
        bulletin: bulletin::read(sure, &heading),
    }
}
