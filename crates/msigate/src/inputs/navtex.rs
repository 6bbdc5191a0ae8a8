//! NAVTEX in: audio from a sound card or any other port, or the text of a ship's own receiver.

mod config;
mod deafness;
mod demodulation;
mod line;
mod print_outs;
mod sound_card;
mod tuner;

use std::path::Path;

pub(crate) use config::MIN_LEVEL_DBFS;
use config::{Config, first_on_each_port, validate};
use demodulation::Demodulation;
use msigate_net::ValidationError;
use msigate_net::port::{Port, Reader};
use serde::Deserialize;
use tuner::Tuner;

use crate::audio::Card;
use crate::plugin::{
    Context, Direction, Exclusive, Plugin, PluginKind, Probe, Service, Stage, device_name,
};

/// All the `[[navtex]]` tables. They are one plug-in, since those that name one port share it.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(transparent)]
pub(crate) struct Receivers(Vec<Config>);

impl Receivers {
    pub(crate) fn readers(&self) -> impl Iterator<Item = Reader> {
        first_on_each_port(&self.0).map(|(_, config)| config.reader())
    }
}

impl Plugin for Receivers {
    fn stage(&self) -> Stage {
        Stage::Input
    }

    fn names(&self, _: usize) -> Vec<String> {
        (0..self.0.len())
            .map(|index| device_name(None, "navtex", index))
            .collect()
    }

    fn ports(&self) -> Vec<Exclusive> {
        first_on_each_port(&self.0)
            .map(|(_, config)| match config.is_audio() {
                true => Exclusive::Port(config.port.clone()),
                false => Exclusive::Read(config.reader()),
            })
            .collect()
    }

    fn validate(&self) -> Result<(), ValidationError> {
        validate(&self.0)
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        first_on_each_port(&self.0)
            .map(|(_, config)| probe(config, &self.0))
            .collect()
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl Service for Receivers {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        start(&self.0, context)?;
        Ok(())
    }
}

fn probe<'a>(config: &'a Config, all: &'a [Config]) -> Probe<'a> {
    let Port::Alsa(name) = &config.port else {
        return Probe::port(
            "navtex",
            &config.port,
            config.baud.unwrap_or_default(),
            Direction::Read,
        );
    };
    Probe::sound_card("navtex", &config.port, || {
        let layout = Card::open(name, config.wanted(all))?.layout();
        let (rate, channels) = (layout.rate, layout.channels);
        Ok(format!("opens at {rate} Hz with {channels} channel(s)"))
    })
}

/// Starts what each port needs.
fn start(configs: &[Config], context: &Context<'_>) -> std::io::Result<()> {
    let gateway = context.gateway;
    let subscribe = |config: &Config| context.ports.subscribe(config.reader());
    let receivers: Vec<_> = (configs.iter().enumerate())
        .map(|(index, config)| {
            let name = device_name(None, "navtex", index);
            gateway.receiver(&name, &config.port, msi::Path::Navtex, config.frequency())
        })
        .collect();
    for (first, config) in first_on_each_port(configs) {
        if !config.is_audio() {
            tokio::spawn(line::read_text(
                subscribe(config),
                context.sent.follow(),
                receivers[first].clone(),
            ));
            continue;
        }
        let sharers = configs
            .iter()
            .zip(&receivers)
            .filter(|(other, _)| other.port == config.port);
        let tuners = sharers.map(|(config, receiver)| Tuner::new(config, receiver.clone()));
        let demodulation = Demodulation::start(tuners.collect())?;
        let wanted = config.wanted(configs);
        match &config.port {
            Port::Alsa(name) => sound_card::start(name.clone(), wanted, demodulation.queue())?,
            _ => drop(tokio::spawn(line::read_samples(
                subscribe(config),
                wanted,
                demodulation.queue(),
            ))),
        }
        tokio::spawn(demodulation.run_timer());
    }
    Ok(())
}
