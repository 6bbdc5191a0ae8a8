//! The binary still does what each release did. docs/development/compatibility.md has the method.
//!
//! A transcript in `releases/VERSION` is a list of steps, each followed by indented lines with the facts
//! that the release gave. The binary under test must give every one of them, and may give more.

mod answer;
mod facts;
mod registers;
mod schema;
mod session;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use facts::Facts;
use session::Session;

use crate::rig::DEADLINE;

/// Set to a version, it has that release's facts written instead of checked.
const RECORD: &str = "RECORD_RELEASE";
/// For the store and the broker to catch up with a step.
const PAUSE: Duration = Duration::from_millis(250);

#[test]
fn released_commands_and_flags_work() {
    replay("commands.txt");
}

#[test]
fn released_configuration_keys_are_read() {
    replay("configuration.txt");
}

#[test]
fn released_answers_routes_metrics_topics_and_registers_hold() {
    replay("daemon.txt");
}

#[test]
fn released_registers_of_lasting_faults_hold() {
    replay("faults.txt");
}

#[test]
fn released_measures_of_a_signal_hold() {
    replay("signal.txt");
}

#[test]
fn released_schemas_hold() {
    replay("schemas.txt");
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn replay(name: &str) {
    let releases = root().join("tests/compat/releases");
    if let Some(version) = std::env::var_os(RECORD) {
        record(&releases.join(version).join(name));
        panic!("{name} is recorded; check it with {RECORD} unset");
    }
    let folders = std::fs::read_dir(releases).unwrap();
    let checked: usize = folders
        .map(|folder| check(&folder.unwrap().path().join(name)))
        .sum();
    assert!(checked > 0, "no release has a step in {name}");
}

/// Each line that is not indented, with the facts below it.
fn entries(transcript: &Path) -> Vec<(String, Facts)> {
    let mut entries: Vec<(String, Facts)> = Vec::new();
    for line in std::fs::read_to_string(transcript).unwrap().lines() {
        match line.strip_prefix(facts::INDENT) {
            Some(facts) => entries.last_mut().unwrap().1.read_line(facts),
            None => entries.push((line.to_owned(), Facts::default())),
        }
    }
    entries
}

fn is_step(line: &str) -> bool {
    !line.is_empty() && !line.starts_with('#')
}

/// Fails with everything that no longer holds. Returns the number of steps.
fn check(transcript: &Path) -> usize {
    let mut session = Session::new(transcript.parent().unwrap());
    let mut steps = entries(transcript);
    steps.retain(|(line, _)| is_step(line));
    let mut holds = true;
    for (step, released) in &steps {
        let start = Instant::now();
        let fault = loop {
            let fault = match session.take(step).map(|now| released.lacking_in(&now)) {
                Ok(lost) => (!lost.is_empty()).then(|| format!("no longer gives\n{lost}")),
                Err(fault) => Some(fault),
            };
            // The store and the broker follow a moment later, so a step that only reads may try again.
            let patience = if holds { DEADLINE } else { PAUSE * 4 };
            let may_wait = Session::only_reads(step) && start.elapsed() < patience;
            if fault.is_none() || !may_wait {
                break fault;
            }
            std::thread::sleep(PAUSE);
        };
        if let Some(fault) = fault {
            eprintln!("{step}\n  {fault}");
            holds = false;
        }
    }
    assert!(holds, "{} no longer holds", transcript.display());
    steps.len()
}

fn record(transcript: &Path) {
    let mut session = Session::new(transcript.parent().unwrap());
    let mut text = String::new();
    for (line, _) in entries(transcript) {
        text += &format!("{line}\n");
        if is_step(&line) {
            if Session::only_reads(&line) {
                std::thread::sleep(PAUSE * 2);
            }
            let facts = session.take(&line);
            let facts = facts.unwrap_or_else(|fault| panic!("{line}\n  {fault}"));
            text += &facts.to_string();
        }
    }
    std::fs::write(transcript, text).unwrap();
}
