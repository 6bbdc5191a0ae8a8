//! `msigate setup`

mod card;
mod dialogue;
mod inputs;
mod line;
mod new_file;
mod old_file;
mod outputs;
mod roles;
mod table;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, bail, ensure};
use msigate_api::{Status, is_gateway_id};
use msigate_net::port::Port;

use self::dialogue::Dialogue;
use self::inputs::Candidate;
use self::new_file::NewFile;
use self::old_file::OldFile;
use super::check::Check;
use super::{ConfigFile, print};
use crate::config::{self, Config};
use crate::control::{self, Request};

/// Listen to the sound cards and serial ports, ask a few questions, and write the configuration
///
/// Nothing is sent to any port, and no GPIO line is changed. The old file is kept beside the new one.
#[derive(clap::Args)]
pub(super) struct Setup {
    #[command(flatten)]
    config: ConfigFile,
    /// Listen to this port, and not to those that are found. It may be given more than once
    #[arg(long = "port", value_name = "PORT")]
    ports: Vec<Port>,
    /// How long to wait for a silent port to send something
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=3600))]
    wait: u16,
    /// Ask nothing, and take every suggested answer
    #[arg(long)]
    yes: bool,
}

impl Setup {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let mut old = OldFile::read(&self.config.path)?;
        let mut new = NewFile::beside(&self.config.path)?;
        let dialogue = Dialogue {
            takes_suggestions: self.yes,
        };
        print(
            "Enter takes the answer in brackets. Until the last question, Ctrl-C changes nothing.\n",
        )?;
        let id = dialogue.ask("The name of the ship or platform", &old.id(), |name| {
            let id = name.split_whitespace().collect::<Vec<_>>().join("-");
            ensure!(
                is_gateway_id(&id),
                "use up to 64 of A to Z, a to z, digits, `-`, `_` and `.`"
            );
            Ok(id)
        })?;
        old.add_gateway(&id, &mut new);

        let candidates = match self.ports.is_empty() {
            true => inputs::find(&dialogue)?,
            false => self.ports.iter().cloned().map(Candidate::named).collect(),
        };
        let candidates = inputs::distinct(candidates)?;
        self.keep_off_the_daemons_devices(&candidates)?;
        inputs::choose(&dialogue, &candidates, self.wait, &mut old, &mut new)?;
        old.offer_tables(&dialogue, &mut new)?;
        outputs::choose(&dialogue, &mut new)?;

        print(&format!("\n{}", new.summary()))?;
        let path = self.config.path.display();
        ensure!(
            dialogue.confirm(&format!("Write {path}?"), true)?,
            "nothing was changed"
        );
        new.save()?;
        let checked = Check::of(&self.config).run();
        self.restart(&dialogue)?;
        checked
    }

    /// Listening would take the daemon's bytes, and change the speed of its lines.
    fn keep_off_the_daemons_devices(&self, candidates: &[Candidate]) -> anyhow::Result<()> {
        let state_dir = Config::state_dir(&self.config.path).ok();
        let Some(state_dir) = state_dir.filter(|folder| control::is_answering(folder)) else {
            return Ok(());
        };
        let status: Status = control::ask(&state_dir, &Request::Status)?;
        let receivers = status.receivers.iter().map(|receiver| &receiver.device);
        let devices = receivers.chain(status.outputs.iter().map(|output| &output.device));
        for held in devices.filter_map(|device| device.port.parse::<Port>().ok()) {
            if candidates.iter().any(|it| it.port.is_same_device(&held)) {
                bail!(
                    "the daemon keeps the watch on {held}, so nothing was changed. \
                     Warn the bridge, run `sudo systemctl stop msigate`, and run setup again"
                );
            }
        }
        Ok(())
    }

    fn restart(&self, dialogue: &Dialogue) -> anyhow::Result<()> {
        let path = &self.config.path;
        let is_service =
            path == Path::new(config::DEFAULT_PATH) && Path::new("/run/systemd/system").exists();
        if !is_service {
            return print(&format!(
                "\nStart the watch with `msigate run --config {}`.",
                path.display()
            ));
        }
        if !dialogue.confirm("\nStart the watch with it now?", true)? {
            return print("Start it with `sudo systemctl restart msigate`.");
        }
        let restart = Command::new("systemctl")
            .args(["restart", "msigate"])
            .status();
        let restarted = restart.context("cannot run systemctl")?.success();
        ensure!(
            restarted,
            "the daemon did not start; `sudo journalctl -u msigate` says why"
        );
        print("The daemon keeps the watch. `sudo msigate status` shows what it hears.")
    }
}
