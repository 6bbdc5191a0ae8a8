//! A serial line that is opened again when it has been silent for long.
//!
//! After a USB stall, Linux's serial driver stops reading and reports no error. It starts again
//! only when the device's last user has closed it and it is opened anew.

use std::io;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::termios::{ControlModes, OptionalActions, tcgetattr, tcsetattr};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::task::JoinHandle;
use tokio::time::{Instant, Sleep};
use tokio_serial::{FlowControl, Parity, SerialPort, SerialStream};

use super::{Baud, open_serial};

/// The longest that a stall goes unmended. No message pauses for so long.
const SILENCE: Duration = Duration::from_secs(180);

/// How a serial line is set up. It has 8 data bits and 1 stop bit.
#[derive(Debug, Clone, Copy, Default)]
pub struct SerialSettings {
    /// Its speed.
    pub baud: Baud,
    /// None unless set.
    pub parity: Option<Parity>,
    /// None unless set.
    pub flow_control: Option<FlowControl>,
    /// Nothing is expected from it, so silence is no sign of a stall.
    pub is_output_only: bool,
}

/// An open serial line. It is opened and closed on other threads, since a USB adapter that does
/// not answer holds each call for seconds.
pub struct SerialLine {
    path: PathBuf,
    settings: SerialSettings,
    state: State,
    stalls_at: Pin<Box<Sleep>>,
}

enum State {
    Open(SerialStream),
    Reopening(JoinHandle<io::Result<SerialStream>>),
    Failed,
}

impl SerialLine {
    /// Opens the device at `path`.
    pub async fn open(path: &Path, settings: SerialSettings) -> io::Result<Self> {
        let device = path.to_owned();
        let first_open = move || {
            let stream = open(&device, settings)?;
            if !settings.is_output_only
                && let Err(error) = keep_dtr_up(&device)
            {
                log::debug!(
                    "{} may drop DTR when it is closed: {error}",
                    device.display()
                );
            }
            io::Result::Ok(stream)
        };
        let stream = tokio::task::spawn_blocking(first_open).await??;
        Ok(Self {
            path: path.to_owned(),
            settings,
            state: State::Open(stream),
            stalls_at: Box::pin(tokio::time::sleep(SILENCE)),
        })
    }

    fn poll_stream(&mut self, context: &mut Context) -> Poll<io::Result<Pin<&mut SerialStream>>> {
        if let State::Reopening(task) = &mut self.state {
            let reopened = ready!(Pin::new(task).poll(context));
            self.state = State::Failed;
            self.state = State::Open(reopened??);
        }
        Poll::Ready(match &mut self.state {
            State::Open(stream) => Ok(Pin::new(stream)),
            _ => Err(io::ErrorKind::NotConnected.into()),
        })
    }

    fn begin_reopening(&mut self) {
        let (path, settings) = (self.path.clone(), self.settings);
        if let State::Open(stream) = std::mem::replace(&mut self.state, State::Failed) {
            let task = tokio::task::spawn_blocking(move || reopen(stream, &path, settings));
            self.state = State::Reopening(task);
        }
    }
}

fn open(path: &Path, settings: SerialSettings) -> io::Result<SerialStream> {
    let mut stream = open_serial(path, settings.baud)?;
    if let Some(parity) = settings.parity {
        stream.set_parity(parity)?;
    }
    if let Some(flow_control) = settings.flow_control {
        stream.set_flow_control(flow_control)?;
    }
    Ok(stream)
}

/// DTR may power an isolator, or tell a terminal that its printer is there, so closing must not drop it.
fn keep_dtr_up(path: &Path) -> rustix::io::Result<()> {
    let flags = OFlags::RDONLY | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let device = rustix::fs::open(path, flags, Mode::empty())?;
    let mut modes = tcgetattr(&device)?;
    modes.control_modes -= ControlModes::HUPCL;
    tcsetattr(&device, OptionalActions::Now, &modes)
}

fn reopen(stream: SerialStream, path: &Path, settings: SerialSettings) -> io::Result<SerialStream> {
    // Closing would discard a byte that has come just now.
    if stream.bytes_to_read()? > 0 {
        return Ok(stream);
    }
    drop(stream);
    let stream = open(path, settings)?;
    log::debug!("{} was silent, and is open again", path.display());
    Ok(stream)
}

impl AsyncRead for SerialLine {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        loop {
            let read = ready!(self.poll_stream(context))?.poll_read(context, buffer);
            if read.is_pending() {
                if self.settings.is_output_only {
                    return read;
                }
                ready!(self.stalls_at.as_mut().poll(context));
                self.begin_reopening();
            }
            self.stalls_at.as_mut().reset(Instant::now() + SILENCE);
            if read.is_ready() {
                return read;
            }
        }
    }
}

impl AsyncWrite for SerialLine {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        ready!(self.poll_stream(context))?.poll_write(context, bytes)
    }

    /// To wait for the last bit to leave would block the thread.
    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        self.poll_flush(context)
    }
}

impl Drop for SerialLine {
    fn drop(&mut self) {
        let state = std::mem::replace(&mut self.state, State::Failed);
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            runtime.spawn_blocking(move || drop(state));
        }
    }
}
