//! Recognises what is left of a position that cannot be read.

use std::ops::Range;

use super::angle::{Angle, Axis, Figures, Unit};
use super::coordinate::Coordinate;
use crate::token::{Cursor, Token};

/// Tokens in one half of a position, at most.
const LONGEST_HALF: usize = 9;

/// A coordinate without its other half, unless it is meant to be one, as in `NORTH OF 65-30N`.
pub(super) fn is_orphan(half: &Coordinate<'_>) -> bool {
    const LIMITS: &[&str] = &[
        "NORTH",
        "SOUTH",
        "EAST",
        "WEST",
        "N",
        "S",
        "E",
        "W",
        "NORTHWARDS",
        "SOUTHWARDS",
        "EASTWARDS",
        "WESTWARDS",
    ];
    let (before, earlier) = (half.start.behind(1), half.start.behind(2));
    let limit = before.is("OF") && earlier.is_any(LIMITS)
        || before.is_any(&["ALONG", "PARALLEL", "MERIDIAN", "LATITUDE", "LONGITUDE"]);
    let angle = half.angle;
    // Spaced figures and ranges, as in `15-20 W`, are more often wind.
    let telling = half.end.behind(1).glued()
        || angle.decimals > 0
        || angle.degree_digits == 3
        || half
            .start
            .preceding(2)
            .iter()
            .chain(half.end.following(3))
            .any(Token::in_doubt);
    !limit
        && telling
        && half.end.behind(1).is_letter()
        && angle.unit > Unit::Degree
        && angle.degree_digits > 1
}

/// The figures around the doubtful token at `at`, if they look like half a position.
pub(super) fn doubtful_half(at: Cursor<'_>) -> Option<Range<usize>> {
    let back = at.preceding(LONGEST_HALF).iter().rev();
    let mut start = at.index;
    for token in back {
        if !at.at(start).token().glued() || token.is_word() || token.is_any(&["(", ":", "/"]) {
            break;
        }
        start -= 1;
    }
    let glued = at.on(1).following(LONGEST_HALF).iter();
    let mut end = at.index + 1 + glued.take_while(|token| token.glued()).count();
    if at.at(end).token().is_any(&["N", "S", "E", "W"]) {
        end += 1;
    }
    let text: String = (at.at(start).until(end).iter())
        .flat_map(|token| token.text.chars().take(24))
        .collect();
    let text = text.trim_end_matches(['.', ',', ')', '=']);
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let lettered = text.ends_with(['N', 'S', 'E', 'W']);
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let dashed = matches!(text.find('-'), Some(2 | 3));
    let fits = lettered
        && digits >= 1
        && (letters <= 2
            || text.starts_with(|c: char| !c.is_alphabetic()) && !text.contains("UTC")
            || digits >= 3)
        || digits >= 3
            && letters <= 2
            && text.contains(['.', '-'])
            && ["N*", "S*", "N_", "S_"]
                .iter()
                .any(|joint| text.contains(joint))
        || dashed
            && letters <= 1
            && digits >= 3
            && (text.contains('.') || text.ends_with(['*', '_']));
    fits.then_some(start..end)
}

/// Half a position printed in the wrong case, such as `TRAQOMTN` for `54-19.5N`.
pub(super) fn is_in_letter_case(token: &Token<'_>) -> bool {
    let figures = |part: &str| part.bytes().all(|byte| b"QWERTYUIOP".contains(&byte));
    let parts = || {
        let (degrees, rest) = token
            .text
            .strip_suffix(['N', 'S', 'E', 'W'])?
            .split_once('A')?;
        let (minutes, fraction) = rest.split_once('M')?;
        Some([degrees, minutes, fraction])
    };
    token.text.len() >= 8
        && parts().is_some_and(|parts @ [degrees, minutes, _]| {
            matches!(degrees.len(), 2 | 3) && minutes.len() == 2 && parts.into_iter().all(figures)
        })
}

/// Figures start at `at` that look like a position or a limit in a spelling that is not known.
/// The next position that was read starts at the index `limit`.
pub(crate) fn is_unread(at: Cursor<'_>, limit: usize) -> bool {
    if !at.token().is_number()
        || at.token().glued() && at.behind(1).is_mark() && at.behind(2).is_number()
    {
        return false;
    }
    // Degrees and minutes, or degrees with three decimals or more, and what follows them and their hemisphere.
    let half = |start, axis| {
        let figures = Figures::read(start)?;
        let angle = figures
            .angle(axis)
            .filter(|angle| angle.degrees.is_some())?;
        let is_lettered = figures.end.token().is_word()
            && figures.end.token().text.chars().nth(2).is_none()
            && !figures.end.token().is_any(&["TO", "Z", "H", "M", "X"]);
        let is_precise = match angle.unit {
            Unit::Degree => angle.decimals >= 3 && angle.degree_digits <= 3,
            _ => angle.regular && (is_lettered || angle.decimals > 0 && !angle.packed),
        };
        is_precise.then(|| figures.end.on(usize::from(is_lettered)))
    };
    let is_pair = half(at, Axis::Latitude).is_some_and(|mut next| {
        next.skip(&[
            ",",
            "-",
            "/",
            ";",
            "+",
            "LONG",
            "LON",
            "LONGITUDE",
            ":",
            ".",
        ]);
        half(next, Axis::Longitude).is_some_and(|end| end.index <= limit)
    });
    let label = at.behind(1 + usize::from(at.behind(1).is_any(&[".", ":", "="])));
    let is_labelled = label.is_any(&["LAT", "LATITUDE", "LONGITUDE", "PARALLEL", "MERIDIAN"])
        && !at.ahead(1).is("/");
    let is_limit = at.behind(1).is_any(&[
        "BETWEEN",
        "ALONG",
        "FROM",
        "TO",
        "LATITUDE",
        "LONGITUDE",
        "PARALLEL",
        "MERIDIAN",
    ]) && is_coordinate(at);
    is_pair || is_labelled && !at.token().starts_line() || is_limit
}

/// A latitude or a longitude starts at `at`, and not a wind or the period of a light.
pub(crate) fn is_coordinate(at: Cursor<'_>) -> bool {
    Coordinate::read(at).is_some_and(|half| {
        half.angle.degrees.is_some()
            && (half.end.behind(1).glued() || half.angle.decimals > 0 || at.behind(1).is("OF"))
            && half.angle.degree_digits > 1
    })
}

/// The end of figures such as `003-17.7` or `54-19.5` that have lost their hemisphere.
pub(super) fn unlettered_half(at: Cursor<'_>) -> Option<usize> {
    let shaped = at.token().digits(2, 3).is_some()
        && at.ahead(1).is("-")
        && at.ahead(2).digits(2, 2).is_some()
        && at.ahead(3).is(".")
        && at.ahead(4).is_number()
        && (1..5).all(|count| at.ahead(count).glued());
    // Times, as in `08.00-16.00`, and dates go on at either end.
    let goes_on = at.token().glued() && at.behind(2).is_number()
        || at.ahead(5).glued() && at.ahead(6).is_number() && at.ahead(6).glued();
    (shaped && !goes_on).then_some(at.index + 5)
}

/// The end of degrees and minutes that run into a character in doubt.
pub(super) fn interrupted_half(start: Cursor<'_>) -> Option<usize> {
    let figures = Figures::read(start)?;
    let mut end = figures.end;
    end.eat(&[".", ",", "-"]);
    let hemisphere_or_figure = |c: char| !c.is_alphabetic() || "NSEW".contains(c);
    if !end.token().in_doubt()
        || end.token().starts_line()
        || !end.token().text.chars().take(2).all(hemisphere_or_figure)
    {
        return None;
    }
    let angles = [Axis::Latitude, Axis::Longitude].map(|axis| figures.angle(axis));
    let fits = |angle: &Angle| {
        angle.unit > Unit::Degree && angle.regular && !angle.packed && angle.degrees.is_some()
    };
    angles.iter().flatten().any(fits).then_some(end.index + 1)
}
