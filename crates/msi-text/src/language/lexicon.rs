//! The tables of the languages, as one index of phrases.
//!
//! A table is a text file. Each line is one of these:
//!
//! - `BOUNDED BY = DELIMIT* PAR, DEFINIE PAR`: the English that the grammar knows, and the phrases for it.
//! - `@danger = EPAVE`: phrases that name a hazard. `@danger?` only hints at it, and `@danger!` outweighs the others.
//!   `@none` names phrases that only look like one.
//! - `words: NAVIRE, DANS`: further words that show the language.
//! - `hemispheres: N S E O`: its north, south, east and west.
//! - `zone: UTC`: the zone of its times that name none.
//! - `respelt: russian`: it has that language's phrases too, in Latin letters.
//!
//! `*` stands for any ending. A phrase counts in every text, unless it has `~` before it or is one word of up to
//! three letters. Those may be English as well, and count only in a text that has shown its language.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::spelling;
use crate::Hazard;
use crate::hazard::Weight;

const TABLES: [(&str, &str); 8] = [
    ("english", include_str!("english.txt")),
    ("french", include_str!("french.txt")),
    ("portuguese", include_str!("portuguese.txt")),
    ("spanish", include_str!("spanish.txt")),
    ("italian", include_str!("italian.txt")),
    ("turkish", include_str!("turkish.txt")),
    ("russian", include_str!("russian.txt")),
    ("russian-latin", include_str!("russian-latin.txt")),
];

pub(super) const LANGUAGES: usize = TABLES.len();
pub(super) const ENGLISH: usize = 0;

/// Letters in a word that is too short to belong to one language alone, at most.
const SHORT_WORD: usize = 3;

pub(super) static LEXICON: LazyLock<Lexicon> = LazyLock::new(Lexicon::read);

#[derive(Debug, Clone, Copy)]
pub(super) enum Meaning {
    English(&'static str),
    Hazard(Option<Hazard>, Weight),
    /// It only shows the language.
    None,
}

#[derive(Debug)]
pub(super) struct Phrase {
    /// Each word, and whether any ending may follow it.
    words: Vec<(String, bool)>,
    pub(super) meaning: Meaning,
    pub(super) language: usize,
    /// It counts only in a text that has shown its language.
    pub(super) is_ambiguous: bool,
}

#[derive(Debug, Default)]
pub(super) struct Language {
    /// Sets of north, south, east and west.
    pub(super) hemispheres: Vec<Vec<String>>,
    pub(super) is_in_utc: bool,
    pub(super) is_cyrillic: bool,
}

#[derive(Debug, Default)]
pub(super) struct Lexicon {
    /// By the first letters of their first word, the longest phrase first.
    phrases: HashMap<u64, Vec<Phrase>>,
    pub(super) languages: [Language; LANGUAGES],
}

fn key(word: &str) -> u64 {
    (word.chars().take(SHORT_WORD)).fold(0, |key, letter| key << 21 | u64::from(letter))
}

fn lines(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    (table.lines())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| line.split_once(" = ").or(line.split_once(": ")))
        .map(|parts| parts.expect("each line of a table has `=` or `:`"))
}

fn meaning(name: &'static str) -> Option<Meaning> {
    let Some(hazard) = name.strip_prefix('@') else {
        return (name.starts_with(char::is_uppercase)).then_some(Meaning::English(name));
    };
    let weight = match hazard.chars().last() {
        Some('?') => Weight::Hint,
        Some('!') => Weight::Decisive,
        _ => Weight::Plain,
    };
    let name = hazard.trim_end_matches(['?', '!']);
    let hazard = Hazard::ALL.into_iter().find(|known| known.name() == name);
    assert!(
        hazard.is_some() || name == "none",
        "no hazard is called {name}"
    );
    Some(Meaning::Hazard(hazard, weight))
}

impl Lexicon {
    fn read() -> Self {
        let mut lexicon = Self::default();
        for (language, (_, table)) in TABLES.into_iter().enumerate() {
            for (name, values) in lines(table) {
                lexicon.add_line(language, name, values);
            }
        }
        for phrases in lexicon.phrases.values_mut() {
            phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.len()));
        }
        lexicon
    }

    fn add_line(&mut self, language: usize, name: &'static str, values: &'static str) {
        let own = &mut self.languages[language];
        match name {
            "hemispheres" => {
                own.is_cyrillic |= spelling::is_cyrillic(values);
                let letters = values.split(' ').map(|word| spelling::plain(word).into());
                own.hemispheres.push(letters.collect());
            }
            "zone" => own.is_in_utc = values == "UTC",
            "respelt" => {
                let original = TABLES.iter().filter(|(name, _)| *name == values);
                for (name, phrases) in original.flat_map(|(_, table)| lines(table)) {
                    for phrase in phrases.split(", ").flat_map(spelling::in_latin) {
                        if let Some(meaning) = meaning(name) {
                            self.add(language, meaning, &format!("~{phrase}"));
                        }
                    }
                }
            }
            _ => {
                for phrase in values.split(", ") {
                    self.add(language, meaning(name).unwrap_or(Meaning::None), phrase);
                }
            }
        }
    }

    fn add(&mut self, language: usize, meaning: Meaning, phrase: &str) {
        let mut words = Vec::new();
        for word in spelling::plain(phrase.trim_start_matches('~')).split(' ') {
            let tokens = crate::token::tokenise(word.trim_end_matches('*'));
            let last = tokens.len().saturating_sub(1);
            words.extend((tokens.iter().enumerate()).map(|(index, token)| {
                (token.text.to_owned(), index == last && word.ends_with('*'))
            }));
        }
        let is_short =
            matches!(&words[..], [(word, false)] if word.len() <= SHORT_WORD && word.is_ascii());
        let is_ambiguous = phrase.starts_with('~')
            || is_short && !matches!(meaning, Meaning::None) && language != ENGLISH;
        let phrases = self.phrases.entry(key(&words[0].0)).or_default();
        phrases.push(Phrase {
            words,
            meaning,
            language,
            is_ambiguous,
        });
    }

    /// The phrases with which `words` begin, the longest first.
    pub(super) fn starting<'a>(
        &'static self,
        words: &'a [impl AsRef<str>],
    ) -> impl Iterator<Item = &'static Phrase> + 'a {
        let phrases = words
            .first()
            .and_then(|word| self.phrases.get(&key(word.as_ref())));
        phrases.into_iter().flatten().filter(move |phrase| {
            phrase.len() <= words.len()
                && (phrase.words.iter().zip(words)).all(|((wanted, is_stem), word)| match is_stem {
                    true => word.as_ref().starts_with(wanted),
                    false => word.as_ref() == wanted,
                })
        })
    }
}

impl Phrase {
    /// In tokens.
    pub(super) fn len(&self) -> usize {
        self.words.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_phrase_of_every_table_can_be_found() {
        for phrase in LEXICON.phrases.values().flatten() {
            let ending = |is_stem| if is_stem { "XYZ" } else { "" };
            let words: Vec<_> = (phrase.words.iter())
                .map(|(word, is_stem)| format!("{word}{}", ending(*is_stem)))
                .collect();
            assert!(
                LEXICON
                    .starting(&words)
                    .any(|found| std::ptr::eq(found, phrase)),
                "{phrase:?}"
            );
        }
        let sets = LEXICON
            .languages
            .iter()
            .flat_map(|language| &language.hemispheres);
        assert!(sets.clone().count() > 0 && sets.into_iter().all(|set| set.len() == 4));
    }
}
