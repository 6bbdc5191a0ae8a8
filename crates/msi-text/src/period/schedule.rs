//! Pairs days with their hours.

use jiff::civil::Date;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use super::term::Term;
use super::{Context, DAY_MINUTES, DailyHours, MOST_PERIODS, Period};

/// The first and the last of some days, either of which may be open.
type Days = (Option<Date>, Option<Date>);

#[derive(Debug, Clone, Copy)]
enum Item {
    Days(Days),
    Hours(DailyHours),
    /// From one moment to another, which needs no hours.
    Span(Option<Timestamp>, Option<Timestamp>),
}

fn moment(day: Date, minutes: i64) -> Option<Timestamp> {
    let midnight = Offset::UTC.to_timestamp(day.at(0, 0, 0, 0)).ok()?;
    midnight
        .checked_add(SignedDuration::from_mins(minutes))
        .ok()
}

/// The item with which `terms` begin, and the terms after it. None if they make no sense.
fn item(terms: &[Term]) -> Option<(Item, &[Term])> {
    use Term::{Day, From, FurtherNotice, Moment, Time, To};
    let at = |day, time: u16| moment(day, time.into()).map(Some);
    let is_from = terms.first() == Some(&From);
    let terms = &terms[usize::from(is_from)..];
    let (item, length) = match *terms {
        [Moment(a, from), To, Moment(b, to), ..] => (Item::Span(at(a, from)?, at(b, to)?), 3),
        [Time(from), Day(a), To, Time(to), Day(b), ..]
        | [Day(a), Time(from), To, Day(b), Time(to), ..] => {
            (Item::Span(at(a, from)?, at(b, to)?), 5)
        }
        [Moment(a, from), To, Time(to), ..] if from < to => {
            (Item::Span(at(a, from)?, at(a, to)?), 3)
        }
        [Moment(a, from), To, Day(b), ..] => (Item::Span(at(a, from)?, moment(b, DAY_MINUTES)), 3),
        [Day(a), To, Moment(b, to), ..] => (Item::Span(at(a, 0)?, at(b, to)?), 3),
        [Moment(a, from), To, FurtherNotice, ..] => (Item::Span(at(a, from)?, None), 3),
        [Moment(a, from), ..] if is_from && terms.get(1) != Some(&To) => {
            (Item::Span(at(a, from)?, None), 1)
        }
        [To, Moment(b, to), ..] => (Item::Span(None, at(b, to)?), 2),
        [Time(start_minute), To, Time(end_minute), ..] => (
            Item::Hours(DailyHours {
                start_minute,
                end_minute,
            }),
            3,
        ),
        [Day(a), To, Day(b), ..] => (Item::Days((Some(a), Some(b))), 3),
        [Day(a), To, FurtherNotice, ..] => (Item::Days((Some(a), None)), 3),
        [Day(_), To, ..] => return None,
        [Day(a), ..] => (Item::Days((Some(a), Some(a).filter(|_| !is_from))), 1),
        [To, Day(b), ..] => (Item::Days((None, Some(b))), 2),
        [To, FurtherNotice, ..] => (Item::Days((None, None)), 2),
        _ => return None,
    };
    Some((item, &terms[length..]))
}

pub(super) fn periods(mut terms: &[Term], context: &Context) -> Option<Vec<Period>> {
    let mut periods = Vec::new();
    let (mut days, mut hours) = (Vec::new(), Vec::new());
    let mut days_lead = None;
    while let [first, rest @ ..] = terms {
        if *first == Term::Break {
            terms = rest;
            continue;
        }
        let (found, rest) = item(terms)?;
        // `5 TO 7 TO 9` has no one meaning.
        terms = Some(rest).filter(|rest| rest.first() != Some(&Term::To))?;
        let is_days = matches!(found, Item::Days(_));
        // A list of days and a list of hours belong together, in whichever order the text began.
        let starts_anew = matches!(found, Item::Span(..))
            || days_lead == Some(is_days) && !days.is_empty() && !hours.is_empty();
        if starts_anew {
            pair(
                &std::mem::take(&mut days),
                &std::mem::take(&mut hours),
                &mut periods,
            )?;
            days_lead = None;
        }
        match found {
            Item::Span(start, end) => periods.push(Period {
                start,
                end,
                daily: None,
            }),
            Item::Days(more) => days.push(more),
            Item::Hours(more) => hours.push(more),
        }
        if !matches!(found, Item::Span(..)) {
            days_lead.get_or_insert(is_days);
        }
    }
    pair(&days, &hours, &mut periods)?;
    let is_sound = |period: &Period| match (period.start, period.end) {
        (Some(start), Some(end)) => start < end,
        (start, end) => start.is_some() || end.is_some() || period.daily.is_some(),
    };
    // A warning is not issued for times that are all past, so those are some other dates.
    let is_ahead = |period: &Period| {
        period
            .end
            .zip(context.issued)
            .is_none_or(|(end, issued)| end > issued)
    };
    (periods.iter().all(is_sound) && periods.iter().any(is_ahead)).then_some(periods)
}

fn pair(days: &[Days], hours: &[DailyHours], periods: &mut Vec<Period>) -> Option<()> {
    if days.is_empty() && !hours.is_empty()
        || periods.len() + days.len() * hours.len() > MOST_PERIODS
    {
        return None;
    }
    for &(first, last) in days {
        let from = |minutes| first.map_or(Some(None), |day| moment(day, minutes).map(Some));
        let to = |minutes| last.map_or(Some(None), |day| moment(day, minutes).map(Some));
        if hours.is_empty() {
            periods.push(Period {
                start: from(0)?,
                end: to(DAY_MINUTES)?,
                daily: None,
            });
        }
        for &daily in hours {
            let start = i64::from(daily.start_minute);
            let is_single = first.is_some() && first == last;
            periods.push(Period {
                start: from(start)?,
                end: to(start + daily.minutes())?,
                daily: (!is_single).then_some(daily),
            });
        }
    }
    Some(())
}
