//! Dates and times as they are written, with whatever parts the writer left out.

use jiff::civil::Date;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use crate::token::{Cursor, Token};

const WEEKDAYS: &[&str] = &[
    "MON",
    "TUE",
    "WED",
    "THU",
    "FRI",
    "SAT",
    "SUN",
    "MONDAY",
    "TUESDAY",
    "WEDNESDAY",
    "THURSDAY",
    "FRIDAY",
    "SATURDAY",
    "SUNDAY",
];

/// Words that make a time a local one, whose offset the text does not give.
const LOCAL_TIME: &[&str] = &["LT", "LOCAL", "LOC"];

/// The time of day, in minutes, that a date without one stands for: its end, so that nothing ends early.
const LAST_MINUTE: u32 = 24 * 60 - 1;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Written {
    pub(crate) year: Option<i16>,
    pub(crate) month: Option<i8>,
    pub(crate) day: i8,
    /// Since midnight.
    pub(crate) minutes: Option<u32>,
    /// Hours ahead of UTC, if a zone is named.
    pub(crate) zone: Option<i8>,
    /// Something that may be a month or a year follows, and cannot be read.
    pub(crate) unclear: bool,
    /// That something has a character in doubt, or makes the time a local one.
    pub(crate) unreliable: bool,
}

pub(crate) fn month(token: &Token<'_>) -> Option<i8> {
    // Stations that write English may still give the month in their own language.
    Some(match token.text {
        _ if !token.is_word() => return None,
        "JAN" | "JANUARY" | "GEN" | "ENE" => 1,
        "FEB" | "FEBRUARY" | "FEV" | "FEBR" => 2,
        "MAR" | "MARCH" | "MARS" => 3,
        "APR" | "APRIL" | "AVR" | "ABR" => 4,
        "MAY" | "MAI" | "MAG" | "MAJ" | "MEI" => 5,
        "JUN" | "JUNE" | "GIU" | "JUNI" => 6,
        "JUL" | "JULY" | "LUG" | "JULI" => 7,
        "AUG" | "AUGUST" | "AGO" => 8,
        "SEP" | "SEPTEMBER" | "SEPT" | "SET" => 9,
        "OCT" | "OCTOBER" | "OKT" | "OTT" | "OUT" => 10,
        "NOV" | "NOVEMBER" => 11,
        "DEC" | "DECEMBER" | "DES" | "DIC" | "DEZ" => 12,
        _ => return None,
    })
}

pub(crate) fn names_weekday(tokens: &[Token<'_>]) -> bool {
    tokens.iter().any(|token| token.is_any(WEEKDAYS))
}

pub(crate) fn zone(token: &Token<'_>) -> Option<i8> {
    match token.text {
        "UTC" | "Z" | "GMT" | "UT" => Some(0),
        "MSK" => Some(3),
        _ => None,
    }
}

/// The year that two or four digits stand for.
pub(crate) fn year(token: &Token<'_>) -> Option<i16> {
    let year = match (token.text.len(), token.digits(2, 4)?) {
        (2, short @ ..80) => 2000 + short,
        (2, short) => 1900 + short,
        (4, full @ 1980..2080) => full,
        _ => return None,
    };
    i16::try_from(year).ok()
}

fn minutes_of(hhmm: u32) -> Option<u32> {
    (hhmm % 100 < 60 && hhmm <= 2400).then_some(hhmm / 100 * 60 + hhmm % 100)
}

fn day_of(number: u32) -> Option<i8> {
    i8::try_from(number)
        .ok()
        .filter(|day| (1..=31).contains(day))
}

/// A time of day and its zone: `0500 UTC`, `22.31 UTC`, `07 UTC`, `10:08:51`.
pub(crate) fn time_of_day(mut at: Cursor<'_>) -> Option<(u32, Option<i8>, Cursor<'_>)> {
    let mut colon = false;
    let hhmm = match at.number(4, 4) {
        Some(hhmm) => hhmm,
        None => {
            let hour = at.number(2, 2)?;
            colon = at.token().is(":");
            let minute = if at.eat(&[":", "."])
                || at.ahead(1).is_number() && at.ahead(1).glued() && at.eat(&["H"])
            {
                at.number(2, 2)?
            } else {
                0
            };
            if at.eat(&[":"]) {
                at.number(2, 2)?;
            }
            hour * 100 + minute
        }
    };
    at.eat(&["HRS", "H"]);
    let zone = zone(at.token());
    at.index += usize::from(zone.is_some());
    (zone.is_some() || colon && !at.token().is_any(LOCAL_TIME)).then_some((
        minutes_of(hhmm)?,
        zone,
        at,
    ))
}

impl Written {
    /// The date at `at`, in any spelling, and the token after it.
    pub(crate) fn read(at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        if !at.token().is_number() && month(at.token()).is_none() {
            return None;
        }
        let (mut date, end) = Self::group(at)
            .or_else(|| Self::month_first(at))
            .or_else(|| Self::time_first(at))
            .or_else(|| Self::date_first(at))?;
        let (next, after) = (end.token(), end.ahead(1));
        let open = date.year.is_none() || date.minutes.is_none() || date.zone.is_none();
        date.unreliable = date.zone.is_none() && next.is_any(LOCAL_TIME)
            || open
                && (next.in_doubt() || next.is_mark() && after.in_doubt() && !after.starts_line());
        date.unclear |= date.unreliable;
        Some((date, end))
    }

    /// A date-time group: `300400 UTC NOV 19`, `041309Z DEC`, `191800 NOV`, `12 0939 UTC DEC`.
    fn group(mut at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        let figures = at.number(6, 6).or_else(|| {
            let figures = at.number(2, 2)? * 10_000 + at.number(4, 4)?;
            zone(at.token()).map(|_| figures)
        })?;
        let mut date = Self {
            day: day_of(figures / 10_000)?,
            minutes: Some(minutes_of(figures % 10_000)?),
            ..Self::default()
        };
        let mut name = *at.token();
        // `UTCNOV` and `ZNOV` have lost a space.
        if let Some(rest) = name
            .text
            .strip_prefix("UTC")
            .or(name.text.strip_prefix('Z'))
        {
            name.text = rest;
        }
        if month(&name).is_some() && month(at.token()).is_none() {
            date.zone = Some(0);
        } else {
            date.zone = zone(at.token());
            at.index += usize::from(date.zone.is_some());
            let mut next = at;
            next.eat(&["OF", "/", ".", ",", "-"]);
            // The day may be said twice: `010800 UTC 01 AUG 25`.
            if next.token().digits(1, 2).and_then(day_of) == Some(date.day) {
                next.index += 1;
            }
            name = *next.token();
            if month(&name).is_none() {
                let token = at.token();
                date.unclear =
                    name.in_doubt() || !token.starts_line() && !token.is_any(&[".", "="]);
                return date.zone.map(|_| (date, at));
            }
            at = next;
        }
        date.month = month(&name);
        let mut end = date.read_year(at.on(1));
        if date.zone.is_none() && !end.token().starts_line() {
            date.zone = zone(end.token());
            end.index += usize::from(date.zone.is_some());
        }
        Some((date, end))
    }

    /// `JAN 081915 UTC`.
    fn month_first(at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        let month = month(at.token()).filter(|_| {
            at.ahead(1).digits(6, 6).is_some()
                && !at.behind(1).is_number()
                && zone(at.behind(1)).is_none()
        })?;
        let (date, end) = Self::group(at.on(1)).filter(|(date, _)| date.month.is_none())?;
        Some((
            Self {
                month: Some(month),
                unclear: false,
                ..date
            },
            end,
        ))
    }

    /// `0500 UTC SAT SEP 26 2026`, `1905 MSK 25 JAN 19`.
    fn time_first(at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        let (minutes, zone, mut at) = time_of_day(at)?;
        at.skip(&["ON", ",", "THE"]);
        at.eat(WEEKDAYS);
        let (date, end) = Self::calendar(at)?;
        Some((
            Self {
                minutes: Some(minutes),
                zone,
                ..date
            },
            end,
        ))
    }

    /// `25 OCT 18`, `17TH DECEMBER 2019 AT 2030 UTC`, `2025/08/04 07 UTC`.
    fn date_first(at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        let (date, end) = Self::calendar(at)?;
        let mut next = end;
        next.skip(&["AT", ",", "-", "TIME", ":"]);
        Some(match time_of_day(next) {
            Some((minutes, zone, end)) => (
                Self {
                    minutes: Some(minutes),
                    zone,
                    ..date
                },
                end,
            ),
            None => {
                // A time follows that cannot be read.
                let unclear = date.unclear
                    || end.token().is("AT")
                    || next.token().is_number() && !next.token().starts_line();
                (Self { unclear, ..date }, end)
            }
        })
    }

    fn calendar(mut at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        const ORDINALS: &[&str] = &["ST", "ND", "RD", "TH"];
        if let Some(found) = Self::in_figures(at) {
            return Some(found);
        }
        let mut date = Self::default();
        if let Some(day) = at.number(1, 2) {
            date.day = day_of(day)?;
            at.eat(ORDINALS);
            at.eat(&["-", "/", "OF", "."]);
            date.month = Some(month(at.token())?);
            at.index += 1;
        } else {
            date.month = Some(month(at.token())?);
            at.index += 1;
            at.eat(&["/", "."]);
            date.day = day_of(at.number(1, 2)?)?;
            at.eat(ORDINALS);
        }
        let end = date.read_year(at);
        Some((date, end))
    }

    /// `2025/08/04` or `30.04.2018`. The month is never first: no coordinator is known to put it there.
    pub(crate) fn in_figures(at: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        let mark = at.ahead(1);
        if !mark.is_any(&["/", ".", "-"]) || !at.ahead(3).is(mark.text) {
            return None;
        }
        let (first, last) = (at.token(), at.ahead(4));
        let (day, full_year) = if first.text.len() == 4 {
            (last, first)
        } else {
            (first, last)
        };
        let date = Self {
            year: Some(year(full_year).filter(|_| full_year.text.len() == 4)?),
            month: Some(day_of(at.ahead(2).digits(1, 2)?).filter(|month| *month <= 12)?),
            day: day_of(day.digits(1, 2)?)?,
            ..Self::default()
        };
        Some((date, at.on(5)))
    }

    /// Takes the year if one follows at `after`, and returns the token after the date.
    fn read_year<'a>(&mut self, after: Cursor<'a>) -> Cursor<'a> {
        let mut at = after;
        if at.token().is_any(&["/", "-", ".", ",", "'", "OF"]) && !at.ahead(1).starts_line() {
            at.index += 1;
        }
        let (token, next) = (at.token(), at.ahead(1));
        // Figures that go on are a time, a position, another date or a paragraph's number.
        let goes_on = next.glued()
            && next.is_any(&["-", ":", ".", "/"])
            && at.ahead(2).glued()
            && (at.ahead(2).is_number() && !at.ahead(3).is(".") || at.ahead(2).in_doubt())
            || !next.starts_line()
                && (zone(next).is_some() && token.text.len() == 4 || month(next).is_some());
        let paragraph = at.at_paragraph() && at.ahead(2).is_word() && !at.ahead(2).starts_line();
        match year(token) {
            Some(year) if !goes_on && !paragraph => {
                self.year = Some(year);
                at.on(1)
            }
            _ => {
                let stray = token.is_number() && !token.starts_line() && time_of_day(at).is_none();
                self.unclear = token.in_doubt() || stray && !paragraph;
                after
            }
        }
    }

    /// The moment that it names in a given year and month, if that month has the day.
    pub(crate) fn moment(&self, year: i16, month: i8) -> Option<Timestamp> {
        let midnight = Date::new(year, month, self.day).ok()?.at(0, 0, 0, 0);
        let offset = Offset::from_hours(self.zone.unwrap_or(0)).ok()?;
        let minutes = SignedDuration::from_mins(self.minutes.unwrap_or(LAST_MINUTE).into());
        offset
            .to_timestamp(midnight)
            .ok()?
            .checked_add(minutes)
            .ok()
    }

    /// The moments that it can name in the year or month of `near` and those on either side, in order.
    pub(crate) fn around(self, near: Timestamp) -> impl DoubleEndedIterator<Item = Timestamp> {
        let near = Offset::UTC.to_datetime(near);
        (-1..=1).filter_map(move |step: i16| match (self.year, self.month) {
            (Some(year), Some(month)) => self.moment(year, month),
            (None, Some(month)) => self.moment(near.year() + step, month),
            (_, None) => {
                let months = i16::from(near.month()) - 1 + step;
                let month = i8::try_from(months.rem_euclid(12) + 1).ok()?;
                self.moment(near.year() + months.div_euclid(12), month)
            }
        })
    }
}
