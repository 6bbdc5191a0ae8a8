//! A choice among the letters A to Z.

use std::borrow::Cow;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A set of station letters (B1) or subject letters (B2). In TOML and JSON it is a string such as `"GKPT"`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Letters(u32);

/// A set of letters held something else.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected letters from A to Z, such as \"GKPT\", but found {0:?}")]
pub struct NotALetter(char);

impl Letters {
    /// A to Z.
    pub const ALL: Self = Self((1 << 26) - 1);

    /// The letters whose bits are set, with A as bit 0. Bits above Z are ignored.
    pub const fn from_mask(mask: u32) -> Self {
        Self(mask & Self::ALL.0)
    }

    /// A bit for each letter, with A as bit 0.
    pub const fn mask(self) -> u32 {
        self.0
    }

    /// Whether `letter`, in either case, is in the set.
    pub fn contains(self, letter: char) -> bool {
        bit(letter).is_some_and(|bit| self.0 & bit != 0)
    }
}

fn bit(letter: char) -> Option<u32> {
    letter
        .is_ascii_alphabetic()
        .then(|| 1 << (letter.to_ascii_uppercase() as u8 - b'A'))
}

/// Every letter, since nothing is deselected until the operator says so.
impl Default for Letters {
    fn default() -> Self {
        Self::ALL
    }
}

/// Takes either case, and skips spaces and commas.
impl FromStr for Letters {
    type Err = NotALetter;

    fn from_str(text: &str) -> Result<Self, NotALetter> {
        text.chars()
            .filter(|&c| c != ',' && c != ' ')
            .try_fold(0, |mask, c| Ok(mask | bit(c).ok_or(NotALetter(c))?))
            .map(Self)
    }
}

impl TryFrom<String> for Letters {
    type Error = NotALetter;

    fn try_from(text: String) -> Result<Self, NotALetter> {
        text.parse()
    }
}

impl From<Letters> for String {
    fn from(letters: Letters) -> Self {
        ('A'..='Z').filter(|&c| letters.contains(c)).collect()
    }
}

impl std::fmt::Display for Letters {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&String::from(*self))
    }
}

impl std::fmt::Debug for Letters {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\"{self}\"")
    }
}

impl JsonSchema for Letters {
    fn schema_name() -> Cow<'static, str> {
        "Letters".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({ "type": "string", "pattern": "^[A-Za-z, ]*$" })
    }
}
