//! Reading the fields of a sentence, and the kinds of field that several sentences share.

use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::{Date, Time};

use crate::Error;

/// A place, in degrees north and east.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LatLon {
    /// From -90 to 90.
    pub lat: f64,
    /// From -180 to 180.
    pub lon: f64,
}

impl LatLon {
    pub(crate) fn exists(&self) -> bool {
        self.lat.abs() <= 90.0 && self.lon.abs() <= 180.0
    }
}

/// A sentence's place in its message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Part {
    /// From 1 to `total`.
    pub number: u16,
    /// How many sentences the message has, at most 999.
    pub total: u16,
}

impl Part {
    /// The only sentence of its message.
    pub const ONLY: Self = Self {
        number: 1,
        total: 1,
    };
}

/// The fields that have not been read yet. Past the last, every field is empty.
#[derive(Clone)]
pub(crate) struct Fields<'a> {
    pub(crate) formatter: &'a str,
    rest: &'a str,
}

impl<'a> Fields<'a> {
    pub(crate) fn new(formatter: &'a str, rest: &'a str) -> Self {
        Self { formatter, rest }
    }

    pub(crate) fn next(&mut self) -> &'a str {
        let (field, rest) = self.rest.split_once(',').unwrap_or((self.rest, ""));
        self.rest = rest;
        field.trim()
    }

    pub(crate) fn take<const N: usize>(&mut self) -> [&'a str; N] {
        std::array::from_fn(|_| self.next())
    }

    pub(crate) fn peek(&self) -> &'a str {
        self.clone().next()
    }

    /// All that is left, with its spaces and with any comma that the sender failed to escape.
    pub(crate) fn rest(&self) -> &'a str {
        self.rest
    }

    pub(crate) fn error(&self, name: &'static str, value: &str) -> Error {
        Error::Field {
            formatter: self.formatter.to_owned(),
            name,
            value: value.to_owned(),
        }
    }

    /// The next field, which `read` must accept.
    pub(crate) fn require<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, Error> {
        let field = self.next();
        read(field).ok_or_else(|| self.error(name, field))
    }

    /// The next field, which must be empty or accepted by `read`.
    pub(crate) fn optional<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        self.require(name, |field| match field {
            "" => Some(None),
            _ => read(field).map(Some),
        })
    }

    /// The total, then this sentence's number, which may be empty if the total is one.
    pub(crate) fn part(&mut self) -> Result<Part, Error> {
        let total = self.require("total of sentences", within(1..=999))?;
        let number = self.require("sentence number", |field| match (field, total) {
            ("", 1) => Some(1),
            _ => within(1..=total)(field),
        })?;
        Ok(Part { number, total })
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A whole number with no sign. The standard's `x.x` lets it end in `.0`.
pub(crate) fn integer<T: FromStr>(field: &str) -> Option<T> {
    let (whole, fraction) = field.split_once('.').unwrap_or((field, ""));
    let plain = is_digits(whole) && fraction.bytes().all(|byte| byte == b'0');
    whole.parse().ok().filter(|_| plain)
}

pub(crate) fn within<T: FromStr + PartialOrd>(
    range: RangeInclusive<T>,
) -> impl Fn(&str) -> Option<T> {
    move |field| integer(field).filter(|number| range.contains(number))
}

/// A finite number with no sign and no exponent.
pub(crate) fn decimal(field: &str) -> Option<f64> {
    let (whole, fraction) = field.split_once('.').unwrap_or((field, ""));
    let number: f64 = field.parse().ok()?;
    (is_digits(whole) && is_digits(fraction) && number.is_finite()).then_some(number)
}

pub(crate) fn letter(field: &str) -> Option<char> {
    match *field.as_bytes() {
        [letter @ b'A'..=b'Z'] => Some(letter.into()),
        _ => None,
    }
}

/// `hhmmss` with any decimals. A leap second reads as the second before it.
pub(crate) fn time(field: &str) -> Option<Time> {
    let (whole, fraction) = field.split_once('.').unwrap_or((field, ""));
    if whole.len() != 6 || !is_digits(whole) || !is_digits(fraction) {
        return None;
    }
    let pair = |at: usize| integer::<i8>(&whole[at..at + 2]);
    let (hour, minute, second) = (pair(0)?, pair(2)?, pair(4)?);
    let leap = (hour, minute, second) == (23, 59, 60);
    let nanoseconds = format!("{fraction:0<9.9}").parse().ok()?;
    Time::new(hour, minute, second - i8::from(leap), nanoseconds).ok()
}

pub(crate) fn hour_and_minute(hour: &str, minute: &str) -> Option<Time> {
    Time::new(integer(hour)?, integer(minute)?, 0, 0).ok()
}

/// A date whose year has four digits.
pub(crate) fn date(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match year.len() {
        // GPS began in 1980, so a receiver that has lost count of the weeks shows a year from then on.
        2 => 1980 + (within(0..=99)(year)? + 20) % 100,
        _ => within(1000..=9999)(year)?,
    };
    Date::new(year, integer(month)?, integer(day)?).ok()
}

/// `ddmm.mm`, `N` or `S`, `dddmm.mm`, `E` or `W`.
pub(crate) fn lat_lon([lat, north, lon, east]: [&str; 4]) -> Option<LatLon> {
    Some(LatLon {
        lat: angle(lat, 90.0)? * sign(north, "N", "S")?,
        lon: angle(lon, 180.0)? * sign(east, "E", "W")?,
    })
}

fn angle(field: &str, limit: f64) -> Option<f64> {
    // Fewer than three digits before the point would be decimal degrees, not minutes.
    let point = field.find('.').unwrap_or(field.len());
    let (degrees, minutes) = field.split_at_checked(point.checked_sub(2)?)?;
    let minutes = decimal(minutes).filter(|&minutes| minutes < 60.0)?;
    let degrees = f64::from(integer::<u8>(degrees)?) + minutes / 60.0;
    (degrees <= limit).then_some(degrees)
}

fn sign(field: &str, positive: &str, negative: &str) -> Option<f64> {
    [(positive, 1.0), (negative, -1.0)]
        .into_iter()
        .find_map(|(name, sign)| (field == name).then_some(sign))
}
