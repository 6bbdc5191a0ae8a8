//! The casualty that a distress relay names.

use jiff::Timestamp;

use crate::Distress;
use crate::date::{self, Written};
use crate::lifetime::Calendar;
use crate::position::Mention;
use crate::token::{Cursor, Token};
use crate::wording;

/// Characters in a vessel's name, at most.
const LONGEST_NAME: usize = 40;

/// Tokens on either side of a position within which its time stands.
const TIME_REACH: usize = 10;

const VESSELS: &[&str] = &[
    "VESSEL", "SHIP", "YACHT", "TANKER", "TUG", "TRAWLER", "SAILBOAT", "MV", "FV", "SV", "SY", "MT",
];

/// Words that follow a name and are not part of it.
const AFTER_NAME: &[&str] = &[
    "IN",
    "AT",
    "IS",
    "HAS",
    "HAD",
    "WAS",
    "WITH",
    "ON",
    "FROM",
    "AND",
    "TO",
    "MMSI",
    "IMO",
    "CALL",
    "CALLSIGN",
    "CS",
    "FLAG",
    "POSITION",
    "POS",
    "PSN",
    "POSN",
    "VICINITY",
    "REPORTED",
    "REPORTS",
    "REPORTING",
    "SINKING",
    "SANK",
    "SUNK",
    "ADRIFT",
    "DRIFTING",
    "DISABLED",
    "OVERDUE",
    "UNREPORTED",
    "MISSING",
    "AGROUND",
    "CAPSIZED",
    "TAKING",
    "LISTING",
    "ABANDONED",
    "REQUIRES",
    "REQUESTS",
    "REQUESTING",
    "REQUIRING",
    "NEEDS",
    "LOST",
    "UNKNOWN",
    "UNIDENTIFIED",
    "NAME",
    "TYPE",
    "LAST",
    "NEAR",
    "OFF",
    "WHICH",
    "THAT",
    "DEPARTED",
    "LEFT",
    "ENROUTE",
    "EN",
    "BETWEEN",
    "NOT",
    "ARE",
    "SHOULD",
    "LOCATED",
    "FOUND",
    "SAFE",
    "NATURE",
    "DISTRESS",
    "MAYDAY",
    "DUE",
    "FOR",
    "BY",
    "OR",
    "PASSAGE",
    "EXPERIENCING",
    "TRAFFIC",
    "CARRYING",
    "LENGTH",
    "WRECKED",
    "LOSS",
    "WHILE",
    "COLLIDED",
    "FLOODING",
    "DISMASTED",
    "BROKE",
    "SUFFERED",
    "SENT",
    "WILL",
];

/// None if the text names no casualty and reports no distress.
pub(crate) fn read(
    text: Cursor<'_>,
    mentions: &[Mention],
    calendar: &Calendar,
) -> Option<Distress> {
    let first = casualty(text, mentions);
    let distress = Distress {
        mmsi: text.onwards().find_map(mmsi).flatten(),
        vessel: (text.onwards().find_map(labelled_name))
            .or_else(|| text.onwards().find_map(name_after_type))
            .flatten(),
        position: first.and_then(Mention::position),
        position_time: first.and_then(|mention| time_of(text, mention, calendar)),
        cancelled: text.onwards().any(calls_off),
    };
    (distress != Distress::default() || text.onwards().any(wording::tells_of_distress))
        .then_some(distress)
}

/// Where the casualty is, as opposed to its ports of call or the corners of a search area.
fn casualty<'a>(text: Cursor<'_>, mentions: &'a [Mention]) -> Option<&'a Mention> {
    let after = |count, words: &'static [&str]| {
        move |mention: &&Mention| {
            text.at(mention.span.start)
                .preceding(count)
                .iter()
                .any(|token| token.is_any(words))
        }
    };
    let on_passage = text
        .onwards()
        .any(|at| at.token().is_any(&["OVERDUE", "UNREPORTED"]));
    let port = |mention: &&Mention| on_passage && after(1, &["("])(mention);
    let mut candidates = mentions.iter().filter(|mention| !port(mention));
    // The halves of one damaged position are two mentions.
    let single = mentions
        .iter()
        .filter_map(Mention::position)
        .nth(1)
        .is_none();
    (candidates.clone().find(after(8, &["LAST", "LKP"])))
        .or_else(|| {
            candidates
                .clone()
                .find(after(4, &["POSITION", "POS", "POSN", "PSN", "VICINITY"]))
        })
        .or_else(|| candidates.find(|mention| single || after(1, &["IN", "AT"])(mention)))
}

/// The first MMSI that is not a coast station's. The inner None is one that cannot be read.
fn mmsi(mut at: Cursor<'_>) -> Option<Option<String>> {
    let labelled = at.eat(&["MMSI"]);
    let called = at.behind(1).is_any(&["MAYDAY", "RELAY"]) && at.token().digits(9, 9).is_some();
    if !labelled && !called {
        return None;
    }
    at.skip(&[":", ".", "-", "=", "NO", "NR", "NUMBER", "IS", "(", "/"]);
    let groups = at.following(3);
    let digits = match at.token().digits(9, 9) {
        Some(_) => at.token().text.to_owned(),
        None if groups.len() == 3 && groups.iter().all(|group| group.digits(3, 3).is_some()) => {
            groups.iter().map(|group| group.text).collect()
        }
        None => return (at.token().in_doubt() || at.token().is_number()).then_some(None),
    };
    (!digits.starts_with("00")).then_some(Some(digits))
}

/// The name at `start`. The inner None is one with a character in doubt.
fn name(mut start: Cursor<'_>) -> Option<Option<String>> {
    start.skip(&[":", "-", "="]);
    let quoted = start.token().is_any(&["'", "\"", "«"]);
    start.skip(&["'", "\"", "«"]);
    let mut name = String::new();
    for at in start.onwards() {
        let token = at.token();
        let inner_mark = token.is_any(&["-", ".", "'"])
            && token.glued()
            && at.ahead(1).glued()
            && !at.ahead(1).is_mark();
        let measure = token.is_number()
            && (name.is_empty()
                || token.text.len() > 3
                || at
                    .ahead(1)
                    .is_any(&["-", "POB", "PERSONS", "METERS", "METRES", "FT"])
                || at.ahead(1).is_number());
        let call_sign = at.reads(&["C", "/", "S"]);
        // A name that is only an article so far goes on in the next line.
        let new_line = token.starts_line() && name.len() > 2;
        if token.is_mark() && !inner_mark
            || new_line && !quoted
            || !quoted && (token.is_any(AFTER_NAME) || measure || call_sign)
        {
            break;
        }
        if token.in_doubt() || name.len() + token.text.len() > LONGEST_NAME {
            return Some(None);
        }
        if !name.is_empty() && !token.glued() {
            name.push(' ');
        }
        name.push_str(token.text);
    }
    (name.len() > 1).then_some(Some(name))
}

/// `NAME: PEQUOD`, `VESSEL NAME PEQUOD`, `NAME OF VESSEL: PEQUOD`.
fn labelled_name(mut at: Cursor<'_>) -> Option<Option<String>> {
    let of_vessel = at.behind(1).is_any(VESSELS);
    let named = at.token().is_any(&["NAMED", "SHIPSNAME"]);
    if !at.eat(&["NAME", "NAMED", "SHIPSNAME"]) {
        return None;
    }
    at.skip(&["OF", "THE", "VESSEL", "SHIP"]);
    let labelled = at.eat(&[":"]);
    (of_vessel || named || labelled)
        .then(|| name_after_type(at).or_else(|| name(at)))
        .flatten()
}

/// `M/V PEQUOD`, `FISHING VESSEL PEQUOD`.
fn name_after_type(at: Cursor<'_>) -> Option<Option<String>> {
    let abbreviated = |at: Cursor<'_>| {
        at.token().is_any(&["M", "F", "S"])
            && at.ahead(1).is("/")
            && at.ahead(2).is_any(&["V", "Y", "T", "B"])
    };
    let length = if abbreviated(at) {
        3
    } else {
        usize::from(at.token().is_any(VESSELS))
    };
    let after = at.on(length);
    let other = at
        .behind(1)
        .is_any(&["ANY", "ALL", "EACH", "EVERY", "RESCUE"])
        || at.behind(1).is_number() && at.token().is("MT");
    let typed_again = after.token().is_any(VESSELS) || abbreviated(after);
    (length > 0 && !other && !typed_again)
        .then(|| name(after))
        .flatten()
}

/// The time that is given with a position, after it or else before it.
fn time_of(text: Cursor<'_>, position: &Mention, calendar: &Calendar) -> Option<Timestamp> {
    let time = |at: Cursor<'_>| {
        if at.token().glued() && at.behind(2).is_number() || at.behind(1).in_doubt() {
            return None;
        }
        match Written::read(at) {
            Some((date, _)) => Some(date.minutes.and_then(|_| calendar.past(date))),
            None => date::time_of_day(at)
                .filter(|found| found.1 == Some(0))
                .map(|found| calendar.last_time_of_day(found.0)),
        }
    };
    let announced = |at: &Cursor<'_>| {
        let says = |token: &Token<'_>| token.is_any(&["AT", "TIME", "UPDATED", "ON"]);
        at.preceding(3).iter().any(says)
            && !at
                .preceding(4)
                .iter()
                .any(|token| token.is_any(&["ISSUED", "MSG", "MESSAGE", "RECEIVED"]))
    };
    let mut after = text.at(position.span.end);
    after.skip(&[",", "(", "-"]);
    let before = position.span.start.saturating_sub(2 * TIME_REACH)..position.span.start;
    (after.onwards().take(TIME_REACH))
        .take_while(|at| !at.at_paragraph())
        .filter(|at| at.index == after.index && !at.token().starts_line() || announced(at))
        .chain(before.map(|index| text.at(index)).filter(announced))
        .find_map(time)
        .flatten()
}

/// The words at `at` say that the distress is over.
fn calls_off(at: Cursor<'_>) -> bool {
    const DISTRESS: &[&str] = &["DISTRESS", "MAYDAY", "SAR", "PAN"];
    const FILLER: &[&str] = &[
        "ALERT",
        "RELAY",
        "TRAFFIC",
        "MESSAGE",
        "SIGNAL",
        "CALL",
        "PHASE",
        "SITUATION",
        "PAN",
        "IS",
        "HAS",
        "BEEN",
        "NOW",
        "HEREBY",
        "-",
    ];
    const HEDGES: &[&str] = &[
        "NOT",
        "NO",
        "IF",
        "UNTIL",
        "UNLESS",
        "WHEN",
        "POSSIBLE",
        "POSSIBLY",
        "PROBABLE",
        "PROBABLY",
        "SUSPECTED",
        "LIKELY",
        "MAY",
        "BE",
        "TO",
        "WILL",
    ];
    let mut next = at.on(1);
    let said = match at.token().text {
        "SEELONCE" | "SILENCE" => next.token().is_any(&["FEENEE", "FINI"]),
        "FALSE" => {
            next.token().is_any(&["ALERT", "ALARM"])
                && at
                    .preceding(30)
                    .iter()
                    .any(|token| token.text.starts_with("CANCEL"))
        }
        "CANCEL" | "CANCELLATION" => {
            next.skip(&["OF", "THE", "MY", "OUR", "THIS"]);
            // `CANCEL MAYDAY RELAY 1` may make way for relay 2, and a time puts the end off.
            let rest = next.following(6);
            next.token().is_any(DISTRESS)
                && !rest
                    .iter()
                    .any(|token| token.is_any(&["AND", "AT", "ON", "WHEN"]))
                && !at.ahead(1).is("THIS")
                && !is_update(at)
        }
        word if DISTRESS.contains(&word) => {
            next.skip(FILLER);
            next.token().is_any(&[
                "CANCELLED",
                "CANCELED",
                "ENDED",
                "TERMINATED",
                "CANCELLATION",
            ]) && !is_update(at)
        }
        _ => false,
    };
    said && !at
        .preceding(3)
        .iter()
        .any(|token| token.is_any(HEDGES) || token.in_doubt())
}

/// Help is still asked for around `at`, so only an earlier relay is withdrawn.
fn is_update(at: Cursor<'_>) -> bool {
    const REACH: usize = 150;
    at.preceding(REACH)
        .iter()
        .chain(at.following(REACH))
        .any(|token| token.is_any(&["LOOKOUT", "ASSIST", "REQUIRES", "IMMEDIATE", "SINKING"]))
}
