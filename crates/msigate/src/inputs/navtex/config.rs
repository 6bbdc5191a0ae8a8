//! The `[[navtex]]` table.

use msi::Frequency;
use msigate_net::ValidationError;
use msigate_net::port::{Baud, Input, Port, Reader};
use serde::Deserialize;

use crate::audio::{self, SampleFormat, Wanted};

/// Under this the radio is off. A sound card's own noise is near -90, and a radio's hiss is set to -30.
pub(crate) const MIN_LEVEL_DBFS: f32 = -70.0;

/// One `[[navtex]]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) port: Port,
    pub(crate) frequency_khz: Option<Frequency>,
    pub(crate) centre_hz: Option<f32>,
    pub(crate) channel: Option<Channel>,
    min_level_dbfs: Option<f32>,
    /// On any port but a sound card, this is what says that it carries samples, not text.
    pub(crate) rate_hz: Option<u32>,
    pub(crate) sample_format: Option<SampleFormat>,
    pub(crate) channels: Option<u16>,
    pub(crate) baud: Option<Baud>,
}

/// One channel of a port, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "serde_json::Value")]
pub(crate) struct Channel(u16);

impl TryFrom<serde_json::Value> for Channel {
    type Error = String;

    fn try_from(value: serde_json::Value) -> Result<Self, String> {
        // A number set by an environment variable comes as a string.
        let name = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_ascii_lowercase);
        match (name.as_str(), name.parse()) {
            ("left", _) => Ok(Self(1)),
            ("right", _) => Ok(Self(2)),
            (_, Ok(number @ 1..=audio::MAX_CHANNELS)) => Ok(Self(number)),
            _ => Err(format!(
                "found {value}, expected \"left\", \"right\" or a number from 1 to {}",
                audio::MAX_CHANNELS
            )),
        }
    }
}

impl Config {
    pub(super) fn is_audio(&self) -> bool {
        self.is_card() || self.rate_hz.is_some()
    }

    pub(super) fn reader(&self) -> Reader {
        Reader {
            table: "navtex",
            port: self.port.clone(),
            baud: self.baud,
        }
    }

    fn is_card(&self) -> bool {
        matches!(self.port, Port::Alsa(_))
    }

    /// A ship's receiver may listen on several frequencies, so none is assumed for it.
    pub(super) fn frequency(&self) -> Option<Frequency> {
        self.frequency_khz
            .or(self.is_audio().then_some(Frequency::Khz518))
    }

    pub(super) fn min_level_dbfs(&self) -> f32 {
        self.min_level_dbfs.unwrap_or(MIN_LEVEL_DBFS)
    }

    /// The channel that is listened to, counted from 1.
    pub(super) fn channel_number(&self) -> u16 {
        self.channel.map_or(1, |Channel(number)| number)
    }

    /// What `all` the tables on this one's port ask of it.
    pub(crate) fn wanted(&self, all: &[Self]) -> Wanted {
        let sharers = || all.iter().filter(|other| other.port == self.port);
        // To name a channel is to say that there are at least two.
        let implied = sharers()
            .filter_map(|other| other.channel)
            .map(|Channel(number)| number.max(2))
            .max();
        Wanted {
            rate: sharers().find_map(|other| other.rate_hz),
            format: sharers().find_map(|other| other.sample_format),
            channels: sharers()
                .find_map(|other| other.channels)
                .or(implied)
                .unwrap_or(1),
        }
    }

    fn validate(&self, earlier: &[Self], all: &[Self]) -> Result<(), ValidationError> {
        if !self.is_card() {
            Input::suits(&self.port).map_err(|expected| ValidationError::new("port", expected))?;
        }
        let of_audio = [
            ("centre-hz", self.centre_hz.is_some()),
            ("channel", self.channel.is_some()),
            ("channels", self.channels.is_some()),
            ("min-level-dbfs", self.min_level_dbfs.is_some()),
            ("sample-format", self.sample_format.is_some()),
        ];
        if let Some((key, _)) = of_audio
            .into_iter()
            .find(|&(_, set)| set && !self.is_audio())
        {
            return Err(ValidationError::new(
                key,
                "is for audio; expected `rate-hz` too if the port carries samples",
            ));
        }
        self.centre_hz
            .map(audio::usable_centre)
            .transpose()
            .map_err(|expected| ValidationError::new("centre-hz", expected))?;
        self.rate_hz
            .map(audio::usable_rate)
            .transpose()
            .map_err(|expected| ValidationError::new("rate-hz", expected))?;

        if !(-110.0..=-20.0).contains(&self.min_level_dbfs()) {
            return Err(ValidationError::new(
                "min-level-dbfs",
                "expected -110 to -20",
            ));
        }

        let wanted = self.wanted(all);
        if !(self.channel_number()..=audio::MAX_CHANNELS).contains(&wanted.channels) {
            let expected = format!(
                "found {}, expected {} to {}",
                wanted.channels,
                self.channel_number(),
                audio::MAX_CHANNELS
            );
            return Err(ValidationError::new("channels", expected));
        }
        let disagreements = [
            (
                "rate-hz",
                self.rate_hz.is_some() && self.rate_hz != wanted.rate,
            ),
            (
                "sample-format",
                self.sample_format.is_some() && self.sample_format != wanted.format,
            ),
            (
                "channels",
                self.channels
                    .is_some_and(|channels| channels != wanted.channels),
            ),
        ];
        if let Some((key, _)) = disagreements.into_iter().find(|&(_, differs)| differs) {
            return Err(ValidationError::new(
                key,
                "expected the same in every table on one port",
            ));
        }
        let apart = |other: &Self| {
            self.channel
                .zip(other.channel)
                .is_some_and(|(ours, theirs)| ours != theirs)
        };
        if earlier
            .iter()
            .any(|other| other.port == self.port && !apart(other))
        {
            let problem = format!(
                "`{}` is used twice; expected a different `channel` in each of its tables",
                self.port
            );
            return Err(ValidationError::new("port", problem));
        }
        Ok(())
    }
}

/// Validates each table, and that those on one port agree.
pub(crate) fn validate(all: &[Config]) -> Result<(), ValidationError> {
    all.iter().enumerate().try_for_each(|(index, config)| {
        config
            .validate(&all[..index], all)
            .map_err(|error| error.within(&format!("[{index}]")))
    })
}

/// One table for each port, with its index.
pub(crate) fn first_on_each_port(all: &[Config]) -> impl Iterator<Item = (usize, &Config)> {
    all.iter()
        .enumerate()
        .filter(|&(index, config)| all[..index].iter().all(|other| other.port != config.port))
}
