//! When a warning applies: the days and hours of an exercise, a launch or some work.
//!
//! To say that a danger has paused when it has not is worse than to say nothing. So if any part
//! of the times is not understood, there are no periods.

mod schedule;
mod term;

use jiff::{SignedDuration, Timestamp};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use self::term::{is_time_word, phrase_end};
use crate::Hazard;
use crate::position::Mention;
use crate::token::Cursor;

/// Periods in one message, at most. A month of single days with two spells each has 62.
const MOST_PERIODS: usize = 100;

/// How long after its last period a warning is cancelled, at most. If it is later, a period was missed.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_hours(50);

const DAY_MINUTES: i64 = 24 * 60;

/// A time during which a warning applies.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Period {
    /// When it starts. Null if it has begun already.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub start: Option<Timestamp>,
    /// When it ends. Null if it goes on until further notice.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub end: Option<Timestamp>,
    /// The hours of each day between those two. Null if it applies throughout.
    pub daily: Option<DailyHours>,
}

/// The same hours on each day, in minutes after midnight UTC.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct DailyHours {
    /// When they start.
    pub start_minute: u16,
    /// When they end. It is less than the start if they run over midnight.
    pub end_minute: u16,
}

impl Period {
    /// Whether `moment` lies in it.
    pub fn contains(&self, moment: Timestamp) -> bool {
        let minute = moment.as_second().div_euclid(60).rem_euclid(DAY_MINUTES);
        self.start.is_none_or(|start| start <= moment)
            && self.end.is_none_or(|end| moment <= end)
            && self.daily.is_none_or(|hours| {
                (minute - i64::from(hours.start_minute)).rem_euclid(DAY_MINUTES) <= hours.minutes()
            })
    }
}

impl DailyHours {
    /// How long they last: a whole day if they end when they start.
    fn minutes(self) -> i64 {
        (i64::from(self.end_minute) - i64::from(self.start_minute) - 1).rem_euclid(DAY_MINUTES) + 1
    }
}

/// What is known of a message beside its text.
pub(crate) struct Context {
    pub(crate) hazard: Option<Hazard>,
    /// A moment near which its dates lie.
    pub(crate) near: Option<Timestamp>,
    pub(crate) issued: Option<Timestamp>,
    pub(crate) expires: Option<Timestamp>,
    /// Hours that name no zone are in UTC.
    pub(crate) is_in_utc: bool,
}

/// The periods that the text gives from `body` on.
pub(crate) fn read(body: Cursor<'_>, mentions: &[Mention], context: &Context) -> Vec<Period> {
    // The date of a wreck or a light says when it was seen, and the danger does not pause.
    if !matches!(
        context.hazard,
        Some(Hazard::Military | Hazard::Works | Hazard::Routeing)
    ) {
        return Vec::new();
    }
    let periods =
        term::read(body, mentions, context).and_then(|terms| schedule::periods(&terms, context));
    let is_whole = |periods: &Vec<Period>| {
        let last = (periods.iter())
            .map(|period| period.end.unwrap_or(Timestamp::MAX))
            .max();
        periods.len() <= MOST_PERIODS
            && (context.expires.zip(last))
                .is_none_or(|(expires, last)| expires.duration_since(last) <= LONGEST_WAIT)
            && (context.expires).is_none_or(|expires| {
                periods
                    .iter()
                    .all(|period| period.start.is_none_or(|start| start <= expires))
            })
    };
    let mut periods = periods.filter(is_whole).unwrap_or_default();
    // A text in two languages gives them twice.
    periods.sort_by_key(|period| (period.start, period.end));
    periods.dedup();
    periods
}
