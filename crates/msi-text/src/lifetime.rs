//! When a message was issued and when it ends, with missing years and months settled.

use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use crate::date::{self, Written};
use crate::token::Cursor;

/// Tokens within which the time of issue stands. Land stations put banners before it.
const HEADING_TOKENS: usize = 70;

/// How far a station's clock, or a time in a local zone, may run ahead of ours.
const CLOCK_SLACK: SignedDuration = SignedDuration::from_hours(24);

/// How long after its end a warning may still be on the air. An end further back is next year's.
const LATE_REPEAT: SignedDuration = SignedDuration::from_hours(24 * 30);

/// How long a warning may lie between being written and being stamped.
const DRAFTING: SignedDuration = SignedDuration::from_hours(1);

/// Years after the one in its number for which a warning may still be stamped anew.
const LONGEST_LIFE_YEARS: i16 = 10;

/// What a text and its reception say of when it was written.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Calendar {
    pub(crate) issued: Option<Timestamp>,
    reference_year: Option<i16>,
    received: Option<Timestamp>,
}

fn year_of(moment: Timestamp) -> i16 {
    Offset::UTC.to_datetime(moment).year()
}

/// The time in the heading: one that stands by itself, follows the message's number or follows `ISSUED`.
pub(crate) fn stamp(text: Cursor<'_>, reference_end: Option<usize>) -> Option<Written> {
    let mut resume = 0;
    let mut day = None;
    for at in text.onwards().take(HEADING_TOKENS) {
        if at.at_paragraph() && at.ahead(2).is_word() || at.token().is("CANCEL") {
            break;
        }
        let Some((date, end)) = Written::read(at).filter(|_| at.index >= resume) else {
            continue;
        };
        resume = end.index;
        let (before, after) = (at.behind(1), end.token());
        let announced = (before.is_any(&["AT", "ON", ":", "DATE", "DTG", "ISSUED"])
            || date::month(at.token()).is_some()
                && before.is_word()
                && !before.is_any(&["UNTIL", "TO", "FOR", "FROM"]))
            && (at.preceding(10).iter()).any(|token| token.is_any(&["ISSUED", "DATE", "DTG"]));
        let period = after.is_any(&["TO", "-", "UNTIL", "TILL", "THRU", "AND"])
            && !after.starts_line()
            || before.is_any(&[
                "FROM", "FM", "TO", "UNTIL", "TILL", "THRU", "AND", "AT", "ON", "OF", "VALID",
            ]);
        // Further down, a time on a line of its own belongs to the subject.
        let above = text
            .until(at.index)
            .iter()
            .filter(|token| token.starts_line());
        let heads = match reference_end {
            Some(reference) if reference <= at.index => {
                (text.at(reference).until(at.index).iter()).all(|token| token.is_mark())
            }
            Some(_) => at.token().starts_line() || after.starts_line(),
            None => at.token().starts_line() && above.count() < 4,
        };
        // `0300 UTC SUN SEP 12 2027`, on a line of its own below the title and the sender.
        let is_dateline = !period
            && at.token().starts_line()
            && after.starts_line()
            && date.year.is_some()
            && date::names_weekday(at.until(end.index));
        // The day follows the number, and the time is in the title below.
        let completes = day.is_some_and(|day: Written| {
            day.day == date.day && date.month.is_none() && at.token().text.len() == 6
        });
        if let Some(day) = day.filter(|_| completes && date.minutes.is_some() && !period) {
            return Some(Written {
                minutes: date.minutes,
                zone: date.zone,
                ..day
            });
        }
        day = day.or(Some(date)
            .filter(|_| heads && !period && date.minutes.is_none() && date.year.is_some()));
        if date.minutes.is_some() && (announced || is_dateline || heads && !period) {
            // With the real stamp damaged, the next time is some other one.
            let hidden = text.until(at.index).iter().any(|token| {
                token.in_doubt() && token.text.starts_with(|c: char| !c.is_alphabetic())
            });
            return (!hidden).then_some(date);
        }
    }
    None
}

/// Russian coastal warnings are signed at the foot, in Moscow time.
fn signature(text: Cursor<'_>) -> Option<Written> {
    (text.onwards())
        .filter(|at| {
            at.token().starts_line() && date::zone(at.ahead(1)).is_some_and(|hours| hours != 0)
        })
        .filter_map(Written::read)
        .last()
        .map(|(date, _)| date)
}

impl Calendar {
    pub(crate) fn read(
        text: Cursor<'_>,
        reference: Option<(usize, Option<i16>)>,
        received: Option<Timestamp>,
    ) -> Self {
        let mut calendar = Self {
            issued: None,
            reference_year: reference.and_then(|(_, year)| year),
            received,
        };
        calendar.issued = stamp(text, reference.map(|(end, _)| end))
            .or_else(|| signature(text))
            .and_then(|date| calendar.issue(date));
        calendar
    }

    fn issue(&self, mut date: Written) -> Option<Timestamp> {
        if date.unreliable {
            return None;
        }
        // `310915 UTC JULY 31` ends in the day, not the year.
        date.year = date
            .year
            .filter(|&year| match (self.reference_year, self.received) {
                (Some(numbered), _) => {
                    (numbered - 1..=numbered + LONGEST_LIFE_YEARS).contains(&year)
                }
                (None, Some(received)) => year <= year_of(received) + 1,
                (None, None) => year % 100 != i16::from(date.day) || date.day < 31,
            });
        if let (Some(year), Some(month)) = (date.year.or(self.reference_year), date.month) {
            return date.moment(year, month);
        }
        if date.month.is_none() && date.unclear {
            return None;
        }
        // Taking a stamp for last year's would end the message at once, so a slow clock gets more room.
        let slack = if date.month.is_some() {
            LATE_REPEAT
        } else {
            CLOCK_SLACK
        };
        let latest = self.received?.checked_add(slack).ok()?;
        (date.around(latest).rfind(|moment| *moment <= latest)).filter(|moment| {
            self.reference_year
                .is_none_or(|year| year == year_of(*moment))
        })
    }

    /// The moment at which a message ends. Where the text allows two, it is the later or none.
    pub(crate) fn end(&self, date: Written) -> Option<Timestamp> {
        if date.unclear {
            return None;
        }
        let end = match (date.year, date.month, self.issued) {
            (Some(year), Some(month), _) => date.moment(year, month)?,
            (_, _, Some(issued)) => {
                // An end just before the stamp belongs to a late repeat, and is not a year away.
                let end = date
                    .around(issued)
                    .find(|end| end.duration_since(issued) > -CLOCK_SLACK)?;
                self.unless_restamped(date, issued, end)
            }
            (_, Some(month), None) => self.end_without_issue(date, month)?,
            (_, None, None) => {
                let received = self.received?;
                date.around(received)
                    .find(|end| end.duration_since(received) > -CLOCK_SLACK)?
            }
        };
        // An end before the beginning is a slip of the pen, most often last year's number.
        let after_issue = self
            .issued
            .is_none_or(|issued| end.duration_since(issued) > -DRAFTING);
        let after_numbering = self.reference_year.is_none_or(|year| year_of(end) >= year);
        (after_issue && after_numbering).then_some(end)
    }

    /// Some stations stamp each broadcast, so in January a stamp without a year may be a year
    /// younger than the number beside it.
    fn unless_restamped(&self, date: Written, issued: Timestamp, end: Timestamp) -> Timestamp {
        let a_year = SignedDuration::from_hours(24 * 365);
        let later = || {
            let received = self.received?;
            let anniversary = (received.duration_since(issued) - a_year).abs() <= CLOCK_SLACK * 3;
            date.around(received)
                .find(|end| anniversary && end.duration_since(received) > -CLOCK_SLACK * 3)
        };
        later().map_or(end, |later| later.max(end))
    }

    fn end_without_issue(&self, date: Written, month: i8) -> Option<Timestamp> {
        let current = |received: Timestamp| {
            move |end: &Timestamp| end.duration_since(received) > -LATE_REPEAT
        };
        match (self.reference_year, self.received) {
            (Some(year), Some(received)) if year_of(received) <= year + 1 => {
                let (same, next) = (date.moment(year, month)?, date.moment(year + 1, month));
                // A warning that gives no year does not run for most of one.
                let next_is_near =
                    next.filter(|next| next.duration_since(received) < LATE_REPEAT * 9);
                Some(same)
                    .filter(current(received))
                    .or(next_is_near)
                    .or(Some(same))
            }
            (Some(year), Some(_)) => date.moment(year, month),
            // An early month may be in the year after the number's.
            (Some(year), None) => date.moment(year, month).filter(|_| month > 6),
            (None, Some(received)) => date.around(received).find(current(received)),
            (None, None) => None,
        }
    }

    /// The moment of something that has happened, such as a casualty's last fix.
    pub(crate) fn past(&self, date: Written) -> Option<Timestamp> {
        if date.unreliable {
            return None;
        }
        if let (Some(year), Some(month)) = (date.year, date.month) {
            return date.moment(year, month);
        }
        let Some(now) = self.issued else {
            return self.issue(Written {
                unclear: false,
                ..date
            });
        };
        date.around(now)
            .rfind(|moment| moment.duration_since(now) <= CLOCK_SLACK)
    }

    /// The last time before the message was written that the clock showed `minutes` UTC.
    pub(crate) fn last_time_of_day(&self, minutes: u32) -> Option<Timestamp> {
        const DAY_SECONDS: i64 = 24 * 3600;
        let now = self.issued.or(self.received)?.as_second();
        Timestamp::from_second(now - (now - i64::from(minutes) * 60).rem_euclid(DAY_SECONDS)).ok()
    }
}
