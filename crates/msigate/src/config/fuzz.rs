//! The fuzz target of the configuration, and of the small grammars of its values.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use msi::{Letters, Selection};
use msigate_net::port::Port;
use msigate_net::{mqtt, text_file};

use super::Config;
use super::environment::Override;
use crate::audio;
use crate::fuzz::assert_json_round_trip;
use crate::outputs::nmea;

/// A file, in which a line that starts with `MSIGATE_` stands for a variable of the environment.
pub fn configuration(input: &[u8]) -> bool {
    let text = text_file::decode(input);
    text.split('"').skip(1).step_by(2).for_each(value);
    let (variables, lines): (Vec<_>, Vec<_>) =
        text.lines().partition(|line| line.starts_with("MSIGATE_"));
    let overrides: Vec<_> = variables
        .iter()
        .filter_map(|line| line.split_once('='))
        .filter_map(|(variable, value)| Override::new(variable, value))
        .collect();
    let config = match Config::checked(&lines.join("\n"), "msigate.toml".as_ref(), &overrides) {
        Ok(config) => config,
        Err(error) => {
            assert!(error.to_string().starts_with("msigate.toml: "), "{error}");
            return false;
        }
    };
    // Otherwise a reload would ask for a restart although nothing has changed.
    assert_eq!(config.reloaded_from(&config), config);
    config
        .filter(None)
        .outputs
        .values()
        .flatten()
        .chain([&config.selection])
        .for_each(assert_json_round_trip::<Selection>);
    config.nmea.iter().for_each(nmea::fuzz::assert_can_talk);
    true
}

fn value(text: &str) {
    assert_reads_as_shown::<Port>(text);
    assert_reads_as_shown::<Letters>(text);
    assert_reads_as_shown::<mqtt::Url>(text);
    if let Ok(centre) = audio::parse_centre(text) {
        assert!(centre.is_finite() && centre > 0.0);
    }
    if let Ok(rate) = audio::parse_rate(text) {
        assert_eq!(audio::parse_rate(&rate.to_string()), Ok(rate));
    }
}

fn assert_reads_as_shown<T: FromStr<Err: Debug> + Display>(text: &str) {
    if let Ok(shown) = text.parse::<T>().map(|value| value.to_string()) {
        assert_eq!(shown.parse::<T>().unwrap().to_string(), shown);
    }
}
