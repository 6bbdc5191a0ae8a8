//! The sounder: the alarm's tones on an ALSA output.

mod tone;

use std::convert::Infallible;
use std::path::Path;
use std::time::{Duration, Instant};

use alsa::pcm::{Access, Format, HwParams, PCM};
use alsa::{Direction, ValueOr};
use anyhow::{Context as _, ensure};
use msi::{Alert, AlertKind, Priority};
use msigate_core::{Criticality, Device, Gateway, RETRY};
use msigate_net::ValidationError;
use msigate_net::port::Port;
use serde::Deserialize;

use self::tone::{BEATS_PER_SECOND, Score};
use crate::audio;
use crate::plugin::{Context, Exclusive, Plugin, PluginKind, Probe, Service, Stage};

const NAME: &str = "sounder";
/// How often a quiet sounder looks at the alerts.
const IDLE: Duration = Duration::from_millis(100);
/// The next beat is written this long before the last has ended, so that there is no gap.
const LEAD: Duration = Duration::from_millis(120);
/// The driver's buffer in microseconds: a beat and the lead.
const BUFFER_US: u32 = 500_000;
/// A device that takes no samples for this long is opened anew.
const PATIENCE_MS: u32 = 2000;

/// The `[sounder]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    port: Port,
    #[serde(default = "default_volume")]
    volume_percent: u8,
}

fn default_volume() -> u8 {
    80
}

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Output
    }

    fn names(&self, _: usize) -> Vec<String> {
        vec![NAME.to_owned()]
    }

    fn ports(&self) -> Vec<Exclusive> {
        // A card can play while it captures.
        Vec::new()
    }

    fn validate(&self) -> Result<(), ValidationError> {
        if !matches!(self.port, Port::Alsa(_)) {
            return Err(ValidationError::new("port", "expected `alsa:NAME`"));
        }
        if !(10..=100).contains(&self.volume_percent) {
            return Err(ValidationError::new("volume-percent", "expected 10 to 100"));
        }
        Ok(())
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        let Port::Alsa(name) = &self.port else {
            return Vec::new();
        };
        let open = || Speaker::open(name).map(|_| "opens".to_owned());
        vec![Probe::sound_card(NAME, &self.port, open)]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        start(self, context.gateway)?;
        Ok(())
    }
}

/// Starts the sounder's thread.
fn start(config: &Config, gateway: &Gateway) -> std::io::Result<()> {
    let Port::Alsa(name) = config.port.clone() else {
        return Ok(());
    };
    let (volume, gateway) = (f32::from(config.volume_percent) / 100.0, gateway.clone());
    let device = gateway.device(NAME, &config.port, Criticality::Auxiliary);
    std::thread::Builder::new()
        .name("sounder".into())
        .spawn(move || {
            loop {
                let Err(fault) = sound(&name, volume, &gateway, &device);
                device.down(fault);
                std::thread::sleep(RETRY);
            }
        })?;
    Ok(())
}

fn sound(
    name: &str,
    volume: f32,
    gateway: &Gateway,
    device: &Device,
) -> anyhow::Result<Infallible> {
    let speaker = Speaker::open(name)?;
    device.up();
    let (alerts, mut score) = (gateway.alerts(), Score::default());
    let is_distress = |alarm: &Alert| {
        let message = alarm.message.as_ref().and_then(|id| gateway.recent(id));
        alarm.kind == AlertKind::Distress
            || message.is_some_and(|entry| entry.message.priority == Priority::Distress)
    };
    let mut ends = Instant::now();
    loop {
        let current = alerts.borrow().clone();
        let Some(pitch_hz) = score.next(&current, is_distress, gateway.is_testing_alarm()) else {
            ensure!(!audio::has_gone(&speaker.pcm), "the device has gone");
            std::thread::sleep(IDLE);
            continue;
        };
        ends = ends.max(Instant::now()) + Duration::from_secs(1) / BEATS_PER_SECOND;
        speaker.play(tone::beat(pitch_hz, speaker.rate, volume))?;
        std::thread::sleep(ends.saturating_duration_since(Instant::now() + LEAD));
    }
}

/// An open playback device.
struct Speaker {
    pcm: PCM,
    rate: u32,
    channels: usize,
}

impl Speaker {
    fn open(name: &str) -> anyhow::Result<Self> {
        let pcm = audio::open_device(name, Direction::Playback)?;
        let parameters = HwParams::any(&pcm)?;
        parameters.set_access(Access::RWInterleaved)?;
        parameters
            .set_format(Format::s16())
            .context("the device takes no 16-bit samples; use `plughw`")?;
        let channels = parameters.set_channels_near(1)? as usize;
        let rate = parameters.set_rate_near(48_000, ValueOr::Nearest)?;
        parameters.set_buffer_time_near(BUFFER_US, ValueOr::Nearest)?;
        parameters.set_period_time_near(BUFFER_US / 10, ValueOr::Nearest)?;
        pcm.hw_params(&parameters)?;
        drop(parameters);
        Ok(Self {
            pcm,
            rate,
            channels,
        })
    }

    fn play(&self, samples: impl Iterator<Item = i16>) -> anyhow::Result<()> {
        let samples: Vec<i16> = samples
            .flat_map(|sample| std::iter::repeat_n(sample, self.channels))
            .collect();
        let (mut rest, started) = (samples.as_slice(), Instant::now());
        while !rest.is_empty() {
            ensure!(
                started.elapsed().as_millis() < PATIENCE_MS.into(),
                "the device takes no samples"
            );
            match self
                .pcm
                .wait(Some(PATIENCE_MS))
                .and_then(|_| self.pcm.io_i16()?.writei(rest))
            {
                Ok(frames) => rest = &rest[frames * self.channels..],
                Err(error) if error.errno().abs() == rustix::io::Errno::AGAIN.raw_os_error() => {}
                // It runs dry after every tone.
                Err(error) => self.pcm.try_recover(error, true)?,
            }
        }
        Ok(())
    }
}
