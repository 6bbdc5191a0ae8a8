//! One line that says what a message is about, in the text's own words.

use crate::hazard::Clue;
use crate::heading::Heading;
use crate::position::Mention;
use crate::token::{Cursor, Token};
use crate::{Hazard, cancel_verb, period};

/// Characters in a summary, at most.
const LONGEST: usize = 120;

/// Characters that may stand before the word that names the hazard, so that a short row shows that word.
const LONGEST_LEAD: usize = 60;

/// Lines at the top of a message that may be its heading.
const HEADING_LINES: usize = 8;

/// Tokens from the start of a summary that are looked at, at most.
const MOST_TOKENS: usize = 600;

/// Tokens between two positions of one list, at most.
const LONGEST_LINK: usize = 7;

/// Words that only lead to a position or a time, and mean nothing once that is left out.
const LEADING: &[&str] = &[
    "IN",
    "AT",
    "ON",
    "OF",
    "BY",
    "TO",
    "AND",
    "THE",
    "A",
    "AN",
    "FROM",
    "FM",
    "NEAR",
    "BETWEEN",
    "BOUNDED",
    "BOUND",
    "DELIMITED",
    "JOINING",
    "FOLLOWING",
    "POSITION",
    "POSITIONS",
    "POS",
    "POSN",
    "PSN",
    "LAT",
    "VICINITY",
    "POINTS",
    "CENTRED",
    "CENTERED",
    "WITHIN",
    "APPROX",
    "LINE",
    "LINES",
    "ALONG",
    "CHARTED",
];

/// The words of a line that only says who sends the message, to whom or when.
fn is_banner(line: &[Token<'_>]) -> bool {
    const SENDERS: &[&str] = &[
        "RADIO",
        "COASTGUARD",
        "SECURITE",
        "NCC",
        "JRCC",
        "MRCC",
        "RCC",
        "NAVTEX",
        "NAVAREA",
        "METAREA",
        "ZCZC",
        "ISSUED",
        "CODE",
        "NRO",
        "DATE",
        "NWS",
        "MSGID",
    ];
    let is_code = |token: &Token<'_>| {
        !token.is_word() || token.text.len() <= 4 || period::is_time_word(token)
    };
    let is_coded = line.iter().all(is_code) && line.iter().any(Token::is_number) && line.len() <= 7;
    is_coded
        || line.len() <= 16
            && line
                .iter()
                .any(|token| token.is_any(SENDERS) || token.text.ends_with("RADIO"))
}

/// Where the message starts to say something: after its number, its time and its sender.
pub(crate) fn body<'a>(text: Cursor<'a>, heading: &Heading, clue: Option<Clue>) -> Cursor<'a> {
    let mut at = text.at(heading.end_and_year().map_or(0, |(end, _)| end));
    // A time of issue may follow the number on its line.
    at.skip(&[".", ",", "-", ":", "="]);
    if !at.token().starts_line() {
        at = crate::date::Written::read(at).map_or(at, |(_, end)| end);
    }
    at.brackets();
    for _ in 0..HEADING_LINES {
        let length = 1
            + (at.on(1).following(20).iter())
                .take_while(|token| !token.starts_line())
                .count();
        let line = at.following(length);
        let names_hazard = line
            .iter()
            .any(|token| clue.is_some_and(|clue| token.source().contains(&clue.offset)));
        if line.is_empty()
            || names_hazard
            || !is_banner(line)
            || at.at_paragraph()
            || cancel_verb::is_order(at)
        {
            break;
        }
        at.index += length;
    }
    at
}

/// `source` is the normalised text, from which the tokens were cut.
pub(crate) fn read(
    source: &str,
    body: Cursor<'_>,
    mentions: &[Mention],
    hazard: Option<Hazard>,
    clue: Option<Clue>,
) -> Option<String> {
    let text = body.at(0);
    // The title of a weather message is its gist.
    let title = || {
        text.onwards()
            .take(body.index + 12)
            .find(|at| crate::wording::is_weather_title(*at))
    };
    let (start, clue) = match title().filter(|_| hazard == Some(Hazard::Weather)) {
        Some(title) => (sentence_start(title, text), None),
        None => (body, clue),
    };
    let mut summary = words(source, start, mentions, false);
    let named = clue.and_then(|clue| {
        body.onwards()
            .find(|at| at.token().source().end > clue.offset)
    });
    if let Some(named) = named {
        let word = &source[named.token().source()];
        if summary
            .find(word)
            .is_none_or(|at| summary[..at].chars().count() > LONGEST_LEAD)
        {
            summary = words(source, sentence_start(named, body), mentions, false);
        }
    }
    // All that it does is to cancel, or all of it was taken for its heading.
    for start in [body, text] {
        if summary.is_empty() {
            summary = words(source, start, mentions, true);
        }
    }
    (!summary.is_empty()).then_some(summary)
}

/// The start of the line or the sentence that `at` is in, but not before `earliest` nor far back.
fn sentence_start<'a>(mut at: Cursor<'a>, earliest: Cursor<'a>) -> Cursor<'a> {
    let earliest = earliest.index.max(at.index.saturating_sub(14));
    while at.index > earliest
        && !at.token().starts_line()
        && (at.token().is_number() || !at.behind(1).is("."))
    {
        at.index -= 1;
    }
    at
}

/// The words from `start` on, without positions, times, charts and, unless it `keeps_all`, cancellations.
fn words(source: &str, start: Cursor<'_>, mentions: &[Mention], keeps_all: bool) -> String {
    let mut kept: Vec<&Token<'_>> = Vec::new();
    let mut ahead =
        &mentions[mentions.partition_point(|mention| mention.span.start < start.index)..];
    let (mut at, mut kept_letters) = (start, 0);
    while !at.token().is_end()
        && kept_letters <= LONGEST + LONGEST_LEAD
        && at.index < start.index + MOST_TOKENS
    {
        let limit = ahead
            .first()
            .map_or(usize::MAX, |mention| mention.span.start);
        let mut is_cut = true;
        if let [mention, later @ ..] = ahead
            && limit <= at.index
        {
            // What stands between the positions of a list goes with them.
            let next = later
                .first()
                .map(|next| next.span.start)
                .filter(|&next| next <= mention.span.end + LONGEST_LINK);
            (at, ahead) = (at.at(next.unwrap_or(mention.span.end).max(at.index)), later);
        } else if let Some(end) =
            period::phrase_end(at, limit).filter(|_| !keeps_all && !at.token().glued())
        {
            at = end;
        } else if let Some(end) = aside_end(at, keeps_all) {
            (at, is_cut) = (end, false);
        } else {
            let token = at.token();
            if !token.is_mark()
                || kept
                    .last()
                    .is_some_and(|last| !last.is_mark() || token.is_any(&["(", "'", "\""]))
            {
                kept_letters +=
                    source[token.source()].chars().count() + usize::from(!token.glued());
                kept.push(token);
            }
            (at, is_cut) = (at.on(1), false);
        }
        while is_cut && only_leads(&kept) {
            kept.pop();
        }
    }
    let mut summary = String::new();
    for token in kept.iter().filter(|token| !token.source().is_empty()) {
        let is_glued = token.glued()
            && (token.is_mark()
                || summary.ends_with(
                    &source[..token.source().start]
                        [source.floor_char_boundary(token.source().start - 1)..],
                ));
        if !is_glued && !summary.is_empty() {
            summary.push(' ');
        }
        let mut parts = source[token.source()]
            .split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|part| !part.is_empty());
        summary.extend(parts.next());
        parts.for_each(|part| summary.extend([" ", part]));
    }
    shortened(summary)
}

/// The last of `kept` is part of a label, or of the words that lead to a position or a time.
fn only_leads(kept: &[&Token<'_>]) -> bool {
    match kept {
        [.., word, stop] if stop.is(".") => word.is_letter() || word.is_any(LEADING),
        [.., last] => {
            last.is_any(LEADING) || last.is_letter() || last.is_any(&[":", "-", "(", ",", "/", ")"])
        }
        [] => false,
    }
}

/// The end of something at `at` that a summary has no room for.
fn aside_end(at: Cursor<'_>, keeps_all: bool) -> Option<Cursor<'_>> {
    let token = at.token();
    let ends = |goes_on: &dyn Fn(Cursor<'_>) -> bool| {
        at.on(1)
            .onwards()
            .take(MOST_TOKENS)
            .find(|at| !goes_on(*at))
            .unwrap_or(at.on(MOST_TOKENS))
    };
    let in_sentence = |at: Cursor<'_>| {
        !(at.token().starts_line()
            || at.at_paragraph()
            || at.behind(1).is(".") && !at.token().glued())
    };
    if at.at_paragraph()
        || token.is_letter()
            && token.starts_line()
            && at.ahead(1).is_any(&[".", ")"])
            && !at.ahead(2).glued()
    {
        Some(at.on(2))
    } else if at.reads(&["(", ".", ")"]) {
        Some(at.on(3))
    } else if token.is_any(&["CHART", "CHARTS", "DNC"])
        && at.following(4).iter().any(Token::is_number)
    {
        let is_code = |at: Cursor<'_>| {
            !at.token().starts_line()
                && !at.at_paragraph()
                && (!at.token().is_word()
                    || at.token().text.len() <= 4 && at.following(3).iter().any(Token::is_number))
        };
        Some(ends(&is_code))
    } else if !keeps_all && (cancel_verb::is_order(at) || token.is("ISSUED")) {
        Some(ends(&in_sentence))
    } else {
        token.is_any(&["NNNN", "="]).then(|| at.on(1))
    }
}

fn shortened(mut summary: String) -> String {
    let is_long = summary.chars().nth(LONGEST).is_some();
    if let Some((cut, _)) = summary.char_indices().nth(LONGEST - 1).filter(|_| is_long) {
        summary.truncate(summary[..cut].rfind(' ').unwrap_or(cut));
    }
    summary.truncate(
        summary
            .trim_end_matches(|c: char| !c.is_alphanumeric() && !")*_".contains(c))
            .len(),
    );
    if is_long {
        summary.push('…');
    }
    summary
}
