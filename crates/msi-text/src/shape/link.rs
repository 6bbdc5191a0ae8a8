//! What stands between one position and the next.

use crate::date::Written;
use crate::token::{Cursor, Token};

/// Tokens between two positions of one list, at most.
const LONGEST_LINK: usize = 24;

/// Words that belong to a position or its label.
const FILLER: &[&str] = &[
    "POINT", "PT", "POSITION", "POS", "POSN", "PSN", "LAT", "LATITUDE", "NR", "NO", "CORNER", "NE",
    "NW", "SE", "SW", "THE", "END", "START", "BACK", "THEN", "FINALLY", "WGS",
];

/// The place of a label in its sequence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Letter(u32),
    Number(u32),
}

impl Label {
    /// How many steps it lies after `earlier`, if it is of the same sequence.
    pub(super) fn steps_after(self, earlier: Self) -> Option<u32> {
        match (earlier, self) {
            (Self::Letter(a), Self::Letter(b)) | (Self::Number(a), Self::Number(b)) => {
                b.checked_sub(a)
            }
            _ => None,
        }
    }

    pub(super) fn is_first(self) -> bool {
        self == Self::Letter('A'.into()) || self == Self::Number(1)
    }

    pub(super) fn is_second(self) -> bool {
        self == Self::Letter('B'.into()) || self == Self::Number(2)
    }

    fn of(token: &Token<'_>) -> Option<Self> {
        let letter = token.text.chars().next().filter(|_| token.is_letter());
        (letter.map(|letter| Self::Letter(letter.into()))).or(token.digits(1, 3).map(Self::Number))
    }

    /// The label that stands last among `tokens`.
    pub(super) fn closing(tokens: &[Token<'_>]) -> Option<Self> {
        Self::of(
            tokens
                .iter()
                .rev()
                .take(4)
                .find(|token| !token.is_mark() && !token.is("LAT"))?,
        )
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    /// A comma, a line's end or `THENCE`.
    Next,
    /// `TO`.
    To,
    /// The coast.
    Coast,
    /// `AND` or a full stop, which may also stand between two shapes.
    Pause,
    Label(Label),
    /// Words, which end the list.
    Prose,
}

impl Link {
    /// Reads the tokens from `at` up to the position at index `next`.
    pub(super) fn read(mut at: Cursor<'_>, next: usize) -> Self {
        let gap = at.until(next);
        if gap.len() > LONGEST_LINK {
            return Self::Prose;
        }
        if leads_along_coast(gap) {
            return Self::Coast;
        }
        let (mut link, mut figures) = (Self::Next, 0);
        while at.index < next {
            let mut after = at;
            if let Some(remark) = after.brackets().filter(|_| after.index <= next) {
                if let [label] = remark {
                    link = Label::of(label).map_or(link, Self::Label);
                }
                at = after;
                continue;
            }
            let token = at.token();
            // The stem of a label such as `WP12`.
            let stem = token.is_word()
                && token.text.len() <= 4
                && at.index + 1 < next
                && at.ahead(1).is_number()
                && !token.is_any(&["AREA", "ZONE", "AND", "TO"]);
            figures += usize::from(token.is_number());
            link = match (token.text, Label::of(token)) {
                (_, Some(label)) if figures <= 2 => Self::Label(label),
                ("AND" | "." | ";", _) if link == Self::Next => Self::Pause,
                ("TO", _) if !matches!(link, Self::Label(_)) => Self::To,
                ("AND" | "TO" | "THENCE", _) => link,
                _ if token.is_mark() || token.is_any(FILLER) || stem => link,
                _ => return Self::Prose,
            };
            at.index += 1;
        }
        link
    }
}

fn names_coast(token: &Token<'_>) -> bool {
    token.is_any(&["COAST", "COASTLINE", "COASTAL", "SHORE", "SHORELINE"])
}

/// All that `gap` says is that the outline follows the coast.
fn leads_along_coast(gap: &[Token<'_>]) -> bool {
    const ONWARD: &[&str] = &[
        "THEN",
        "THENCE",
        "ALONG",
        "FOLLOWING",
        "FOLLOW",
        "BY",
        "VIA",
    ];
    let is_onward = |token: &Token<'_>| token.is_any(ONWARD);
    let is_bare = |token: &Token<'_>| {
        token.is_mark()
            || names_coast(token)
            || token.is_any(&["THE", "LINE", "TO", "AND"])
            || is_onward(token)
    };
    let leads_on = gap
        .iter()
        .rev()
        .take(5)
        .any(|token| token.is_any(&["TO", "UNTIL"]));
    gap.iter().any(names_coast)
        && (gap.iter().all(is_bare) || gap.iter().any(is_onward) && leads_on)
}

/// The outline whose last position ends at `end` is closed by the coast.
pub(super) fn coast_follows(end: Cursor<'_>) -> bool {
    let coast = end.following(6).iter().position(names_coast);
    coast.is_some_and(|length| leads_along_coast(end.following(length + 1)))
}

/// The outline whose last position ends at `end` has a further side or corner that is only named.
pub(super) fn goes_on_in_words(mut end: Cursor<'_>) -> bool {
    const HOME: &[&str] = &[
        "BACK",
        "START",
        "STARTING",
        "ORIGIN",
        "BEGINNING",
        "FIRST",
        "INITIAL",
    ];
    end.brackets();
    end.eat(&[","]);
    let words = end.on(1).following(5);
    let words = &words[..words.iter().take_while(|token| token.is_word()).count()];
    let is_home = words.iter().any(|word| word.is_any(HOME)) && words.len() < 5;
    let is_name = (1..4).contains(&words.len())
        && end.ahead(1 + words.len()).is_any(&[".", ""])
        && !words
            .iter()
            .any(|word| word.is_any(&["IN", "AT", "WITHIN"]));
    !is_home && (end.token().is_any(&["THEN", "THENCE"]) || end.token().is("AND") && is_name)
}

/// The token may be what is left of a position.
pub(super) fn is_debris(token: &Token<'_>) -> bool {
    /// No word of a warning is longer.
    const LONGEST_WORD: usize = 17;
    let letters = || token.text.bytes().filter(u8::is_ascii_alphabetic);
    if token.in_doubt() {
        // Figures printed as letters come out as these.
        let is_word =
            letters().count() >= 3 && letters().any(|letter| !b"QWERTYUIOPAMNS".contains(&letter));
        return !is_word || token.text.bytes().any(|byte| byte.is_ascii_digit());
    }
    let unspeakable =
        letters().count() >= 5 && !letters().any(|letter| b"AEIOUY".contains(&letter));
    letters().count() > LONGEST_WORD || unspeakable
}

/// A further corner may have stood at `at`, just after the last one read.
pub(super) fn debris_follows(mut at: Cursor<'_>) -> bool {
    let dangling = at.token().is(",") && at.ahead(1).is_end();
    at.brackets();
    at.skip(&[",", ".", "-", "/", ";", "AND"]);
    let labelled = Label::of(at.token()).is_some()
        && at.ahead(1).is_any(&[".", ")", ":"])
        && !at.ahead(2).glued();
    if labelled {
        at.index += 2;
    }
    let (token, next) = (at.token(), at.ahead(1));
    let figures = token.digits(2, 3).is_some()
        && Written::read(at).is_none()
        && (next.is_end()
            || next.in_doubt()
            || next.is_number() && !next.starts_line() && next.text.len() != 4
            || next.is("-")
                && next.glued()
                && (at.ahead(3).glued() || at.ahead(3).is_end() || !at.ahead(2).is_number())
                && !at.ahead(3).is("-"));
    dangling || figures || is_debris(token)
}

/// An earlier corner may have stood among `lead_in`, just before the first one read.
pub(super) fn debris_precedes(lead_in: &[Token<'_>]) -> bool {
    if matches!(lead_in, [.., label, colon] if label.starts_line() && label.text.len() <= 6 && colon.is(":"))
    {
        return false;
    }
    let mut last = lead_in
        .iter()
        .rev()
        .take(LONGEST_LINK)
        .filter(|token| !token.is_mark());
    let stop = |token: &&Token<'_>| token.is_word() && token.text.len() > 1 && !is_debris(token);
    last.find(|token| stop(token) || is_debris(token))
        .is_some_and(is_debris)
}
