//! Date-time groups as they are written, which need no clock, for the rules in the `msi` crate.
//! It is no part of the public interface.

use std::cmp::Ordering;

use crate::date::Written;
use crate::heading::Heading;
use crate::numbering::Numbering;
use crate::token::Cursor;
use crate::{cancel_verb, language, lifetime};

/// Bytes at the top of a text that hold its heading, whatever a land station puts above it.
const HEADING_BYTES: usize = 1000;

/// A time of issue, which may lack its year and its month.
#[derive(Debug, Clone, Copy)]
pub struct Stamp(Written);

impl Stamp {
    /// The time of issue in the heading of `text`.
    pub fn of(text: &str) -> Option<Self> {
        language::with_english_cursor(&text[..text.floor_char_boundary(HEADING_BYTES)], |text| {
            let reference_end = Heading::read(text).end_and_year().map(|(end, _)| end);
            lifetime::stamp(text, reference_end)
                .filter(|date| !date.unreliable)
                .map(Self)
        })
    }

    /// The time of issue of `text`, if the text alone gives its year.
    pub fn moment_of(text: &str) -> Option<jiff::Timestamp> {
        language::with_english_cursor(&text[..text.floor_char_boundary(HEADING_BYTES)], |text| {
            lifetime::Calendar::read(text, Heading::read(text).end_and_year(), None).issued
        })
    }

    /// Each number that `text` cancels together with its time of issue, as in `CANCEL NR. 4 141600 UTC FEB`.
    pub fn of_cancelled(text: &str) -> Vec<(u32, Self)> {
        language::with_english_cursor(text, |text| {
            let cited = text.onwards().filter_map(|at| {
                let (numbering, mut end) = Numbering::read(at)?;
                let is_declared = cancel_verb::is_declared_cancelled(end);
                end.skip(&["DTG", "OF", "FROM", "DATED", "ISSUED", "("]);
                // At the start of a line it may be the next message's, or a signature.
                let (date, _) = Written::read(end)
                    .filter(|(date, _)| date.minutes.is_some() && !end.token().starts_line())?;
                (is_declared || follows_order(at)).then_some((numbering.number, Self(date)))
            });
            cited.collect()
        })
    }

    /// Whether both may be one time.
    pub fn matches(self, other: Self) -> bool {
        let (one, other) = (self.0, other.0);
        (one.day, one.minutes) == (other.day, other.minutes)
            && one
                .month
                .zip(other.month)
                .is_none_or(|(one, other)| one == other)
    }

    /// Which is the earlier, if both give a month. With no years they are taken to be under half a year apart.
    pub fn order(self, other: Self) -> Option<Ordering> {
        let key = |date: Written| Some((date.month?, date.day, date.minutes));
        let (one, two) = (key(self.0)?, key(other.0)?);
        Some(match self.0.year.zip(other.0.year) {
            Some((year, other_year)) => (year, one).cmp(&(other_year, two)),
            None if one.0.abs_diff(two.0) > 6 => two.cmp(&one),
            None => one.cmp(&two),
        })
    }
}

fn follows_order(at: Cursor<'_>) -> bool {
    const REACH: usize = 16;
    (at.index.saturating_sub(REACH)..at.index).any(|index| cancel_verb::is_order(at.at(index)))
}
