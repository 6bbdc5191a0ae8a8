//! The figures of one latitude or longitude, such as `54-19.5` or `054 19 30`.

use crate::token::Cursor;

/// Degrees, minutes, seconds and a fraction.
const MOST_FIELDS: usize = 4;

/// What stands before a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Joint {
    Space,
    /// A dash, a degree sign or a minute sign.
    Sign,
    Decimal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Latitude,
    Longitude,
}

/// The smallest unit that an angle names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unit {
    Degree,
    Minute,
    Second,
}

/// Figures as written, not yet given a meaning.
#[derive(Debug, Clone, Copy)]
pub(super) struct Figures<'a> {
    fields: [(Joint, &'a str); MOST_FIELDS],
    count: usize,
    /// The token after the figures and their closing sign.
    pub(super) end: Cursor<'a>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Angle {
    /// Without its sign. None if a figure is impossible.
    pub(super) degrees: Option<f64>,
    /// The value if what looks like seconds is a decimal fraction of a minute, as in `42 52 94`.
    pub(super) as_fraction: Option<f64>,
    pub(super) unit: Unit,
    pub(super) degree_digits: usize,
    pub(super) zero_padded: bool,
    /// Digits after the decimal mark.
    pub(super) decimals: usize,
    /// Nothing but a space follows the degrees, so a number before them could be taken for them.
    pub(super) spaced: bool,
    /// Degrees and minutes are run together, as in `5419.5`.
    pub(super) packed: bool,
    /// Every field has the width that the usual spelling gives it.
    pub(super) regular: bool,
}

/// The joint at `at`, and the number that follows it.
fn joint(mut at: Cursor<'_>) -> Option<(Joint, Cursor<'_>)> {
    let token = at.token();
    // A space after the mark is a slip only in `36 - 48. 4 S`: elsewhere it follows a label.
    let slip = at.behind(2).is("-") && !at.ahead(1).starts_line() && at.ahead(2).is_letter();
    // A colon after one digit closes a label.
    let is_colon = token.glued()
        && at.ahead(1).glued()
        && at.ahead(1).text.len() == 2
        && at.behind(1).text.len() > 1;
    let joint = if token.is_any(&[".", ","]) && token.glued() && (at.ahead(1).glued() || slip) {
        at.index += 1;
        Joint::Decimal
    } else if at.eat(&["-", "°", "'", "DEG"]) || is_colon && at.eat(&[":"]) {
        Joint::Sign
    } else {
        Joint::Space
    };
    at.token().is_number().then_some((joint, at))
}

impl<'a> Figures<'a> {
    /// As many joined fields as stand at `start`.
    pub(super) fn read(start: Cursor<'a>) -> Option<Self> {
        let mut next = start.token().is_number().then_some((Joint::Space, start));
        let mut figures = Self {
            fields: [(Joint::Space, ""); MOST_FIELDS],
            count: 0,
            end: start,
        };
        while let Some((before, at)) = next.filter(|_| figures.count < MOST_FIELDS) {
            figures.fields[figures.count] = (before, at.token().text);
            figures.count += 1;
            figures.end = at.on(1);
            next = joint(figures.end);
        }
        figures.end.skip(&["'", "\"", "°", "DEG", "MIN"]);
        if figures.end.token().is(".") && figures.end.token().glued() && figures.count > 1 {
            // `53-45.N`
            figures.end.index += usize::from(figures.end.ahead(1).glued());
        }
        (figures.count > 0).then_some(figures)
    }

    /// The figures up to the first that only a space separates from a field with decimals or signs.
    pub(super) fn without_stray_numbers(mut self) -> Self {
        let marked = |field: &(Joint, &str)| field.0 != Joint::Space;
        if let Some(last) = self.fields[..self.count].iter().rposition(marked) {
            self.end.index -= self.count - 1 - last;
            self.count = last + 1;
        }
        self
    }

    /// What the figures mean. None if they are in no known spelling.
    pub(super) fn angle(&self, axis: Axis) -> Option<Angle> {
        use Joint::{Decimal, Sign, Space};
        let width = if axis == Axis::Latitude { 2 } else { 3 };
        let (first, rest) = (self.fields[0].1, &self.fields[1..self.count]);
        // A latitude may be padded to the width of a longitude.
        let packed = first.len() > 3;
        let (degrees, minutes, seconds, fraction) = match *rest {
            [] | [(Decimal, _)] if packed => {
                let fraction = rest.first().map_or("", |field| field.1);
                let (degrees, tail) = first.split_at(width);
                match tail.len() {
                    2 => (degrees, tail, "", fraction),
                    3 if fraction.is_empty() => (degrees, tail, "", ""),
                    4 => (degrees, &tail[..2], &tail[2..], fraction),
                    _ => return None,
                }
            }
            _ if packed => return None,
            [] => (first, "", "", ""),
            [(Decimal, fraction)] => (first, "", "", fraction),
            [(_, minutes)] => (first, minutes, "", ""),
            [(_, minutes), (Decimal, fraction)] => (first, minutes, "", fraction),
            [(Space | Sign, minutes), (_, seconds)] => (first, minutes, seconds, ""),
            [(_, minutes), (_, seconds), (Decimal, fraction)] => {
                (first, minutes, seconds, fraction)
            }
            _ => return None,
        };
        let (unit, last) = match (minutes, seconds) {
            ("", _) => (Unit::Degree, degrees),
            (_, "") => (Unit::Minute, minutes),
            _ => (Unit::Second, seconds),
        };
        // Only the last field may have lost its decimal mark, as in `59-122`.
        if (unit == Unit::Second && minutes.len() > 2)
            || (unit > Unit::Degree && last.len() > 2 && !fraction.is_empty())
            || last.len() + fraction.len() > 14
        {
            return None;
        }
        let whole: f64 = degrees.parse().ok()?;
        let tail = |own: Unit| if own == unit { decimal(fraction) } else { 0.0 };
        let (m, s) = (
            sexagesimal(minutes) + tail(Unit::Minute),
            sexagesimal(seconds) + tail(Unit::Second),
        );
        let limit = if axis == Axis::Latitude { 90.0 } else { 180.0 };
        let possible = |value: f64| (value <= limit && m < 60.0).then_some(value);
        Some(Angle {
            degrees: possible(whole + tail(Unit::Degree) + m / 60.0 + s / 3600.0)
                .filter(|_| s < 60.0),
            as_fraction: possible(whole + (m + decimal(seconds)) / 60.0)
                .filter(|_| unit == Unit::Second && fraction.is_empty() && !packed),
            unit,
            degree_digits: degrees.len(),
            zero_padded: degrees.len() > 1 && degrees.starts_with('0'),
            decimals: fraction.len(),
            spaced: rest.first().is_some_and(|field| field.0 == Space),
            packed,
            regular: degrees.len() == width && minutes.len() != 1,
        })
    }
}

/// The value of digits that follow a decimal mark.
fn decimal(digits: &str) -> f64 {
    (digits.bytes().rev()).fold(0.0, |value, digit| (value + f64::from(digit - b'0')) / 10.0)
}

/// The value of minutes or seconds, whose digits beyond the second are decimals.
fn sexagesimal(digits: &str) -> f64 {
    let (whole, fraction) = digits.split_at(digits.len().min(2));
    whole.parse().unwrap_or(0.0) + decimal(fraction)
}
