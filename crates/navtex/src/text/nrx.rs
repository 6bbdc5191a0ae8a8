//! Joining NRX sentences into messages.

use std::time::Duration;

use iec61162::{FurunoNrx, Line, Nrx, Part, Sentence, unescape};
use msi::{Frequency, NavtexHeader};

use super::{Found, receptions, tidy};
use crate::framer::{holds_mayday, read_code};

/// The most messages under way at once. A receiver has three frequencies; past this the oldest is
/// given up. Each holds at most 999 lines.
const MAX_OPEN: usize = 8;
/// The marks of doubt where sentences are missing: the text that one of them holds.
const GAP: usize = 50;

/// One sentence of either layout.
struct Piece {
    /// What all sentences of one message share, and others do not.
    key: String,
    part: Part,
    code: Option<String>,
    frequency_khz: Option<f64>,
    well_formed: bool,
    bad_characters: Option<u32>,
    /// Still escaped, since an escape may be split between sentences.
    text: String,
}

impl Piece {
    fn of(line: &Line) -> Result<Option<Self>, iec61162::Error> {
        let talker = &line.talker;
        Ok(match line.sentence()? {
            Sentence::Nrx(Nrx {
                part,
                id,
                header,
                bad_characters,
                text,
                ..
            }) => Some(Self {
                key: format!("{talker} {id:?}"),
                part,
                code: header.code,
                frequency_khz: header.frequency_khz,
                well_formed: header.well_formed != Some(false),
                bad_characters,
                text,
            }),
            Sentence::FurunoNrx(FurunoNrx {
                code,
                part,
                frequency_khz,
                text,
                ..
            }) => Some(Self {
                key: format!("{talker} {code}"),
                part,
                code: Some(code),
                frequency_khz,
                well_formed: true,
                bad_characters: None,
                text: text + "\r\n",
            }),
            _ => None,
        })
    }
}

/// A message under way.
#[derive(Debug)]
struct Partial {
    key: String,
    last: Part,
    last_text: String,
    last_heard: Duration,
    parts: u16,
    code: Option<String>,
    frequency_khz: Option<f64>,
    well_formed: bool,
    bad_characters: Option<u32>,
    text: String,
}

#[derive(Debug, Default)]
pub(super) struct Reassembly {
    /// The one longest without a sentence first.
    open: Vec<Partial>,
}

impl Reassembly {
    /// Takes an NRX sentence, with what is wrong with its checksum.
    pub(super) fn sentence(
        &mut self,
        line: &Line,
        damage: Option<iec61162::Error>,
        now: Duration,
        found: &mut Found,
    ) {
        match (Piece::of(line), damage) {
            (Ok(Some(piece)), None) => self.add(piece, now, found),
            (Ok(None), None) => {}
            (piece, Some(error)) => {
                found.damage.push(error.to_string());
                let text = piece.ok().flatten().map(|piece| plain_text(&piece.text));
                // The call must be heard, but any of these figures may be the wrong one.
                if let Some(text) = text.filter(|text| holds_mayday(text)) {
                    let text = text.replace(|c: char| c.is_ascii_digit(), "*");
                    found
                        .receptions
                        .extend(receptions(NavtexHeader::default(), &text, false));
                }
            }
            (Err(error), None) => found.damage.push(error.to_string()),
        }
    }

    /// Passes on, as they are, the messages whose last sentence came at a time that is `too_old`.
    pub(super) fn give_up(&mut self, too_old: impl Fn(Duration) -> bool, found: &mut Found) {
        for partial in self
            .open
            .extract_if(.., |partial| too_old(partial.last_heard))
        {
            partial.close(found);
        }
    }

    fn add(&mut self, piece: Piece, now: Duration, found: &mut Found) {
        let at = self
            .open
            .iter()
            .position(|partial| partial.key == piece.key);
        let mut partial = match at.map(|at| self.open.remove(at)) {
            // A network may deliver a sentence twice.
            Some(partial) if partial.is_repeated_by(&piece) => return self.open.push(partial),
            Some(partial) if partial.is_continued_by(&piece) => partial,
            earlier => {
                earlier.into_iter().for_each(|partial| partial.close(found));
                Partial::before(&piece)
            }
        };
        partial.append(piece, now);
        if partial.last.number == partial.last.total {
            return partial.close(found);
        }
        if self.open.len() == MAX_OPEN {
            self.open.remove(0).close(found);
        }
        self.open.push(partial);
    }
}

impl Partial {
    fn before(first: &Piece) -> Self {
        Self {
            key: first.key.clone(),
            last: first.part,
            last_text: String::new(),
            last_heard: Duration::ZERO,
            parts: 0,
            code: None,
            frequency_khz: None,
            well_formed: true,
            bad_characters: None,
            text: String::new(),
        }
    }

    fn is_repeated_by(&self, piece: &Piece) -> bool {
        self.last == piece.part && self.last_text == piece.text && self.shares_code_with(piece)
    }

    /// Sentences out of order are never joined: some receivers give every message the same id.
    fn is_continued_by(&self, piece: &Piece) -> bool {
        self.last.total == piece.part.total
            && self.last.number < piece.part.number
            && self.shares_code_with(piece)
    }

    fn shares_code_with(&self, piece: &Piece) -> bool {
        self.code.is_none() || piece.code.is_none() || self.code == piece.code
    }

    fn append(&mut self, piece: Piece, now: Duration) {
        if piece.part.number > self.last.number + 1 {
            self.text.push_str(&"*".repeat(GAP));
        }
        self.text.push_str(&piece.text);
        self.code = self.code.take().or(piece.code);
        self.frequency_khz = self.frequency_khz.or(piece.frequency_khz);
        self.well_formed &= piece.well_formed;
        self.bad_characters = self.bad_characters.or(piece.bad_characters);
        (self.last, self.last_text, self.last_heard) = (piece.part, piece.text, now);
        self.parts += 1;
    }

    fn close(self, found: &mut Found) {
        let code = self.code.unwrap_or_default();
        let mut header = read_code(&code);
        header.frequency_khz = self.frequency_khz.and_then(Frequency::from_khz);
        let (total, missing) = (self.last.total, self.last.total - self.parts);
        if missing > 0 {
            let lack = format!("NRX message {header} lacks {missing} of its {total} sentences");
            found.damage.push(lack);
        }
        let mut text = plain_text(&self.text);
        // Some receivers mark a doubt with `_`, but then they count more than the stars show.
        let stars = if missing == 0 {
            text.matches('*').count()
        } else {
            0
        };
        if self.bad_characters.is_some_and(|bad| bad as usize <= stars) {
            text = tidy::with_line_breaks(&text);
        }
        found.receptions.extend(receptions(
            header,
            without_envelope(&text, &code),
            self.well_formed && missing == 0,
        ));
    }
}

/// `escaped` unescaped, with LF line ends.
fn plain_text(escaped: &str) -> String {
    let text = unescape(escaped);
    if text.contains('\n') {
        text.replace('\r', "")
    } else {
        text.replace('\r', "\n")
    }
}

/// Receivers differ in how much of `ZCZC`, the header and `NNNN` they leave in the text.
fn without_envelope<'a>(text: &'a str, code: &str) -> &'a str {
    let text = text.trim();
    let text = text.strip_prefix("ZCZC").unwrap_or(text).trim_start();
    let after_code = text.strip_prefix(code);
    let ends_line = |rest: &&str| {
        rest.lines()
            .next()
            .is_none_or(|line| line.trim().is_empty())
    };
    let text = after_code.filter(ends_line).unwrap_or(text);
    text.strip_suffix("NNNN").unwrap_or(text)
}
