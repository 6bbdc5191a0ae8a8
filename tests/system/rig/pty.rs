//! A serial line, as a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

use super::Lines;

/// The far end of a serial line. Dropping it pulls the adapter out.
pub(crate) struct Pty {
    master: Arc<File>,
    /// Held open so that the line stays up while the daemon restarts.
    _slave: File,
    link: PathBuf,
}

impl Pty {
    /// Plugs in a device at the path `link`.
    pub(crate) fn plug(link: impl AsRef<Path>) -> Self {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).unwrap();
        unlockpt(&master).unwrap();
        let device = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let slave = rustix::fs::open(
            &device,
            OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
            Mode::empty(),
        )
        .unwrap();
        let mut settings = tcgetattr(&slave).unwrap();
        settings.make_raw();
        tcsetattr(&slave, OptionalActions::Now, &settings).unwrap();
        std::os::unix::fs::symlink(device, &link).unwrap();
        Self {
            master: Arc::new(master.into()),
            _slave: slave.into(),
            link: link.as_ref().to_owned(),
        }
    }

    pub(crate) fn write(&self, bytes: impl AsRef<[u8]>) {
        (&*self.master).write_all(bytes.as_ref()).unwrap();
    }

    /// The speed that its other end has set, in baud.
    pub(crate) fn speed(&self) -> u32 {
        tcgetattr(&self.master).unwrap().input_speed()
    }

    /// Starts reading what the daemon sends. Without this the line is a listener that never reads.
    pub(crate) fn listen(&self) -> Lines {
        Lines::collect(Listener(Arc::downgrade(&self.master)))
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.link);
    }
}

/// Reads the line without keeping it open.
struct Listener(Weak<File>);

impl Read for Listener {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        while let Some(master) = self.0.upgrade() {
            let timeout = Timespec {
                tv_sec: 0,
                tv_nsec: 100_000_000,
            };
            if poll(&mut [PollFd::new(&master, PollFlags::IN)], Some(&timeout))? > 0 {
                return (&*master).read(buffer);
            }
        }
        Ok(0)
    }
}
