//! The ways in which one word is spelt.

use std::borrow::Cow;

/// Letters that are typed for each other, and the one that stands for them all: accents are often
/// left out, and Latin letters stand in for the Cyrillic ones that they look like.
const ALIKE: [(&str, &str); 19] = [
    ("ÀÁÂÃÄА", "A"),
    ("В", "B"),
    ("ÇС", "C"),
    ("ÈÉÊËЕЁ", "E"),
    ("Ğ", "G"),
    ("Н", "H"),
    ("ÌÍÎÏİ", "I"),
    ("К", "K"),
    ("М", "M"),
    ("Ñ", "N"),
    ("ÒÓÔÕÖО", "O"),
    ("Œ", "OE"),
    ("Р", "P"),
    ("Ş", "S"),
    ("Т", "T"),
    ("ÙÚÛÜ", "U"),
    ("Х", "X"),
    ("У", "Y"),
    ("\u{307}", ""),
];

const CYRILLIC: &str = "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ";

/// What each letter of [`CYRILLIC`] becomes: the Latin letter with its code in MTK-2, and then its usual transliterations.
const IN_LATIN: [&str; 3] = [
    "A B W G D E V Z I J K L M N O P R S T U F H C 4 SH SH X Y X E YU Q",
    "A B V G D E ZH Z I Y K L M N O P R S T U F KH TS CH SH SHCH  Y  E YU YA",
    "A B V G D E ZH Z I J K L M N O P R S T U F H C CH SH SCH  Y  E JU JA",
];

/// The spelling under which a word is looked up.
pub(super) fn plain(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let mut plain = String::with_capacity(word.len());
    for letter in word.chars() {
        match ALIKE.iter().find(|(alike, _)| alike.contains(letter)) {
            Some((_, one)) => plain.push_str(one),
            None => plain.push(letter),
        }
    }
    plain.into()
}

pub(super) fn is_cyrillic(word: &str) -> bool {
    !word.is_ascii() && word.chars().any(|letter| ('А'..='Я').contains(&letter))
}

/// Each way to write a Cyrillic `phrase` in Latin letters.
pub(super) fn in_latin(phrase: &str) -> [String; 3] {
    IN_LATIN.map(|letters| {
        let letters: Vec<_> = letters.split(' ').collect();
        let latin = |letter: char| match CYRILLIC.chars().position(|known| known == letter) {
            Some(index) => letters[index].to_owned(),
            None => letter.to_string(),
        };
        phrase.chars().map(latin).collect()
    })
}
