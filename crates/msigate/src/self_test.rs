//! The built-in test (B7). It has a demodulator of its own, so nothing that it makes reaches the store or an output.

use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use msi::AlertKind;
use msigate_api::DeviceStatus;
use msigate_core::{Gateway, Store};
use navtex::{Modulator, Receiver};
use serde::{Deserialize, Serialize};

use crate::audio::with_noise;

const RATE: u32 = 12_000;
const CENTRE_HZ: f32 = 1700.0;
/// Far enough under the noise to show that the demodulator is whole, and far enough above its limit always to pass.
const SNR_DB: f32 = -6.0;
/// Every letter and figure.
const TEXT: &str =
    "SELF-TEST, NOT A MESSAGE.\nTHE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789";

/// The result for one part.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub(crate) part: String,
    pub(crate) passed: bool,
    pub(crate) detail: String,
}

impl Finding {
    pub(crate) fn new(part: &str, result: anyhow::Result<String>) -> Self {
        Self {
            part: part.to_owned(),
            passed: result.is_ok(),
            detail: result.unwrap_or_else(|error| format!("{error:#}")),
        }
    }
}

/// Tests what needs no running daemon. It takes a while.
pub(crate) fn run(state_dir: &Path) -> Vec<Finding> {
    vec![
        Finding::new("demodulator", demodulator()),
        Finding::new("store", store(state_dir)),
    ]
}

/// The same in the daemon, where a failure is an alert until a test passes. It adds the state of each device.
pub(crate) async fn run_in(gateway: &Gateway, pulse: bool) -> anyhow::Result<Vec<Finding>> {
    let state_dir = gateway.state_dir().to_owned();
    let mut findings = tokio::task::spawn_blocking(move || run(&state_dir)).await?;
    let failure = findings
        .iter()
        .find(|finding| !finding.passed)
        .map(|failed| format!("self-test: {}: {}", failed.part, failed.detail));
    gateway.set_condition(AlertKind::LostFunction, "self-test", failure.as_deref());
    if pulse {
        gateway.test_alarm();
    }

    let status = gateway.status();
    if let Some(fault) = status.store.fault {
        findings.push(Finding::new(
            "store",
            Err(anyhow!("cannot be written: {fault}")),
        ));
    }
    let outputs = status.outputs.into_iter().map(|output| output.device);
    let devices = outputs.chain(status.receivers.into_iter().map(|receiver| receiver.device));
    for DeviceStatus {
        name, port, fault, ..
    } in devices
    {
        let result = match fault {
            Some(fault) => Err(anyhow!("{port}: {fault}")),
            None if pulse && (name == "relay" || name == "sounder") => {
                Ok(format!("{port} is pulsed"))
            }
            None => Ok(format!("{port} is up")),
        };
        findings.push(Finding::new(&name, result));
    }
    Ok(findings)
}

fn demodulator() -> anyhow::Result<String> {
    let emission =
        Modulator::new(RATE, CENTRE_HZ)?.emission(&[&format!("ZCZC XZ99\n{TEXT}\nNNNN")])?;
    let samples: Vec<f32> = with_noise(emission, RATE, Some(SNR_DB), 1).collect();
    let mut receiver = Receiver::new(RATE, Some(CENTRE_HZ))?;
    let mut receptions = receiver.push(&samples).receptions;
    receptions.extend(receiver.finish().receptions);
    let heard = receptions
        .first()
        .context("the test signal was not heard")?;
    ensure!(
        heard.text == TEXT && heard.complete,
        "the test signal was heard with errors"
    );
    Ok(format!(
        "decoded a test signal at {SNR_DB} dB without error"
    ))
}

fn store(state_dir: &Path) -> anyhow::Result<String> {
    match Store::open_to_read(state_dir)? {
        Some(store) => Ok(format!("sound, with {} messages", store.verify()?)),
        None => Ok("there is none yet; the daemon makes it".to_owned()),
    }
}
