//! The NAVAREAs, and which of them a place is in or near.

mod outlines;
#[cfg(test)]
mod tests;

use std::ops::{BitOr, BitOrAssign, RangeInclusive};
use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::outlines::OUTLINES;
use crate::Position;
use crate::sphere::Shape;

const NUMBERS: RangeInclusive<u8> = 1..=21;

/// Miles within which a neighbouring area counts as the ship's (E5).
const NEAR_NM: f64 = 300.0;

static SHAPES: LazyLock<[Shape; 21]> = LazyLock::new(|| OUTLINES.map(Shape::area));

/// A set of NAVAREAs, by their numbers from 1 to 21. It is serialised as a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Areas(u32);

impl Areas {
    /// The area that `position` is in: both on a common limit, and none far inland or on the Caspian.
    pub fn at(position: Position) -> Self {
        Self::matching(|area| area.covers(position.lon_lat()))
    }

    /// The area that `position` is in, and those within 300 NM of it.
    pub fn near(position: Position) -> Self {
        let position = position.shape();
        Self::matching(|area| area.is_within(&position, NEAR_NM))
    }

    pub(crate) fn matching(test: impl Fn(&Shape) -> bool) -> Self {
        NUMBERS
            .zip(SHAPES.iter())
            .filter_map(|(number, shape)| test(shape).then_some(number))
            .collect()
    }

    /// Whether `area` is in the set.
    pub fn contains(self, area: u8) -> bool {
        NUMBERS.contains(&area) && self.0 & (1 << area) != 0
    }

    /// Adds `area`, if it is the number of a NAVAREA.
    pub fn insert(&mut self, area: u8) {
        if NUMBERS.contains(&area) {
            self.0 |= 1 << area;
        }
    }

    /// Whether the set has no area.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The numbers, lowest first.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        NUMBERS.filter(move |&area| self.contains(area))
    }
}

impl std::fmt::Debug for Areas {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl BitOr for Areas {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Areas {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl FromIterator<u8> for Areas {
    fn from_iter<I: IntoIterator<Item = u8>>(numbers: I) -> Self {
        let mut areas = Self::default();
        numbers.into_iter().for_each(|area| areas.insert(area));
        areas
    }
}

impl Serialize for Areas {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Areas {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let numbers = Vec::<u8>::deserialize(deserializer)?;
        match numbers.iter().find(|area| !NUMBERS.contains(area)) {
            Some(area) => Err(serde::de::Error::custom(format_args!(
                "there is no NAVAREA {area}: expected 1 to 21"
            ))),
            None => Ok(numbers.into_iter().collect()),
        }
    }
}

impl JsonSchema for Areas {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Areas".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "NAVAREA numbers",
            "type": "array",
            "items": { "type": "integer", "minimum": 1, "maximum": 21 },
        })
    }
}
