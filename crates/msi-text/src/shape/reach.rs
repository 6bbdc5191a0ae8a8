//! Radii, and how far to either side of a line a warning reaches. All are in metres.

use crate::distance;
use crate::token::{Cursor, Token};

/// Words that may stand between a shape's last position and its radius or its width.
const REACH_WORDS: usize = 6;

/// Tokens after a shape that are looked at, at most.
const FOLLOWING_TOKENS: usize = 40;

pub(super) fn names_centre(token: &Token<'_>) -> bool {
    token.is_any(&["CENTERED", "CENTRED", "CENTER", "CENTRE"])
}

/// The distance that goes with the word at `at`, after it or else before it, and the token after both.
fn measure(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    let mut after = at.on(1);
    after.skip(&[
        "OF",
        ":",
        "=",
        "IS",
        "-",
        "ABOUT",
        "APPROX",
        "APPROXIMATELY",
        ".",
    ]);
    let end = at.index - usize::from(at.behind(1).is_any(&["OF", "IN"]));
    let before = || {
        (at.index.saturating_sub(9)..at.index)
            .filter_map(|index| distance::read(at.at(index)))
            .find(|found| found.1.index == end)
            .map(|(metres, _)| (metres, at.on(1)))
    };
    distance::read(after)
        .filter(|_| !at.ahead(1).is("."))
        .or_else(before)
}

/// The radius that the word at `at` gives, and the token after it.
pub(super) fn radius(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    let is_round = |token: &Token<'_>| {
        token.is_any(&["CIRCLE", "CIRCULAR", "AREA", "ZONE"]) || names_centre(token)
    };
    match at.token().text {
        "RADIUS" => measure(at),
        "R" if at.ahead(1).is("=") => measure(at),
        // Buoys and pipes have diameters too.
        "DIAMETER"
            if at
                .preceding(24)
                .iter()
                .chain(at.following(10))
                .any(is_round) =>
        {
            measure(at).map(|(metres, end)| (metres / 2.0, end))
        }
        "CIRCLE"
            if !at
                .following(8)
                .iter()
                .chain(at.preceding(2))
                .any(|token| token.is_any(&["RADIUS", "DIAMETER"])) =>
        {
            measure(at)
        }
        _ => None,
    }
}

/// `5 MILES OF`, `22NM EITHER SIDE OF` or `500 METRES AROUND`, and the token after it.
pub(super) fn reach(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    let (metres, mut end) = distance::read(at)?;
    let start = end;
    end.skip(&["ON", "TO", "FOR", "EITHER", "EACH", "BOTH", "SIDE", "SIDES"]);
    let sided = end.behind(1).is_any(&["SIDE", "SIDES"]);
    if !sided {
        end = start;
        end.skip(&["SAFETY", "EXCLUSION", "ZONE", "AREA", "IS", "ESTABLISHED"]);
    }
    let within = at.behind(1).is("WITHIN");
    let of = end.index == start.index || sided;
    (end.eat(&["AROUND", "ROUND"])
        || of && end.eat(&["OF"])
        || within && (end.eat(&["FROM"]) || end.token().is_number())
        || sided)
        .then_some((metres, end))
}

/// The same, if it is to each side of something.
pub(super) fn to_each_side(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    reach(at).filter(|(_, end)| {
        end.preceding(2)
            .iter()
            .any(|token| token.is_any(&["SIDE", "SIDES"]))
    })
}

/// Half the width that the word at `at` gives.
pub(super) fn half_width(at: Cursor<'_>) -> Option<f64> {
    let is_width = at.token().is_any(&["WIDTH", "WIDE", "CORRIDOR"]) && !at.ahead(1).is("BERTH");
    let (metres, end) = measure(at).filter(|_| is_width)?;
    let is_sided = end
        .following(3)
        .iter()
        .any(|token| token.is_any(&["SIDE", "SIDES"]));
    Some(if is_sided { metres } else { metres / 2.0 })
}

/// Each token from `start` that may still speak of the shape before it. The next shape starts at `limit`.
fn following(start: Cursor<'_>, limit: usize) -> impl Iterator<Item = Cursor<'_>> {
    let mut words = 0;
    (start
        .onwards()
        .take((limit - start.index).min(FOLLOWING_TOKENS)))
    .take_while(move |at| {
        let goes_on = words <= REACH_WORDS && !at.at_paragraph() && !at.token().is("ARC");
        words += usize::from(at.token().is_word());
        goes_on
    })
}

/// Words that end at `end` lead to the next shape, which starts at `limit`.
fn looks_forward(end: Cursor<'_>, limit: usize) -> bool {
    let leads = |token: &Token<'_>| {
        names_centre(token) || token.is_any(&["OF", "AROUND", "AT", "FROM", "LINE"])
    };
    end.index >= limit || limit - end.index < FOLLOWING_TOKENS && end.following(4).iter().any(leads)
}

/// The radius that follows a centre.
pub(super) fn radius_after(centre_end: Cursor<'_>, limit: usize) -> Option<f64> {
    let (metres, end) = following(centre_end, limit).find_map(radius)?;
    (!looks_forward(end, limit)).then_some(metres)
}

/// The margin that follows a line.
pub(super) fn margin_after(line_end: Cursor<'_>, limit: usize) -> Option<f64> {
    following(line_end, limit).find_map(|at| {
        let (metres, end) = to_each_side(at).or_else(|| Some((half_width(at)?, at)))?;
        (!looks_forward(end, limit)).then_some(metres)
    })
}

/// The radius of a text with one list of positions, wherever it stands, if the text gives just one.
pub(super) fn only_radius(text: Cursor<'_>) -> Option<f64> {
    let around_it = |at: Cursor<'_>| {
        let (metres, mut end) =
            reach(at).filter(|(_, end)| at.behind(1).is("WITHIN") || end.behind(1).is("AROUND"))?;
        end.skip(&["THE", "THIS", "THAT", "THESE", "ABOVE", "MENTIONED", "EACH"]);
        let is_it = end.token().is_any(&[
            "POSITION",
            "POSITIONS",
            "PSN",
            "POINT",
            "POINTS",
            "IT",
            "WRECK",
        ]) || names_centre(end.token());
        is_it.then_some(metres)
    };
    let mut radii =
        (text.onwards()).filter_map(|at| radius(at).map(|found| found.0).or_else(|| around_it(at)));
    let first = radii.next()?;
    radii.all(|other| other == first).then_some(first)
}
