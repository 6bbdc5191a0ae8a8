//! Makes one transcript of weak copies, by the likelihoods of their codes.

use sitor::{Decoded, Refusal};

use super::{HeaderMatch, Transcript};
use crate::{Guess, Header, NavtexHeader, Reception};

/// The most characters of noise and line ends before a `ZCZC`, and after an `NNNN`.
const STRAY: usize = 24;

/// What a transcript becomes with one more weak copy.
pub(crate) struct Pooled {
    pub(crate) transcript: Transcript,
    /// The header, as far as the copies together show it.
    pub(crate) header: NavtexHeader,
    pub(crate) header_error_odds: f32,
    /// More for a copy that fits better.
    pub(crate) evidence: f32,
}

impl Pooled {
    pub(crate) fn of(
        held: &Transcript,
        heard: &Transcript,
        header_match: HeaderMatch,
    ) -> Result<Self, Refusal> {
        let limit = too_unlikely(header_match, heard);
        let (held, heard) = (held.pool.as_ref().zip(heard.pool.as_ref())).ok_or(Refusal::Unlike)?;
        let joined = held.join(heard, limit)?;
        let (header, rest) = split_start(&joined.text);
        let end = find_end(rest);
        let body = trimmed(&rest[..end.unwrap_or(rest.len())]);
        let text: String = body.iter().map(Decoded::shown).collect();
        // One copy ran on into the next message, which must not be lost in this one.
        if text.contains("ZCZC") || text.contains("\nNNNN") {
            return Err(Refusal::Unlike);
        }
        let complete = header.is_some() && end.is_some();
        let (header, header_error_odds) = header.unwrap_or_default();
        let mut reception = Reception::new(Header::Navtex(header.clone()), text, complete);
        let guess = |decoded: &Decoded| Guess {
            character: decoded.character,
            certainty: decoded.certainty_in_place(),
        };
        reception.guesses = body.iter().map(guess).collect();
        let mut transcript = Transcript::of(&reception);
        transcript.pool = Some(joined.pool);
        Ok(Self {
            transcript,
            header,
            header_error_odds,
            evidence: joined.evidence,
        })
    }
}

/// A copy is kept out of a pool if noise would make it differ as much less often than this.
fn too_unlikely(header_match: HeaderMatch, heard: &Transcript) -> f32 {
    match header_match {
        // Its header says little, and by itself it is of no use.
        _ if heard.text.matches('*').count() > heard.text.len() / 4 => 0.002,
        HeaderMatch::NextSerial | HeaderMatch::Different => 0.1,
        _ => 0.01,
    }
}

fn spells(text: &[Decoded], word: &str) -> bool {
    let characters = text.iter().map(|decoded| decoded.character);
    characters.take(word.len()).eq(word.chars())
}

/// The header and the chance that it is wrong, if there is a `ZCZC`, and what follows it.
fn split_start(text: &[Decoded]) -> (Option<(NavtexHeader, f32)>, &[Decoded]) {
    let start = (0..text.len().min(STRAY)).find(|&at| spells(&text[at..], "ZCZC"));
    let Some(rest) = start.map(|start| trimmed(&text[start + 4..])) else {
        return (None, text);
    };
    let mut header = NavtexHeader::default();
    let is_letter = |decoded: &Decoded| decoded.character.is_ascii_uppercase();
    match rest {
        [station, subject, tens, units, rest @ ..]
            if is_letter(station)
                && is_letter(subject)
                && (tens.character.is_ascii_digit() || spells(rest, "\n")) =>
        {
            let letter = |decoded: &Decoded| Some(decoded.shown()).filter(char::is_ascii_uppercase);
            let digits = tens.shown().to_digit(10).zip(units.shown().to_digit(10));
            (header.station, header.subject) = (letter(station), letter(subject));
            header.serial = digits.map(|(tens, units)| (10 * tens + units) as u8);
            let odds = [station, subject, tens, units].map(|decoded| 1.0 - decoded.certainty);
            (Some((header, odds.iter().sum())), rest)
        }
        _ => (Some((header, 1.0)), rest),
    }
}

/// The place of a closing `NNNN`. Of `54-10NNNNN` the first N is the hemisphere.
fn find_end(text: &[Decoded]) -> Option<usize> {
    let mut last = (0..text.len()).rev().take(STRAY);
    last.find(|&at| spells(&text[at..], "NNNN"))
}

fn trimmed(text: &[Decoded]) -> &[Decoded] {
    let is_printed = |decoded: &Decoded| !decoded.character.is_whitespace();
    let end = text.iter().rposition(is_printed).map_or(0, |last| last + 1);
    &text[text.iter().position(is_printed).unwrap_or(0)..end]
}
