//! What the kernel says that the daemon has used.

use std::time::Duration;

use crate::rig::Daemon;

/// The number after `name` in a file of `/proc/PID`.
fn figure(daemon: &Daemon, file: &str, name: &str) -> u64 {
    let text = std::fs::read_to_string(format!("/proc/{}/{file}", daemon.pid())).unwrap();
    let rest = text.lines().find_map(|line| line.strip_prefix(name));
    let number = rest.unwrap().split_whitespace().next();
    number.unwrap().parse().unwrap()
}

pub(crate) fn resident_mib(daemon: &Daemon) -> f64 {
    figure(daemon, "status", "VmRSS:") as f64 / 1024.0
}

pub(crate) fn peak_mib(daemon: &Daemon) -> f64 {
    figure(daemon, "status", "VmHWM:") as f64 / 1024.0
}

pub(crate) fn bytes_written(daemon: &Daemon) -> u64 {
    figure(daemon, "io", "write_bytes:")
}

pub(crate) fn open_files(daemon: &Daemon) -> usize {
    let folder = std::fs::read_dir(format!("/proc/{}/fd", daemon.pid()));
    folder.unwrap().count()
}

/// User and system time.
pub(crate) fn cpu_time(daemon: &Daemon) -> Duration {
    const TICK: Duration = Duration::from_millis(10);
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", daemon.pid())).unwrap();
    let times = stat.split(' ').skip(13).take(2);
    TICK * times
        .map(|ticks| ticks.parse::<u32>().unwrap())
        .sum::<u32>()
}

/// The CPU time of the main thread, which reads the ports and drives the alarm relay.
pub(crate) fn main_thread_time(daemon: &Daemon) -> Duration {
    Duration::from_nanos(figure(daemon, "schedstat", ""))
}
