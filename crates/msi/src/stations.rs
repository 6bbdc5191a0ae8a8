//! Which NAVTEX station is behind a letter.

mod table;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Deserializer, Serialize};

use self::table::SITES;
use crate::{Frequency, Position};

/// Miles that the sky wave commonly carries at night. Beyond it a name would be a guess.
const SKY_WAVE_NM: f64 = 1000.0;

/// Miles of service for a station that states none.
const USUAL_RANGE_NM: u16 = 300;

/// Outside a station's range, any other with its letter must be this many times as far away.
const RIVAL_RATIO: f64 = 1.5;

/// Miles. Two entries this close with one letter and frequency are one station.
const SAME_STATION_NM: f64 = 100.0;

/// One transmission of a NAVTEX station: its letter on one frequency.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub struct Station {
    /// What mariners call it.
    pub name: String,
    /// B1.
    #[serde(deserialize_with = "letter")]
    pub letter: char,
    /// 518 kHz unless given.
    #[serde(default = "international")]
    pub frequency_khz: Frequency,
    /// Where the transmitter is.
    pub position: Position,
    /// Nautical miles that it serves, 300 unless given.
    #[serde(default = "usual_range")]
    pub range_nm: u16,
}

fn letter<'de, D: Deserializer<'de>>(deserializer: D) -> Result<char, D::Error> {
    match char::deserialize(deserializer)? {
        letter if letter.is_ascii_alphabetic() => Ok(letter.to_ascii_uppercase()),
        _ => Err(serde::de::Error::custom("expected a letter from A to Z")),
    }
}

fn international() -> Frequency {
    Frequency::Khz518
}

fn usual_range() -> u16 {
    USUAL_RANGE_NM
}

/// The table of NAVTEX stations. The default is the built-in one.
#[derive(Debug, Clone, PartialEq)]
pub struct Stations {
    built_in: Vec<Station>,
    amendments: Vec<Station>,
}

impl Default for Stations {
    fn default() -> Self {
        let frequencies = [Frequency::Khz518, Frequency::Khz490, Frequency::Khz4209_5];
        let transmissions = SITES
            .iter()
            .flat_map(|&(letters, name, lat, lon, range_nm)| {
                let used = letters
                    .chars()
                    .zip(frequencies)
                    .filter(|&(letter, _)| letter != '-');
                used.filter_map(move |(letter, frequency_khz)| {
                    Some(Station {
                        name: name.to_owned(),
                        letter,
                        frequency_khz,
                        position: Position::new(lat, lon).ok()?,
                        range_nm,
                    })
                })
            });
        Self {
            built_in: transmissions.collect(),
            amendments: Vec::new(),
        }
    }
}

impl Stations {
    /// Adds `station`. On its frequency it replaces the built-in entry of the same name, and any
    /// entry with the same letter within 100 NM.
    pub fn amend(&mut self, station: Station) {
        let same_frequency = |old: &Station| old.frequency_khz == station.frequency_khz;
        let same_name = |old: &Station| old.name.eq_ignore_ascii_case(&station.name);
        let same_station = |old: &Station| {
            old.letter == station.letter
                && old.position.distance_nm(station.position) <= SAME_STATION_NM
        };
        self.built_in
            .retain(|old| !(same_frequency(old) && (same_name(old) || same_station(old))));
        self.amendments
            .retain(|old| !(same_frequency(old) && same_station(old)));
        self.amendments.push(station);
    }

    /// Every entry, the operator's first.
    pub fn iter(&self) -> impl Iterator<Item = &Station> {
        self.amendments.iter().chain(&self.built_in)
    }

    /// The station that a ship at `position` most likely heard as `station`, if one stands out.
    ///
    /// An unknown frequency is taken for 518 kHz. Letters recur all over the world, so with no
    /// position only an entry of the operator's own is named.
    pub fn likely_sender(
        &self,
        station: char,
        frequency: Option<Frequency>,
        position: Option<Position>,
    ) -> Option<&Station> {
        let frequency = frequency.unwrap_or_else(international);
        let fits = |entry: &&Station| entry.letter == station && entry.frequency_khz == frequency;
        let Some(position) = position else {
            let mut own = self.amendments.iter().filter(fits);
            return own.next().filter(|_| own.next().is_none());
        };
        let mut candidates: Vec<_> = self
            .iter()
            .filter(fits)
            .map(|entry| (entry.position.distance_nm(position), entry))
            .collect();
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (&(nearest_nm, nearest), rivals) = candidates.split_first()?;
        let in_range = |nm: f64, entry: &Station| nm <= f64::from(entry.range_nm);
        let stands_out = rivals.iter().all(|&(nm, rival)| {
            nm >= RIVAL_RATIO * nearest_nm || in_range(nearest_nm, nearest) && !in_range(nm, rival)
        });
        let audible = nearest_nm <= SKY_WAVE_NM || in_range(nearest_nm, nearest);
        (audible && stands_out).then_some(nearest)
    }
}
