//! Weather and ice, which a later issue supersedes.

use std::collections::HashSet;
use std::sync::LazyLock;
use std::time::Duration;

use jiff::SignedDuration;

use super::Tracker;
use super::index::{Key, Label};
use crate::record::{DAY, HOUR};
use crate::{Now, Record, State};

/// Texts closer in time than this are parts of one issue.
const BETWEEN_ISSUES: Duration = HOUR;
/// The share of the names in a forecast that a later one must hold to be the same product.
/// A synopsis names a few places that change from day to day.
const SAME_PRODUCT: f32 = 0.8;
/// How many of the latest forecasts are looked through: a day's worth in the busiest waters is under 200.
const LATEST: usize = 300;
/// This many names at its top, which say what it is and for where, must all be in the later one.
const HEADING: usize = 12;
/// Words that tell the weather or the date, rather than the place or the product.
static CHANGING: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    "JANUARY FEBRUARY MARCH APRIL JUNE JULY AUGUST SEPT SEPTEMBER OCTOBER NOVEMBER DECEMBER MONDAY TUESDAY \
     WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY TODAY TONIGHT TOMORROW MORNING NOON AFTERNOON EVENING NIGHT \
     MIDNIGHT EARLY LATE LATER SOON FIRST TIME TIMES THEN UNTIL BECOMING BECMG INCREASING INCR DECREASING DECR \
     VEERING BACKING OCCASIONAL OCCASIONALLY OCNL PERHAPS LOCAL LOCALLY TEMPO TEMPORARILY ISOLATED ISOL SCATTERED \
     VARIABLE CYCLONIC CALM LIGHT GENTLE FRESH STRONG BREEZE GALE GALES STORM SEVERE GUSTS SMOOTH SLIGHT SLGT \
     MODERATE ROUGH VERY HIGH GOOD POOR FAIR RAIN SHOWER SHOWERS SHWRS SQUALLY DRIZZLE SNOW SLEET MIST HAZE \
     THUNDERY THUNDERSTORM THUNDERSTORMS PATCHES CLOUDY CLEAR MAINLY NEAR NORTHERLY SOUTHERLY EASTERLY WESTERLY \
     NORTHEAST NORTHWEST SOUTHEAST SOUTHWEST NORTHEASTERLY NORTHWESTERLY SOUTHEASTERLY SOUTHWESTERLY NELY NWLY \
     SELY SWLY MOVING EXPECTED DEEPENING FILLING STATIONARY SLOWLY RIDGE TROUGH FRONT WITH FROM OVER NONE"
        .split(' ')
        .collect()
});

impl Tracker {
    /// Ends the earlier issues of the forecast `key`.
    pub(super) fn supersede_forecasts(&mut self, key: Key, now: Now) {
        let later = &self.index[key];
        let has_all_outputs =
            |earlier: &Record| earlier.outputs.is_empty() || !later.outputs.is_empty();
        let earlier = self
            .issues(key)
            .filter(|(_, earlier)| has_all_outputs(earlier) && supersedes(later, earlier));
        for earlier in earlier.map(|(key, _)| key).collect::<Vec<_>>() {
            self.end(earlier, State::Superseded, Some(key), now);
        }
    }

    /// A later issue of the forecast `key` that came before it.
    pub(super) fn later_forecast(&self, key: Key) -> Option<Key> {
        let (later, _) = self
            .issues(key)
            .find(|(_, later)| supersedes(later, &self.index[key]))?;
        Some(later)
    }

    /// The other forecasts in force of the same kind and source.
    fn issues(&self, key: Key) -> impl Iterator<Item = (Key, &Record)> {
        let record = &self.index[key];
        let latest = if record.is_periodic() && record.is_in_force() {
            LATEST
        } else {
            0
        };
        (self.index.labelled(Label::Forecast).rev().take(latest)).filter(
            move |&(other_key, other)| {
                other_key != key
                    && other.message.category == record.message.category
                    && record.is_from_source_of(other)
            },
        )
    }
}

fn supersedes(later: &Record, earlier: &Record) -> bool {
    let interval = match later
        .message
        .reading
        .issued
        .zip(earlier.message.reading.issued)
    {
        Some((later, earlier)) => later
            .duration_since(earlier)
            .max(SignedDuration::ZERO)
            .unsigned_abs(),
        None => later.first_heard().saturating_sub(earlier.first_heard()),
    };
    // A damaged date must not let an old forecast outlive those that follow it.
    if interval < BETWEEN_ISSUES || interval > 14 * DAY || !later.suppresses(crate::Path::Navtex) {
        return false;
    }
    let texts = [earlier, later].map(|record| record.message.text.to_uppercase());
    let new: HashSet<&str> = names(&texts[1]).collect();
    let is_kept = |name: &str| new.contains(name);
    let share_kept = || {
        let kept: Vec<bool> = names(&texts[0]).map(is_kept).collect();
        kept.iter().filter(|&&kept| kept).count() as f32 / kept.len().max(1) as f32
    };
    names(&texts[0]).take(HEADING).all(is_kept) && share_kept() >= SAME_PRODUCT
}

/// The words that name a forecast's product and places.
fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphabetic() && c != '*' && c != '_');
    words.filter(|word| word.len() >= 4 && !word.contains(['*', '_']) && !CHANGING.contains(word))
}
