//! Capturing from an ALSA device.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use alsa::pcm::{Access, Format, HwParams, PCM, State};
use alsa::{Direction, ValueOr};
use anyhow::{Context, anyhow, ensure};
use rustix::io::Errno;

use super::{Layout, SampleFormat};

/// The formats that are asked for, best first. Sixteen bits are ample, and cost least to move.
const FORMATS: [(Format, SampleFormat); 13] = [
    (Format::S16LE, SampleFormat::S16Le),
    (Format::S32LE, SampleFormat::S32Le),
    (Format::S243LE, SampleFormat::S24Le),
    (Format::S24LE, SampleFormat::S24In32Le),
    (Format::FloatLE, SampleFormat::F32Le),
    (Format::Float64LE, SampleFormat::F64Le),
    (Format::S16BE, SampleFormat::S16Be),
    (Format::S243BE, SampleFormat::S24Be),
    (Format::S32BE, SampleFormat::S32Be),
    (Format::MuLaw, SampleFormat::MuLaw),
    (Format::ALaw, SampleFormat::ALaw),
    (Format::U8, SampleFormat::U8),
    (Format::S8, SampleFormat::S8),
];
const NO_AUDIO: &str = "no audio arrives";
/// The rate in Hz that nearly every card's converter runs at.
const USUAL_RATE: u32 = 48_000;
/// The fewest reads a second: few enough to cost nothing, and small beside the seconds that a character takes to settle.
const READS_PER_SECOND: u32 = 10;
/// The driver's buffer in microseconds, which is how long we may be held up without an overrun.
const BUFFER_US: u32 = 2_000_000;
/// A device that has given nothing for this long is opened anew.
const PATIENCE: Duration = Duration::from_secs(5);
/// So is one that overruns this often with nothing between, as some plugins do for any error.
const MAX_OVERRUNS_IN_A_ROW: u8 = 3;

/// What is asked of a device. What is left open is the device's choice.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Wanted {
    pub(crate) rate: Option<u32>,
    pub(crate) format: Option<SampleFormat>,
    /// The nearest count is taken.
    pub(crate) channels: u16,
}

/// What one read brought.
pub(crate) enum Captured {
    Samples(Vec<u8>),
    /// Audio was lost, and capture has been started again.
    Overrun,
}

/// An open capture device. Its calls block, so it needs a thread of its own.
pub(crate) struct Card {
    pcm: PCM,
    layout: Layout,
    overruns_in_a_row: u8,
}

impl Card {
    pub(crate) fn open(name: &str, wanted: Wanted) -> anyhow::Result<Self> {
        let pcm = open_device(name, Direction::Capture)?;
        let layout = negotiate(&pcm, wanted)?;
        super::pcm::check(layout.rate, layout.channels.into())?;
        Ok(Self {
            pcm,
            layout,
            overruns_in_a_row: 0,
        })
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout
    }

    /// Waits for the next samples. After an error, open the device again.
    pub(crate) fn read(&mut self) -> anyhow::Result<Captured> {
        let frame_bytes = self.layout.frame_bytes();
        let mut bytes = vec![0; period_frames(self.layout.rate) * frame_bytes];
        let asked = Instant::now();
        loop {
            let frames = self.read_when_ready(&mut bytes);
            match frames
                .as_ref()
                .map_err(|error| (error, Errno::from_raw_os_error(error.errno().abs())))
            {
                Ok(0) | Err((_, Errno::AGAIN | Errno::INTR)) => {}
                Ok(frames) => {
                    self.overruns_in_a_row = 0;
                    bytes.truncate(frames * frame_bytes);
                    return Ok(Captured::Samples(bytes));
                }
                // An overrun, or the board was suspended.
                Err((_, Errno::PIPE | Errno::STRPIPE)) => {
                    self.overruns_in_a_row += 1;
                    ensure!(self.overruns_in_a_row < MAX_OVERRUNS_IN_A_ROW, NO_AUDIO);
                    self.pcm.prepare().map_err(|error| os_error(&error))?;
                    return Ok(Captured::Overrun);
                }
                Err((error, _)) => return Err(os_error(error).into()),
            }
            ensure!(asked.elapsed() < PATIENCE, NO_AUDIO);
            // A plugin may say that it is ready when it is not, and must not cost a whole core.
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    fn read_when_ready(&self, bytes: &mut [u8]) -> alsa::Result<usize> {
        if is_in(&self.pcm, State::Prepared) {
            self.pcm.start()?;
        }
        self.pcm.wait(Some(1000))?;
        self.pcm.io_bytes().readi(bytes)
    }
}

/// Opens a device, or says why not in an installer's words.
pub(crate) fn open_device(name: &str, direction: Direction) -> anyhow::Result<PCM> {
    // Without this, ALSA writes its complaints to standard error at every retry. It holds for the
    // thread from now on, and frees those gathered since the last call.
    alsa::Output::local_error_handler()?;
    // A blocking open would wait for ever for a device that another program holds.
    PCM::new(name, direction, true).map_err(|error| match os_error(&error) {
        error
            if error.kind() == ErrorKind::NotFound
                || error.raw_os_error() == Some(Errno::NODEV.raw_os_error()) =>
        {
            anyhow!("no such sound device; `msigate devices` lists them")
        }
        error if error.kind() == ErrorKind::ResourceBusy => {
            anyhow!("another program is using the device, or another table by another name")
        }
        error if error.kind() == ErrorKind::PermissionDenied => {
            anyhow!("permission denied; the user must be in the group `audio`")
        }
        error => error.into(),
    })
}

/// Whether the device has been pulled out.
pub(crate) fn has_gone(pcm: &PCM) -> bool {
    pcm.state_raw() < 0 || is_in(pcm, State::Disconnected)
}

/// Not by [`PCM::state`], which panics on the error code that ALSA may give for a device that has gone.
fn is_in(pcm: &PCM, state: State) -> bool {
    pcm.state_raw() == state as i32
}

fn negotiate(pcm: &PCM, wanted: Wanted) -> anyhow::Result<Layout> {
    let parameters = HwParams::any(pcm)?;
    parameters
        .set_access(Access::RWInterleaved)
        .context("the device gives no interleaved samples; use `plughw`")?;
    // ALSA's own resampler folds noise into the band, and the demodulator takes any rate.
    parameters.set_rate_resample(false)?;
    let mut formats = FORMATS
        .into_iter()
        .filter(|&(_, ours)| wanted.format.is_none_or(|wanted| wanted == ours));
    let (theirs, format) = formats
        .find(|&(theirs, _)| parameters.test_format(theirs).is_ok())
        .context("the device offers no sample format that will do; use `plughw`")?;
    parameters.set_format(theirs)?;
    let channels = parameters.set_channels_near(wanted.channels.into())?;
    let rate = parameters.set_rate_near(wanted.rate.unwrap_or(USUAL_RATE), ValueOr::Nearest)?;
    parameters.set_period_size_near(period_frames(rate).try_into()?, ValueOr::Nearest)?;
    parameters.set_buffer_time_near(BUFFER_US, ValueOr::Nearest)?;
    pcm.hw_params(&parameters)?;
    Ok(Layout {
        rate,
        channels: channels.try_into()?,
        format,
    })
}

/// The frames in one read. A power of two suits every driver, and divides a pipe's buffer: ALSA's
/// `file` plugin fills a short read from a pipe with stale samples.
fn period_frames(rate: u32) -> usize {
    1 << (rate / READS_PER_SECOND).max(1).ilog2()
}

fn os_error(error: &alsa::Error) -> io::Error {
    io::Error::from_raw_os_error(error.errno().abs())
}
