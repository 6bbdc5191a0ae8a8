//! What the real daemon costs: delay, CPU, memory, time to start, and writes to the disk.

#[allow(dead_code, unused_imports)]
#[path = "../../../../tests/system/rig/mod.rs"]
mod rig;

mod growth;
mod holdup;
mod process;
mod year;

use std::io::Write;
use std::net::TcpStream;
use std::thread::sleep;
use std::time::{Duration, Instant};

use process::{bytes_written, cpu_time, peak_mib, resident_mib};
use rig::audio::Card;
use rig::traffic::{area_warning, distress_relay, sentence, warning};
use rig::{Broker, Daemon, FakeClock, Pty, free_port};

const TERMINAL: &str = "[[egc]]\nport = '{dir}/terminal'\n";

/// Runs the parts that the arguments name, or all.
fn main() {
    let parts: [(_, fn()); 8] = [
        ("delay", delay),
        ("holdup", holdup::run),
        ("cpu", || cpu("centre-hz = 1700", "with a centre")),
        ("cpu", || cpu("", "searching")),
        ("store", full_store),
        ("idle", idle_hour),
        ("year", year::run),
        ("growth", growth::run),
    ];
    let arguments = std::env::args().skip(1);
    let named: Vec<_> = arguments.filter(|name| name != "--bench").collect();
    for (name, part) in parts {
        if named.is_empty() || named.iter().any(|named| named == name) {
            part();
        }
    }
}

/// The time from `start` until `holds`, to a tenth of a millisecond or so.
fn until(start: Instant, holds: impl Fn() -> bool) -> Duration {
    while !holds() {
        assert!(start.elapsed() < rig::DEADLINE);
        sleep(Duration::from_micros(50));
    }
    start.elapsed()
}

fn delay() {
    const RELAYS: usize = 300;
    let broker = Broker::start();
    let office = broker.subscribe("msi/mv-test/event/#");
    let (daemon, terminal) = Daemon::with_terminal(&broker.table());
    daemon.wait_until_up("mqtt");
    let (mut latched, mut published) = (Vec::new(), Vec::new());
    for number in 1..=RELAYS {
        let relay = distress_relay(
            number as u32,
            &format!("MAYDAY RELAY {}", warning(number as u32)),
        );

        let start = Instant::now();
        terminal.write(relay);
        latched.push(until(start, || daemon.log.with("alarm: ").len() == number));
        published.push(until(start, || office.on("/event/").len() == number));
        daemon.run(&["ack"]);
        sleep(Duration::from_millis(30));
    }
    for (what, mut times) in [("the alarm latching", latched), ("a subscriber", published)] {
        times.sort();
        println!(
            "distress relay to {what}: median {:.1?}, 99th percentile {:.1?}",
            times[RELAYS / 2],
            times[RELAYS * 99 / 100]
        );
    }
}

fn cpu(keys: &str, label: &str) {
    const SECONDS: u32 = 60;
    let channel = |side, khz| {
        format!(
            "[[navtex]]\nport = 'alsa:air'\nchannel = '{side}'\nfrequency-khz = {khz}\n{keys}\n"
        )
    };
    let mut daemon = Daemon::new(&(channel("left", 518) + &channel("right", 490) + TERMINAL));
    let mut card = Card::new(&mut daemon, "rate 48000 format S16_LE channels 2").plug();
    let terminal = Pty::plug(daemon.path("terminal"));
    daemon.start();
    let (start, before) = (Instant::now(), cpu_time(&daemon));
    for second in 1..=SECONDS {
        let noise: Vec<u8> = (0..2 * 48_000)
            .flat_map(|_| fastrand::i16(-3000..3000).to_le_bytes())
            .collect();
        card.write_all(&noise).unwrap();
        terminal.write(sentence("CSHBT,1,A,0"));
        sleep(
            (start + Duration::from_secs(second.into())).saturating_duration_since(Instant::now()),
        );
    }
    let share = (cpu_time(&daemon) - before).as_secs_f64() / f64::from(SECONDS);
    println!(
        "CPU, two 48 kHz channels of noise {label} and a terminal: {:.2} % of a core",
        share * 100.0
    );
}

/// None of the warnings names an end, so as many are in force as memory may hold.
fn full_store() {
    const MESSAGES: u32 = 100_000;
    const AT_ONCE: u32 = 500;
    let page = format!("127.0.0.1:{}", free_port());
    let (mut daemon, terminal) = Daemon::with_terminal(&format!("[web]\nlisten = '{page}'"));
    for first in (0..MESSAGES).step_by(AT_ONCE as usize) {
        let text = |number| {
            [
                number,
                number + MESSAGES,
                number + 2 * MESSAGES,
                number + 3 * MESSAGES,
            ]
            .map(warning)
            .join("\n")
        };
        terminal.write(
            (first + 1..=first + AT_ONCE)
                .map(|number| area_warning(number, 1, &text(number)))
                .collect::<String>(),
        );
        let heard = first + AT_ONCE;
        daemon.wait_for_receptions(heard.into());
        if heard.is_multiple_of(20_000) {
            println!(
                "resident after {heard} messages: {:.1} MiB",
                resident_mib(&daemon)
            );
        }
    }
    daemon.stop();
    let start = Instant::now();
    daemon.start();
    let ready = start.elapsed();
    let status = daemon.status();
    println!(
        "with {} in force: start to ready {ready:.0?}, resident {:.1} MiB",
        status["in_force"],
        resident_mib(&daemon)
    );
    let listed = daemon.json(&["list"]).len();
    let served = ["messages", "messages.geojson", "messages?history=true"].map(|path| {
        let mut client = TcpStream::connect(&page).unwrap();
        write!(client, "GET /api/{path} HTTP/1.0\r\nHost: {page}\r\n\r\n").unwrap();
        std::io::copy(&mut client, &mut std::io::sink()).unwrap()
    });
    println!(
        "after listing {listed} and serving {} MB to the page: peak resident {:.1} MiB",
        served.iter().sum::<u64>() / 1_000_000,
        peak_mib(&daemon)
    );
    print!("{}", daemon.run(&["self-test"]));
}

fn idle_hour() {
    let mut daemon = Daemon::new(&format!("{TERMINAL}[[nmea]]\nport = '{{dir}}/gps'"));
    let clock = FakeClock::install(&mut daemon, true);
    let [_terminal, gps] = ["terminal", "gps"].map(|name| Pty::plug(daemon.path(name)));
    let _drained = gps.listen();
    daemon.start();
    daemon.wait_for("the store", |status| status["store"]["bytes"] != 0);
    let before = bytes_written(&daemon);
    for second in 1..=3600 {
        clock.set_offset(second);
        gps.write(sentence(&format!(
            "GPGLL,54{:05.2},N,00327.10,E,120000,A,A",
            second as f64 / 200.0
        )));
        sleep(Duration::from_millis(10));
    }
    assert_eq!(daemon.status()["position"]["lat"], 54.3);
    println!(
        "written in an idle hour: {} kB",
        (bytes_written(&daemon) - before) / 1000
    );
}
