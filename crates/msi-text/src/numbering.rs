//! A warning's number and year, alone or in a list.

use crate::date::{self, Written};
use crate::token::{Cursor, Token};

/// Warnings in one range, at most. A wider one is a damaged figure.
const WIDEST_RANGE: u32 = 50;

/// Warnings in one list, at most. The longest bulletins have about 200.
pub(crate) const LONGEST_LIST: usize = 2000;

/// Remarks with a bracket inside them that one list passes over, at most. A list that starts in
/// such a remark runs on beyond it, and so the same text would be read again and again.
const MOST_NESTED: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Numbering {
    pub(crate) number: u32,
    pub(crate) year: Option<i16>,
}

impl Numbering {
    /// `123`, `123/26`, `123 / 2026`, `063 OF 2024`, `0107-2025`, `25-0365` or `62/18.07.19`.
    /// None if it runs into something unreadable, as a digit may then be missing.
    pub(crate) fn read(start: Cursor<'_>) -> Option<(Self, Cursor<'_>)> {
        let mut at = start;
        let mut number = at.number(1, 5)?;
        let mut year = None;
        let (mark, next) = (at.token(), at.ahead(1));
        let full_year = date::year(next).filter(|_| next.text.len() == 4);
        if mark.is("/")
            && at.ahead(2).is(".")
            && at.ahead(4).is(".")
            && (2..6).all(|n| at.ahead(n).glued())
            && [1, 3, 5].iter().all(|n| at.ahead(*n).is_number())
        {
            year = Some(date::year(at.ahead(5))?);
            at.index += 6;
        } else if mark.is("/") && next.is_any(&["ROMANIA", "BLACK"]) {
            // Romania leaves the year out, and goes on with the country or the sea.
            return Some((Self { number, year }, at));
        } else if mark.is("/") {
            year = Some(date::year(next)?);
            at.index += 2;
        } else if mark.is("-")
            && start.token().text.len() == 2
            && next.text.len() == 4
            && next.text.starts_with('0')
            && next.glued()
        {
            (year, number) = (date::year(start.token()), next.digits(4, 4)?);
            at.index += 2;
        } else if full_year.is_some() && (mark.is("OF") || mark.is("-") && mark.glued()) {
            year = full_year;
            at.index += 2;
        }
        let (mark, next) = (at.token(), at.ahead(1));
        let runs_on = mark.glued() && !mark.is_mark() && year.is_none()
            || mark.in_doubt() && !mark.starts_line()
            // `8(2/26` and `8 2/26` have a sign or a space in place of a digit.
            || year.is_none() && mark.glued() && !mark.is_any(&[",", "-", "&", ";"]) && next.glued() && next.is_number() && at.ahead(2).is("/")
            || year.is_none() && mark.is_number() && !mark.starts_line() && next.is("/") && start.token().text.len().min(mark.text.len()) == 1 && !start.behind(1).is("NAVAREA")
            || mark.is(".") && next.glued() && (next.digits(2, 4).is_some() || next.in_doubt())
            || mark.is_mark() && next.glued() && next.in_doubt() && year.is_none()
            || mark.is_any(&[".", ":"]) && next.glued() && next.is_number() && year.is_none();
        (!runs_on).then_some((Self { number, year }, at))
    }
}

/// A NAVTEX header, such as `EL40` or `KA 91`.
pub(crate) fn navtex_id(at: Cursor<'_>) -> Option<(String, Cursor<'_>)> {
    let (letters, serial, next) = (at.token(), at.ahead(1), at.ahead(2));
    let fits = letters.is_word()
        && letters.text.len() == 2
        && letters.text.is_ascii()
        && !letters.is_any(&[
            "WZ", "NR", "NO", "NX", "NW", "WX", "ON", "AT", "IN", "BY", "TO", "OF",
        ])
        && serial.digits(2, 2).is_some()
        && !serial.starts_line()
        && !next.is("/")
        && (next.is_mark() || !next.glued())
        && (next.starts_line() || !next.in_doubt());
    fits.then(|| (format!("{}{}", letters.text, serial.text), at.on(2)))
}

/// `2025 SERIES:`, `YEAR 2025:` or `2025:`, which gives the numbers after it their year.
pub(crate) fn year_heading(mut at: Cursor<'_>) -> Option<(i16, Cursor<'_>)> {
    let announced = at.eat(&["YEAR"]);
    let year = date::year(at.token()).filter(|_| at.token().text.len() == 4)?;
    at.index += 1;
    if at.token().is(".") && at.ahead(1).resembles("SERIES") {
        at.index += 1;
    }
    let named = at.token().resembles("SERIES");
    at.index += usize::from(named);
    let colon = at.token().is(":");
    at.eat(&[":", "-", "="]);
    (announced || named || colon).then_some((year, at))
}

/// Numbers of one series, with the remarks in brackets that follow them.
#[derive(Debug)]
pub(crate) struct List<'a> {
    pub(crate) entries: Vec<Numbering>,
    pub(crate) remarks: Vec<&'a [Token<'a>]>,
    pub(crate) end: Cursor<'a>,
}

impl<'a> List<'a> {
    /// The list at `start`. Numbers without a year take the heading's, or that of the next with one.
    pub(crate) fn read(start: Cursor<'a>) -> Option<Self> {
        let (heading, mut at) =
            year_heading(start).map_or((None, start), |(year, at)| (Some(year), at));
        let mut list = Self {
            entries: Vec::new(),
            remarks: Vec::new(),
            end: at,
        };
        // Entries before this one have been given their year.
        let mut dated = 0;
        let mut range_from = None;
        let mut nested = 0;
        while let Some((entry, mut end)) = Numbering::read(at) {
            let first = list.entries.is_empty();
            if list.entries.len() >= LONGEST_LIST || !first && !continues_list(at, entry, end) {
                break;
            }
            // A dash is a range in `217 - 220 OF 2025`, and a comma in `0038 - 0052 - 0111`.
            let range = range_from.filter(|&(from, dash): &(u32, bool)| {
                (from + 1..=from + WIDEST_RANGE).contains(&entry.number)
                    && (!dash || end.behind(2).is("OF"))
            });
            let between = range.map_or(0..0, |(from, _)| from + 1..entry.number);
            list.entries.extend(between.map(|number| Numbering {
                number,
                year: heading,
            }));
            list.entries.push(Numbering {
                year: entry.year.or(heading),
                ..entry
            });
            if entry.year.is_some() {
                for earlier in &mut list.entries[dated..] {
                    earlier.year = earlier.year.or(entry.year);
                }
                dated = list.entries.len();
            }
            while nested < MOST_NESTED
                && let Some(remark) = end.brackets()
            {
                nested += usize::from(remark.iter().any(|token| token.is("(")));
                list.remarks.push(remark);
            }
            list.end = end;
            let chained = at.behind(1).is("-");
            range_from = match end.token().text {
                "THRU" | "TO" => Some((entry.number, false)),
                "-" if !chained && heading.is_none() => Some((entry.number, true)),
                _ => None,
            };
            let spaced_only = !end.eat(&[",", "-", "THRU", "TO", ";"]) & !end.eat(&["AND", "&"]);
            if spaced_only
                && heading.is_none()
                && entry.year.is_none()
                && end.token().text.len() != at.token().text.len()
            {
                break;
            }
            at = end;
        }
        if dated > 0 && heading.is_none() {
            list.entries.truncate(dated);
        }
        (!list.entries.is_empty()).then_some(list)
    }
}

/// The number at `at` is a further entry, and not the start of what follows the list.
fn continues_list(at: Cursor<'_>, entry: Numbering, end: Cursor<'_>) -> bool {
    let next = end.token();
    let counts_something = next.is_word()
        && !next.starts_line()
        && !next.is_any(&["AND", "THRU", "TO", "CANCELLED", "CANCELED", "ARE"]);
    if entry.year.is_some() {
        return !next.is("REFERS");
    }
    let labels_text = at.token().text.len() <= 2
        && next.is_any(&[".", ")"])
        && end.ahead(1).is_word()
        && !at.behind(1).is_any(&[",", "AND"])
        && !end.ahead(1).starts_line();
    let paragraph = at.at_paragraph() && !at.behind(1).is(",");
    let position = next.is("-")
        && next.glued()
        && end.ahead(2).glued()
        && end.ahead(2).is_any(&[".", "N", "S"]);
    !(counts_something || labels_text || paragraph || position)
        && at.token().text.len() <= 4
        && year_heading(at).is_none()
        && Written::read(at).is_none()
}
