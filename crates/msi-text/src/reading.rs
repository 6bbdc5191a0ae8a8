//! What a text says, as data.

use jiff::Timestamp;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Category, Circle, Geometry, Hazard, LonLat, Period};

/// What was read from a message's text. The text itself stays the authority.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Reading {
    /// The message's own number in its series.
    pub reference: Option<Reference>,
    /// When it was issued.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub issued: Option<Timestamp>,
    /// When it says that it ends.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub expires: Option<Timestamp>,
    /// The warnings that it cancels by their reference.
    pub cancels: Vec<Reference>,
    /// The messages that it cancels by their NAVTEX header, such as `EL40`.
    pub cancels_navtex: Vec<String>,
    /// It cancels itself at once, as in `CANCEL 12/26 AND THIS MSG`.
    pub cancels_itself: bool,
    /// Every position that the text names, longitude first.
    pub positions: Vec<LonLat>,
    /// The points, lines and areas that those positions describe.
    pub geometry: Option<Geometry>,
    /// The centre and the radius of each circle, which `geometry` has as a polygon. Left out if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub circles: Vec<Circle>,
    /// A position, a distance, a bearing or a limit was damaged or not understood, so the geometry is not all there is.
    pub partial: bool,
    /// A position was heard so weakly that a figure of it may be wrong. It is kept, and `partial` is true. Left out if false.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unconfirmed: bool,
    /// What the wording shows the message to be about.
    pub category: Option<Category>,
    /// The kind of hazard that it warns of.
    #[serde(default)]
    pub hazard: Option<Hazard>,
    /// One line in the text's own words, without its heading, its positions and its times.
    #[serde(default)]
    pub summary: Option<String>,
    /// When it applies. Left out if the text does not say, or if any part of that was not understood.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub periods: Vec<Period>,
    /// The casualty that a distress relay names, or the first of several.
    pub distress: Option<Distress>,
    /// The further casualties, if it names several. Left out if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_casualties: Vec<Distress>,
    /// The list of warnings in force, if the message is such a bulletin.
    pub bulletin: Option<Bulletin>,
}

impl Reading {
    /// Whether the warning applies at `moment`. None if its periods are not known.
    pub fn applies_at(&self, moment: Timestamp) -> Option<bool> {
        (!self.periods.is_empty())
            .then(|| self.periods.iter().any(|period| period.contains(moment)))
    }

    /// Every casualty that it names, in the order of the text.
    pub fn casualties(&self) -> impl Iterator<Item = &Distress> {
        self.distress.iter().chain(&self.other_casualties)
    }
}

/// A warning's number, such as NAVAREA I 123/26.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Reference {
    /// The series, in one spelling however it was typed. Null if the text names none.
    pub series: Option<String>,
    /// The number within the series.
    pub number: u32,
    /// The year in four digits. Some series have none.
    pub year: Option<i16>,
}

impl std::fmt::Display for Reference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(series) = &self.series {
            write!(f, "{series} ")?;
        }
        write!(f, "{}", self.number)?;
        self.year
            .map_or(Ok(()), |year| write!(f, "/{:02}", year % 100))
    }
}

/// A casualty that a distress relay names.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Distress {
    /// Its MMSI: nine digits, which may start with zeros.
    pub mmsi: Option<String>,
    /// Its name.
    pub vessel: Option<String>,
    /// Where it is, longitude first.
    pub position: Option<LonLat>,
    /// When it was there.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub position_time: Option<Timestamp>,
    /// Its distress is called off: by this message, by the terminal or, where a distress relay names several, by a later message.
    pub cancelled: bool,
}

/// A coordinator's list of the warnings in force.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Bulletin {
    /// The warnings listed.
    pub in_force: Vec<Reference>,
}
