//! What tells one incident from another, for the rules in the `msi` crate. It is no part of the public interface.

use crate::date::Written;
use crate::distress::ending::{self, Ending};
pub use crate::distress::vessel::MOST_CASUALTIES;
use crate::distress::vessel::Vessels;
use crate::distress::{call, words};
use crate::heading::Heading;
use crate::token::{self, Cursor, Token};
use crate::{LonLat, language, position, wording};

/// Identifiers taken from one text, at most. A search area has a dozen corners.
const MOST_IDENTIFIERS: usize = 48;

/// A smaller number with no year is stock wording: every incident has its relay number 1.
const LEAST_NUMBER: u32 = 10;

/// What an identifier is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A casualty's MMSI.
    Mmsi,
    /// A casualty's name.
    Name,
    /// A position.
    Position,
    /// The first date-time group.
    Time,
    /// The message's number, or the case's.
    Number,
}

/// Something in a text that identifies an incident.
#[derive(Debug, Clone, PartialEq)]
pub struct Identifier {
    /// What it is.
    pub kind: Kind,
    /// Its letters and figures.
    pub text: String,
    /// The value of a position, which may be spelt in several ways.
    pub position: Option<LonLat>,
}

/// What a distress or urgency message says of its incident.
#[derive(Debug, Clone, PartialEq)]
pub struct Incident {
    /// What identifies it.
    pub identifiers: Vec<Identifier>,
    /// The natures of distress that it tells of, each by the beginning of its word and as often as it is told.
    pub troubles: Vec<&'static str>,
    /// The first call sign that it gives.
    pub call_sign: Option<String>,
    /// It has words beyond the stock wording.
    pub has_particulars: bool,
    /// It has words that end a distress or an urgency, whatever else it says.
    pub has_ending: bool,
    /// Those words end only an urgency.
    pub ends_only_urgency: bool,
    /// It says that help is still needed.
    pub goes_on: bool,
}

impl Incident {
    /// Reads `text`.
    pub fn read(text: &str) -> Self {
        language::with_cursor(text, |text| {
            let places = position::mentions(text);
            let vessels = Vessels::read(text, &places);
            let ending = ending::strongest(text, &vessels);
            let lines = text
                .until(usize::MAX)
                .chunk_by(|_, next| !next.starts_line());
            let mut body = lines.filter(|line| !words::is_framing(line)).flatten();
            let troubles = text.onwards().filter_map(words::trouble_at);
            Self {
                identifiers: identifiers(text, &vessels, &places),
                troubles: troubles.take(MOST_IDENTIFIERS).collect(),
                call_sign: text.onwards().find_map(call_sign),
                has_particulars: body.any(words::is_particular),
                has_ending: ending.is_some(),
                ends_only_urgency: ending == Some(Ending::Urgency),
                goes_on: ending::goes_on(text, &vessels),
            }
        })
    }
}

fn call_sign(mut at: Cursor<'_>) -> Option<String> {
    let label = [
        &["CALL", "SIGN"][..],
        &["CALLSIGN"],
        &["C", "/", "S"],
        &["CS"],
    ];
    at.index += label.into_iter().find(|label| at.reads(label))?.len();
    at.skip(&[":", "."]);
    let parts = at.onwards().take(4).take_while(|part| {
        (part.index == at.index || part.token().glued()) && !part.token().is_mark()
    });
    Some(parts.map(|part| part.token().text).collect()).filter(|sign: &String| sign.len() >= 4)
}

fn identifiers(
    text: Cursor<'_>,
    vessels: &Vessels,
    places: &[position::Mention],
) -> Vec<Identifier> {
    let of = |kind, text: &str| Identifier {
        kind,
        text: text.chars().filter(|c| c.is_alphanumeric()).collect(),
        position: None,
    };
    let joined = |tokens: &[Token<'_>]| tokens.iter().map(|token| token.text).collect::<String>();
    let mut found = Vec::new();
    for vessel in &vessels.casualties {
        let is_particular = |name: &&str| {
            token::tokenise(name)
                .iter()
                .any(|word| words::is_particular(word) || word.is_number())
        };
        found.extend(vessel.mmsi.as_deref().map(|mmsi| of(Kind::Mmsi, mmsi)));
        found.extend(
            vessel
                .name
                .as_deref()
                .filter(is_particular)
                .map(|name| of(Kind::Name, name)),
        );
    }
    found.extend(text.onwards().find_map(|at| {
        let (_, end) = Written::read(at).filter(|(date, _)| date.minutes.is_some())?;
        // Stations spell the zone, the month and the year of one group differently.
        let end = if at.token().text.len() == 6 {
            at.index + 1
        } else {
            end.index
        };
        Some(of(Kind::Time, &joined(at.until(end))))
    }));
    let heading = Heading::read(text);
    let own = (heading.reference().zip(heading.end_and_year()))
        .filter(|(own, (_, year))| year.is_some() || own.number >= LEAST_NUMBER)
        .map(|(_, (end, year))| text.at(end).preceding(if year.is_some() { 4 } else { 2 }));
    let case = text.onwards().find_map(|mut at| {
        let start = at;
        let is_case = at.eat(&["CASE", "EVENT", "INCIDENT"]);
        at.skip(&["NR", "NO", ".", ":"]);
        (is_case && at.number(2, 8)? >= LEAST_NUMBER).then(|| start.until(at.index))
    });
    found.extend(case.or(own).map(|tokens| of(Kind::Number, &joined(tokens))));
    let positions = places.iter().filter(|place| place.position().is_some());
    found.extend(
        positions
            .take(MOST_IDENTIFIERS - found.len())
            .map(|place| Identifier {
                position: place.position(),
                ..of(
                    Kind::Position,
                    &joined(text.at(place.span.start).until(place.span.end)),
                )
            }),
    );
    found
}

/// Whether `text` is itself a MAYDAY call or relay, and does not only mention one.
pub fn is_mayday_call(text: &str) -> bool {
    // Most texts are spared the reading. One wrong letter leaves a half of the word whole.
    has_any(text, &["YD", "DAY", "MAY"]) && language::with_cursor(text, call::has_call)
}

/// Whether `text` speaks of a tsunami.
pub fn mentions_tsunami(text: &str) -> bool {
    has_any(text, &["TSU", "AMI", "MAREMOTO"])
        && language::with_cursor(text, |text| text.onwards().any(wording::warns_of_tsunami))
}

/// Whether `text` has words beyond the stock wording.
pub fn has_particulars(text: &str) -> bool {
    language::with_cursor(text, |text| {
        text.onwards().any(|at| words::is_particular(at.token()))
    })
}

/// Whether `text`, which was added to a relay, may tell of more than how the rescue is run.
pub fn is_unexplained(text: &str) -> bool {
    const MOST_UNKNOWN: usize = 2;
    language::with_cursor(text, |text| {
        let unknown = text
            .onwards()
            .filter(|at| words::is_unknown(*at) && !words::is_coordination(at.token()));
        unknown.count() > MOST_UNKNOWN
    })
}

/// The byte of an ASCII `text` at which its closing request to shipping starts, or its length if it has none.
/// That follows the trouble and every position, and does not go on to say what to look out for.
pub fn details_end(text: &str) -> usize {
    let text = text.to_ascii_uppercase();
    let tokens = token::tokenise(&text);
    let start = Cursor::new(&tokens);
    let placed = position::mentions(start)
        .last()
        .map_or(0, |place| place.span.end);
    let is_request = |at: &Cursor<'_>| {
        let asks = at.token().is_any(&["KEEP", "REQUESTED", "COORDINATING"])
            || at.reads(&["SHIPS", "IN"])
            || at.reads(&["VESSELS", "IN"]);
        asks && at.index >= placed && !at.following(10).iter().any(|word| word.is("FOR"))
    };
    let request = start
        .onwards()
        .skip_while(|at| !words::is_trouble(at.token()))
        .find(is_request);
    request.map_or(text.len(), |at| {
        at.token().text.as_ptr().addr() - text.as_ptr().addr()
    })
}

/// Whether `line` is only a time of issue, a call or a station's signature.
pub fn is_framing(line: &str) -> bool {
    language::with_cursor(line, |line| words::is_framing(line.until(usize::MAX)))
}

fn has_any(text: &str, parts: &[&str]) -> bool {
    let text = text.to_ascii_uppercase();
    parts.iter().any(|part| text.contains(part))
}
