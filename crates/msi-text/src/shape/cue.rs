//! The words before a list of positions that say what shape it is.

use super::is_prose;
use super::reach::{half_width, names_centre, radius, reach, to_each_side};
use crate::token::{Cursor, Token};

/// Tokens before a position that can still speak of it. Days and hours take up many.
const LEAD_IN_TOKENS: usize = 120;

/// Words that may stand between `BOUNDED BY`, or the like, and its first position.
const REACH_WORDS: usize = 20;

/// The same for a word such as `AREA`, which is as often only where something lies.
const WEAK_REACH_WORDS: usize = 8;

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

/// Things that have a position each, so that a list of them is not an outline.
pub(super) fn names_object(token: &Token<'_>) -> bool {
    matches!(
        token.text,
        "LIGHT"
            | "LIGHTS"
            | "BUOY"
            | "BUOYS"
            | "LIGHTBUOY"
            | "LIGHTBUOYS"
            | "WRECK"
            | "WRECKS"
            | "PLATFORM"
            | "PLATFORMS"
            | "MOORINGS"
            | "BEACONS"
            | "STATIONS"
            | "TURBINES"
            | "ICEBERG"
            | "ICEBERGS"
            | "OBSTRUCTIONS"
            | "CONTAINERS"
            | "DEVICES"
            | "VICINITY"
            | "AT"
            | "HPA"
            | "LOW"
            | "HIGH"
            | "RIDGE"
    )
}

pub(super) fn bounds(at: Cursor<'_>) -> bool {
    let token = at.token();
    token.is_any(&[
        "BOUND",
        "LIMITED",
        "DEFINED",
        "MARKED",
        "FORMED",
        "DESCRIBED",
        "DETERMINED",
    ]) && at.ahead(1).is_any(&["BY", "AS", "WITH"])
        && (token.is("BOUND") || at.preceding(4).iter().any(names_area))
        || token.resembles("BOUNDED")
            && !token.is_any(&["ROUNDED", "SOUNDED", "FOUNDED", "WOUNDED"])
        || token.resembles("DELIMITED")
        || token.is_any(&[
            "ENCLOSED",
            "POLYGON",
            "CORNERS",
            "VERTICES",
            "QUADRILATERAL",
            "TRIANGLE",
            "RECTANGLE",
        ])
}

pub(super) fn names_area(token: &Token<'_>) -> bool {
    token.is_any(&["AREA", "AREAS", "ZONE", "ZONES", "REGION", "BOX", "WATERS"])
}

pub(super) fn names_channel(token: &Token<'_>) -> bool {
    token.is_any(&["CHANNEL", "FAIRWAY"])
}

/// The word at `at` names a line, with `words` between it and the positions.
fn names_line(at: Cursor<'_>, words: usize) -> bool {
    match at.token().text {
        "JOINING" | "CONNECTING" | "TRACKLINE" | "TRACKLINES" | "CENTRELINE" | "CENTERLINE" => true,
        "LINE" | "LINES" if names_centre(at.behind(1)) => true,
        // That is where a tow goes through, or a buoy lies.
        "CHANNEL" | "FAIRWAY" => {
            words <= 4
                && at
                    .following(3)
                    .iter()
                    .any(|token| token.is_any(&["WIDTH", "AXIS", ":"]))
        }
        "ZONE" => at.behind(1).is("CONVERGENCE") && words <= 3,
        "LIMIT" | "EDGE" => at.behind(1).is("ICE") && words <= 4,
        "LINE" | "LINES" | "TRACK" | "TRACKS" | "ROUTE" | "AXIS" | "CORRIDOR" | "WAYPOINTS"
        | "FRONT" | "TROUGH" | "ITCZ" | "ICEEDGE" => words <= 4,
        "ENDS" => words <= WEAK_REACH_WORDS,
        "ALONG" => words <= 3,
        _ => false,
    }
}

impl Cue {
    /// The distance that it has taken from the text.
    pub(super) fn distance(self) -> Option<f64> {
        match self {
            Self::Line { margin } => margin,
            Self::Circle(metres) => Some(metres),
            _ => None,
        }
    }

    /// What the words from `lead_in` up to the position at index `first` announce.
    pub(super) fn before(lead_in: Cursor<'_>, first: usize) -> Option<Self> {
        let start = lead_in.index.max(first.saturating_sub(LEAD_IN_TOKENS));
        let backwards = |from: usize| (start..from).rev().map(|index| lead_in.at(index));
        let (mut words, mut centred, mut object, mut sentence_ended) = (0, false, false, false);
        let mut weak = None;
        for at in backwards(first) {
            let token = at.token();
            let nearby = |count| backwards(at.index).take(count);
            let leads_to_first = |end: Cursor<'_>| {
                end.until(first)
                    .iter()
                    .filter(|token| token.text.len() > 2)
                    .count()
                    <= 3
            };
            if let Some((metres, _)) =
                radius(at).filter(|_| centred || !sentence_ended && words <= WEAK_REACH_WORDS)
            {
                return Some(Self::Circle(metres));
            } else if let Some((metres, end)) = reach(at).filter(|_| !sentence_ended) {
                if leads_to_first(end) {
                    return Some(if to_each_side(at).is_some() {
                        Self::Line {
                            margin: Some(metres),
                        }
                    } else {
                        Self::Circle(metres)
                    });
                }
            } else if bounds(at) && !centred {
                return Some(Self::Area { certain: true });
            } else if names_line(at, words)
                && (!object || token.is_any(&["JOINING", "CONNECTING", "TRACKLINE", "TRACKLINES"]))
            {
                return Some(Self::line(at, start, first));
            } else if weak.is_none() && !object && !centred {
                let moved = || {
                    nearby(6).any(|at| {
                        at.token()
                            .is_any(&["MOVED", "RELOCATED", "SHIFTED", "REPOSITIONED"])
                    })
                };
                if names_area(token) && words <= WEAK_REACH_WORDS {
                    let of_objects =
                        nearby(3).any(|at| names_object(at.token()) && !at.token().is("ICEBERGS"));
                    weak = (!of_objects).then_some(Self::Area { certain: false });
                } else if token.is("BETWEEN") && words <= 4 && !is_of_times(at) {
                    weak = Some(if at.preceding(2).iter().any(names_area) {
                        Self::Area { certain: false }
                    } else {
                        Self::Ends
                    });
                } else if token.is_any(&["FROM", "FM"]) && words <= 1 && first - at.index <= 3 {
                    weak = Some(if moved() { Self::Points } else { Self::Ends });
                } else if token.is_any(&["WITHIN", "INSIDE"]) && first - at.index <= 2 {
                    weak = Some(Self::Area { certain: false });
                }
            }
            centred |= names_centre(token);
            object |= names_object(token) && !(token.is("AT") && is_of_times(at))
                || token.is_any(&["RADIUS", "CIRCULAR", "CIRCLE"]);
            sentence_ended |= token.is(".") && at.behind(1).text.len() > 3 && !at.ahead(1).glued();
            words += usize::from(is_prose(token));
            if words > REACH_WORDS || sentence_ended && at.at_paragraph() {
                break;
            }
        }
        weak.or((centred || object && words <= WEAK_REACH_WORDS).then_some(Self::Points))
    }

    /// What the line that is named at `at` is, by the words from index `start` up to its `first` position.
    fn line(at: Cursor<'_>, start: usize, first: usize) -> Self {
        let nearby = |count| {
            (start..at.index)
                .rev()
                .take(count)
                .map(|index| at.at(index))
        };
        let along = nearby(4).any(|at| {
            at.token()
                .is_any(&["ALONG", "OF", "TRACKLINE", "TRACKLINES"])
        });
        let is_inside = nearby(3).any(|at| {
            at.token().is_any(&["INSIDE", "WITHIN"])
                && at.ahead(1).is_any(&["THE", "A", "LINE", "LINES"])
        });
        if nearby(6).any(bounds)
            || is_inside
            || !along && at.token().is("JOINING") && names_area(at.behind(1))
        {
            return Self::Area { certain: true };
        }
        let around = || at.onwards().take(first - at.index).chain(nearby(30));
        let is_channel = || around().take(12).any(|at| names_channel(at.token()));
        let margin = (nearby(12)
            .find_map(reach)
            .or_else(|| around().find_map(to_each_side))
            .map(|found| found.0))
        .or_else(|| around().find_map(half_width).filter(|_| !is_channel()));
        Self::Line { margin }
    }
}

/// The word at `at` leads to a time, and not to a position.
fn is_of_times(at: Cursor<'_>) -> bool {
    at.ahead(1).digits(4, 6).is_some()
        && (at.ahead(2).is_word() && !at.ahead(2).is_any(&["N", "S"]))
}
