//! The seven-unit code of SITOR (ITU-R M.476), and the signal that carries it.

/// Elements a second.
pub const BAUD: f64 = 100.0;
/// From the centre to either tone.
pub const DEVIATION_HZ: f64 = 85.0;
/// Elements in a slot, which holds one copy of one code.
pub const SLOT_BITS: usize = 7;
/// Slots from the start of a code's first copy (DX) to the start of its repeat (RX).
pub const REPEAT_SLOTS: usize = 5;
/// The time in which one code is sent: a DX slot and an RX slot.
pub const PAIR_SECONDS: f64 = 2.0 * SLOT_BITS as f64 / BAUD;

/// How many words of seven elements have four B and three Y.
pub const CODES: usize = 35;

/// A place in [`WORDS`]: the 26 letters in their order, then the functions below.
pub type Code = usize;

/// A value for each code.
pub type PerCode = [f32; CODES];

/// Begins a line end.
pub const CARRIAGE_RETURN: Code = 26;
/// Completes a line end.
pub const LINE_FEED: Code = 27;
/// The shift to Latin letters.
pub const LETTERS: Code = 28;
/// The shift to figures.
pub const FIGURES: Code = 29;
/// A space, in any case.
pub const SPACE: Code = 30;
/// Prints nothing in ITA2. In MTK-2, its Russian form, it is the shift to Cyrillic.
pub const BLANK: Code = 31;
/// Fills the RX slots during phasing, and the DX slots at the end of an emission.
pub const ALPHA: Code = 32;
/// An idle signal that NAVTEX does not use.
pub const BETA: Code = 33;
/// Fills the DX slots during phasing.
pub const RQ: Code = 34;

/// The elements of each code: B is 1, and the first sent is the highest bit.
#[rustfmt::skip]
pub const WORDS: [u8; CODES] = [
    0b1110001, 0b0100111, 0b1011100, 0b1100101, 0b0110101, 0b1101100, 0b1010110,
    0b1001011, 0b1011001, 0b1110100, 0b0111100, 0b1010011, 0b1001110, 0b1001101,
    0b1000111, 0b1011010, 0b0111010, 0b1010101, 0b1101001, 0b0010111, 0b0111001,
    0b0011110, 0b1110010, 0b0101110, 0b1101010, 0b1100011, 0b0001111, 0b0011011,
    0b0101101, 0b0110110, 0b0011101, 0b0101011, 0b1111000, 0b1100110, 0b0110011,
];

/// The element `at` of `code`: 1 for B and 0 for Y.
pub const fn element(code: Code, at: usize) -> usize {
    (WORDS[code] >> (SLOT_BITS - 1 - at) & 1) as usize
}

/// The figure that shares each letter's code. A blank stands where there is none to print.
const FIGURE_CASE: &[u8; 26] = b"-?: 3   8 ().,9014'57=2/6+";

/// The Cyrillic letter that shares each Latin letter's code in MTK-2. Ч is sent as the figure 4.
#[rustfmt::skip]
const CYRILLIC_CASE: [char; 26] = [
    'А', 'Б', 'Ц', 'Д', 'Е', 'Ф', 'Г', 'Х', 'И', 'Й', 'К', 'Л', 'М',
    'Н', 'О', 'П', 'Я', 'Р', 'С', 'Т', 'У', 'Ж', 'В', 'Ь', 'Ы', 'З',
];
/// Four more stand among the figures, where ITA2 has the bell and three unused codes.
const CYRILLIC_FIGURES: [(Code, char); 4] = [
    (letter(b'F'), 'Э'),
    (letter(b'G'), 'Ш'),
    (letter(b'H'), 'Щ'),
    (letter(b'J'), 'Ю'),
];

/// Which of its meanings a code has, by the last shifts that were sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Case {
    /// Latin letters.
    Letters,
    /// Digits and signs.
    Figures,
    /// Cyrillic letters.
    Cyrillic,
    /// Figures after Cyrillic.
    CyrillicFigures,
}

impl Case {
    /// The code that shifts to this case.
    pub fn shift(self) -> Code {
        match self {
            Self::Letters => LETTERS,
            Self::Figures | Self::CyrillicFigures => FIGURES,
            Self::Cyrillic => BLANK,
        }
    }

    /// Whether the last letters were Cyrillic.
    pub fn is_cyrillic(self) -> bool {
        matches!(self, Self::Cyrillic | Self::CyrillicFigures)
    }
}

/// The code of a capital letter.
pub const fn letter(capital: u8) -> Code {
    (capital - b'A') as Code
}

/// What `code` prints in `case`, if anything.
pub fn character(code: Code, case: Case) -> Option<char> {
    match (code, case) {
        (SPACE, _) => Some(' '),
        (LINE_FEED, _) => Some('\n'),
        (0..=25, Case::Letters) => Some(char::from(b'A' + code as u8)),
        (0..=25, Case::Figures) => Some(char::from(FIGURE_CASE[code])).filter(|&c| c != ' '),
        (0..=25, Case::Cyrillic) => Some(CYRILLIC_CASE[code]),
        (0..=25, Case::CyrillicFigures) => character(code, Case::Figures).or_else(|| {
            let found = CYRILLIC_FIGURES.iter().find(|figure| figure.0 == code);
            found.map(|figure| figure.1)
        }),
        _ => None,
    }
}

/// The code and the case of a capital or a figure.
pub fn find(wanted: char) -> Option<(Code, Case)> {
    [
        Case::Letters,
        Case::Figures,
        Case::Cyrillic,
        Case::CyrillicFigures,
    ]
    .into_iter()
    .flat_map(|case| (0..26).map(move |code| (code, case)))
    .find(|&(code, case)| character(code, case) == Some(wanted))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_codes_are_every_word_of_four_b_and_three_y() {
        let mut words = WORDS.to_vec();
        words.sort_unstable();
        let all: Vec<u8> = (0..128u8).filter(|word| word.count_ones() == 4).collect();
        assert_eq!(words, all);
    }

    #[test]
    fn cyrillic_letters_share_codes_with_latin_ones_as_in_koi8() {
        // KOI8-R took its order from MTK-2: clearing the top bit of a small letter gives the Latin.
        for (code, cyrillic) in CYRILLIC_CASE.into_iter().enumerate() {
            let small = cyrillic.to_lowercase().to_string();
            assert_eq!(letter(encoding_rs::KOI8_R.encode(&small).0[0] & 0x7f), code);
        }
    }

    #[test]
    fn the_top_row_of_the_keyboard_holds_the_digits() {
        for (key, digit) in "QWERTYUIOP".bytes().zip("1234567890".chars()) {
            assert_eq!(find(digit), Some((letter(key), Case::Figures)));
        }
    }
}
