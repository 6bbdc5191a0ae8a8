//! Cuts the times of a text into days, hours and the words that join them.

use jiff::civil::Date;
use jiff::tz::Offset;

use super::Context;
use crate::date::{self, Written};
use crate::position::Mention;
use crate::token::{Cursor, Token};
use crate::{Hazard, cancel_verb};

/// Tokens in the times of one sentence, at most.
const LONGEST_PHRASE: usize = 400;

/// Years after a message's own for which it may give a date.
const MOST_YEARS_AHEAD: i16 = 6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Term {
    Day(Date),
    /// A date-time group: a day, and minutes since its start.
    Moment(Date, u16),
    Time(u16),
    /// `FROM` or `BETWEEN`.
    From,
    To,
    FurtherNotice,
    /// `AND`, or the end of a phrase.
    Break,
}

/// A term before the months are known.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Piece {
    Day(i8, Option<u16>),
    Month(i8),
    Year(i16),
    Term(Term),
}

pub(crate) fn is_time_word(token: &Token<'_>) -> bool {
    matches!(
        token.text,
        "FROM"
            | "FM"
            | "TO"
            | "THRU"
            | "THROUGH"
            | "UNTIL"
            | "UNTILL"
            | "TILL"
            | "AND"
            | "DAILY"
            | "COMMENCING"
            | "ON"
            | "HRS"
            | "HOURS"
            | "H"
            | "ST"
            | "ND"
            | "RD"
            | "TH"
    ) || date::zone(token).is_some()
        || date::month(token).is_some()
}

/// Where the days and hours that start at `start` end, if it is such a phrase.
pub(crate) fn phrase_end(start: Cursor<'_>, limit: usize) -> Option<Cursor<'_>> {
    let (mut end, mut last, mut is_dated) = (start, start, false);
    while end.index < limit.min(start.index + LONGEST_PHRASE)
        && !(end.index > start.index && end.at_paragraph())
    {
        let token = end.token();
        if end.reads(&["FURTHER", "NOTICE"]) {
            (end, last, is_dated) = (end.on(2), end.on(2), true);
            continue;
        }
        let is_inner = end.index > start.index
            && (token.is_any(&[
                ",", "-", "/", ":", "OF", "THE", "BETWEEN", "AT", "DAY", "EACH", "EVERY", "&",
            ]) || token.is(".")
                && end.behind(1).is_number()
                && end.ahead(1).is_number()
                && end.ahead(1).glued());
        let is_named = date::zone(token).is_some() || date::month(token).is_some();
        if !(token.is_number() || is_time_word(token) || is_inner || token.is("BETWEEN")) {
            break;
        }
        let has_figures = end.index > start.index || end.ahead(1).is_number();
        is_dated |= is_named
            && has_figures
            && (end.behind(1).is_number() || end.ahead(1).is_number() || end.behind(2).is_number())
            || token.is_number() && Written::in_figures(end).is_some()
            || token.is("H") && end.behind(1).is_number() && end.ahead(1).glued();
        end.index += 1;
        if token.is_number() || is_named || token.is_any(&["DAILY", "HRS", "HOURS"]) {
            last = end;
        }
    }
    (is_dated && last.index > start.index).then_some(last)
}

/// The terms of every phrase from `body` on. None if something that tells of a time is not understood.
pub(super) fn read(body: Cursor<'_>, mentions: &[Mention], context: &Context) -> Option<Vec<Term>> {
    let near = Offset::UTC.to_datetime(context.near?).date();
    let mut terms = Vec::new();
    let mut ahead =
        &mentions[mentions.partition_point(|mention| mention.span.start < body.index)..];
    let (mut at, mut is_cancelling) = (body, false);
    while !at.token().is_end() {
        let token = at.token();
        is_cancelling = cancel_verb::is_order(at)
            || is_cancelling && !at.at_paragraph() && !(token.is(".") && at.ahead(1).starts_line());
        let limit = ahead
            .first()
            .map_or(usize::MAX, |mention| mention.span.start);
        if let [mention, later @ ..] = ahead
            && limit <= at.index
        {
            (at, ahead) = (at.at(mention.span.end.max(at.index)), later);
        } else if let Some(end) = phrase_end(at, limit) {
            // Moscow time is that of the signature.
            let is_signature = at
                .until(end.index)
                .iter()
                .any(|token| date::zone(token).is_some_and(|hours| hours != 0));
            if !is_cancelling && !is_signature {
                let phrase = dated(&pieces(at, end, near, context)?, near)?;
                let is_range = phrase
                    .iter()
                    .any(|term| matches!(term, Term::To | Term::From));
                // Other work has dates that are no periods: those of a decree or a report.
                if is_range || context.hazard == Some(Hazard::Military) {
                    // Behind a position, a first time with words of its own is that of something else.
                    let is_placed = terms.is_empty() && ahead.len() < mentions.len();
                    let has_subject = at
                        .preceding(3)
                        .iter()
                        .all(|token| token.is_word() && !token.is_letter());
                    // `AND AT NIGHT`, in any words.
                    let goes_on = end.token().is("AND") && !end.ahead(1).is_any(&["IN", "WITHIN"]);
                    if goes_on || is_placed && (has_subject || !is_range) {
                        return None;
                    }
                    terms.extend(phrase);
                    terms.push(Term::Break);
                }
            }
            at = end;
        } else if !is_cancelling && is_unread_time(at) {
            return None;
        } else {
            // A long run of figures with no date in it is passed over whole.
            at.index += 1;
            while token.is_number() && at.token().is_number() && at.index < limit {
                at.index += 1;
            }
        }
    }
    Some(terms)
}

/// The word at `at` adds times, turns them round, or says that they may change.
fn is_unread_time(at: Cursor<'_>) -> bool {
    let token = at.token();
    token.in_doubt()
        || token.is("DAYS") && !at.following(3).iter().any(Token::is_number)
        || token.is("EXCEPT") && at.following(4).iter().any(Token::is_number)
        || token.digits(4, 4).is_some()
            && at.ahead(1).is("TO")
            && at.ahead(2).digits(4, 4).is_some()
        || token.is_any(&[
            "LT",
            "LOCAL",
            "WEEKDAY",
            "TODAY",
            "TOMORROW",
            "POSTPONED",
            "EXTENDED",
            "COMPLETION",
            "SUSPENDED",
            "INTERRUPTED",
            "OPEN",
            "OPENED",
            "THEREAFTER",
            "CONTINUOUSLY",
            "WEEK",
            "WEEKS",
            "MONTHS",
            "NIGHT",
            "NIGHTS",
            "NEXT",
            "END",
            "ENDS",
            "CEASE",
            "RESUME",
            "UFN",
        ]) && !(token.is("LOCAL") && at.ahead(1).text.len() <= 2)
        || token.text.ends_with("DAY") && token.text.len() > 5 && !at.behind(1).is("EXCEPT")
}

fn minutes(hours: u32, minutes: u32) -> Option<u16> {
    u16::try_from(hours * 60 + minutes)
        .ok()
        .filter(|&total| minutes < 60 && total <= 24 * 60)
}

fn pieces(start: Cursor<'_>, end: Cursor<'_>, near: Date, context: &Context) -> Option<Vec<Piece>> {
    let is_utc = context.is_in_utc
        || start
            .until(end.index)
            .iter()
            .any(|token| date::zone(token).is_some());
    let mut pieces = Vec::new();
    let (mut at, mut between) = (start, false);
    while at.index < end.index {
        let (token, next) = (at.token(), at.ahead(1));
        if let Some((date, after)) = Written::in_figures(at) {
            pieces.extend([
                Piece::Day(date.day, None),
                Piece::Month(date.month?),
                Piece::Year(date.year?),
            ]);
            at = after;
            continue;
        }
        let follows_month = matches!(pieces.last(), Some(Piece::Month(_))) && pieces.len() > 1;
        let leads_hours = next.is_any(&["TO", "-"])
            && at.ahead(2).digits(4, 4).is_some()
            && token.text.len() == 4;
        let year = date::year(token).filter(|year| {
            follows_month
                && (near.year() - MOST_YEARS_AHEAD..=near.year() + MOST_YEARS_AHEAD).contains(year)
                && !leads_hours
                && date::month(next).is_none()
                && date::zone(next).is_none()
                && !at.behind(1).is_any(&[",", "AND", "TO", "-"])
        });
        let number = token.digits(1, 6);
        let piece = match (token.text, token.text.len(), number) {
            _ if year.is_some() => year.map(Piece::Year),
            (_, 1 | 2, Some(hours))
                if next.is_any(&[":", ".", "H"])
                    && at.ahead(2).glued()
                    && at.ahead(2).is_number() =>
            {
                at.index += 2;
                Some(Piece::Term(Term::Time(
                    minutes(hours, at.token().digits(2, 2)?).filter(|_| is_utc)?,
                )))
            }
            (_, 1 | 2, Some(day))
                if date::zone(next).is_none() && !next.is_any(&["H", "HRS", "HOURS"]) =>
            {
                Some(Piece::Day(i8::try_from(day).ok()?, None))
            }
            (_, 4, Some(time)) => Some(Piece::Term(Term::Time(
                minutes(time / 100, time % 100).filter(|_| is_utc)?,
            ))),
            (_, 6, Some(group)) => Some(Piece::Day(
                i8::try_from(group / 10_000).ok()?,
                Some(minutes(group / 100 % 100, group % 100)?),
            )),
            _ if token.is_number() => return None,
            ("FROM" | "FM" | "BETWEEN", ..) => {
                between = token.is("BETWEEN");
                Some(Piece::Term(Term::From))
            }
            ("AND", ..) if std::mem::take(&mut between) => Some(Piece::Term(Term::To)),
            ("-", ..) if date::month(next).is_some() && at.behind(1).is_number() => None,
            // `26-27-29` is a list of days.
            ("-", ..)
                if next.digits(1, 2).is_some()
                    && (at.ahead(2).is("-") || at.behind(2).is("-"))
                    && at.behind(1).is_number() =>
            {
                Some(Piece::Term(Term::Break))
            }
            ("TO" | "THRU" | "THROUGH" | "UNTIL" | "UNTILL" | "TILL" | "-", ..) => {
                between = false;
                Some(Piece::Term(Term::To))
            }
            ("AND" | "," | "&", ..) => Some(Piece::Term(Term::Break)),
            ("NOTICE", ..) => Some(Piece::Term(Term::FurtherNotice)),
            _ => date::month(token).map(Piece::Month),
        };
        pieces.extend(piece);
        at.index += 1;
    }
    Some(pieces)
}

/// Gives each day the month and the year that follow it.
fn dated(pieces: &[Piece], near: Date) -> Option<Vec<Term>> {
    let first = pieces.iter().find(|piece| !matches!(piece, Piece::Term(_)));
    let mut pieces = pieces.to_vec();
    // `MAY 12 TO MAY 14`
    if matches!(first, Some(Piece::Month(_))) {
        for index in (1..pieces.len()).rev() {
            if matches!(pieces[index - 1..=index], [Piece::Month(_), Piece::Day(..)]) {
                pieces.swap(index - 1, index);
            }
        }
    }
    let mut terms = Vec::new();
    let (mut month, mut year, mut later) = (None, None, None::<Date>);
    // The month is this day's own, and not only that of a later day.
    let mut is_own_month = false;
    for piece in pieces.iter().rev() {
        match *piece {
            Piece::Year(own) => (year, later) = (Some(own), None),
            Piece::Month(own) => (month, is_own_month) = (Some(own), true),
            Piece::Term(term) => terms.push(term),
            Piece::Day(day, time) => {
                let mut date = day_near(day, month?, year, later.unwrap_or(near))?;
                // `30 TO 02 AUG` starts in July, and `28 DEC TO 03 JAN 27` in 2026.
                if terms.last() == Some(&Term::To) && later.is_some_and(|later| date > later) {
                    let back = if is_own_month {
                        jiff::Span::new().years(1)
                    } else {
                        jiff::Span::new().months(1)
                    };
                    date = date
                        .first_of_month()
                        .checked_sub(back)
                        .ok()?
                        .with()
                        .day(day)
                        .build()
                        .ok()?;
                    (month, year) = (Some(date.month()), year.map(|_| date.year()));
                }
                (later, is_own_month) = (Some(date), false);
                terms.push(time.map_or(Term::Day(date), |time| Term::Moment(date, time)));
            }
        }
    }
    terms.reverse();
    Some(terms)
}

/// With no year it is the one nearest to `near`, but a warning looks further ahead than back.
fn day_near(day: i8, month: i8, year: Option<i16>, near: Date) -> Option<Date> {
    const LONGEST_BACK_DAYS: i64 = 120;
    let years = year.map_or(near.year() - 1..=near.year() + 1, |year| year..=year);
    let mut dates = years.filter_map(|year| Date::new(year, month, day).ok());
    dates.find(|date| {
        year.is_some() || near.duration_since(*date).as_hours() <= 24 * LONGEST_BACK_DAYS
    })
}
