//! How long an alarm takes while a user or another sender gives the daemon as much to do as they can.

use std::io::Write;
use std::net::TcpStream;
use std::thread::{scope, sleep};
use std::time::{Duration, Instant};

use crate::process::main_thread_time;
use crate::rig::traffic::{area_warning, distress_relay, sentence, warning};
use crate::rig::{Daemon, Pty, free_port};
use crate::{TERMINAL, growth, until};

const MESSAGES: u32 = 2000;
const WAYPOINTS: u32 = 20_000;
const ENDLESS_BYTES: usize = 1_500_000;
const ROUNDS: u32 = 10;
const ALARMS: u32 = 6;

struct Ship {
    daemon: Daemon,
    page: String,
    /// The lines of the alarms, and of the load.
    terminal: Pty,
    other: Pty,
    receiver: Pty,
    _bridge: Pty,
}

/// Each starts the work of one round.
type Load = fn(&Ship);

pub(crate) fn run() {
    let loads: [(_, Load); 5] = [
        ("nothing else", |_| {}),
        (
            "a change of selection that passes 2,000 messages on",
            change_selection,
        ),
        ("an endless print-out", endless_print_out),
        ("an endless NAVTEX text", endless_navtex),
        ("lists and searches", search),
    ];
    for (what, load) in loads {
        let (mut times, mut work) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            // A selection passes a message on only once, so each round has a new daemon.
            let ship = Ship::new();
            scope(|scope| {
                scope.spawn(|| load(&ship));
                // The alarms meet the work at different stages.
                for number in 1..=ALARMS {
                    sleep(Duration::from_millis(fastrand::u64(10..150)));
                    let before = main_thread_time(&ship.daemon);
                    times.push(ship.alarm(number));
                    work.push(main_thread_time(&ship.daemon) - before);
                }
            });
        }
        println!("distress relay to the alarm latching, during {what}:");
        for (measure, mut times) in [("elapsed", times), ("CPU of the main thread", work)] {
            times.sort();
            let [median, most, all] =
                [50, 90, 100].map(|percent| times[(times.len() - 1) * percent / 100]);
            println!(
                "  {measure}: median {median:.1?}, 90th percentile {most:.1?}, longest {all:.1?}"
            );
        }
    }
}

impl Ship {
    /// It has a long route, and holds back 2,000 messages for area 12.
    fn new() -> Self {
        let page = format!("127.0.0.1:{}", free_port());
        let mut daemon = Daemon::new(&format!(
            "{TERMINAL}[[egc]]\nport = '{{dir}}/other'\n[[navtex]]\nport = '{{dir}}/receiver'\n\
             [[nmea]]\nport = '{{dir}}/bridge'\n[position]\nroute = 'route.gpx'\n[web]\nlisten = '{page}'"
        ));
        let waypoints = (0..WAYPOINTS).map(|number| {
            let along = f64::from(number) / f64::from(WAYPOINTS);
            format!(
                "<rtept lat='{}' lon='{}'/>",
                51.0 + 8.0 * along,
                4.0 + 3.0 * (along * 60.0).sin()
            )
        });
        let route = format!("<gpx><rte>{}</rte></gpx>", waypoints.collect::<String>());
        std::fs::write(daemon.path("route.gpx"), route).unwrap();
        let [terminal, other, receiver, bridge] =
            ["terminal", "other", "receiver", "bridge"].map(|name| Pty::plug(daemon.path(name)));

        daemon.start();
        for name in ["egc", "egc-2", "navtex", "nmea"] {
            daemon.wait_until_up(name);
        }
        bridge.write(sentence("GPGLL,5500.00,N,00300.00,E,120000,A,A"));
        daemon.wait_for("the position", |status| status["position"]["lat"] == 55.0);
        for number in 1..=MESSAGES {
            other.write(area_warning(number, 12, &growth::text(number, 200)));
        }
        daemon.wait_for_receptions(MESSAGES.into());
        Self {
            daemon,
            page,
            terminal,
            other,
            receiver,
            _bridge: bridge,
        }
    }

    fn alarm(&self, number: u32) -> Duration {
        let serial = 900_000 + number;
        let relay = distress_relay(serial, &format!("MAYDAY RELAY {}", warning(serial)));
        let start = Instant::now();
        self.terminal.write(relay);
        until(start, || {
            self.daemon.log.with("alarm: ").len() == number as usize
        })
    }

    fn request(&self, line: &str, body: &str) {
        let mut client = TcpStream::connect(&self.page).unwrap();
        let (page, length) = (&self.page, body.len());
        write!(client, "{line} HTTP/1.0\r\nHost: {page}\r\nContent-Type: application/json\r\nContent-Length: {length}\r\n\r\n{body}").unwrap();
        let answer = std::io::read_to_string(client).unwrap();
        assert!(answer.starts_with("HTTP/1.0 20"), "{answer}");
    }
}

fn change_selection(ship: &Ship) {
    ship.request("PUT /api/selections/gateway", r#"{ "areas": [12] }"#);
    assert!(ship.daemon.status()["in_force"].as_u64() >= Some(MESSAGES.into()));
}

fn endless_print_out(ship: &Ship) {
    (ship.other).write(growth::print_out(5000, &growth::text(5000, ENDLESS_BYTES)));
}

fn endless_navtex(ship: &Ship) {
    (ship.receiver).write(format!(
        "ZCZC GA01\r\n{}",
        growth::text(5000, ENDLESS_BYTES)
    ));
}

fn search(ship: &Ship) {
    for query in ["", "&search=buoy+unlit", "&history=true&search=nothing"].repeat(2) {
        ship.request(&format!("GET /api/messages?held=true{query}"), "");
    }
}
