//! The Modbus server, with mbpoll as the client.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Command, Output};

use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{DEADLINE, Daemon, Process, Pty, free_port, stdout, wait_for};

const MAYDAY: &str = "MAYDAY RELAY. EXERCISE.\nFV EXAMPLE SINKING IN 55-10.5N 003-30.0W.";

/// mbpoll, with the options that reach one server.
pub(crate) struct Master(Vec<String>, String);

impl Master {
    pub(crate) fn tcp(port: u16) -> Self {
        Self(vec!["-p".into(), port.to_string()], "127.0.0.1".into())
    }

    fn poll(&self, options: &str, values: &[&str]) -> Output {
        let mut command = Command::new("mbpoll");
        command
            .args(["-0", "-1", "-B", "-o", "10"])
            .args(&self.0)
            .args(options.split(' '));
        command
            .arg(&self.1)
            .args(values)
            .output()
            .expect("cannot run mbpoll; `make test` installs it")
    }

    /// `count` values of mbpoll's `kind` from `first` on.
    #[track_caller]
    pub(crate) fn read(&self, kind: &str, first: u16, count: u16) -> Vec<i64> {
        let printed = stdout(self.poll(&format!("-t {kind} -r {first} -c {count}"), &[]));
        let lines = printed.lines().filter(|line| line.starts_with('['));
        lines
            .map(|line| line.split_whitespace().nth(1).unwrap().parse().unwrap())
            .collect()
    }

    pub(crate) fn text(&self, first: u16, count: u16) -> String {
        let bytes = self
            .read("3", first, count)
            .into_iter()
            .flat_map(|word| (word as u16).to_be_bytes());
        bytes
            .take_while(|&byte| byte != 0)
            .map(char::from)
            .collect()
    }

    #[track_caller]
    fn assert_refused(&self, options: &str, values: &[&str], exception: &str) {
        let error = String::from_utf8(self.poll(options, values).stderr).unwrap();
        assert!(error.contains(exception), "{options}: {error}");
    }
}

fn on_tcp() -> (Daemon, Pty, u16) {
    let port = free_port();
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[position]\nfixed = {{ lat = 56.55, lon = -3.21 }}\n[modbus]\nport = 'tcp-listen:127.0.0.1:{port}'"
    ));
    daemon.wait_until_up("modbus");
    (daemon, terminal, port)
}

#[test]
fn the_map_shows_the_alarm_the_receivers_the_position_and_the_latest_messages() {
    let (daemon, terminal, port) = on_tcp();
    let master = Master::tcp(port);
    assert_eq!(master.read("3", 2, 1), [0b10], "healthy, and nothing else");
    terminal.write(area_warning(7, 1, "EXERCISE. BUOY ADRIFT.") + &distress_relay(70_000, MAYDAY));
    daemon.wait_for_receptions(2);

    assert_eq!(master.read("1", 0, 8), [1, 1, 1, 1, 0, 0, 1, 0]);
    assert_eq!(master.read("4", 2, 6), [0b100_1111, 2, 2, 2, 0, 1]);
    assert_eq!(master.read("3:int", 10, 5), [2, 2, 0, 0, 0]);
    assert_eq!(
        (master.read("3", 22, 1), master.read("3:int", 23, 3)),
        (vec![3], vec![56_550_000, -3_210_000, 0])
    );
    assert_eq!(
        (master.read("3", 100, 3), master.read("3:int", 112, 1)),
        (vec![1, 2, 0], vec![2])
    );
    assert_eq!(master.read("3", 300, 3), [1, 1, 3122]);

    let id = daemon.json(&["list"])[0]["id"].as_str().unwrap().to_owned();
    assert_eq!(
        [master.text(306, 8), master.text(1000, 8)],
        [id.clone(), id]
    );
    assert_eq!(master.read("3", 1008, 7), [1, 2, 3, 5, 1, 1, 0]);
    assert_eq!(
        (master.read("3", 1020, 1), master.read("3:int", 1021, 1)),
        (vec![102], vec![70_000])
    );
    assert_eq!(
        (master.text(1023, 1), master.read("3", 1024, 1)),
        ("14".into(), vec![MAYDAY.len() as i64])
    );
    assert_eq!(master.read("3:int", 1025, 2), [55_175_000, -3_500_000]);
    assert_eq!(
        [
            master.text(1050, 125),
            master.text(2050, 125),
            master.text(3000, 125)
        ],
        [MAYDAY, "EXERCISE. BUOY ADRIFT.", ""]
    );
    assert_eq!(
        master.read("3", 1999, 2)[1],
        master.read("3", 2000, 1)[0],
        "a read may span two pages"
    );

    let beat = master.read("3", 1, 1);
    wait_for("the heartbeat", || {
        (master.read("3", 1, 1) != beat).then_some(())
    });
    daemon.run(&["ack"]);
    assert_eq!(master.read("0", 0, 1), [0]);
}

#[test]
fn a_long_text_is_not_cut_within_a_figure() {
    let (daemon, terminal, port) = on_tcp();
    let text = "EXERCISE. ".repeat(189) + "DEPTH IS 12 METRES.";
    terminal.write(area_warning(1, 1, &text));
    daemon.wait_for_receptions(1);
    let master = Master::tcp(port);
    assert_eq!(master.text(1995, 5), "DEPTH IS");
    assert_eq!(master.read("3", 1024, 1), [1909]);
}

#[test]
fn writes_and_bad_requests_get_their_exceptions_and_harm_nothing() {
    let (daemon, _terminal, port) = on_tcp();
    let master = Master::tcp(port);
    master.assert_refused("-t 4 -r 2", &["0"], "Illegal function");
    master.assert_refused("-t 0 -r 0", &["0", "0"], "Illegal function");
    master.assert_refused("-t 3 -r 8999 -c 2", &[], "Illegal data address");
    master.assert_refused("-t 1 -r 16", &[], "Illegal data address");

    let quiet: Vec<_> = (0..40)
        .map(|_| TcpStream::connect(("127.0.0.1", port)).unwrap())
        .collect();
    let mut client = TcpStream::connect(("127.0.0.1", port)).unwrap();
    client.set_read_timeout(Some(DEADLINE)).unwrap();
    let too_few_coils = [15, 0, 0, 0, 200, 1, 0];
    for (request, refusal) in [
        (&too_few_coils[..], [0x8f, 1]),
        (&[3, 0, 0, 0, 126], [0x83, 3]),
        (&[4, 0, 0, 0, 0], [0x84, 3]),
        (&[3], [0x83, 3]),
    ] {
        client
            .write_all(&[&[0, 9, 0, 0, 0, request.len() as u8 + 1, 1], request].concat())
            .unwrap();
        let mut reply = [0; 9];
        client.read_exact(&mut reply).unwrap();
        assert_eq!(reply, [0, 9, 0, 0, 0, 3, 1, refusal[0], refusal[1]]);
    }
    client.write_all(&[0, 9, 0, 0, 0, 255]).unwrap();
    assert_eq!(client.read(&mut [0]).unwrap(), 0, "a frame over the limit");
    quiet[0].set_read_timeout(Some(DEADLINE)).unwrap();
    assert_eq!(
        (&quiet[0]).read(&mut [0]).unwrap(),
        0,
        "the quietest client made room"
    );
    assert_eq!(daemon.status()["healthy"], true);
}

#[test]
fn rtu_answers_for_its_own_unit_only() {
    let mut daemon = Daemon::new("[modbus]\nport = '{dir}/slave'\nbaud = 19200\nunit = 7");
    let end = |name| format!("pty,raw,echo=0,link={}", daemon.path(name).display());
    let _cable = Process::spawn(Command::new("socat").args([end("master"), end("slave")]));
    daemon.start();
    daemon.wait_until_up("modbus");
    let master = |unit: &str| {
        let options = ["-m", "rtu", "-b", "19200", "-P", "none", "-a", unit];
        Master(
            options.map(String::from).into(),
            daemon.path("master").display().to_string(),
        )
    };
    master("8").assert_refused("-o 0.5 -t 3 -r 0", &[], "timed out");
    assert_eq!(master("7").read("3", 0, 125)[..1], [1]);
    master("7").assert_refused("-t 4 -r 2", &["0", "0"], "Illegal function");
    master("7").assert_refused("-t 3 -r 9000", &[], "Illegal data address");
    assert_eq!(master("7").read("1", 0, 2), [0, 1]);
}

#[test]
fn an_adapter_that_hangs_in_its_open_holds_up_no_command() {
    let mut daemon = Daemon::new("[modbus]\nport = '{dir}/slave'");
    let _line = crate::rig::Pty::plug(daemon.path("slave"));
    let (run, trace) = (daemon.command(&["run"]), daemon.path("trace"));
    // Its first look at the device takes an hour. The tracer leaves when the test lets go of it.
    let mut hanging = Command::new("strace");
    hanging.args([
        "-f",
        "-D",
        "-qq",
        "-I1",
        "-e",
        "trace=openat",
        "-e",
        "inject=openat:delay_enter=3600s",
    ]);
    hanging
        .arg("-P")
        .arg(daemon.path("slave"))
        .arg("-o")
        .arg(&trace);
    hanging.arg(run.get_program()).args(run.get_args());
    daemon.start_as(hanging);
    let status = std::fs::read_to_string(format!("/proc/{}/status", daemon.pid())).unwrap();
    let tracer = status
        .lines()
        .find_map(|line| line.strip_prefix("TracerPid:"))
        .unwrap();
    let tracer = rustix::process::Pid::from_raw(tracer.trim().parse().unwrap()).unwrap();
    wait_for("the open", || {
        std::fs::read_to_string(&trace).ok()?.find("slave")
    });
    let answer = daemon.output(&["status", "--json"]);
    rustix::process::kill_process(tracer, rustix::process::Signal::KILL).unwrap();
    assert!(crate::rig::stdout(answer).contains(r#""state":"starting""#));
    daemon.wait_until_up("modbus");
}
