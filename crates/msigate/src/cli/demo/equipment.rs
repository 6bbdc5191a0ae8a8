//! A simulated radio on a named pipe, and a simulated terminal on a pseudo-terminal.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use navtex::Modulator;
use rustix::fs::{CWD, Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use super::quoted;
use crate::audio::with_noise;

const RATE: u32 = 8000;
const CENTRE_HZ: f32 = 1700.0;
/// The audio is written in blocks that last this long.
const BLOCK: Duration = Duration::from_millis(200);
const BLOCK_SAMPLES: usize = RATE as usize / 5;
/// A broadcast plays this many times too fast, since NAVTEX sends only seven characters a second.
const HURRY: u32 = 8;

pub(super) enum Broadcast {
    Navtex { text: String, snr_db: f32 },
    PrintOut(String),
}

pub(super) struct Equipment {
    audio_pipe: PathBuf,
    radio: mpsc::Sender<Vec<f32>>,
    terminal_device: String,
    terminal: File,
    /// Held open so that the line is up before the gateway opens it.
    _line: File,
}

impl Equipment {
    pub(super) fn install(folder: &Path) -> anyhow::Result<Self> {
        let audio_pipe = folder.join("audio");
        rustix::fs::mkfifoat(CWD, &audio_pipe, Mode::RUSR | Mode::WUSR)?;
        let pipe = File::options().read(true).write(true).open(&audio_pipe)?;
        let (radio, broadcasts) = mpsc::channel();
        std::thread::spawn(move || play_audio(pipe, &broadcasts));

        let terminal = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&terminal)?;
        pty::unlockpt(&terminal)?;
        let terminal_device = pty::ptsname(&terminal, Vec::new())?.into_string()?;
        let line = rustix::fs::open(
            &terminal_device,
            OFlags::RDWR | OFlags::NOCTTY,
            Mode::empty(),
        )?;
        Ok(Self {
            audio_pipe,
            radio,
            terminal_device,
            terminal: terminal.into(),
            _line: line.into(),
        })
    }

    /// The receivers' tables of the configuration.
    pub(super) fn tables(&self) -> String {
        let (audio, terminal) = (
            quoted(&format!("file:{}", self.audio_pipe.display())),
            quoted(&self.terminal_device),
        );
        format!(
            "[[navtex]]\nport = {audio}\nrate-hz = {RATE}\nsample-format = \"f32le\"\ncentre-hz = {CENTRE_HZ}\n[[egc]]\nport = {terminal}\n"
        )
    }

    pub(super) fn send(&mut self, broadcast: Broadcast) -> anyhow::Result<()> {
        match broadcast {
            Broadcast::PrintOut(text) => self
                .terminal
                .write_all(text.replace('\n', "\r\n").as_bytes())?,
            Broadcast::Navtex { text, snr_db } => {
                let emission = Modulator::new(RATE, CENTRE_HZ)?
                    .phasing_seconds(4.0)
                    .emission(&[&text])?;
                self.radio
                    .send(with_noise(emission, RATE, Some(snr_db), text.len() as u64).collect())?;
            }
        }
        Ok(())
    }
}

/// Plays each broadcast, and the noise of the band between them, until the equipment is dropped.
fn play_audio(mut pipe: File, broadcasts: &mpsc::Receiver<Vec<f32>>) -> std::io::Result<()> {
    let mut noise = with_noise(std::iter::repeat(0.0), RATE, Some(-6.0), 0);
    let mut write = |block: &[f32]| {
        pipe.write_all(
            &block
                .iter()
                .flat_map(|sample| sample.to_le_bytes())
                .collect::<Vec<_>>(),
        )
    };
    loop {
        match broadcasts.recv_timeout(BLOCK) {
            Ok(samples) => {
                for block in samples.chunks(BLOCK_SAMPLES) {
                    write(block)?;
                    std::thread::sleep(BLOCK / HURRY);
                }
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {
                write(&noise.by_ref().take(BLOCK_SAMPLES).collect::<Vec<_>>())?
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}
