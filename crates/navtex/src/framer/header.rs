//! Reading B1B2B3B4. A character is given only if it was heard and its place is certain.

use msi::NavtexHeader;

use super::Cell;

/// The case in which `ZCZC` came, and so the case of the letters after it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Case {
    Letters,
    /// `+:+:`: the letter shift was lost.
    Figures,
    /// `zczc`: a capture that was turned into lower case.
    Lower,
}

/// The letters that share their code with the figures 0 to 9.
const LETTER_OF_DIGIT: &str = "PQWERTYUIO";
/// What teleprinters print in figure case for A to Z. Those for D, F, G, H and J are American.
const FIGURE_OF_LETTER: &str = "-?:$3!&#8\u{7}().,9014'57=2/6+";

/// The most characters between `ZCZC` and the end of its header.
const MAX_SPAN: usize = 16;

/// The header at the head of `cells`, which follow `ZCZC`, and how many of them it takes up.
pub(super) fn read(cells: &[Cell], case: Case) -> (NavtexHeader, usize) {
    let cells = &cells[..cells.len().min(MAX_SPAN)];
    if let [z, c, gap, ..] = *cells
        && z.may_be('Z')
        && c.may_be('C')
        && gap.shown == ' '
    {
        // `ZCZCZC`: the start was found two characters early.
        let (header, used) = read(&cells[2..], case);
        return (header, used + 2);
    }
    let gap = cells.iter().take_while(|cell| cell.is_blank()).count();
    let length = word_length(&cells[gap..]);
    let word: Vec<char> = cells[gap..gap + length]
        .iter()
        .map(|cell| {
            if cell.in_doubt() {
                '*'
            } else {
                cell.shown.to_ascii_uppercase()
            }
        })
        .collect();

    let (header, used) = read_word(&word, gap > 0, case);
    if cells[..gap].iter().any(|cell| cell.shown == '\n') && !is_plain(&word) {
        // The header is lost, and this is the first line of the text.
        return (NavtexHeader::default(), 0);
    }
    let end = gap + used;
    // A line end in doubt is no part of the text.
    let line_end = cells[end..]
        .iter()
        .take_while(|cell| cell.may_be('\n') || cell.may_be('\r'))
        .count();
    (header, end + line_end)
}

/// The length of the first word, taking `GA 12` as one.
fn word_length(cells: &[Cell]) -> usize {
    let length = |cells: &[Cell]| cells.iter().take_while(|cell| !cell.is_blank()).count();
    match cells {
        [_, _, gap, serial @ ..]
            if length(cells) == 2
                && gap.shown == ' '
                && length(serial) == 2
                && serial[0].shown.is_ascii_digit() =>
        {
            5
        }
        _ => length(cells),
    }
}

/// Whether `word` is two letters and two figures.
fn is_plain(word: &[char]) -> bool {
    matches!(word, ['A'..='Z', 'A'..='Z', '0'..='9', '0'..='9'])
}

fn read_word(word: &[char], after_gap: bool, case: Case) -> (NavtexHeader, usize) {
    let mut header = NavtexHeader::default();
    let sure: Vec<char> = word
        .iter()
        .copied()
        .filter(|c| !matches!(c, '*' | ' '))
        .collect();
    let letter = |c| letter(c, case);
    let (code, used) = match *word {
        [_, _, _, _] => (word, 4),
        // A shift or a line end in doubt shows as a character too many.
        _ if word.len() <= 7 && is_plain(&sure) => (&sure[..], word.len()),
        [_, _, '*', _, _] if sure.len() == 4 => (&sure[..], 5),
        // `ZCZCIOA57`: the space became something else.
        [_, _, _, _, _] if !after_gap && !is_plain(&word[..4]) => (&word[1..], 5),
        ['*', _, _, _, _, _, ..] if !after_gap && is_plain(&word[1..5]) => (&word[1..5], 5),
        // With three figures there is no telling which two are the serial.
        [station, subject, '0'..='9', '0'..='9', '0'..='9'] => {
            (header.station, header.subject) = (letter(station), letter(subject));
            return (header, 5);
        }
        // The line end was lost, and the text runs on.
        [_, _, _, _, _, ..] if is_plain(&word[..4]) => (&word[..4], 4),
        [_, _, _, _, '*'] => (&word[..4], 5),
        // A letter too few or too many: there is no telling which is the station.
        [_, tens @ '0'..='9', units @ '0'..='9']
        | [_, _, _, tens @ '0'..='9', units @ '0'..='9'] => {
            header.serial = serial(tens, units);
            return (header, word.len());
        }
        [station, subject] | [station, subject, '0'..='9'] => {
            (header.station, header.subject) = (letter(station), letter(subject));
            return (header, word.len());
        }
        _ => return (header, 0),
    };
    (header.station, header.subject) = (letter(code[0]), letter(code[1]));
    header.serial = serial(code[2], code[3]);
    // Four plain letters that make no serial are as likely the first word of the text.
    if header.serial.is_none() && code.iter().all(char::is_ascii_uppercase) {
        return (NavtexHeader::default(), 0);
    }
    (header, used)
}

fn letter(shown: char, case: Case) -> Option<char> {
    if shown.is_ascii_uppercase() {
        return Some(shown);
    }
    let mut figures = FIGURE_OF_LETTER.chars().zip('A'..='Z');
    figures
        .find(|&(figure, _)| case == Case::Figures && figure == shown)
        .map(|(_, letter)| letter)
}

/// A lost figure shift leaves both figures as letters, never one.
fn serial(tens: char, units: char) -> Option<u8> {
    ["0123456789", LETTER_OF_DIGIT]
        .into_iter()
        .find_map(|digits| u8::try_from(digits.find(tens)? * 10 + digits.find(units)?).ok())
}
