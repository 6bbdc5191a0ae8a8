//! NAVTEX in: audio from a sound card or any other port, or the text of a ship's own receiver.

mod config;
mod demodulation;
mod line;
mod sound_card;
mod tuner;

pub(crate) use config::{Config, first_on_each_port, validate};

use crate::config::output_name;
use crate::gateway::Gateway;
use crate::port::Port;
use demodulation::Demodulation;
use tuner::Tuner;

/// Starts what each port needs. Tables that name one port share it.
pub(crate) fn start(configs: &[Config], gateway: &Gateway) -> std::io::Result<()> {
    let receivers: Vec<_> = (configs.iter().enumerate())
        .map(|(index, config)| {
            let name = output_name(None, "navtex", index);
            gateway.receiver(&name, &config.port, msi::Path::Navtex, config.frequency())
        })
        .collect();
    for (first, config) in first_on_each_port(configs) {
        if !config.is_audio() {
            tokio::spawn(line::read_text(config.clone(), receivers[first].clone()));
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
                config.clone(),
                wanted,
                demodulation.queue(),
            ))),
        }
        tokio::spawn(demodulation.keep_time());
    }
    Ok(())
}
