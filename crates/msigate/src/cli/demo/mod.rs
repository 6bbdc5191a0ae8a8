//! `msigate demo`: the real daemon, with a simulated radio and terminal on its ports.

mod equipment;
mod script;

use std::fs::Permissions;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::Duration;

use anyhow::Context;
use msi::Outcome;
use msigate_api::Entry;
use msigate_api::view;
use msigate_core::Gateway;

use self::equipment::Equipment;
use super::print;
use crate::config::Config;
use crate::daemon;

/// Time to read what has been printed.
const PAUSE: Duration = Duration::from_millis(1500);
/// Far longer than a message takes to decode, on the slowest board.
const PATIENCE: Duration = Duration::from_secs(120);

/// Run the whole gateway on simulated traffic, with no hardware and no configuration
#[derive(clap::Args)]
pub(super) struct Demo {
    /// Publish to this broker too, such as mqtt://localhost:1883
    #[arg(long, value_name = "URL")]
    mqtt: Option<String>,
    /// Stop after the last message, instead of serving the page until Ctrl-C
    #[arg(long)]
    once: bool,
}

impl Demo {
    pub(super) fn run(self) -> anyhow::Result<()> {
        // What the log would say is printed, in full.
        log::set_max_level(log::max_level().min(log::LevelFilter::Warn));
        let folder = tempfile::Builder::new()
            .prefix("msigate-demo-")
            .permissions(Permissions::from_mode(0o700))
            .tempdir()?;
        let mut equipment =
            Equipment::install(folder.path()).context("cannot set up the simulated equipment")?;
        let page = page_address()?;
        let mqtt = self
            .mqtt
            .as_deref()
            .map(|url| format!("[mqtt]\nurl = {}\n", quoted(url)));
        let text = format!(
            "[gateway]\nid = \"demo\"\nstate-dir = \".\"\n[web]\nlisten = \"{page}\"\n{}{}",
            equipment.tables(),
            mqtt.unwrap_or_default()
        );
        let file = folder.path().join("msigate.toml");
        std::fs::write(&file, &text)?;
        let config = Config::from_text(&text, &file)?;

        daemon::run(config, &file, async |gateway| {
            print(&format!(
                "msigate on simulated traffic. Every message is an exercise.\nThe page is at http://{page}/"
            ))?;
            play(&mut equipment, &gateway).await?;
            self.conclude(&gateway, &file, page).await
        })
    }

    async fn conclude(
        &self,
        gateway: &Gateway,
        file: &Path,
        page: SocketAddr,
    ) -> anyhow::Result<()> {
        let delivered = async {
            while gateway
                .status()
                .outputs
                .iter()
                .any(|output| output.waiting > 0)
            {
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        };
        // A broker that is down shows as such in the status.
        _ = tokio::time::timeout(Duration::from_secs(10), delivered).await;
        print(&format!("\n{}", view::status(&gateway.status())))?;
        if self.once {
            return Ok(());
        }
        let program = std::env::current_exe()?;
        print(&format!(
            "\nAcknowledge the alarm at http://{page}/ or with\n  {} ack --config {}\nCtrl-C ends the demo.",
            program.display(),
            file.display()
        ))?;
        gateway
            .alerts()
            .wait_for(|alerts| !alerts.iter().any(msi::Alert::is_latched))
            .await?;
        print("\nAcknowledged: the alarm relay would be off.")?;
        std::future::pending().await
    }
}

async fn play(equipment: &mut Equipment, gateway: &Gateway) -> anyhow::Result<()> {
    let ship = script::SHIP.parse()?;
    gateway.set_manual_position(ship, std::time::Duration::ZERO)?;
    print(&format!("The ship is in the North Sea, at {ship}."))?;
    let mut receptions = gateway.receptions();
    for scene in script::scenes(gateway.now().utc) {
        tokio::time::sleep(PAUSE).await;
        print(&format!("\n== {}", scene.caption))?;
        equipment.send(scene.broadcast)?;
        let (outcome, entry) = tokio::time::timeout(PATIENCE, receptions.recv())
            .await
            .context("nothing was heard")??;
        print(&report(outcome, &entry))?;
        for alarm in gateway
            .status()
            .alerts
            .iter()
            .filter(|alert| alert.message.as_ref() == Some(&entry.message.id))
        {
            print(&format!(
                "ALARM: {}. The alarm relay would be on until this is acknowledged.",
                alarm.title
            ))?;
        }
    }
    Ok(())
}

fn report(outcome: Outcome, entry: &Entry) -> String {
    let heading = view::heading(&entry.message);
    match outcome {
        Outcome::Repeat => format!(
            "{heading}\n-> Repeat suppressed: it is message {} again.",
            entry.message.id
        ),
        Outcome::Improved => format!(
            "{}\n-> A better copy of message {}.",
            view::message(&entry.message),
            entry.message.id
        ),
        _ if entry.passed => format!("{}\n-> {}", view::message(&entry.message), entry.reason),
        _ => format!("{heading}\n-> Filtered. {}", entry.reason),
    }
}

/// The page's usual address, or any free port if a gateway has that already.
fn page_address() -> std::io::Result<SocketAddr> {
    TcpListener::bind(
        [8518, 0]
            .map(|port| SocketAddr::from((Ipv4Addr::LOCALHOST, port)))
            .as_slice(),
    )?
    .local_addr()
}

/// `text` as a TOML string, whose escapes are those of JSON.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
