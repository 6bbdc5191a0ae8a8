//! What the operator wants an output to be given.

use schemars::JsonSchema;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Areas, Frequency, Letters};

/// Subjects A, B, D and L (N2).
const MANDATORY_SUBJECTS: u32 = 0b1000_0000_1011;
/// The EGC services that a ship in the addressed area must take (E4).
const MANDATORY_SERVICES: [&str; 7] = ["00", "04", "14", "24", "31", "34", "44"];

/// What the operator wants an output to be given. The default is everything that is meant for the ship.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Selection {
    /// The NAVTEX stations, by B1.
    pub stations: Letters,
    /// The NAVTEX subjects, by B2. A, B, D and L are always taken.
    pub subjects: Letters,
    /// NAVAREAs to take beside those of the ship's position and route.
    pub areas: Areas,
    /// Other stations or subjects for one NAVTEX frequency.
    frequency: Vec<FrequencySelection>,
    /// The coastal warnings to take by EGC. Naming an area here takes them wherever the ship is.
    coastal: Vec<CoastalSelection>,
    /// Optional EGC services to leave out, by C2.
    #[serde(deserialize_with = "optional_services")]
    ignore: Vec<String>,
}

/// The choice for one frequency. What is left out is as for all frequencies.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct FrequencySelection {
    khz: Frequency,
    #[serde(skip_serializing_if = "Option::is_none")]
    stations: Option<Letters>,
    #[serde(skip_serializing_if = "Option::is_none")]
    subjects: Option<Letters>,
}

/// The choice of coastal warnings in one NAVAREA. What is left out is every letter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct CoastalSelection {
    #[serde(deserialize_with = "navarea")]
    #[schemars(range(min = 1, max = 21))]
    area: u8,
    #[serde(default)]
    stations: Letters,
    #[serde(default)]
    subjects: Letters,
}

impl Selection {
    /// The stations and the subjects taken on `frequency`. The subjects always include A, B, D and L.
    pub fn navtex(&self, frequency: Frequency) -> (Letters, Letters) {
        self.navtex_on(Some(frequency))
    }

    /// Takes `stations` and `subjects` on `frequency`, and leaves the other frequencies as they are.
    pub fn set_navtex(&mut self, frequency: Frequency, stations: Letters, subjects: Letters) {
        self.frequency.retain(|choice| choice.khz != frequency);
        self.frequency.push(FrequencySelection {
            khz: frequency,
            stations: Some(stations),
            subjects: Some(with_mandatory(subjects)),
        });
        self.frequency.sort_by_key(|choice| choice.khz);
    }

    pub(crate) fn navtex_on(&self, frequency: Option<Frequency>) -> (Letters, Letters) {
        let choices = (self.frequency.iter()).filter(|choice| Some(choice.khz) == frequency);
        let stations = union(choices.clone().filter_map(|choice| choice.stations));
        let subjects = union(choices.filter_map(|choice| choice.subjects));
        (
            stations.unwrap_or(self.stations),
            with_mandatory(subjects.unwrap_or(self.subjects)),
        )
    }

    /// The stations and the subjects taken in `area`, if the operator named it.
    pub(crate) fn coastal(&self, area: u8) -> Option<(Letters, Letters)> {
        let choices = self.coastal.iter().filter(|choice| choice.area == area);
        let stations = union(choices.clone().map(|choice| choice.stations))?;
        let subjects = union(choices.map(|choice| choice.subjects))?;
        Some((stations, with_mandatory(subjects)))
    }

    pub(crate) fn ignores(&self, service: &str) -> bool {
        self.ignore.iter().any(|ignored| ignored == service)
    }
}

/// A frequency or an area that is named twice takes what either entry takes.
fn union(sets: impl Iterator<Item = Letters>) -> Option<Letters> {
    sets.reduce(|one, other| Letters::from_mask(one.mask() | other.mask()))
}

fn with_mandatory(subjects: Letters) -> Letters {
    Letters::from_mask(subjects.mask() | MANDATORY_SUBJECTS)
}

fn navarea<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    match u8::deserialize(deserializer)? {
        area @ 1..=21 => Ok(area),
        area => Err(D::Error::custom(format!(
            "expected a NAVAREA from 1 to 21, but found {area}"
        ))),
    }
}

fn optional_services<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let services = Vec::<String>::deserialize(deserializer)?;
    for service in &services {
        if service.len() != 2 || !service.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(D::Error::custom(format!(
                "expected an EGC service code of two digits, such as \"73\", but found {service:?}"
            )));
        }
        if MANDATORY_SERVICES.contains(&service.as_str()) {
            return Err(D::Error::custom(format!(
                "EGC service {service} is mandatory and cannot be ignored"
            )));
        }
    }
    Ok(services)
}
