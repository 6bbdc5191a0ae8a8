//! How time and memory grow when the input is ten and a hundred times as large, under a cap on memory.

use crate::process::{cpu_time, peak_mib};
use crate::rig::traffic::{area_warning, distress_relay, sentence, warning};
use crate::rig::{Daemon, Pty};

/// Each writes an input of about the given size, and waits until it has been dealt with.
type Load = fn(&Daemon, &Lines, usize);

struct Lines {
    terminal: Pty,
    receiver: Pty,
    bridge: Pty,
}

pub(crate) fn run() {
    let loads: [(_, _, Load); 6] = [
        ("a burst of short warnings, of", 10_000, burst),
        ("100 print-outs heard twice, each of", 900, print_outs),
        (
            "100 NAVTEX texts heard three times, each of",
            90,
            navtex_texts,
        ),
        ("a print-out with no end, of", 200_000, endless_print_out),
        ("a NAVTEX text with no end, of", 200_000, endless_navtex),
        (
            "a line with no end on an NMEA port, of",
            2_000_000,
            endless_line,
        ),
    ];
    for (what, usual, load) in loads {
        for bytes in [usual, 10 * usual, 100 * usual] {
            let mut daemon = Daemon::new(&format!(
                "{}[[navtex]]\nport = '{{dir}}/receiver'\n[[nmea]]\nport = '{{dir}}/bridge'",
                crate::TERMINAL
            ));
            let [terminal, receiver, bridge] =
                ["terminal", "receiver", "bridge"].map(|name| Pty::plug(daemon.path(name)));
            let _drained = bridge.listen();
            daemon.start_capped();
            for name in ["egc", "navtex", "nmea"] {
                daemon.wait_until_up(name);
            }
            let before = (cpu_time(&daemon), peak_mib(&daemon));
            let lines = Lines {
                terminal,
                receiver,
                bridge,
            };
            load(&daemon, &lines, bytes);
            println!(
                "{what} {bytes} bytes: {:.2?} of CPU, {:.1} MiB more",
                cpu_time(&daemon) - before.0,
                peak_mib(&daemon) - before.1
            );
        }
    }
}

/// Lines with a position in each, which `seed` makes unlike any other text.
pub(crate) fn text(seed: u32, bytes: usize) -> String {
    let lines = (seed * 10_000..).take(bytes.div_ceil(64));
    lines.map(|number| warning(number) + "\r\n").collect()
}

pub(crate) fn print_out(number: u32, text: &str) -> String {
    format!("LES 102 - MSG {number} - NAV/METAREA Safety Call to Area: 1 - PosOk\r\n{text}")
}

fn burst(daemon: &Daemon, lines: &Lines, bytes: usize) {
    let count = bytes as u32 / 200;
    for number in 1..=count {
        (lines.terminal).write(area_warning(number, 1, &text(number, 200)));
    }
    daemon.wait_for_receptions(count.into());
}

fn print_outs(daemon: &Daemon, lines: &Lines, bytes: usize) {
    for number in 1..=100 {
        (lines.terminal).write(print_out(number, &text(number, bytes)).repeat(2));
    }
    daemon.wait_for_receptions(200);
}

/// Each copy has other characters in doubt, so that they must be aligned and repaired.
fn navtex_texts(daemon: &Daemon, lines: &Lines, bytes: usize) {
    for number in 0..100_u32 {
        let header = format!("{}A{:02}", ['G', 'O'][number as usize % 2], number / 2 + 1);
        for copy in 0..3 {
            let spoil = |(place, character): (usize, char)| match place % 19 == copy * 6 {
                true if character.is_alphanumeric() => '*',
                _ => character,
            };
            let heard: String = text(number + 1, bytes).char_indices().map(spoil).collect();
            (lines.receiver).write(format!("ZCZC {header}\r\n{heard}NNNN\r\n"));
        }
    }
    daemon.wait_for_receptions(300);
}

fn wait_for_last(daemon: &Daemon) {
    daemon.wait_for("the distress relay at the end", |status| {
        status["alarm"] == true
    });
}

fn endless_print_out(daemon: &Daemon, lines: &Lines, bytes: usize) {
    lines.terminal.write(print_out(1, &text(1, bytes)));
    let relay = distress_relay(2, "MAYDAY RELAY. EXERCISE.");
    lines.terminal.write(relay);
    wait_for_last(daemon);
}

fn endless_navtex(daemon: &Daemon, lines: &Lines, bytes: usize) {
    (lines.receiver).write(format!("ZCZC GA01\r\n{}", text(1, bytes)));
    (lines.receiver).write("ZCZC GD02\r\nMAYDAY RELAY. EXERCISE.\r\nNNNN\r\n");
    wait_for_last(daemon);
}

fn endless_line(daemon: &Daemon, lines: &Lines, bytes: usize) {
    lines.bridge.write(format!("${}\r\n", "A".repeat(bytes)));
    (lines.bridge).write(sentence("GPGLL,5500.00,N,00300.00,E,120000,A,A"));
    daemon.wait_for("the position", |status| status["position"]["lat"] == 55.0);
}
