//! What a year at sea does to the daemon: kills, a failing disk, a wild clock and a full store.

mod clock;
mod disk;
mod kills;

use std::path::PathBuf;

use jiff::Timestamp;

use crate::rig::Daemon;

/// A warning that resembles no other `number`'s.
fn warning(number: u32) -> String {
    let mut random = fastrand::Rng::with_seed(number.into());
    let name: String = (0..12).map(|_| random.uppercase()).collect();
    let (lat, lon) = (random.u8(50..60), random.u8(0..9));
    format!(
        "EXERCISE {number} {name}. BUOY IN {lat}-{:02}.0N 00{lon}-{:02}.0E UNLIT.",
        random.u8(..60),
        random.u8(..60)
    )
}

fn date_time_group(moment: Timestamp) -> String {
    moment
        .strftime("%d%H%M UTC %b %y")
        .to_string()
        .to_uppercase()
}

/// The clock of a daemon, under the test's control through libfaketime.
struct FakeClock {
    file: PathBuf,
}

impl FakeClock {
    /// With `monotonic_too` a step is time that has passed. Without it, only the wall clock jumps.
    fn install(daemon: &mut Daemon, monotonic_too: bool) -> Self {
        let folders = std::fs::read_dir("/usr/lib")
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let library = folders
            .map(|folder| folder.join("faketime/libfaketimeMT.so.1"))
            .find(|path| path.exists());
        let clock = Self {
            file: daemon.path("clock"),
        };
        clock.set_offset(0);
        daemon.env(
            "LD_PRELOAD",
            library.expect("libfaketime is not installed; `make test` installs it"),
        );
        daemon.env("FAKETIME_TIMESTAMP_FILE", &clock.file);
        daemon.env("FAKETIME_NO_CACHE", "1");
        daemon.env("NO_FAKE_STAT", "1");
        daemon.env(
            "FAKETIME_DONT_FAKE_MONOTONIC",
            if monotonic_too { "0" } else { "1" },
        );
        clock
    }

    /// Puts it this many seconds ahead of the true time.
    fn set_offset(&self, seconds: i64) {
        let next = self.file.with_extension("next");
        std::fs::write(&next, format!("{seconds:+}\n")).unwrap();
        std::fs::rename(next, &self.file).unwrap();
    }
}
