//! 500 real gateways come back from an outage to one broker, which is restarted half way.

#[allow(dead_code, unused_imports)]
#[path = "../../../tests/system/rig/mod.rs"]
mod rig;

use std::collections::BTreeSet;
use std::process::Stdio;
use std::time::{Duration, Instant};

use rig::shore::Shore;
use rig::traffic::{area_warning, distress_relay};
use rig::{Daemon, Lines, Process, Subscriber};
use serde_json::Value;

const GATEWAYS: usize = 500;
/// Each hears the warnings of one of ten regions, and all hear one distress relay.
const REGIONS: usize = 10;
const WARNINGS: usize = 19;
const EVENTS: usize = GATEWAYS * (WARNINGS + 1);
const PATIENCE: Duration = Duration::from_secs(900);

fn main() {
    let mut shore = Shore::start();
    let office = shore.office("msi/+/event/#");
    shore.stop();
    let _gateways: Vec<_> = (0..GATEWAYS).map(|index| gateway(&shore, index)).collect();

    shore.resume();
    let start = Instant::now();
    wait_for_events(&office, EVENTS / 2);
    shore.stop();
    shore.resume();
    let copies = wait_for_events(&office, EVENTS);
    println!(
        "{GATEWAYS} gateways: all {EVENTS} events in {:.0?}, {} of them twice",
        start.elapsed(),
        copies - EVENTS
    );

    let current = shore.office("msi/+/current/+");
    let topics = || BTreeSet::from_iter(current.all().into_iter().map(|retained| retained.topic));
    rig::wait_for("every message in force", || {
        (topics().len() == EVENTS).then_some(())
    });
    println!(
        "the broker retains all {EVENTS} messages in force, in at most {}",
        peak_memory(shore.pid())
    );

    let mut watch = Process::spawn(shore.watch().arg("--json").stdout(Stdio::piped()));
    let lines = Lines::collect(watch.0.stdout.take().unwrap());
    let summary: Value = serde_json::from_str(&lines.wait_for(r#""type":"summary""#)).unwrap();
    let shown = lines.with(r#""type":"warning""#);
    let ships = |line: &String| {
        serde_json::from_str::<Value>(line).unwrap()["ships"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(
        (&summary["gateways"], shown.len()),
        (&GATEWAYS.into(), REGIONS * WARNINGS + 1)
    );
    assert_eq!(shown.iter().map(ships).sum::<usize>(), EVENTS);
    println!(
        "msigate watch shows them as {} warnings, in at most {}",
        shown.len(),
        peak_memory(watch.0.id())
    );
}

/// A gateway that has stored its traffic, and is trying to connect.
fn gateway(shore: &Shore, index: usize) -> Daemon {
    let id = format!("mv-{index:03}");
    shore.issue(&["ship", &id]);
    let mut daemon = Daemon::new(&(shore.table(&id) + "[[egc]]\nport = 'file:{dir}/traffic'"));
    let warning = |number: u32| {
        let text = format!(
            "NAVAREA I {number}/25\nEXERCISE. BUOY {number} ADRIFT IN 54-{:02}.0N 003-{:02}.0E.",
            number / 50,
            number % 50
        );
        area_warning(number, 1, &text)
    };
    let first = (index % REGIONS * WARNINGS) as u32 + 1;
    let warnings: String = (first..).take(WARNINGS).map(warning).collect();
    std::fs::write(
        daemon.path("traffic"),
        warnings + &distress_relay(999, "MAYDAY RELAY. EXERCISE."),
    )
    .unwrap();
    daemon.env("MSIGATE_GATEWAY_ID", id);
    daemon.start();
    daemon.wait_for_receptions(WARNINGS as u64 + 1);
    daemon
}

/// Waits for `count` distinct events, and returns how many came with the redeliveries.
fn wait_for_events(office: &Subscriber, count: usize) -> usize {
    let (start, mut seen, mut copies) = (Instant::now(), BTreeSet::new(), 0);
    while seen.len() < count {
        assert!(
            start.elapsed() < PATIENCE,
            "only {} events came",
            seen.len()
        );
        std::thread::sleep(Duration::from_millis(500));
        for event in office.all().into_iter().skip(copies) {
            let seq = event.json()["seq"].as_u64().unwrap();
            assert!((1..=WARNINGS as u64 + 1).contains(&seq));
            seen.insert((event.topic.split('/').nth(1).unwrap().to_owned(), seq));
            copies += 1;
        }
    }
    copies
}

fn peak_memory(pid: u32) -> String {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.unwrap().trim().to_owned()
}
