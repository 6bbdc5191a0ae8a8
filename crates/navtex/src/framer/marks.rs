//! Finding `ZCZC` and `NNNN`, whole or damaged, at the tail of what has been heard.
//!
//! These run at every character, so they look back over a few characters only.

use std::ops::Range;

use super::{Case, Cell};

const START: [char; 4] = ['Z', 'C', 'Z', 'C'];
/// `ZCZC` after a lost letter shift.
const START_IN_FIGURES: [char; 4] = ['+', ':', '+', ':'];
/// `N` after a lost letter shift.
const N_IN_FIGURES: char = ',';

/// The most characters on a line that holds nothing but a damaged mark, a header and some blanks.
const MAX_MARK_LINE: usize = 16;
/// The most stray characters between a damaged `NNNN` and the break that shows it to be the end.
const MAX_STRAY: usize = 3;

/// Where a `ZCZC` stands, and in which case it came.
pub(super) struct Start {
    pub(super) span: Range<usize>,
    pub(super) case: Case,
}

/// A start that the last of `cells` completes.
pub(super) fn start(cells: &[Cell], in_message: bool) -> Option<Start> {
    if cells.last()?.shown == '\n' {
        return damaged_start(&cells[..cells.len() - 1], in_message);
    }
    let tail = cells.last_chunk::<4>()?;
    let spells = |mark: [char; 4]| tail.iter().zip(mark).all(|(cell, c)| cell.may_be(c));
    let case = if spells(START_IN_FIGURES) {
        Case::Figures
    } else if !spells(START) {
        return None;
    } else if tail.iter().any(|cell| cell.shown.is_lowercase()) {
        Case::Lower
    } else {
        Case::Letters
    };
    Some(Start {
        span: cells.len() - 4..cells.len(),
        case,
    })
}

/// What is left of a `ZCZC`, believed only because a header follows it and ends the line.
fn damaged_start(cells: &[Cell], in_message: bool) -> Option<Start> {
    let line = last_line(cells);
    let end = line.start
        + cells[line.clone()]
            .iter()
            .rposition(|cell| !cell.is_blank())?
        + 1;
    let code = cells[line.start..end].last_chunk::<4>()?;
    let fits = |(at, cell): (usize, &Cell)| match at {
        0 | 1 => cell.shown.is_ascii_alphabetic(),
        _ => cell.shown.is_ascii_digit(),
    };
    let doubts = code.iter().filter(|cell| cell.in_doubt()).count();
    if doubts > 1 || code.iter().enumerate().filter(|&place| fits(place)).count() + doubts < 4 {
        return None;
    }
    let gap = (end - 4).checked_sub(1).filter(|&gap| gap >= line.start)?;
    let end = if cells[gap].is_blank() || cells[gap].in_doubt() {
        gap
    } else {
        gap + 1
    };

    let before = &cells[line.start..end];
    let alone = before.len() <= 5 && starts_line(cells, line.start);
    let shared = shared_with_start(before);
    let doubts = before.iter().filter(|cell| cell.in_doubt()).count();
    // Between messages there is no text to mistake for a start, so less will do.
    let enough = if in_message {
        shared >= 2 && shared + doubts >= 4
    } else {
        shared >= 1 && shared + doubts >= 2
    };
    let length = if alone && (shared >= 3 || enough) {
        before.len()
    } else {
        (3..=before.len().min(5)).find(|&n| shared_with_start(&before[before.len() - n..]) >= 3)?
    };
    let case = if code[0].shown.is_lowercase() {
        Case::Lower
    } else {
        Case::Letters
    };
    Some(Start {
        span: end - length..end,
        case,
    })
}

/// How many characters of `ZCZC` stand in `cells` in their order.
fn shared_with_start(cells: &[Cell]) -> usize {
    let mut longest = [0; START.len() + 1];
    for cell in cells {
        let before = longest;
        for (at, wanted) in START.into_iter().enumerate() {
            longest[at + 1] = (before[at] + usize::from(cell.may_be(wanted)))
                .max(before[at + 1])
                .max(longest[at]);
        }
    }
    longest[START.len()]
}

/// Where the text stops, if `cells` end in an `NNNN` that begins a line. That needs no further wait.
pub(super) fn end_on_its_own_line(cells: &[Cell]) -> Option<usize> {
    let at = cells.len().checked_sub(4)?;
    (ends_in_four_n(cells) && starts_line(cells, at)).then_some(at)
}

/// Where the text stops, if `next` shows that `cells` end in `NNNN`.
pub(super) fn end_closed_by(cells: &[Cell], next: Cell) -> Option<usize> {
    // Of `54-10NNNNN` the first N is the hemisphere, so a glued end is the last four of the run.
    if ends_in_four_n(cells) && !next.may_be('N') {
        return Some(cells.len() - 4);
    }
    if next.shown != '\n' {
        return None;
    }
    let line = EndLine::last_of(cells)?;
    (line.marks + line.doubts >= 4 && line.marks >= 2 && line.others == 0).then_some(line.at)
}

/// Where the text stops, if `cells`, which nothing more will follow, end in what is left of `NNNN`.
pub(super) fn damaged_end(cells: &[Cell]) -> Option<usize> {
    if ends_in_four_n(cells) {
        return Some(cells.len() - 4);
    }
    let mut stray = 0;
    for end in (0..=cells.len()).rev().take(MAX_MARK_LINE) {
        let ends_line = cells.get(end).is_none_or(|cell| cell.shown == '\n');
        if let Some(line) = EndLine::last_of(&cells[..end]).filter(|_| ends_line) {
            let nearly = line.marks >= 3 && line.others <= 1;
            if nearly || (line.marks >= 2 && line.doubts >= 1 && line.others == 0) {
                return Some(line.at);
            }
        }
        stray += usize::from(end > 0 && !cells[end - 1].is_blank());
        if stray > MAX_STRAY {
            break;
        }
    }
    None
}

/// A line short enough to be an end, and what it is made of.
struct EndLine {
    at: usize,
    marks: usize,
    doubts: usize,
    others: usize,
}

impl EndLine {
    fn last_of(cells: &[Cell]) -> Option<Self> {
        let span = last_line(cells);
        let mut line = Self {
            at: span.start,
            marks: 0,
            doubts: 0,
            others: 0,
        };
        for cell in cells[span].iter().filter(|cell| !cell.is_blank()) {
            if cell.may_be('N') || cell.may_be(N_IN_FIGURES) {
                line.marks += 1;
            } else if cell.in_doubt() {
                line.doubts += 1;
            } else {
                line.others += 1;
            }
        }
        (starts_line(cells, line.at) && line.marks + line.doubts + line.others <= 5).then_some(line)
    }
}

fn ends_in_four_n(cells: &[Cell]) -> bool {
    cells
        .last_chunk::<4>()
        .is_some_and(|tail| tail.iter().all(|cell| cell.may_be('N')))
}

fn starts_line(cells: &[Cell], at: usize) -> bool {
    cells[..at].last().is_none_or(|cell| cell.shown == '\n')
}

/// The line that `cells` end in, or its tail if it is long.
fn last_line(cells: &[Cell]) -> Range<usize> {
    let length = cells
        .iter()
        .rev()
        .take(MAX_MARK_LINE)
        .take_while(|cell| cell.shown != '\n')
        .count();
    cells.len() - length..cells.len()
}
