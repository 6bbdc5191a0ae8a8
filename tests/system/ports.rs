//! Ports and peers that fail in ways that raise no error.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use socket2::{SockFilter, SockRef};

use crate::rig::audio::named_pipe;
use crate::rig::traffic::{area_warning, distress_relay, sentence};
use crate::rig::{DEADLINE, Daemon, FakeClock, Lines, Process, Pty, free_port, wait_for};

const MAYDAY: &str = "MAYDAY RELAY. EXERCISE.";
const FIX: &str = "GPGLL,5430.0,N,00315.0,E,140211,A";

fn connect(port: u16) -> TcpStream {
    let stream = wait_for("the port", || TcpStream::connect(("127.0.0.1", port)).ok());
    stream.set_read_timeout(Some(DEADLINE)).unwrap();
    stream
}

/// Equipment that the gateway connects to.
struct Server(TcpListener);

impl Server {
    fn new() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        Self(listener)
    }

    fn port(&self) -> String {
        format!("port = 'tcp:{}'", self.0.local_addr().unwrap())
    }

    fn accept(&self) -> TcpStream {
        wait_for("a connection", || self.0.accept().ok()).0
    }
}

/// Cuts the cable: this end's kernel sees no more packets, so it acknowledges none and closes nothing.
fn cut(stream: &TcpStream) {
    const RETURN: u16 = 6;
    let keep_no_bytes = SockFilter::new(RETURN, 0, 0, 0);
    SockRef::from(stream)
        .attach_filter(&[keep_no_bytes])
        .unwrap();
}

#[test]
fn a_terminals_link_that_goes_dead_without_closing_is_a_fault_until_it_is_made_again() {
    let (server, port) = (Server::new(), free_port());
    let mut daemon = Daemon::new(&format!(
        "[[egc]]\n{}\n[[egc]]\nport = 'tcp-listen:127.0.0.1:{port}'",
        server.port()
    ));
    daemon.start();
    let links = [server.accept(), connect(port)];
    links.iter().for_each(cut);

    let mut again = server.accept();
    again
        .write_all(area_warning(1, 1, "EXERCISE ONE").as_bytes())
        .unwrap();
    daemon.log.wait_for("timed out");
    let fault = daemon.wait_for_alert("Lost function");
    assert_eq!(
        fault["description"],
        "egc-2: the sender has stopped answering"
    );
    connect(port)
        .write_all(distress_relay(2, MAYDAY).as_bytes())
        .unwrap();
    daemon.wait_for_receptions(2);
    daemon.wait_until_up("egc-2");
}

#[test]
fn what_went_into_a_dead_link_is_sent_again_to_a_display_and_a_printer() {
    let (display, printer, port) = (Server::new(), Server::new(), free_port());
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[[nmea]]\n{}\n[[nmea]]\nport = 'tcp-listen:127.0.0.1:{port}'\n[[printer]]\n{}",
        display.port(),
        printer.port()
    ));
    let links = [display.accept(), printer.accept(), connect(port)];
    (&links[2]).read_exact(&mut [0]).unwrap();
    links.iter().for_each(cut);
    terminal.write(distress_relay(1, MAYDAY));
    daemon.wait_for_receptions(1);
    daemon.wait_for("the writes", |status| {
        let mut outputs = status["outputs"].as_array().unwrap().iter();
        outputs.all(|output| output["waiting"] == 0)
    });

    // This client is back long before its old link shows to be dead.
    for link in [connect(port), display.accept(), printer.accept()] {
        Lines::collect(link).wait_for("MAYDAY RELAY");
    }
}

#[test]
fn a_server_that_hangs_up_at_once_each_time_is_a_lost_function_and_does_not_fill_the_log() {
    let server = Server::new();
    let mut daemon = Daemon::new(&format!("[[egc]]\n{}", server.port()));
    daemon.start();
    wait_for("an alert", || {
        _ = server.accept().write_all(b"Port already in use\r\n");
        (daemon.status()["healthy"] == false).then_some(())
    });
    assert!(daemon.log.with("is down").len() <= 3);
    let _kept = server.accept();
    daemon.wait_for("health", |status| status["healthy"] == true);
}

#[test]
fn a_connection_that_sends_nothing_does_not_take_the_place_of_the_terminal() {
    let port = free_port();
    let mut daemon = Daemon::new(&format!("[[egc]]\nport = 'tcp-listen:127.0.0.1:{port}'"));
    daemon.start();
    let (mut terminal, mut monitor) = (connect(port), connect(port));
    let _another = connect(port);
    assert_eq!(
        monitor.read(&mut [0]).unwrap(),
        0,
        "one newcomer waits at most"
    );
    terminal
        .write_all(area_warning(1, 1, "EXERCISE ONE").as_bytes())
        .unwrap();
    daemon.wait_for_receptions(1);

    connect(port)
        .write_all(distress_relay(2, MAYDAY).as_bytes())
        .unwrap();
    daemon.wait_for_receptions(2);
    assert_eq!(terminal.read(&mut [0]).unwrap(), 0);
}

#[test]
fn a_pipe_that_is_removed_and_made_anew_is_read() {
    let mut daemon = Daemon::new("[[egc]]\nport = 'file:{dir}/terminal'");
    drop(named_pipe(&daemon.path("terminal")));
    daemon.start();
    daemon.wait_until_up("egc");
    std::fs::remove_file(daemon.path("terminal")).unwrap();
    let mut pipe = named_pipe(&daemon.path("terminal"));
    pipe.write_all(distress_relay(1, MAYDAY).as_bytes())
        .unwrap();
    daemon.wait_for_alert("Distress Rx");
}

#[test]
fn a_terminal_that_is_unplugged_does_not_show_the_satellite() {
    let (daemon, terminal) = Daemon::with_terminal("");
    terminal.write(sentence("CSHBT,60,A,0"));
    daemon.wait_for("the link", |status| status["receivers"][0]["link"] == "up");
    drop(terminal);
    assert!(daemon.wait_for_device("egc", "down")["link"].is_null());
}

#[test]
fn a_silent_serial_line_is_closed_and_opened_again_and_no_byte_is_lost() {
    use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};
    let mut daemon = Daemon::new("[[egc]]\nport = '{dir}/terminal'\n[[nmea]]\nport = '{dir}/gps'");
    let clock = FakeClock::install(&mut daemon, true);
    let [terminal, gps] = ["terminal", "gps"].map(|name| Pty::plug(daemon.path(name)));
    daemon.start();
    daemon.wait_until_up("egc");
    daemon.wait_until_up("nmea");
    let watches = ["terminal", "gps"].map(|name| {
        let watch = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC).unwrap();
        inotify::add_watch(
            &watch,
            daemon.path(name),
            WatchFlags::OPEN | WatchFlags::CLOSE_WRITE,
        )
        .unwrap();
        watch
    });
    let fix = sentence(FIX);
    gps.write(&fix[..20]);
    for round in 1..=3 {
        let mut offset = i64::from(round) * 1000;
        for watch in &watches {
            let mut buffer = [std::mem::MaybeUninit::uninit(); 256];
            let mut events = inotify::Reader::new(watch, &mut buffer);
            // The driver starts anew only if the old handle is closed before the new one is opened.
            for expected in [ReadFlags::CLOSE_WRITE, ReadFlags::OPEN] {
                let event = wait_for("the line to be opened again", || {
                    // Bytes that were read after a step start the silence anew.
                    offset = (offset + 20).min(i64::from(round) * 1000 + 900);
                    clock.set_offset(offset);
                    Some(events.next().ok()?.events())
                });
                assert_eq!(event, expected);
            }
        }
        terminal.write(area_warning(round, 1, &crate::rig::traffic::warning(round)));
        daemon.wait_for_receptions(round.into());
    }
    gps.write(&fix[20..]);
    let status = daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);
    assert_eq!(status["receivers"][0]["damaged"], 0);
    assert_eq!(daemon.log.with("is down"), [""; 0]);
}

#[test]
fn an_endless_line_is_refused_and_the_next_sentence_is_read() {
    let port = free_port();
    let mut daemon = Daemon::new(&format!("[[nmea]]\nport = 'tcp-listen:127.0.0.1:{port}'"));
    daemon.start();
    let mut client = connect(port);
    client.write_all(&vec![b'A'; 4 << 20]).unwrap();
    assert!(daemon.log.wait_for("refused a line").contains("1024"));
    client.write_all(sentence(FIX).as_bytes()).unwrap();
    daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);
}

#[test]
fn a_log_that_is_not_read_holds_up_no_alarm_and_counts_what_it_drops() {
    let mut daemon =
        Daemon::new("[[egc]]\nport = '{dir}/terminal'\n[[nmea]]\nport = '{dir}/display'");
    daemon.env("MSIGATE_LOG", "debug");
    let [terminal, display] = ["terminal", "display"].map(|name| Pty::plug(daemon.path(name)));
    let shown = display.listen();
    let (unread, log) = std::io::pipe().unwrap();
    let _process = Process::spawn(daemon.command(&["run"]).stderr(log));
    shown.wait_for("HBT");

    // Each is logged, and together they overfill both the pipe and the queue.
    display.write("?\n".repeat(4000) + &sentence("INCRQ,HBT"));
    shown.wait_for("HBT,,");
    terminal.write(distress_relay(1, MAYDAY));
    shown.wait_for("Distress Rx");
    Lines::collect(unread).wait_for("lines of the log were dropped");
}
