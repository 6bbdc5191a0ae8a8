//! What traffic looks like, as a hidden Markov model: the case, the kind of each code, and the frame.
//!
//! The figures are round ones that suit any language in Latin letters, and Russian. All ten digits are sent by
//! the same states with the same odds, so nothing here can favour one digit over another.

use std::sync::LazyLock;

use crate::code::{self, Case, Code, letter};

/// The kind of code that a state sends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Vowel,
    Consonant,
    Digit,
    Punctuation,
    /// Any letter or figure, as in a call sign. It bounds what odd text can be held against.
    Arbitrary,
    Space,
    /// A space after a space.
    Indent,
    Return,
    Feed,
    Shift,
    Phasing,
    /// Alpha in DX: the end of the emission.
    End,
    /// Codes that print nothing and that traffic has no use for.
    Unused,
    /// A Cyrillic letter among the figures, known only by the shift to Cyrillic that follows it.
    Initial,
    /// Line ends and shifts between phasing and a start.
    LeadIn,
    /// That place in `ZCZC B1B2B3B4`, counting the space and the shift.
    Header(u8),
    /// That place in `NNNN`.
    Tail(u8),
}

pub(crate) struct State {
    pub(crate) kind: Kind,
    pub(crate) case: Case,
    /// The codes that it sends, and the states that follow it, with their probabilities.
    pub(crate) sends: Vec<(Code, f64)>,
    pub(crate) next: Vec<(usize, f64)>,
}

pub(crate) static STATES: LazyLock<Vec<State>> = LazyLock::new(|| {
    let kinds = kinds();
    let state = |&(kind, case): &(Kind, Case)| State {
        kind,
        case,
        sends: shares(sends(kind, case)),
        next: shares(
            (kinds.iter().enumerate())
                .map(|(index, &next)| (index, odds((kind, case), next)))
                .collect(),
        ),
    };
    kinds.iter().map(state).collect()
});

/// The place in a header of its figure shift, and of its last digit.
const HEADER_SHIFT: u8 = 7;
const HEADER_LAST: u8 = 9;

fn kinds() -> Vec<(Kind, Case)> {
    use Kind::*;
    let either = [
        Arbitrary, Space, Indent, Return, Feed, Shift, Phasing, End, Unused,
    ];
    let letters = [Vowel, Consonant, LeadIn].into_iter().chain(either);
    let letters = letters
        .chain((0..HEADER_SHIFT).map(Header))
        .chain((0..4).map(Tail));
    let figures = [Digit, Punctuation].into_iter().chain(either);
    let figures = figures.chain((HEADER_SHIFT..=HEADER_LAST).map(Header));
    let letters = letters.map(|kind| (kind, Case::Letters));
    let in_text = either
        .into_iter()
        .filter(|kind| !matches!(kind, Phasing | End));
    let cyrillic = [Vowel, Consonant].into_iter().chain(in_text.clone());
    let cyrillic_figures = [Digit, Punctuation, Consonant, Initial]
        .into_iter()
        .chain(in_text);
    letters
        .chain(figures.map(|kind| (kind, Case::Figures)))
        .chain(cyrillic.map(|kind| (kind, Case::Cyrillic)))
        .chain(cyrillic_figures.map(|kind| (kind, Case::CyrillicFigures)))
        .collect()
}

/// Scales `weights` to sum to one, and drops those that are zero.
fn shares(mut weights: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
    weights.retain(|&(_, weight)| weight > 0.0);
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    weights
        .into_iter()
        .map(|(key, weight)| (key, weight / total))
        .collect()
}

/// The codes of a kind, with their relative odds.
fn sends(kind: Kind, case: Case) -> Vec<(Code, f64)> {
    let only = |code: Code| vec![(code, 1.0)];
    let weighted = |groups: &[(&str, f64)]| -> Vec<(Code, f64)> {
        let codes = |&(characters, weight): &(&str, f64)| -> Vec<_> {
            let found = characters.chars().filter_map(code::find);
            found.map(|(code, _)| (code, weight)).collect()
        };
        groups.iter().flat_map(codes).collect()
    };
    match kind {
        Kind::Vowel if case.is_cyrillic() => weighted(&[("О", 10.0), ("АЕИ", 8.0), ("УЫЯ", 2.3)]),
        Kind::Initial => weighted(&[("ШЩЭЮ", 1.0)]),
        Kind::Consonant if case == Case::CyrillicFigures => sends(Kind::Initial, case),
        Kind::Consonant if case.is_cyrillic() => weighted(&[
            ("НРСТ", 6.0),
            ("ВДКЛМП", 3.5),
            ("БГЗЙЬ", 1.6),
            ("ЖФХЦ", 0.7),
        ]),
        Kind::Vowel => weighted(&[("E", 11.0), ("AIO", 8.0), ("U", 3.5), ("Y", 1.5)]),
        Kind::Consonant => weighted(&[
            ("NRST", 7.5),
            ("CDL", 4.0),
            ("GHMP", 2.5),
            ("BFVW", 1.5),
            ("KZ", 0.8),
            ("JQX", 0.4),
        ]),
        Kind::Digit => weighted(&[("0123456789", 1.0)]),
        Kind::Punctuation => weighted(&[
            (".", 10.0),
            ("-", 6.0),
            (",/", 3.0),
            (":()", 1.0),
            ("'+=?", 0.3),
        ]),
        Kind::Arbitrary => (0..26)
            .filter(|&code| code::character(code, case).is_some())
            .map(|code| (code, 1.0))
            .collect(),
        Kind::Space | Kind::Indent | Kind::Header(4) => only(code::SPACE),
        Kind::Return => only(code::CARRIAGE_RETURN),
        Kind::Feed => only(code::LINE_FEED),
        Kind::Shift | Kind::Header(HEADER_SHIFT) => only(case.shift()),
        Kind::Phasing => only(code::RQ),
        Kind::End => only(code::ALPHA),
        Kind::Unused => (0..26)
            .filter(|&code| code::character(code, case).is_none())
            .chain([code::BLANK, code::BETA])
            .map(|code| (code, 1.0))
            .collect(),
        Kind::LeadIn => vec![
            (code::CARRIAGE_RETURN, 1.0),
            (code::LINE_FEED, 1.0),
            (code::LETTERS, 1.0),
            (code::SPACE, 0.1),
        ],
        Kind::Header(0 | 2) => only(letter(b'Z')),
        Kind::Header(1 | 3) => only(letter(b'C')),
        // Station and subject decide what is shown and what alarms, so no letter is favoured.
        Kind::Header(5 | 6) => (0..26).map(|code| (code, 1.0)).collect(),
        Kind::Header(_) => sends(Kind::Digit, case),
        Kind::Tail(_) => only(letter(b'N')),
    }
}

/// The relative odds of one state after another.
fn odds((from, case): (Kind, Case), (to, next_case): (Kind, Case)) -> f64 {
    use {Case::*, Kind::*};
    // A Russian text is weighed as the same kinds of code would be in Latin letters.
    let latin = |case| match case {
        Letters | Cyrillic => Letters,
        Figures | CyrillicFigures => Figures,
    };
    let alike = odds_in_latin((from, latin(case)), (to, latin(next_case)));
    match ((from, case), (to, next_case)) {
        ((Initial, _), next) => f64::from(next == (Shift, Cyrillic)),
        ((Space | Feed | Shift, Figures), (Initial, _)) => TO_CYRILLIC,
        (_, (Initial, _)) => 0.0,
        ((Consonant, CyrillicFigures), (Shift, Cyrillic)) => 3.0,
        _ if case.is_cyrillic() == next_case.is_cyrillic() => alike,
        ((Space | Feed | Shift, Letters), (Shift, Cyrillic)) => TO_CYRILLIC,
        // Inside a Latin word it is a stray blank.
        ((Vowel | Consonant | Arbitrary, Letters), (Shift, Cyrillic)) => 0.0,
        (_, (Shift, Cyrillic)) => TO_CYRILLIC * alike,
        (_, (Shift, Letters)) => TO_LATIN * alike,
        // The frame has the same codes in either alphabet.
        ((_, Cyrillic), (Header(0) | Tail(0), _)) | (_, (Phasing | End, _)) => alike,
        _ => 0.0,
    }
}

/// The odds of a change of alphabet, against a shift within one.
const TO_CYRILLIC: f64 = 0.03;
const TO_LATIN: f64 = 0.1;

fn odds_in_latin((from, case): (Kind, Case), (to, next_case): (Kind, Case)) -> f64 {
    use Kind::*;
    /// Whatever is sent must be printed, so any ordinary code may follow any other.
    const RARE: f64 = 0.002;
    let same_case = case == next_case;
    match (from, to) {
        (Header(place), Header(next)) | (Tail(place), Tail(next)) => f64::from(next == place + 1),

        (LeadIn, LeadIn | Header(0)) => 1.0,
        (LeadIn, _) => 0.0,
        (Phasing, LeadIn) => 0.03,
        (Phasing, Header(0)) => 0.003,
        (Feed | Shift, Header(0)) if same_case => 0.003,
        (Feed, Tail(0)) if same_case => 0.05,
        (Shift, Tail(0)) if same_case => 0.01,
        (_, LeadIn | Header(_) | Tail(_)) => 0.0,

        (Indent, Indent) if same_case => 1.5,
        (Indent, _) => odds((Space, case), (to, next_case)),
        (Vowel | Consonant | Arbitrary, Shift) if !same_case => 0.04,
        (Digit, Shift) if !same_case => 0.13,
        (Punctuation, Shift) if !same_case => 0.05,
        (Space | Feed, Shift) if !same_case => match case {
            Case::Letters => 0.2,
            _ => 0.5,
        },
        // Some stations shift at the start of every line or group, needed or not.
        (Space | Feed | Shift, Shift) if same_case => 0.02,
        (_, Shift) => RARE,
        _ if !same_case => 0.0,

        (Vowel, Vowel) => 0.12,
        (Vowel, Consonant) => 0.68,
        (Consonant, Vowel) => 0.42,
        (Consonant, Consonant) => 0.32,
        (Vowel | Consonant, Space) => 0.17,
        (Digit, Digit) => 0.55,
        (Digit, Punctuation) => 0.2,
        (Digit, Space) => 0.08,
        (Punctuation, Digit) => 0.5,
        (Punctuation, Space | Return) => 0.2,
        (Punctuation, Punctuation) | (Feed, Space) => 0.03,
        (Space, Indent) => 0.02,
        (Space, Space) | (_, Indent) => 0.0,
        (Arbitrary, Arbitrary) => 0.7,
        (Arbitrary, Space | Return) => 0.1,
        (Vowel | Consonant | Digit | Space, Return) => 0.025,
        (Space | Feed | Shift, Vowel) => 0.22,
        (Space | Feed | Shift, Consonant) => 0.55,
        (Space | Feed | Shift, Digit) => 0.5,
        (Shift, Punctuation) => 0.25,
        (Space | Feed, Punctuation) => 0.04,
        (Shift, Space | Return) => 0.02,
        (Return, Feed)
        | (Header(HEADER_LAST) | Tail(3), Return)
        | (Phasing, Phasing)
        | (End, End) => 1.0,
        (Return, Return) => 0.03,
        (Feed, Return) => 0.12,
        (Feed | Tail(3), Phasing | End) => 0.02,
        (Unused, _) => 0.1,
        (_, Phasing | End | Unused) => RARE / 10.0,
        _ => RARE,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_state_that_sends_one_digit_sends_all_ten_alike() {
        let mut states_with_digits = 0;
        for state in STATES.iter() {
            let is_digit = |code| code::character(code, state.case).is_some_and(|c| c.is_numeric());
            let digits = state.sends.iter().filter(|&&(code, _)| is_digit(code));
            let odds: Vec<f64> = digits.map(|&(_, odds)| odds).collect();
            assert!(odds.is_empty() || odds == [odds[0]; 10], "{odds:?}");
            states_with_digits += usize::from(!odds.is_empty());
        }
        assert_eq!(states_with_digits, 6);
    }
}
