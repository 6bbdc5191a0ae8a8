//! A coordinator's list of the warnings in force.

use std::collections::HashSet;

use crate::date::Written;
use crate::heading::{self, Heading};
use crate::numbering::{self, LONGEST_LIST, List, Numbering};
use crate::series::{self, NUMBER_SIGNS, Series, Subject};
use crate::token::{Cursor, Token};
use crate::{Bulletin, cancel_verb};

/// Words of prose after which no more of the list is expected.
const LONGEST_PREAMBLE: usize = 24;

/// Tokens within which a message names its NAVAREA.
const TOP_TOKENS: usize = 20;

/// Words that turn to other numbers than those in force.
const OTHER_MATTERS: &[&str] = &[
    "NOTES",
    "NOTE",
    "CANCELLED",
    "CANCELED",
    "AVAILABLE",
    "GIVEN",
    "PUBLISHED",
    "PRINTED",
    "WEBSITE",
    "WWW",
    "EXCEPT",
];

/// The words that name the series, if `WARNINGS IN FORCE` or the like ends at `at`.
fn announcement<'a>(at: Cursor<'a>) -> Option<&'a [Token<'a>]> {
    let start = match at.token().text {
        "INFORCE" => at.index,
        "FORCE" if at.behind(1).is("IN") => at.index - 1,
        _ => return None,
    };
    let words = heading::name_before(at.at(start));
    let plural = |token: &Token<'_>| {
        token.resembles("WARNINGS")
            || token.is_any(&[
                "MESSAGES", "MSGS", "WNG", "WNGS", "WARN", "NAVWARNS", "NAVAREAS",
            ])
    };
    let cited = words.iter().any(|token| token.is_any(&["TEXT", "TEXTS"])) && !at.ahead(1).is("AS");
    // `NAVAREA II IN FORCE`, or `IN FORCE:` on a line of its own.
    let before = at.at(start);
    let is_bare = before.behind(2).is("NAVAREA") && series::navarea(before.behind(1)).is_some()
        || before.token().starts_line()
            && at.ahead(1).is(":")
            && at
                .at(0)
                .following(TOP_TOKENS)
                .iter()
                .any(|token| token.is("NAVAREA"));
    (before.preceding(3).iter().any(plural) && !cited || is_bare).then_some(words)
}

pub(crate) fn read(text: Cursor<'_>, heading: &Heading) -> Option<Bulletin> {
    let mut bulletin = None;
    let mut resume = 0;
    for at in text.onwards() {
        let Some(words) = announcement(at).filter(|_| at.index >= resume) else {
            continue;
        };
        let named = Series::read(words).filter(|series| {
            series.is_proper()
                || series.has_known_issuer()
                || series.subject() == Some(Subject::Weather)
        });
        // Every forecast says whether gale warnings are in force.
        if named
            .as_ref()
            .is_some_and(|series| series.subject() == Some(Subject::Weather))
        {
            continue;
        }
        let series = named.unwrap_or_default().within(&heading.series);
        // Peru names its area only on the top line.
        let on_top = || {
            text.onwards().take(TOP_TOKENS).find_map(|at| {
                Series::read(at.following(2))
                    .filter(|series| at.token().is("NAVAREA") && series.is_proper())
            })
        };
        let series = series.is_blank().then(on_top).flatten().unwrap_or(series);
        resume = lists(at.on(1), series, heading, &mut bulletin);
    }
    let mut seen = HashSet::new();
    let mut bulletin: Bulletin = bulletin?;
    bulletin
        .in_force
        .retain(|reference| seen.insert(reference.clone()));
    Some(bulletin)
}

fn add(bulletin: &mut Option<Bulletin>, series: &Series, entries: &[Numbering]) {
    let in_force = &mut bulletin.get_or_insert_default().in_force;
    let entries = entries.iter().take(LONGEST_LIST - in_force.len());
    in_force.extend(entries.map(|entry| heading::reference(series, *entry)));
}

/// Adds the lists that follow one announcement, and returns the index at which they end.
fn lists(
    mut at: Cursor<'_>,
    mut series: Series,
    heading: &Heading,
    bulletin: &mut Option<Bulletin>,
) -> usize {
    let mut prose = 0;
    // A bare number is a list only straight after the announcement, its date or a colon.
    let mut expected = true;
    while !at.token().is_end() && prose <= LONGEST_PREAMBLE {
        let token = at.token();
        if cancel_verb::is_order(at)
            || token.is_any(OTHER_MATTERS)
            || announcement(at).is_some()
            || at.at_paragraph() && !at.behind(1).is(":")
            || heading::starts_item(at)
        {
            break;
        }
        if let Some((date, end)) = Written::read(at) {
            // The year of a date may be the heading of the list on the next line.
            let heading = end.at(end.index - 1);
            let borrowed = date.year.is_some()
                && heading.token().starts_line()
                && numbering::year_heading(heading).is_some();
            at = if borrowed { heading } else { end };
            expected |= at.token().is(":");
            continue;
        }
        if let Some((_, end)) = numbering::navtex_id(at).filter(|_| at.ahead(1).glued()) {
            // The Netherlands lists NAVTEX headers, whose serials are its warnings' numbers.
            if series
                .name()
                .is_some_and(|name| name.starts_with("NETHERLANDS"))
                && token.starts_line()
            {
                let serial = at
                    .ahead(1)
                    .digits(2, 2)
                    .map(|number| Numbering { number, year: None });
                add(bulletin, &series, serial.as_slice());
                prose = 0;
            }
            (at, expected) = (end, false);
            continue;
        }
        let words = heading::name_before(at);
        let own_series = token
            .is_number()
            .then(|| Series::read(words))
            .flatten()
            .filter(|own| {
                own.has_known_issuer()
                    || own.is_proper()
                    || own.is_named()
                        && at.preceding(2).iter().any(|word| word.is_any(NUMBER_SIGNS))
            });
        let list = List::read(at).filter(|list| {
            let next = list.end.token();
            let counts_something = next.is_word()
                && !next.starts_line()
                && !next.is("AND")
                && list.entries.len() == 1
                && own_series.is_none();
            let placed = expected
                || own_series.is_some()
                || numbering::year_heading(at).is_some()
                || list.entries.len() > 1 && list.entries[0].year.is_some();
            placed
                && !next.is_any(&["NIL", "NONE"])
                && !counts_something
                && (!token.glued() || own_series.is_some() || at.behind(1).is_any(&[":", "=", ","]))
        });
        if let Some(list) = list {
            if let Some(own) = own_series {
                series = own.within(&heading.series);
            }
            add(bulletin, &series, &list.entries);
            (at, prose, expected) = (
                list.end,
                0,
                list.end.token().is_any(&["AND", "."]) && list.entries[0].year.is_some(),
            );
            continue;
        }
        // `AREA A 81/27`
        if token.is("AREA") && at.ahead(1).is_letter() && token.starts_line() {
            (at, expected) = (at.on(2), true);
            continue;
        }
        if token.is_any(&["NIL", "NONE"]) && series.subject() == Some(Subject::Navigation) {
            bulletin.get_or_insert_default();
        }
        if !token.is_mark() && !token.is_any(&["AT", "AS", "OF", "ON", "AND", "ARE"]) {
            prose += 1;
            expected = token.is_any(&["HERE", "HEREIN"]);
        }
        at.index += 1;
    }
    at.index
}
