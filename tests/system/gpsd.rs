//! Position and time from the real gpsd, fed by gpsfake.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process_group};

use crate::rig::traffic::sentence;
use crate::rig::{Daemon, Process, free_port};

/// gpsfake, and the gpsd that it starts.
struct Gpsd(Process);

impl Gpsd {
    fn replaying(daemon: &Daemon, port: u16, log: Vec<u8>) -> Self {
        std::fs::write(daemon.path("gps.log"), log).unwrap();
        let mut gpsfake = Command::new("gpsfake");
        gpsfake.args(["-q", "-c", "0.1", "-P", &port.to_string()]);
        gpsfake
            .arg(daemon.path("gps.log"))
            .env("TMPDIR", daemon.path(""));
        Self(Process::spawn(
            gpsfake.stdout(Stdio::null()).process_group(0),
        ))
    }
}

impl Drop for Gpsd {
    fn drop(&mut self) {
        _ = kill_process_group(Pid::from_child(&self.0.0), Signal::TERM);
    }
}

/// A u-blox receiver's NAV-PVT, with a 3D fix at 33.5S 018.25E on 4 March 2026.
fn binary_fix(second: u8) -> Vec<u8> {
    let mut fix = [0; 92];
    fix[..4].copy_from_slice(&(309_738_000 + 1000 * u32::from(second)).to_le_bytes());
    fix[4..12].copy_from_slice(&[0xea, 0x07, 3, 4, 14, 2, second, 7]);
    fix[20..24].copy_from_slice(&[3, 1, 0, 9]);
    fix[24..28].copy_from_slice(&182_500_000_i32.to_le_bytes());
    fix[28..32].copy_from_slice(&(-335_000_000_i32).to_le_bytes());
    let body = [&[1, 7, 92, 0][..], &fix].concat();
    let sums = body.iter().fold([0_u8; 2], |[a, b], &byte| {
        let a = a.wrapping_add(byte);
        [a, b.wrapping_add(a)]
    });
    [&[0xb5, 0x62][..], &body, &sums].concat()
}

#[test]
fn gpsd_gives_the_position_and_time_of_an_nmea_receiver_and_then_of_a_binary_one() {
    let port = free_port();
    let mut daemon = Daemon::new(&format!("[[nmea]]\nport = 'gpsd:127.0.0.1:{port}'"));
    daemon.start();
    daemon.wait_for_device("nmea", "down");

    let now = jiff::Timestamp::now();
    let rmc = |second| {
        let moment = now + jiff::SignedDuration::from_secs(second);
        let fields = moment.strftime("%H%M%S,A,5430.0,N,00315.0,E,12.0,90.0,%d%m%y");
        sentence(&format!("GPRMC,{fields},,,A")).into_bytes()
    };
    let gpsd = Gpsd::replaying(&daemon, port, (0..5).flat_map(rmc).collect());
    daemon.wait_for("the fix", |status| {
        status["position"]["lat"] == 54.5 && status["time_source"] == "ship"
    });
    assert!(daemon.run(&["check"]).contains("in use by the daemon"));
    let mut mistaken = Daemon::new(&format!("[[nmea]]\nport = 'tcp:127.0.0.1:{port}'"));
    mistaken.start();
    let caution = mistaken.wait_for_alert("Impaired func");
    assert!(caution["description"].to_string().contains("this is gpsd"));
    drop(gpsd);
    daemon.wait_for_device("nmea", "down");

    let _gpsd = Gpsd::replaying(&daemon, port, (0..30).flat_map(binary_fix).collect());
    let status = daemon.wait_for("the second fix", |status| {
        status["position"]["lat"] == -33.5
    });
    assert_eq!(status["position"]["lon"], 18.25);
    assert_eq!(daemon.log.with("refused a line"), [""; 0]);
}
