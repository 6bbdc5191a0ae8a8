//! Memory through a simulated year, with every output at work.

use jiff::{SignedDuration, Timestamp};

use crate::process::{open_files, resident_mib};
use crate::rig::traffic::{area_warning, distress_relay, lasting, sentence};
use crate::rig::{Broker, Daemon, FakeClock, Pty, free_port};

/// Three times what a receiver on a busy coast hears.
const EACH_DAY: u32 = 100;
const DAY: i64 = 24 * 3600;

/// Each day's warnings last from 1 to 20 days and are sent twice, and one is a distress relay.
pub(crate) fn run() {
    let broker = Broker::start();
    let mut daemon = Daemon::new(&format!(
        "store-limit-mb = 30\n{}{}[[nmea]]\nport = '{{dir}}/bridge'\nbaud = 460800\n[web]\nlisten = '127.0.0.1:{}'",
        crate::TERMINAL,
        broker.table(),
        free_port()
    ));
    let clock = FakeClock::install(&mut daemon, true);
    let [terminal, bridge] = ["terminal", "bridge"].map(|name| Pty::plug(daemon.path(name)));
    let _drained = bridge.listen();
    daemon.start();
    daemon.wait_until_up("egc");
    let start = Timestamp::now();
    for day in 1..=365_u32 {
        clock.set_offset(i64::from(day) * DAY);
        let now = start + SignedDuration::from_secs(i64::from(day) * DAY);
        bridge.write(sentence("GPGLL,5500.00,N,00300.00,E,120000,A,A"));
        let message = |number| match lasting(number, now, (1 + number % 20).into()) {
            text if number % EACH_DAY == 0 => distress_relay(number, &text),
            text => area_warning(number, 1, &text),
        };
        let numbers = (day - 1) * EACH_DAY + 1..=day * EACH_DAY;
        terminal.write(numbers.map(message).collect::<String>().repeat(2));
        let status = daemon.wait_for_receptions((2 * day * EACH_DAY).into());
        daemon.run(&["ack"]);
        if day % 73 == 0 {
            println!(
                "day {day}: {} in force, resident {:.1} MiB, {} open files, store {} MB",
                status["in_force"],
                resident_mib(&daemon),
                open_files(&daemon),
                status["store"]["bytes"].as_u64().unwrap() / 1_000_000
            );
        }
    }
}
