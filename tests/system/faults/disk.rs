//! The disk is full, read-only, slow, or holds a damaged store.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use crate::rig::traffic::{area_warning, distress_relay, warning};
use crate::rig::{Broker, Subscriber};
use crate::rig::{Daemon, Lines, Pty, free_port, stdout, wait_for};
use crate::web::http::get;

/// A gateway with every kind of output, and one message stored.
struct Ship {
    daemon: Daemon,
    terminal: Pty,
    bridge: Lines,
    page: SocketAddr,
    office: Subscriber,
    _peers: (Pty, Broker),
}

impl Ship {
    fn new() -> Self {
        Self::after(Daemon::stop)
    }

    /// A kill leaves the message in the WAL.
    fn after(end: fn(&mut Daemon)) -> Self {
        let (broker, page) = (
            Broker::start(),
            SocketAddr::from((Ipv4Addr::LOCALHOST, free_port())),
        );
        let mut daemon = Daemon::new(&format!(
            "{}[[egc]]\nport = '{{dir}}/terminal'\n[[nmea]]\nport = '{{dir}}/display'\nbaud = 38400\n[web]\nlisten = '{page}'",
            broker.table()
        ));
        let [terminal, display] = ["terminal", "display"].map(|name| Pty::plug(daemon.path(name)));
        let office = broker.subscribe("msi/mv-test/#");
        daemon.start();
        daemon.wait_until_up("egc");
        terminal.write(area_warning(1, 1, &warning(1)));
        office.wait_for("/event/", "EXERCISE 1 ");
        end(&mut daemon);
        Self {
            daemon,
            terminal,
            bridge: display.listen(),
            page,
            office,
            _peers: (display, broker),
        }
    }

    /// Starts the daemon with its store on a small disk that only it can see, after the shell commands `prepare`.
    fn start_on_small_disk(&mut self, prepare: &str) {
        let script = format!(
            "cp -r state saved && mount -t tmpfs -o size=20m tmpfs state && cp saved/store* state && {prepare} && exec \"$0\" run --config \"$1\""
        );
        let mut command = Command::new("unshare");
        command
            .args(["-rm", "sh", "-c", &script, env!("CARGO_BIN_EXE_msigate")])
            .arg(self.daemon.path("msigate.toml"));
        command.current_dir(self.daemon.path(""));
        self.daemon.start_as(command);
    }

    /// A file on the daemon's own disk.
    fn on_disk(&self, name: &str) -> PathBuf {
        format!(
            "/proc/{}/root{}/{name}",
            self.daemon.pid(),
            self.daemon.path("state").display()
        )
        .into()
    }

    fn status(&self) -> Value {
        get(self.page, "/api/status")
    }

    /// A distress relay gets through, an alert names `fault`, and after `mend` everything is stored and published.
    fn rides_out(&self, fault: &str, mend: impl FnOnce()) {
        self.daemon.log.wait_for("terminal) is up");
        self.terminal
            .write(distress_relay(2, "MAYDAY RELAY. EXERCISE."));
        self.bridge.wait_for("MAYDAY RELAY");
        assert_eq!(self.status()["alarm"], true);
        let shown = get(self.page, "/api/messages").to_string();
        assert!(
            shown.contains("MAYDAY RELAY") && shown.contains("EXERCISE 1 "),
            "{shown}"
        );
        wait_for(fault, || {
            self.status()["alerts"]
                .to_string()
                .contains(fault)
                .then_some(())
        });
        assert_eq!(self.status()["healthy"], false);
        self.office.wait_for("/alerts", "Distress Rx");

        mend();
        assert_eq!(
            self.office.wait_for("/event/distress", "MAYDAY").json()["seq"],
            2
        );
        wait_for("health", || {
            (self.status()["healthy"] == true).then_some(())
        });
        assert!(
            get(self.page, "/api/messages?history=true")
                .to_string()
                .contains("MAYDAY RELAY")
        );
    }
}

#[test]
fn a_disk_that_fills_up() {
    let mut ship = Ship::new();
    ship.start_on_small_disk("true");
    let filler = ship.on_disk("filler");
    assert!(std::fs::write(&filler, vec![0; 21 << 20]).is_err());
    ship.rides_out("the disk is full", || std::fs::remove_file(filler).unwrap());
}

#[test]
fn a_disk_that_is_full_at_start() {
    let mut ship = Ship::new();
    ship.start_on_small_disk("! cat /dev/zero >state/filler");
    ship.rides_out("the disk is full", || {
        std::fs::remove_file(ship.on_disk("filler")).unwrap()
    });
}

#[test]
fn a_disk_that_is_full_after_a_power_cut() {
    let mut ship = Ship::after(Daemon::kill);
    ship.start_on_small_disk("rm state/*-shm && ! cat /dev/zero >state/filler");
    ship.rides_out("the disk is full", || {
        std::fs::remove_file(ship.on_disk("filler")).unwrap()
    });
}

#[test]
fn a_disk_that_is_read_only() {
    rides_out_a_read_only_disk(Ship::new());
}

#[test]
fn a_disk_that_is_read_only_after_a_power_cut() {
    rides_out_a_read_only_disk(Ship::after(Daemon::kill));
}

fn rides_out_a_read_only_disk(mut ship: Ship) {
    ship.start_on_small_disk("rm -f state/*-shm && mount -o remount,bind,ro state");
    ship.rides_out("the disk is read-only", || {
        let mut remount = Command::new("nsenter");
        remount.args([
            "-t",
            &ship.daemon.pid().to_string(),
            "-U",
            "-m",
            "--preserve-credentials",
            "mount",
            "-o",
            "remount,bind,rw",
        ]);
        stdout(remount.arg(ship.daemon.path("state")).output().unwrap());
    });
}

/// Another writer's lock makes each commit wait, as a slow memory card does.
#[test]
fn a_store_that_keeps_its_writer_waiting() {
    let mut ship = Ship::new();
    ship.daemon.start();
    let other = rusqlite::Connection::open(ship.daemon.path("state/store.sqlite")).unwrap();
    other.execute_batch("BEGIN IMMEDIATE").unwrap();
    ship.rides_out("store: database is locked", || drop(other));
}

#[test]
fn a_damaged_store_is_set_aside_whole_and_the_watch_goes_on() {
    for spared_bytes in [0, 4096] {
        let mut ship = Ship::new();
        let store = ship.daemon.path("state/store.sqlite");
        let mut bytes = std::fs::read(&store).unwrap();
        bytes[spared_bytes..].fill(0xa5);
        std::fs::write(&store, &bytes).unwrap();

        ship.daemon.start();
        assert_eq!(
            ship.daemon.wait_for_alert("Lost function")["description"],
            "store: damaged, and set aside"
        );
        assert!(std::fs::read(ship.daemon.path("state/damaged-1.sqlite")).unwrap() == bytes);
        ship.daemon.wait_until_up("egc");
        ship.terminal
            .write(distress_relay(2, "MAYDAY RELAY. EXERCISE."));
        let event = ship.office.wait_for("/event/distress", "MAYDAY").json();
        assert_eq!(event["seq"], 1);
        assert_ne!(event["epoch"], ship.office.events()[0]["epoch"]);
    }
}

#[test]
fn an_unreadable_message_in_force_costs_neither_the_alarm_nor_the_other_messages() {
    let mut ship = Ship::new();
    ship.daemon.start();
    ship.daemon.wait_until_up("egc");
    let relay = distress_relay(2, "MAYDAY RELAY. EXERCISE.");
    ship.terminal.write(&relay);
    ship.office.wait_for("/event/distress", "MAYDAY");
    ship.daemon.stop();
    let store = rusqlite::Connection::open(ship.daemon.path("state/store.sqlite")).unwrap();
    let spoil = "UPDATE message SET record = substr(record, 9) WHERE arrival = 1";
    assert_eq!(store.execute(spoil, []).unwrap(), 1);
    drop(store);

    ship.daemon.start();
    ship.daemon.wait_for_alert("Lost function");
    ship.daemon.stop();
    ship.daemon.start();
    ship.daemon.wait_until_up("egc");
    ship.terminal.write(&relay);
    let status = ship.daemon.wait_for_receptions(1);
    assert_eq!(status["alarm"], true);
    assert_eq!(status["counters"]["repeats"], 1);
    assert!(!ship.daemon.path("state/damaged-1.sqlite").exists());
}

#[test]
fn a_restored_backup_numbers_its_events_under_a_new_epoch() {
    let mut ship = Ship::new();
    let backup = ship.daemon.path("backup.sqlite");
    ship.daemon.run(&["backup", backup.to_str().unwrap()]);
    let mut publish = |number| {
        ship.daemon.start();
        ship.daemon.wait_until_up("egc");
        (ship.terminal).write(area_warning(number, 1, &warning(number)));
        let event = ship.office.wait_for("/event/", &warning(number)).json();
        ship.daemon.stop();
        std::fs::copy(&backup, ship.daemon.path("state/store.sqlite")).unwrap();
        event
    };
    let (before, after) = (publish(2), publish(3));
    assert_eq!(before["seq"], after["seq"]);
    assert_ne!(before["epoch"], after["epoch"]);
}
