//! The message's own reference, and the series that its bare numbers belong to.

use crate::Reference;
use crate::cancel_verb;
use crate::date::{self, Written};
use crate::numbering::Numbering;
use crate::series::{self, NUMBER_SIGNS, Series, Subject};
use crate::token::{Cursor, Token};

/// Tokens within which a message gives its own number. Land stations put banners before it.
const HEADING_TOKENS: usize = 70;

/// Tokens within which `ZCZC` is the message's own header.
const HEADER_TOKENS: usize = 8;

/// Lines that a station puts above the number, at most: its time, its name, its call.
const BANNER_LINES: usize = 3;

/// Tokens in the name of a series, at most.
pub(crate) const LONGEST_NAME: usize = 12;

#[derive(Debug, Default)]
pub(crate) struct Heading {
    pub(crate) series: Series,
    /// The message's own number, and the index of the token after it.
    own: Option<(Numbering, usize)>,
    /// The series may have been named by words that are now in doubt.
    pub(crate) in_doubt: bool,
    /// Several warnings share the message, so that no one number or end is the whole message's.
    pub(crate) bundled: bool,
}

/// The words before the number at `at` that may name its series: those of its line and sentence.
pub(crate) fn name_before<'a>(at: Cursor<'a>) -> &'a [Token<'a>] {
    let mut start = at;
    while at.index - start.index < LONGEST_NAME && start.index > 0 {
        let (token, before) = (start.behind(1), start.behind(2));
        // A number, or `NO.` and a number, may have the line after its series to itself.
        let bare = start
            .until(at.index)
            .iter()
            .all(|token| token.is_mark() || token.is_any(NUMBER_SIGNS));
        let area = before.resembles("NAVAREA") && series::navarea(token).is_some();
        let full_stop = token.is(".") && before.text.len() > 4 && !before.is("WARNING")
            || token.is_any(&[",", "(", ")"]);
        if start.token().starts_line() && !bare || token.is_number() && !area || full_stop {
            break;
        }
        start.index -= 1;
    }
    start.until(at.index)
}

/// The number at `at` with its series, if they are written as a heading is.
fn title(at: Cursor<'_>) -> Option<(Series, Numbering, Cursor<'_>)> {
    let (numbering, end) = Numbering::read(at)?;
    let next = end.token();
    let position = numbering.year.is_none() && next.is("-") && next.glued() && end.ahead(1).glued();
    if position
        || at.at_paragraph()
        || next.is_number() && at.behind(1).is("NAVAREA") && !next.starts_line()
    {
        return None;
    }
    let words = name_before(at);
    let cited = |token: &Token<'_>| {
        token.is_any(&[
            "SEE", "REF", "REFER", "REFERS", "IN", "TO", "FOR", "AT", "FROM",
        ])
    };
    let alone = at.token().starts_line() && next.starts_line() && numbering.year.is_some();
    let series = match Series::read(words).map(|series| series.with_district(at)) {
        Some(series) if series.is_named() => series,
        _ if alone && at.token().text.len() > 2 => {
            return Some((Series::default(), numbering, end));
        }
        Some(series)
            if numbering.year.is_some()
                && (series.has_known_issuer() && next.starts_line()
                    || series.is_blank() && words.iter().any(|word| word.is_any(NUMBER_SIGNS))) =>
        {
            series
        }
        _ => return None,
    };
    let signed = at.preceding(2).iter().any(|word| word.is_any(NUMBER_SIGNS));
    let closed = next.starts_line()
        || next.is_any(&["=", "/", "ISSUED", "CHART"])
        || Written::read(end).is_some();
    // Wind forces and directions follow `GALE` and `NW` in any forecast.
    let titled = words.iter().any(|word| {
        word.text.contains("WARN")
            || word.resembles("WARNING")
            || word.is_any(&["WNG", "NX", "WX", "MSI", "COASTAL"])
    });
    let quantity =
        !next.starts_line() && (date::month(next).is_some() || date::zone(next).is_some());
    let sure = numbering.year.is_some()
        || !quantity
            && (series.is_proper()
                || signed
                    && (titled
                        || words.iter().any(|word| {
                            word.is_any(&["MESSAGE", "FORECAST", "NAVTEX", "NTM", "REPORT"])
                        }))
                || titled
                    && (closed || next.is(".") || series.has_known_issuer())
                    && !at.token().starts_line()
                    && !at.behind(1).is_any(&["GALE", "STORM", "NW", "WIND", ":"]));
    (sure && !words.iter().any(cited)).then_some((series, numbering, end))
}

/// Damage in `above`, which ends in a number, may hide `CANCEL` or the message's real number.
fn may_be_cited(above: &[Token<'_>]) -> bool {
    let lines = above.iter().filter(|token| token.starts_line()).count();
    let line = above
        .iter()
        .rposition(Token::starts_line)
        .filter(|_| lines <= BANNER_LINES + 1)
        .unwrap_or(0);
    above[line..].iter().any(Token::in_doubt)
}

/// A line above the number at `at` is a title in an unknown series, so that this number is only cited.
fn has_earlier_number(text: Cursor<'_>, at: Cursor<'_>, own: Numbering) -> bool {
    let lines = |at: Cursor<'_>| {
        text.until(at.index)
            .iter()
            .filter(|token| token.starts_line())
            .count()
    };
    text.onwards().take(at.index).any(|earlier| {
        Numbering::read(earlier).is_some_and(|(other, end)| {
            earlier.ahead(1).is("/")
                && end.index == earlier.index + 3
                && end.token().starts_line()
                && earlier.behind(1).is_word()
                && date::month(earlier.behind(1)).is_none()
                && other.number != own.number
                && other
                    .year
                    .zip(own.year)
                    .is_some_and(|(other, own)| other.abs_diff(own) <= 10)
                && lines(earlier) <= BANNER_LINES
        })
    })
}

/// What a message that calls itself just a warning is about.
fn likely_subject(text: Cursor<'_>) -> Subject {
    const COMPASS: &[&str] = &["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
    const WEATHER: &[&str] = &[
        "GALE",
        "GALES",
        "STORM",
        "WIND",
        "WINDS",
        "BFT",
        "BEAUFORT",
        "GUSTS",
        "VISIBILITY",
        "METAREA",
        "SYNOPSIS",
        "HPA",
    ];
    let weather = |at: Cursor<'_>| {
        at.token().is_any(WEATHER) && !at.ahead(1).is_any(&["FARM", "TURBINE", "TURBINES", "PARK"])
    };
    let wind = |at: Cursor<'_>| {
        at.reads(&["M", "/", "S"])
            || at.token().is_any(COMPASS)
                && at.ahead(1).digits(1, 2).is_some()
                && !at.ahead(1).glued()
                && !at.behind(1).is_number()
                // `FL W 4S` is a light.
                && !(at.ahead(2).glued() && at.ahead(2).is_word())
    };
    if text
        .onwards()
        .any(|at| weather(at) || wind(at) || at.reads(&["NO", "WARNING"]))
    {
        Subject::Weather
    } else {
        Subject::Navigation
    }
}

impl Heading {
    pub(crate) fn read(text: Cursor<'_>) -> Self {
        let mut banner_end = HEADING_TOKENS;
        let mut own = None;
        for at in text.onwards().take(HEADING_TOKENS) {
            let token = at.token();
            let body =
                token.is_any(&["FORCE", "INFORCE"]) || at.at_paragraph() && at.ahead(2).is_word();
            if cancel_verb::is_order(at) || body {
                banner_end = at.index;
                break;
            }
            if let Some((series, numbering, end)) = title(at) {
                banner_end = at.index;
                if !cancel_verb::is_declared_cancelled(end)
                    && !may_be_cited(text.until(at.index + 1))
                    && !has_earlier_number(text, at, numbering)
                {
                    // A cyclone's warning is numbered with the storm's number after it, and not the year.
                    let is_cyclone = text
                        .following(HEADING_TOKENS)
                        .iter()
                        .any(|token| token.is_any(&["CYCLONE", "TROPICAL"]));
                    let year = numbering.year.filter(|_| {
                        series.is_proper()
                            || !is_cyclone
                            || series.subject() == Some(Subject::Navigation)
                    });
                    let numbering = Numbering { year, ..numbering };
                    own = Some((series, numbering, end.index));
                }
                break;
            }
        }
        let above = text.until(banner_end);
        let mut lines = 0;
        let banner_lines = above.iter().take_while(|token| {
            lines += usize::from(token.starts_line());
            lines <= BANNER_LINES
        });
        let banner = Series::of_banner(&above[..banner_lines.count()]);
        let series = own.as_ref().map_or(banner.clone(), |own| {
            own.0
                .clone()
                .under(&banner)
                .or_subject(|| likely_subject(text))
        });
        let further = (text.at(banner_end + 1).onwards())
            .take_while(|at| !at.token().is_any(&["FORCE", "INFORCE"]) || !at.behind(1).is("IN"))
            .filter_map(further_title)
            .filter(|(_, other)| own.as_ref().is_some_and(|own| own.1.number != other.number));
        let names: Vec<_> = further.map(|(other, _)| other.name()).collect();
        // Peru and Chile send the list of warnings in force, and then each of them.
        let mut after_list =
            (text.onwards()).skip_while(|at| !at.token().is_any(&["FORCE", "INFORCE"]));
        let has_items = after_list.any(starts_item);
        let bundled = !names.is_empty()
            || has_items
            || text
                .on(HEADER_TOKENS)
                .onwards()
                .any(|at| at.token().is("ZCZC"));
        // A warning of another series is more often the next message, joined on by a lost `NNNN`.
        let own = own.filter(|_| !names.contains(&series.name()));
        Self {
            bundled,
            in_doubt: (own.is_none() || !series.stands_alone())
                && above.iter().any(Token::in_doubt),
            series,
            own: own.map(|(_, numbering, end)| (numbering, end)),
        }
    }

    pub(crate) fn reference(&self) -> Option<Reference> {
        self.own
            .map(|(numbering, _)| reference(&self.series, numbering))
    }

    /// The index of the token after the message's own number, and that number's year.
    pub(crate) fn end_and_year(&self) -> Option<(usize, Option<i16>)> {
        self.own.map(|(numbering, end)| (end, numbering.year))
    }
}

/// The title of a warning stands on the line of the number at `at`, by itself.
fn further_title(at: Cursor<'_>) -> Option<(Series, Numbering)> {
    const CITING: &[&str] = &[
        "CANCEL", ",", ":", "AND", "SEE", "OF", "TO", "BY", "IN", "WITH",
    ];
    let closes_line = |end: Cursor<'_>| {
        end.token().starts_line() || end.token().is(".") && end.ahead(1).starts_line()
    };
    Numbering::read(at).filter(|(_, end)| closes_line(*end) && !end.ahead(1).is_end())?;
    let (series, numbering, end) = title(at)?;
    let start = at.at(at.index - name_before(at).len());
    let own_line = start.token().starts_line()
        && !start.behind(1).is_any(CITING)
        && !start
            .until(at.index)
            .iter()
            .any(|word| word.text.contains("CANC"))
        && !cancel_verb::is_declared_cancelled(end);
    (own_line
        && (series.is_proper()
            || series.is_named() && (numbering.year.is_some() || series.has_known_issuer())))
    .then_some((series, numbering))
}

/// Words follow the title whose number is at `at`, and not only the next entry of a list.
fn has_own_text(at: Cursor<'_>) -> bool {
    Numbering::read(at).is_some_and(|(_, mut end)| {
        end.eat(&["."]);
        let next = end
            .onwards()
            .take(LONGEST_NAME)
            .find(|at| at.token().is_number());
        !cancel_verb::is_order(end)
            && !end.at_paragraph()
            && next.is_none_or(|next| title(next).is_none())
            || end.at_paragraph() && end.token().is("1")
    })
}

/// The number at `at` is in the title of one warning of a bundle.
pub(crate) fn starts_item(at: Cursor<'_>) -> bool {
    further_title(at).is_some_and(|(series, _)| series.is_proper()) && has_own_text(at)
}

pub(crate) fn reference(series: &Series, numbering: Numbering) -> Reference {
    Reference {
        series: series.name(),
        number: numbering.number,
        year: numbering.year,
    }
}
