//! Puts the words of other languages into the English that the grammar reads.
//!
//! No grammar knows another language: each is a table in this folder. [`lexicon`] describes them.

mod hemisphere;
mod lexicon;
mod spelling;

use std::borrow::Cow;

use self::lexicon::{ENGLISH, LANGUAGES, LEXICON, Meaning, Phrase};
use crate::hazard::Clue;
use crate::token::{Cursor, Token, normalise, tokenise};

/// Different phrases of a language that show a text to be in it. One may be a name.
const FEWEST_PHRASES: usize = 2;

/// What the tables know of a text.
pub(crate) struct Vocabulary {
    /// Each phrase that counts, after the index of its first token. At one index the longest comes first.
    found: Vec<(usize, &'static Phrase)>,
    /// Its language gives times in UTC without saying so.
    pub(crate) is_in_utc: bool,
}

impl Vocabulary {
    /// Looks up `tokens`, and puts their hemispheres into English.
    pub(crate) fn read(tokens: &mut [Token<'_>]) -> Self {
        let words: Vec<_> = (tokens.iter())
            .map(|token| spelling::plain(token.text))
            .collect();
        let mut found = Vec::new();
        let mut evidence: [Vec<usize>; LANGUAGES] = Default::default();
        for (index, token) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| token.is_word())
        {
            for phrase in LEXICON.starting(&words[index..]) {
                found.push((index, phrase));
                let seen = &mut evidence[phrase.language];
                let is_new = |earlier: &usize| words[*earlier] != words[index];
                // A Cyrillic word that looks like a Latin one shows no language in Latin letters.
                let is_evidence = !phrase.is_ambiguous && !spelling::is_cyrillic(token.text);
                if is_evidence && seen.len() < FEWEST_PHRASES && seen.iter().all(is_new) {
                    seen.push(index);
                }
            }
        }
        let has_cyrillic = tokens.iter().any(|token| spelling::is_cyrillic(token.text));
        let shown: [bool; LANGUAGES] = std::array::from_fn(|language| {
            evidence[language].len() >= FEWEST_PHRASES
                || has_cyrillic && LEXICON.languages[language].is_cyrillic
        });
        for (index, language) in LEXICON.languages.iter().enumerate() {
            if index != ENGLISH && (shown[index] || !evidence[index].is_empty()) {
                hemisphere::replace(tokens, &words, language, shown[index]);
            }
        }
        found.retain(|(_, phrase)| !phrase.is_ambiguous || shown[phrase.language]);
        let is_in_utc = (LEXICON.languages.iter().zip(shown))
            .any(|(language, shown)| shown && language.is_in_utc);
        Self { found, is_in_utc }
    }

    /// The words that name a hazard, in the order of the text.
    pub(crate) fn clues(&self, tokens: &[Token<'_>]) -> Vec<Clue> {
        let mut clues = Vec::new();
        let mut resume = 0;
        for &(index, phrase) in &self.found {
            if let (true, Meaning::Hazard(hazard, weight)) = (index >= resume, phrase.meaning) {
                resume = index + phrase.len();
                let offset = tokens[index].source().start;
                clues.extend(hazard.map(|hazard| Clue {
                    hazard,
                    weight,
                    offset,
                }));
            }
        }
        clues
    }

    /// The tokens that it has read, with each phrase in English.
    pub(crate) fn in_english<'t, 'a>(&self, tokens: &'t [Token<'a>]) -> Cow<'t, [Token<'a>]> {
        let mut english: Vec<Token<'a>> = Vec::new();
        let mut resume = 0;
        for &(index, phrase) in &self.found {
            if let Meaning::English(words) = phrase.meaning
                && index >= resume
                && !(phrase.len() == 1 && is_label_or_hemisphere(Cursor::new(tokens).at(index)))
            {
                english.extend(&tokens[resume..index]);
                resume = index + phrase.len();
                english.extend(Token::standing_for(&tokens[index..resume], words));
            }
        }
        if resume == 0 {
            return tokens.into();
        }
        english.extend(&tokens[resume..]);
        english.into()
    }
}

/// What `read` makes of the tokens of `text`, in its own words. Only its hemispheres are in English.
pub(crate) fn with_cursor<T>(text: &str, read: impl FnOnce(Cursor<'_>) -> T) -> T {
    let text = normalise(text);
    let mut tokens = tokenise(&text);
    Vocabulary::read(&mut tokens);
    read(Cursor::new(&tokens))
}

/// The same with every phrase in English that the tables of the languages know.
pub(crate) fn with_english_cursor<T>(text: &str, read: impl FnOnce(Cursor<'_>) -> T) -> T {
    let text = normalise(text);
    let mut tokens = tokenise(&text);
    let vocabulary = Vocabulary::read(&mut tokens);
    read(Cursor::new(&vocabulary.in_english(&tokens)))
}

/// A letter is a word only where it can be nothing else.
fn is_label_or_hemisphere(at: Cursor<'_>) -> bool {
    let (token, before, next) = (at.token(), at.behind(1), at.ahead(1));
    let after_figures = before.is_any(&["'", "\"", "°"])
        || before.is_number()
            && at.behind(2).is_any(&["-", ".", ",", "°", "'"])
            && at.behind(3).is_number();
    let before_longitude = next.digits(3, 3).is_some() && at.behind(1).is_number();
    let is_hemisphere =
        token.is("E") && (after_figures || before_longitude || is_spaced_longitude(at));
    token.is_letter()
        && (token.glued()
            || is_hemisphere
            || token.starts_line() && token.text.is_ascii()
            || next.is_any(&[".", ")", ":"])
            || next.glued())
}

/// `N 003 27 E`
fn is_spaced_longitude(letter: Cursor<'_>) -> bool {
    let figures = letter.preceding(6).iter().rev();
    let mut before = figures.skip_while(|token| !token.is_word());
    letter.behind(1).is_number() && before.next().is_some_and(|word| word.is_any(&["N", "S"]))
}
