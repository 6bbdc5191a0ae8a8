//! The gateway's feed and the office's side, through real brokers.

mod access;
mod current;
mod firewalls;
mod odd_brokers;
mod outages;
mod retention;
mod shore;
mod sizes;
mod topics;
mod watch;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::rig::traffic::area_warning;
use crate::rig::{Daemon, stdout};

const WRECK: &str = "NAVAREA I 123/26\nEXERCISE. DANGEROUS WRECK IN 54-19.5N 003-27.1E.";
const CANCEL: &str = "NAVAREA I 124/26\nEXERCISE. CANCEL NAVAREA I 123/26 AND THIS MSG.";
const MAYDAY: &str = "MAYDAY RELAY. EXERCISE.\nFV EXAMPLE SINKING IN 55-10.0N 003-20.0E.";

/// Distinct warnings, one for each number.
fn warnings(numbers: std::ops::RangeInclusive<u32>) -> String {
    let text = |number| format!("NAVAREA I {number}/25\nEXERCISE. BUOY {number} ADRIFT.");
    numbers
        .map(|number| area_warning(1000 + number, 1, &text(number)))
        .collect()
}

fn seqs(events: &[Value]) -> Vec<u64> {
    events
        .iter()
        .map(|event| event["seq"].as_u64().unwrap())
        .collect()
}

fn output(status: &Value) -> &Value {
    let mut outputs = status["outputs"].as_array().unwrap().iter();
    outputs.find(|output| output["name"] == "mqtt").unwrap()
}

#[track_caller]
fn wait_until_waiting(daemon: &Daemon, events: u64) {
    daemon.wait_for(&format!("{events} events to wait"), |status| {
        output(status)["waiting"] == events
    });
}

/// Waits for a fault of the output that says `cause`, and returns the whole status.
#[track_caller]
fn wait_for_fault(daemon: &Daemon, cause: &str) -> Value {
    daemon.wait_for(cause, |status| {
        output(status)["fault"]
            .as_str()
            .is_some_and(|fault| fault.contains(cause))
    })
}

/// Has Python's jsonschema check `payloads` against docs/schema/NAME.json, and that it can fail.
#[track_caller]
fn validate(name: &str, payloads: &[String]) {
    assert!(!payloads.is_empty(), "no {name} to validate");
    let schema =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../docs/schema/{name}.json"));
    let folder = tempfile::tempdir().unwrap();
    let run = |payloads: &[String]| {
        let mut command = Command::new("python3");
        for (index, payload) in payloads.iter().enumerate() {
            std::fs::write(folder.path().join(index.to_string()), payload).unwrap();
        }
        command
            .args(["-m", "jsonschema"])
            .args((0..payloads.len()).map(|index| format!("--instance={index}")));
        command.arg(&schema).current_dir(&folder).output().unwrap()
    };
    stdout(run(payloads));
    assert!(!run(&["{}".into()]).status.success());
}
