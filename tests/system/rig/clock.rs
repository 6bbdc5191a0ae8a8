//! Time that passes, or jumps, when a test says so.

use std::path::PathBuf;

use super::Daemon;

/// The clock of a daemon, under the test's control through libfaketime.
pub(crate) struct FakeClock {
    file: PathBuf,
}

impl FakeClock {
    /// With `monotonic_too` a step is time that has passed. Without it, only the wall clock jumps.
    pub(crate) fn install(daemon: &mut Daemon, monotonic_too: bool) -> Self {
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
    pub(crate) fn set_offset(&self, seconds: i64) {
        let next = self.file.with_extension("next");
        std::fs::write(&next, format!("{seconds:+}\n")).unwrap();
        std::fs::rename(next, &self.file).unwrap();
    }
}
