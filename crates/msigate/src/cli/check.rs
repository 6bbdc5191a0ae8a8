//! `msigate check`

use std::path::Path;

use anyhow::{anyhow, ensure};
use msigate_api::{DeviceState, DeviceStatus, Status};
use rustix::fs::Access;

use super::{ConfigFile, print};
use crate::access::{self, Account, Rights};
use crate::config::Config;
use crate::control::{self, Request};
use crate::plugin::{Exclusive, Probe, Stage};

/// Check the configuration and that each device opens, and say how to mend what does not
///
/// The exit status is 78 if the configuration is wrong, and 1 if a device does not open. A running
/// daemon is asked about the devices that it holds. Nothing is sent, and no GPIO line is changed.
#[derive(clap::Args)]
pub(super) struct Check {
    #[command(flatten)]
    config: ConfigFile,
    /// Check the configuration alone
    #[arg(long)]
    no_devices: bool,
    /// Check with this user's rights [default: for root, those of the owner of the state folder]
    #[arg(long, value_name = "NAME")]
    user: Option<String>,
}

impl Check {
    /// The whole check of `config`.
    pub(super) fn of(config: &ConfigFile) -> Self {
        let path = config.path.clone();
        Self {
            config: ConfigFile { path },
            no_devices: false,
            user: None,
        }
    }

    pub(super) fn run(self) -> anyhow::Result<()> {
        let state_dir = Config::state_dir(&self.config.path)?;
        // Root can open anything, which says nothing of the daemon.
        let rights = Rights(match &self.user {
            Some(name) => Some(Account::named(name)?),
            None => Account::owner_of(&state_dir).filter(|_| rustix::process::geteuid().is_root()),
        });
        let config = rights.apply(|| {
            let config = self.config.load()?;
            config.route()?;
            Ok(config)
        })?;
        let valid = match &rights.0 {
            Some(account) => format!("valid; checking as the user `{}`", account.name),
            None => "valid".to_owned(),
        };
        report(&self.config.path.display().to_string(), &Ok(valid))?;
        if self.no_devices {
            return Ok(());
        }

        let status: Option<Status> = control::is_answering(&state_dir)
            .then(|| control::ask(&state_dir, &Request::Status))
            .transpose()?;
        let folder = match status.as_ref().and_then(|it| it.store.fault.as_ref()) {
            Some(fault) => Err(anyhow!("the daemon cannot store: {fault}")),
            None => rights.apply(|| check_state_dir(&state_dir)),
        };
        let mut findings = vec![(format!("state-dir ({})", state_dir.display()), folder)];
        for probe in config
            .tables()
            .iter()
            .flat_map(|table| table.plugin.probes())
        {
            let finding = match &status {
                Some(status) => beside_daemon(&probe, status, &rights),
                None => probe.try_out(&rights),
            };
            findings.push((format!("{} ({})", probe.table, probe.port), finding));
        }
        for (subject, refusal) in second_names(&config) {
            findings.retain(|(other, _)| *other != subject);
            findings.push((subject, refusal));
        }
        for (subject, finding) in &findings {
            report(subject, finding)?;
        }
        if !config
            .tables()
            .iter()
            .any(|table| table.plugin.stage() == Stage::Input && !table.plugin.probes().is_empty())
        {
            print("note   there is no [[navtex]] or [[egc]] table, so nothing will be heard")?;
        }
        let faults = findings.iter().filter(|(_, it)| it.is_err()).count();
        ensure!(
            faults == 0,
            "{faults} of {} checks failed",
            findings.len() + 1
        );
        Ok(())
    }
}

/// The outputs that stay silent because their port is a receiver's under another name.
fn second_names(config: &Config) -> Vec<(String, anyhow::Result<String>)> {
    let (receivers, mut findings) = (config.receivers(), Vec::new());
    let quiet = Vec::from_iter(
        config
            .nmea
            .iter()
            .filter(|nmea| !nmea.sends())
            .map(|nmea| &nmea.port),
    );
    for table in config.tables() {
        for exclusive in table.plugin.ports() {
            if let Exclusive::Port(port) = exclusive
                && table.plugin.stage() != Stage::Input
                && !quiet.contains(&&port)
                && let Some(receiver) = receivers.iter().find(|it| it.port.is_same_device(&port))
            {
                findings.push((
                    format!("{} ({port})", table.key),
                    Err(anyhow!(receiver.refusal())),
                ));
            }
        }
    }
    findings
}

fn report(subject: &str, finding: &anyhow::Result<String>) -> anyhow::Result<()> {
    print(&match finding {
        Ok(detail) => format!("ok     {subject}: {detail}"),
        Err(fault) => format!("FAILED {subject}: {fault:#}"),
    })
}

fn check_state_dir(folder: &Path) -> anyhow::Result<String> {
    if !folder.exists() {
        return Ok("is made at the first start".to_owned());
    }
    ensure!(folder.is_dir(), "it is not a folder");
    access::check(folder, Access::WRITE_OK | Access::EXEC_OK)
        .map_err(|refusal| anyhow!("{refusal}. To check as the daemon's user, use sudo"))?;
    // A daemon that was once run by root leaves files that its own user cannot write.
    let store = msigate_core::Store::path(folder);
    if store.exists() {
        access::check(&store, Access::READ_OK | Access::WRITE_OK)?;
    }
    Ok("can be written".to_owned())
}

/// The daemon has the last word on a device that it knows. One that it has down is tried too, for the remedy.
fn beside_daemon(probe: &Probe<'_>, status: &Status, rights: &Rights) -> anyhow::Result<String> {
    let receivers = status.receivers.iter().map(|receiver| &receiver.device);
    let devices = receivers.chain(status.outputs.iter().map(|output| &output.device));
    let on_port: Vec<&DeviceStatus> = devices.filter(|device| device.port == probe.port).collect();
    if on_port.is_empty() {
        let detail = probe.try_out(rights)?;
        return Ok(format!("{detail}; restart the daemon to use it"));
    }
    match on_port.iter().find_map(|device| device.fault.as_ref()) {
        Some(fault) if probe.is_intermittent => probe
            .try_out(rights)
            .map(|_| format!("not connected at present: {fault}")),
        Some(fault) => {
            probe.check_access(rights)?;
            let remedy = if fault.contains("ermission denied") || fault.contains("not permitted") {
                "; restart it to take up new groups, and see that its unit allows the device"
            } else {
                ""
            };
            Err(anyhow!("the daemon reports: {fault}{remedy}"))
        }
        None if on_port.iter().all(|device| device.state == DeviceState::Up) => {
            Ok("in use by the daemon".to_owned())
        }
        None => Ok("the daemon is waiting for it".to_owned()),
    }
}
