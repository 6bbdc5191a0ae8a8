//! Finds a name or a number in a text that may have lost characters.

use msi_text::incident::{Identifier, Kind};

/// Of so many characters, one more may have been dropped.
const CHARACTERS_TO_A_DROP: usize = 8;
const MOST_DROPS: usize = 2;
/// A third of the characters may be in doubt, up to this many.
const MOST_DOUBTS: usize = 4;

/// How well a text holds what is sought, the worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Found {
    No,
    /// Damage hides enough of it that it may be there.
    Possibly,
    /// But for so little damage that it is still certain.
    Nearly,
    /// As whole words.
    Exactly,
}

/// The letters, figures and doubt marks of a text.
pub(super) struct Searchable(Vec<Letter>);

struct Letter {
    /// The likeliest character, or `*` if there is no guess.
    character: char,
    in_doubt: bool,
    starts_word: bool,
}

impl Searchable {
    /// Takes each character of a text, with whether it is in doubt.
    pub(super) fn of(text: impl Iterator<Item = (char, bool)>) -> Self {
        let mut last = ' ';
        let kept = text.filter_map(|(character, in_doubt)| {
            let character = character.to_uppercase().next().unwrap_or(character);
            let before = std::mem::replace(&mut last, character);
            let starts_word =
                !before.is_alphanumeric() || before.is_ascii_digit() != character.is_ascii_digit();
            (character.is_alphanumeric() || in_doubt).then_some(Letter {
                character,
                in_doubt,
                starts_word,
            })
        });
        Self(kept.collect())
    }

    /// How well it holds `identifier`. Either may have lost characters if `may_drop`, and have one wrong if `is_weak`.
    pub(super) fn find(&self, identifier: &Identifier, may_drop: bool, is_weak: bool) -> Found {
        let wanted: Vec<char> = identifier.text.chars().collect();
        let places = || (0..self.0.len()).map(|at| &self.0[at..]);
        let fits = |drops, doubts, errors| {
            let allowed = Allowed {
                drops: if may_drop { drops } else { 0 },
                doubts,
                errors,
            };
            // A match starts with its first character, or with its second if that was dropped.
            let may_start = |rest: &&[Letter]| {
                rest[0].in_doubt
                    || errors > 0
                    || wanted
                        .iter()
                        .take(allowed.drops + 1)
                        .any(|&first| first == rest[0].character)
            };
            let mut places = places()
                .filter(may_start)
                .filter(|rest| allowed.drops > 0 || !is_inside_word(rest, wanted.len()));
            places.any(|rest| allowed.fits(&wanted, rest))
        };
        let drops = MOST_DROPS.min(1 + wanted.len() / CHARACTERS_TO_A_DROP);
        // Two incidents do not share the rest of a position or a time by chance, as they may of a serial number.
        let spare_doubts = match identifier.kind {
            Kind::Position => MOST_DOUBTS.min(wanted.len() / 4),
            Kind::Time => 1,
            _ => 0,
        };
        if fits(0, 0, 0) {
            Found::Exactly
        } else if !fits(drops, MOST_DOUBTS.min(wanted.len() / 3), is_weak.into()) {
            Found::No
        } else if wanted.len() >= CHARACTERS_TO_A_DROP && (fits(1, 0, 0) || fits(0, drops, 0))
            || fits(0, spare_doubts, 0)
        {
            Found::Nearly
        } else {
            Found::Possibly
        }
    }

    /// How often it holds `word`, which may lack a letter or have one in doubt.
    pub(super) fn count(&self, word: &str) -> usize {
        let wanted: Vec<char> = word.chars().collect();
        let allowed = Allowed {
            drops: 1,
            doubts: 2,
            errors: 0,
        };
        let (mut at, mut count) = (0, 0);
        while at < self.0.len() {
            // Three letters of FIRE stand inside many words.
            let fits = (self.0[at].starts_word || wanted.len() > 5)
                && allowed.fits(&wanted, &self.0[at..]);
            count += usize::from(fits);
            at += if fits { wanted.len() - 1 } else { 1 };
        }
        count
    }
}

/// Whether the first `length` of `rest` are only a part of a word, with no doubt to explain it.
fn is_inside_word(rest: &[Letter], length: usize) -> bool {
    let is_open = !rest[0].starts_word
        || rest
            .get(length)
            .is_some_and(|next| !next.starts_word && !next.in_doubt);
    is_open && rest.iter().take(length).all(|place| !place.in_doubt)
}

/// The damage that a match may still take.
#[derive(Clone, Copy)]
struct Allowed {
    drops: usize,
    doubts: usize,
    errors: usize,
}

impl Allowed {
    /// Whether `text` starts with `wanted`.
    fn fits(self, wanted: &[char], text: &[Letter]) -> bool {
        let same = wanted
            .iter()
            .zip(text)
            .take_while(|(wanted, place)| **wanted == place.character)
            .count();
        let (wanted, text) = (&wanted[same..], &text[same..]);
        let (Some(rest), Some(after)) = (wanted.get(1..), text.get(1..)) else {
            return wanted.len() <= self.drops;
        };
        let less = |count: usize| count.checked_sub(1);
        if text[0].in_doubt
            && let Some(doubts) = less(self.doubts)
        {
            // It may also stand for a space or a sign.
            let allowed = Self { doubts, ..self };
            return allowed.fits(rest, after) || allowed.fits(wanted, after);
        }
        less(self.errors).is_some_and(|errors| Self { errors, ..self }.fits(rest, after))
            || less(self.drops).is_some_and(|drops| {
                let allowed = Self { drops, ..self };
                allowed.fits(rest, text) || allowed.fits(wanted, after)
            })
    }
}
