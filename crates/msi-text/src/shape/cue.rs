//! The words around a list of positions that say what shape it is.

use super::distance;
use crate::token::{Cursor, Token};

/// Tokens before a position that can still speak of it.
const LEAD_IN_TOKENS: usize = 40;

/// Words that may stand between `BOUNDED BY`, or the like, and its first position.
const REACH_WORDS: usize = 14;

/// The same for a word such as `AREA`, which is as often only where something lies.
const WEAK_REACH_WORDS: usize = 7;

/// Words that may stand between a centre and the `RADIUS` that follows it.
const RADIUS_REACH_WORDS: usize = 4;

/// Things that have a position each, so that a list of them is not an outline.
const OBJECTS: &[&str] = &[
    "LIGHT",
    "LIGHTS",
    "BUOY",
    "BUOYS",
    "LIGHTBUOY",
    "LIGHTBUOYS",
    "WRECK",
    "WRECKS",
    "PLATFORM",
    "PLATFORMS",
    "MOORINGS",
    "BEACONS",
    "STATIONS",
    "TURBINES",
    "ICEBERGS",
    "OBSTRUCTIONS",
    "CONTAINERS",
    "DEVICES",
    "VICINITY",
    "AT",
    "HPA",
    "LOW",
    "HIGH",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cue {
    /// The positions are those of separate things.
    Points,
    /// The corners of an area. It is `certain` if the text says that they bound it.
    Area { certain: bool },
    /// A line, and how far to either side the warning reaches, in metres.
    Line { margin: Option<f64> },
    /// The ends of one line or several.
    Ends,
    /// Centres, and the radius in metres.
    Circle(f64),
}

fn bounds(at: Cursor<'_>) -> bool {
    let token = at.token();
    token.is_any(&["BOUND", "LIMITED", "DEFINED", "MARKED"])
        && at.ahead(1).is("BY")
        && (token.is("BOUND") || at.preceding(4).iter().any(names_area))
        || token.resembles("BOUNDED")
            && !token.is_any(&["ROUNDED", "SOUNDED", "FOUNDED", "WOUNDED"])
        || token.resembles("DELIMITED")
        || token.is_any(&["ENCLOSED", "POLYGON", "CORNERS", "VERTICES", "ОГРАНИЧЕННОМ"])
}

fn names_area(token: &Token<'_>) -> bool {
    token.is_any(&[
        "AREA",
        "AREAS",
        "ZONE",
        "ZONES",
        "REGION",
        "RAIONE",
        "РАЙОНЕ",
        "РАЙОНАХ",
    ])
}

fn names_centre(token: &Token<'_>) -> bool {
    token.is_any(&["CENTERED", "CENTRED", "CENTER", "CENTRE", "ЦЕНТРОМ"])
}

/// The distance that goes with the word `RADIUS` at `at`, before or after it.
fn radius(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    if !at.token().is_any(&["RADIUS", "РАДИУСОМ", "РАДИУСЕ"]) {
        return None;
    }
    let mut after = at.on(1);
    after.skip(&["OF", ":", "=", "IS", "-"]);
    distance::read(after).or_else(|| {
        let end = at.index - usize::from(at.behind(1).is_any(&["OF", "IN"]));
        (at.index.saturating_sub(7)..at.index)
            .filter_map(|index| distance::read(at.at(index)))
            .find(|found| found.1.index == end)
            .map(|(metres, _)| (metres, at.on(1)))
    })
}

/// `5 MILES OF`, `22NM EITHER SIDE OF` or `500 METRES AROUND`, and the token after it.
fn reach(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    let (metres, mut end) = distance::read(at)?;
    end.skip(&["ON", "EITHER", "EACH", "BOTH", "SIDE", "SIDES"]);
    let within = at.behind(1).is("WITHIN");
    (end.eat(&["OF", "AROUND"]) || within && end.eat(&["FROM"])).then_some((metres, end))
}

impl Cue {
    /// What the words from `lead_in` up to the position at index `first` announce.
    pub(super) fn before(lead_in: Cursor<'_>, first: usize) -> Option<Self> {
        let start = lead_in.index.max(first.saturating_sub(LEAD_IN_TOKENS));
        let backwards = |from: usize| (start..from).rev().map(|index| lead_in.at(index));
        let (mut words, mut centred, mut object, mut sentence_ended) = (0, false, false, false);
        let mut weak = None;
        for at in backwards(first) {
            let token = at.token();
            let nearby = |count| backwards(at.index).take(count);
            if let Some((metres, _)) =
                radius(at).filter(|_| centred || !sentence_ended && words <= WEAK_REACH_WORDS)
            {
                return Some(Self::Circle(metres));
            } else if let Some((metres, end)) = reach(at).filter(|_| !sentence_ended) {
                if end
                    .until(first)
                    .iter()
                    .filter(|token| token.text.len() > 2)
                    .count()
                    <= 3
                {
                    return Some(Self::Circle(metres));
                }
            } else if bounds(at) && !centred {
                return Some(Self::Area { certain: true });
            } else if token.is_any(&["JOINING", "CONNECTING", "TRACKLINE", "TRACKLINES", "ЛИНИИ"])
                || token.is_any(&["LINE", "LINES", "TRACK", "ROUTE"]) && words <= 3 && !object
            {
                let margin = nearby(12).find_map(reach).map(|found| found.0);
                let along = nearby(4).any(|at| {
                    at.token()
                        .is_any(&["ALONG", "OF", "TRACKLINE", "TRACKLINES"])
                });
                let encloses = nearby(6).any(bounds)
                    || !along && token.is("JOINING") && names_area(at.behind(1));
                return Some(if encloses {
                    Self::Area { certain: true }
                } else {
                    Self::Line { margin }
                });
            } else if weak.is_none() && !object && !centred {
                let moved = || {
                    nearby(6).any(|at| {
                        at.token()
                            .is_any(&["MOVED", "RELOCATED", "SHIFTED", "REPOSITIONED"])
                    })
                };
                if names_area(token) && words <= WEAK_REACH_WORDS {
                    let of_objects = nearby(3).any(|at| at.token().is_any(OBJECTS));
                    weak = (!of_objects).then_some(Self::Area { certain: false });
                } else if token.is("BETWEEN") && words <= 4 {
                    weak = Some(if names_area(at.behind(1)) {
                        Self::Area { certain: false }
                    } else {
                        Self::Ends
                    });
                } else if token.is_any(&["FROM", "FM"]) && words <= 1 && first - at.index <= 3 {
                    weak = Some(if moved() { Self::Points } else { Self::Ends });
                }
            }
            centred |= names_centre(token);
            object |= token.is_any(OBJECTS) || token.is_any(&["RADIUS", "CIRCULAR", "CIRCLE"]);
            sentence_ended |= token.is(".") && at.behind(1).text.len() > 3 && !at.ahead(1).glued();
            words += usize::from(token.is_word() && token.text.len() > 1);
            if words > REACH_WORDS || sentence_ended && at.at_paragraph() {
                break;
            }
        }
        weak.or((centred || object && words <= WEAK_REACH_WORDS).then_some(Self::Points))
    }

    /// The radius that follows a centre, before the token at index `limit`.
    pub(super) fn radius_after(centre_end: Cursor<'_>, limit: usize) -> Option<f64> {
        let mut words = 0;
        for at in centre_end
            .onwards()
            .take((limit - centre_end.index).min(LEAD_IN_TOKENS))
        {
            if let Some((metres, end)) = radius(at) {
                // `RADIUS 500 METRES CENTRED ON` looks forward.
                let forward = |token: &Token<'_>| {
                    names_centre(token) || token.is_any(&["OF", "AROUND", "AT"])
                };
                return (!end.following(4).iter().any(forward)
                    && end.index < limit + usize::from(end.token().is_end()))
                .then_some(metres);
            }
            words += usize::from(at.token().is_word());
            if words > RADIUS_REACH_WORDS || at.at_paragraph() || at.token().is("ARC") {
                break;
            }
        }
        None
    }
}
