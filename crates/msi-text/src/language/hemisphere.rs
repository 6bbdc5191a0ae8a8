//! Other languages' letters for north, south, east and west.

use std::borrow::Cow;

use super::lexicon::Language;
use crate::token::{Cursor, Kind, Token};

const ENGLISH: [&str; 4] = ["N", "S", "E", "W"];

/// Puts the English letter for each of `language` that follows figures. `words` are the tokens' plain spellings.
///
/// If the text `is_sure` to be in that language, a letter that means something else in English is replaced too.
/// If it only may be, that letter is marked as in doubt.
pub(super) fn replace(
    tokens: &mut [Token<'_>],
    words: &[Cow<'_, str>],
    language: &Language,
    is_sure: bool,
) {
    // The last latitude was this language's, so the longitude after it is too.
    let mut own_latitude = false;
    for index in 0..tokens.len() {
        let word = &words[index];
        if !tokens[index].is_word() || !follows_figures(Cursor::new(tokens).at(index)) {
            continue;
        }
        let mut sets = language.hemispheres.iter();
        let Some(meant) = sets.find_map(|set| set.iter().position(|own| own == word)) else {
            own_latitude &= word != "N";
            continue;
        };
        let is_english = ENGLISH.contains(&&**word);
        let (is_latitude, differs) = (meant < 2, word != ENGLISH[meant]);
        if is_latitude {
            own_latitude = differs;
        }
        match (is_english && differs, is_sure) {
            (true, _) if !own_latitude => {}
            (true, false) => tokens[index].kind = Kind::Doubt,
            (_, true) => tokens[index].text = ENGLISH[meant],
            (false, false) => {}
        }
    }
}

fn follows_figures(letter: Cursor<'_>) -> bool {
    let last = 1 + usize::from(letter.behind(1).is_any(&["'", "\"", "°"]));
    let (joint, earlier) = (letter.behind(last + 1), letter.behind(last + 2));
    let has_fields = joint.is_any(&["-", ".", ",", "°", "'"]) && earlier.is_number()
        || joint.digits(2, 3).is_some() && !letter.behind(last).starts_line();
    letter.behind(last).is_number()
        && !letter.token().starts_line()
        && (letter.token().glued() || has_fields)
}
