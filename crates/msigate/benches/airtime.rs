//! The bytes of an idle day on the link, counted by the kernel in a network namespace that holds nothing else.
//!
//! The two intervals that cause traffic are divided by `HASTE`, so the day passes in 12 minutes.

#[allow(dead_code, unused_imports)]
#[path = "../../../tests/system/rig/mod.rs"]
mod rig;

use std::process::Command;
use std::time::{Duration, Instant};

use rig::shore::Shore;
use rig::traffic::{area_warning, distress_relay, sentence};
use rig::{Daemon, Pty, stdout};

const HASTE: u32 = 120;
const DAY: Duration = Duration::from_secs(86_400);
/// The defaults of `[mqtt]`.
const KEEP_ALIVE_S: u32 = 120;
const STATUS_INTERVAL_S: u32 = 3600;
const TARGET_BYTES: u64 = 500_000;
const INSIDE: &str = "--inside";

fn main() {
    if !std::env::args().any(|argument| argument == INSIDE) {
        let mut command = Command::new("unshare");
        command
            .args(["--map-root-user", "--net"])
            .arg(std::env::current_exe().unwrap());
        return assert!(command.arg(INSIDE).status().unwrap().success());
    }
    stdout(
        Command::new("ip")
            .args(["link", "set", "lo", "up", "mtu", "1500"])
            .output()
            .unwrap(),
    );
    let shore = Shore::start();
    shore.issue(&["ship", "mv-test"]);
    let mut daemon = Daemon::new(&format!(
        "{}keep-alive-s = {}\nstatus-interval-s = {}\n[[nmea]]\nport = '{{dir}}/gps'\n[[egc]]\nport = '{{dir}}/terminal'",
        // rumqttc's MQTT 5 takes no keep-alive this short. Its pings are the same two bytes.
        shore.table("mv-test").replace("'5'", "'3.1.1'"),
        KEEP_ALIVE_S / HASTE,
        STATUS_INTERVAL_S / HASTE,
    ));
    let (gps, terminal) = (
        Pty::plug(daemon.path("gps")),
        Pty::plug(daemon.path("terminal")),
    );
    let _read = gps.listen();
    let sail = |time: Duration| {
        let start = Instant::now();
        while start.elapsed() < time {
            let minutes = start.elapsed().as_secs_f64() / 20.0;
            gps.write(sentence(&format!(
                "GPGLL,55{minutes:07.4},N,00300.0000,E,,A,A"
            )));
            std::thread::sleep(Duration::from_millis(100));
        }
    };

    let before = carried();
    daemon.start();
    daemon.wait_until_up("mqtt");
    let connected = carried();
    // An alarm that nobody acknowledges makes each status longer, and keeps sounding again.
    terminal.write(distress_relay(1, "MAYDAY RELAY. EXERCISE."));
    sail(DAY / HASTE);
    let day = carried();
    assert_eq!(daemon.status()["position"]["source"], "automatic");
    let connections = shore.log.with("New client connected").len();
    println!(
        "an idle day: {} bytes in {connections} connection(s); connecting took {} of them",
        day - before,
        connected - before
    );

    let text = |number| {
        format!(
            "NAVAREA I {number}/25\nEXERCISE. WRECK IN 54-19.5N 003-27.1E.{}",
            " WIDE BERTH REQUESTED.".repeat(11)
        )
    };
    terminal.write(area_warning(2, 1, &text(2)));
    sail(Duration::from_millis(800));
    println!(
        "a warning of {} characters: about {} bytes",
        text(2).len(),
        carried() - day
    );
    assert!(day - before < TARGET_BYTES);
}

/// Both ways, with the IP and TCP headers.
fn carried() -> u64 {
    let counters = std::fs::read_to_string("/proc/net/dev").unwrap();
    let loopback = counters
        .lines()
        .find_map(|line| line.trim().strip_prefix("lo:"));
    loopback
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap()
        .parse()
        .unwrap()
}
