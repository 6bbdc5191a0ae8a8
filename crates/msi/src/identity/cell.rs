//! One character of a text, with how sure it is.

/// Stands for a missing packet: any number of unknown characters.
pub(super) const HOLE: char = '\u{fffc}';
/// The certainty in a word that is spelt oddly, from a receiver that tells none: no more in doubt, but it loses a tie.
pub(super) const ODD: f32 = 0.996;
/// A character less certain than this is in doubt when two texts are told apart, though it may be printed.
pub(super) const SURE: f32 = 0.99;

/// One place in a text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Cell {
    /// The likeliest character, or the doubt mark if there is no guess.
    pub(super) character: char,
    /// The same for the letter and the figure that share a code, so that a lost shift hides nothing.
    pub(super) code: char,
    pub(super) certainty: f32,
    /// It is printed, not marked as in doubt.
    pub(super) shown: bool,
    /// It is not in doubt when two texts are told apart.
    pub(super) sure: bool,
    /// Its receiver gave no certainty, and it stands in a word that looks like noise.
    pub(super) garbled: bool,
}

impl Cell {
    pub(super) fn new(character: char, certainty: f32, shown: bool) -> Self {
        Self {
            character,
            code: code(character),
            certainty,
            shown,
            sure: shown && certainty >= SURE,
            garbled: false,
        }
    }

    pub(super) fn is_space(&self) -> bool {
        self.code == ' '
    }

    /// Its receiver gave no certainty, and it stands in a word that is spelt oddly.
    pub(super) fn is_odd(&self) -> bool {
        self.certainty == ODD
    }

    pub(super) fn is_hole(&self) -> bool {
        self.character == HOLE
    }
}

/// The letter that shares a code with `character` in ITA2. Receivers print `!`, `&`, `#` and `$` for the unassigned figures.
fn code(character: char) -> char {
    match character {
        '0'..='9' => char::from(b"PQWERTYUIO"[character as usize - '0' as usize]),
        '-' => 'A',
        '?' => 'B',
        ':' => 'C',
        '$' => 'D',
        '!' => 'F',
        '&' => 'G',
        '#' => 'H',
        '(' => 'K',
        ')' => 'L',
        '.' => 'M',
        ',' => 'N',
        '\'' => 'S',
        '=' => 'V',
        '/' => 'X',
        '+' => 'Z',
        _ if character.is_whitespace() => ' ',
        _ => character.to_ascii_uppercase(),
    }
}
