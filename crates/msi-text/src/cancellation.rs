//! What a message cancels: other warnings, NAVTEX headers, and itself now or later.

use std::collections::HashSet;

use jiff::Timestamp;

use crate::Reference;
use crate::cancel_verb::{CONDITIONS, PARTICIPLES, is_declared_cancelled, is_order};
use crate::date::Written;
use crate::heading::{self, Heading, LONGEST_NAME};
use crate::lifetime::Calendar;
use crate::numbering::{self, LONGEST_LIST, List, Numbering};
use crate::position::Mention;
use crate::series::{self, Series};
use crate::token::{Cursor, Token};

/// Words that make a cancellation one of a part only.
const PARTS: &[&str] = &[
    "PARA",
    "PARAS",
    "PARAGRAPH",
    "PARAGRAPHS",
    "POINT",
    "POINTS",
    "ITEM",
    "PART",
    "SECTION",
];

/// The same before a target, or after it with a label.
const AREAS: &[&str] = &["AREA", "AREAS", "ZONE", "ZONES"];

#[derive(Debug, Default)]
pub(crate) struct Cancellations {
    pub(crate) references: Vec<Reference>,
    pub(crate) navtex_ids: Vec<String>,
    /// It says `CANCEL THIS MSG` and gives no time.
    pub(crate) itself: bool,
    /// It is marked `SELF CANCELLING`.
    pub(crate) self_cancelling: bool,
    pub(crate) expires: Option<Timestamp>,
}

fn is_message(token: &Token<'_>) -> bool {
    token.is_any(&[
        "MSG",
        "MS",
        "MSGE",
        "AVURNAV",
        "MESS",
        "WARN",
        "WNG",
        "NAVWARN",
        "NAVAREA",
        "NW",
        "BULLETIN",
        "BROADCAST",
        "NOTICE",
    ]) || token.resembles("MESSAGE")
        || token.resembles("WARNING")
}

/// The letters before the number at `at`, if together they are a header, as in `WARNING PA18`.
fn header_before(at: Cursor<'_>) -> Option<Cursor<'_>> {
    let letters = at.at(at.index.checked_sub(1)?);
    (at.token().glued() && !letters.token().is("GX") && numbering::navtex_id(letters).is_some())
        .then_some(letters)
}

struct Reader<'a> {
    heading: &'a Heading,
    calendar: &'a Calendar,
    found: Cancellations,
    /// An order names this message, and what follows cannot be read.
    unclear_end: bool,
    /// The index of the token after the last time that it gives as its end.
    last_end: usize,
}

impl Cancellations {
    pub(crate) fn read(
        text: Cursor<'_>,
        heading: &Heading,
        calendar: &Calendar,
        mentions: &[Mention],
    ) -> Self {
        let mut reader = Reader {
            heading,
            calendar,
            found: Self::default(),
            unclear_end: false,
            last_end: 0,
        };
        let any_participle = text.onwards().any(|at| at.token().is_any(PARTICIPLES));
        let mut resume = 0;
        for at in text.onwards() {
            if at.index < resume {
                continue;
            } else if is_order(at) {
                resume = reader.order(at.on(1));
            } else if at.token().is_any(&["SELF", "AUTO"]) {
                resume = reader.self_cancelling(at).unwrap_or(resume);
            } else if at.token().is("THIS") && is_message(at.ahead(1)) {
                reader.ends_by_statement(at.on(2));
            } else if any_participle {
                resume = reader.declaration(at).unwrap_or(resume);
            }
        }
        let mut found = reader.found;
        // What follows an end is another warning, whose title was not known.
        let goes_on = found.expires.is_some()
            && mentions.last().is_some_and(|last| {
                last.span.start >= reader.last_end && mentions[0].span.start < reader.last_end
            });
        let bundled = heading.bundled || goes_on;
        if bundled || reader.unclear_end {
            found.expires = None;
        }
        if bundled || reader.unclear_end || found.expires.is_some() {
            (found.itself, found.self_cancelling) = (false, false);
        }
        let own = heading.reference();
        let mut seen = HashSet::new();
        found
            .references
            .retain(|target| Some(target) != own.as_ref() && seen.insert(target.clone()));
        let mut seen = HashSet::new();
        found.navtex_ids.retain(|id| seen.insert(id.clone()));
        found
    }
}

impl Reader<'_> {
    /// Reads what follows `CANCEL`, and returns the index of the first token that it did not use.
    fn order(&mut self, mut at: Cursor<'_>) -> usize {
        at.eat(&[":"]);
        if at.token().is("AND")
            && ["SUPERSEDES", "REPLACES"]
                .iter()
                .any(|verb| at.ahead(1).resembles(verb))
        {
            at.index += 2;
        }
        // `CANCEL 082200 UTC APR`, `CANCEL MSG 261800 UTC SEP`
        let mut time = at.on(usize::from(is_message(at.token())));
        time.skip(&["AT", "ON", ":", "."]);
        if let Some((date, _)) = Written::read(time).filter(|(date, _)| date.minutes.is_some()) {
            // `CANCEL 081000Z TO 081400Z FIRING` calls off an exercise.
            if Written::read(time).is_some_and(|(_, end)| {
                end.token().starts_line() || end.token().is_any(&[".", "="])
            }) {
                self.ends(date, time);
            }
            return at.index;
        }
        loop {
            if at.eat(&["THIS", "THI"]) {
                match self.this_message(at) {
                    Some(end) if end.token().is("AND") => at = end,
                    _ => return at.index,
                }
            } else if let Some(end) = self.navtex_header(at).or_else(|| self.warnings(at)) {
                at = end;
            } else {
                return at.index;
            }
            let linked = at.eat(&[","]) | at.eat(&["AND"]);
            if !linked || at.token().is_number() && !at.behind(1).is("AND") {
                return at.index;
            }
        }
    }

    /// `SELF CANCELLING`, which ends the message at once unless a time follows.
    fn self_cancelling(&mut self, start: Cursor<'_>) -> Option<usize> {
        let mut at = start.on(1);
        at.eat(&["-"]);
        if !at.token().resembles("CANCELLING") {
            return None;
        }
        at.index += 1;
        let mut time = at;
        time.skip(&["AT", "ON", ":"]);
        let (next, after) = (at.token(), time.token());
        match Written::read(time) {
            Some((date, _)) if !next.starts_line() => self.ends(date, time),
            _ if !next.starts_line()
                && (next.is_any(CONDITIONS)
                    || after.in_doubt()
                    || after.is_number() && !time.at_paragraph()) => {}
            _ => self.found.self_cancelling |= start.token().is("SELF"),
        }
        Some(at.index)
    }

    fn ends(&mut self, date: Written, at: Cursor<'_>) {
        let end = self.calendar.end(date);
        self.unclear_end |= end.is_none();
        self.found.expires = self.found.expires.max(end);
        self.last_end = at.index;
    }

    /// Reads what follows `THIS MESSAGE`: `EXPIRES`, `IS VALID UNTIL` or `WILL BE CANCELLED`, and a time.
    fn ends_by_statement(&mut self, mut at: Cursor<'_>) {
        at.skip(&[
            "IS",
            "WILL",
            "SHALL",
            "TO",
            "BE",
            "REMAINS",
            "AUTOMATICALLY",
        ]);
        let is_valid = at.token().is("VALID") && at.ahead(1).is_any(&["UNTIL", "TILL"]);
        if is_valid
            || at
                .token()
                .is_any(&["EXPIRES", "EXPIRE", "CANCELLED", "CANCELED"])
        {
            at.index += 1 + usize::from(is_valid);
            at.skip(&["AT", "ON", "THE", ":"]);
            if let Some((date, end)) = Written::read(at) {
                self.ends(date, end);
            }
        }
    }

    /// Reads what follows `CANCEL THIS`.
    fn this_message<'t>(&mut self, mut at: Cursor<'t>) -> Option<Cursor<'t>> {
        if at.token().is_any(PARTS) || at.token().resembles("PARAGRAPH") {
            return None;
        }
        at.skip(&["NAV", "NAVIGATIONAL", "COASTAL", "NAVTEX", "."]);
        let start = at.index;
        while at.index < start + 2 && is_message(at.token()) {
            at.index += 1;
        }
        let mut time = at;
        time.skip(&[
            "AT", "ON", "THE", "LE", "BY", "IN", "TO", "AFTER", ":", ".", ",", "-", "(",
        ]);
        if let Some((date, end)) = Written::read(time) {
            self.ends(date, end);
            return Some(end);
        }
        let (next, after) = (at.token(), time.token());
        let garbled =
            after.in_doubt() || after.is_number() && !time.at_paragraph() && !time.ahead(1).is("/");
        let closed =
            next.is_end() || next.is_any(&[".", "=", ",", "AND", "/"]) || at.at_paragraph();
        if at.index > start && closed && !garbled && !at.ahead(1).is_any(CONDITIONS) {
            self.found.itself = true;
            return Some(at);
        }
        self.unclear_end |= at.index > start || !after.is_word();
        None
    }

    /// `EL40`, or `KA 91 (AVURNAV CHERBOURG 118/21)`.
    fn navtex_header<'t>(&mut self, at: Cursor<'t>) -> Option<Cursor<'t>> {
        let (id, mut end) = numbering::navtex_id(at)?;
        if self.is_qualified(end) {
            return None;
        }
        self.found.navtex_ids.push(id);
        let inside = end.on(1);
        if end.brackets().is_some() && inside.token().text.len() > 2 {
            self.warnings(inside);
        }
        Some(end)
    }

    /// The name of a series, if any, and a list of its numbers.
    fn warnings<'t>(&mut self, start: Cursor<'t>) -> Option<Cursor<'t>> {
        let mut at = start;
        while !at.token().is_number()
            || at.behind(1).is("NAVAREA")
                && series::navarea(at.token()).is_some()
                && at.ahead(1).is_number()
        {
            let token = at.token();
            let full_stop = token.is(".")
                && at.behind(1).text.len() > 4
                && !at.ahead(1).is_any(series::NUMBER_SIGNS);
            let fits =
                token.is_word() || token.is_number() || token.is_any(&[".", "-", ":", "/", "№"]);
            if !fits
                || full_stop
                || token.is_any(PARTS)
                || token.is_any(AREAS) && !at.behind(1).is_any(&["NAV", "MET"])
                || token.is_any(&["ALL", "THIS", "EXCEPT"])
                || token.is_any(CONDITIONS)
                || at.index - start.index >= LONGEST_NAME
            {
                return None;
            }
            at.index += 1;
        }
        let series = Series::read(start.until(at.index))?.with_district(at);
        if let Some(letters) = header_before(at).filter(|_| series.is_named()) {
            return self.navtex_header(letters);
        }
        let list = List::read(at).filter(|_| Written::read(at).is_none() && !at.at_paragraph())?;
        let dated = list.entries[0].year.is_some();
        let signed = at
            .preceding(2)
            .iter()
            .any(|word| word.is_any(series::NUMBER_SIGNS));
        let next = list.end.token();
        let counts_something = next.is_word()
            && !next.starts_line()
            && !next.is("AND")
            && !series.is_proper()
            && !signed;
        let named = series.is_named() && (dated || !counts_something)
            || (series.is_blank() || series.has_known_issuer()) && (dated || signed);
        (named && !self.is_qualified(list.end)).then(|| {
            self.record(series, &list);
            list.end
        })
    }

    /// What follows the target limits the cancellation to a part of it, or to a later time.
    fn is_qualified(&self, mut at: Cursor<'_>) -> bool {
        at.eat(&[","]);
        let token = at.token();
        let deferred = token.is_any(CONDITIONS);
        let later = || {
            // A word for `ON` may stand before it, in any language.
            let (date, _) = Written::read(at.on(usize::from(
                token.is_word() && token.text.len() <= 3 && !token.is("AND"),
            )))
            .or_else(|| Written::read(at))?;
            let issued = self.calendar.issued?;
            // A time that is past is the target's own time of issue.
            let nearest = date
                .around(issued)
                .min_by_key(|moment| moment.duration_since(issued).abs())?;
            Some(nearest > issued && !token.starts_line())
        };
        token.is_any(PARTS) && (!token.starts_line() || at.ahead(1).is_number())
            || deferred
            || (at.onwards().take(5))
                .take_while(|at| {
                    !at.token().starts_line() && !at.token().is_any(&[".", "AND", "("])
                })
                .any(|at| {
                    at.token()
                        .is_any(&["ONLY", "PARTLY", "PARTIALLY", "EXCEPT"])
                        || at.token().is_any(AREAS) && at.ahead(1).text.len() <= 2
                })
            || at.token().is_any(&["REMAINS", "REMAIN", "STANDS", "STILL"]) && !token.starts_line()
            || at.reads(&["IS", "STILL"])
            || later() == Some(true)
    }

    /// `WARN. NO. 554 CANCELLED`, with the number at `at`.
    fn declaration(&mut self, at: Cursor<'_>) -> Option<usize> {
        Numbering::read(at)?;
        let words = heading::name_before(at);
        let before = at.at(at.index - words.len());
        let series = Series::read(words).filter(Series::is_named)?;
        if let Some((id, end)) = header_before(at).and_then(numbering::navtex_id) {
            self.found
                .navtex_ids
                .extend(is_declared_cancelled(end).then_some(id));
            return Some(end.index);
        }
        let list = List::read(at)?;
        let partial = before
            .preceding(4)
            .iter()
            .chain(words)
            .any(|word| word.is_any(PARTS) || word.is_any(&["IN", "BY", "IF", "UNTIL"]));
        let wind = at.behind(1).is_any(&["GALE", "STORM", "NW", "WIND"]);
        if is_declared_cancelled(list.end) && !partial && !wind {
            self.record(series, &list);
        }
        Some(list.end.index)
    }

    fn record(&mut self, series: Series, list: &List<'_>) {
        let mut ids = Vec::new();
        for remark in &list.remarks {
            let inside = Cursor::new(remark);
            if let Some((id, _)) = numbering::navtex_id(inside).filter(|_| remark.len() == 2) {
                ids.push(id);
            }
        }
        // Without a year nothing shows that a digit has been dropped, but a broken header beside it does.
        let broken = list.end.token().is("(")
            || ids.len() < list.remarks.len()
                && list.remarks.iter().any(|remark| {
                    remark.iter().map(|token| token.text.len()).sum::<usize>() <= 5
                        && remark.len() > 1
                });
        self.found.navtex_ids.extend(ids);
        let borrowed = !series.stands_alone();
        if broken && list.entries[0].year.is_none() || borrowed && self.heading.in_doubt {
            return;
        }
        let series = series.within(&self.heading.series);
        let room = LONGEST_LIST.saturating_sub(self.found.references.len());
        let entries = list.entries.iter().take(room);
        self.found
            .references
            .extend(entries.map(|entry| heading::reference(&series, *entry)));
    }
}
