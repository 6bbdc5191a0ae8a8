//! Listening to a sound card.

use std::fmt;
use std::time::{Duration, Instant};

use anyhow::ensure;
use navtex::{Receiver, ReceiverStatus, Survey, Undecoded};

use crate::audio::{Captured, Card, Layout, Unpacker, Wanted};
use crate::inputs::navtex::MIN_LEVEL_DBFS;

/// Seconds of audio: enough to lock on to a signal, or to measure one that does not decode.
const SECONDS: f64 = 6.0;
/// A card that has not given them by then keeps overrunning.
const PATIENCE: Duration = Duration::from_secs(60);
/// The hiss that leaves room for a strong signal, and is well above a card's own noise.
const GOOD_DBFS: std::ops::RangeInclusive<f32> = -45.0..=-15.0;

/// What one channel carries.
pub(super) struct Sound {
    /// Counted from 1, unless every channel has the same.
    pub(super) channel: Option<usize>,
    layout: Layout,
    status: ReceiverStatus,
    /// Without hum.
    hiss_dbfs: f32,
    undecoded: Option<Undecoded>,
}

impl Sound {
    /// Whether a radio is on it, as the daemon will judge that.
    pub(super) fn is_live(&self) -> bool {
        self.status.locked || self.hiss_dbfs >= MIN_LEVEL_DBFS
    }
}

impl fmt::Display for Sound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = self.status.level_dbfs;
        write!(f, "{}, {level:.0} dBFS: ", self.layout)?;
        match (self.status.signal, self.undecoded) {
            (Some(signal), _) => write!(f, "a NAVTEX signal at {:.0} Hz", signal.centre_hz),
            (_, Some(signal)) => write!(f, "{signal}"),
            _ if self.is_live() => write!(f, "noise, as from a radio between broadcasts"),
            _ => {
                return write!(
                    f,
                    "silence or hum; no radio is on, or capture is muted in `alsamixer`"
                );
            }
        }?;
        if self.status.clipped || (!self.status.locked && level > *GOOD_DBFS.end()) {
            write!(f, "; too loud, so lower the gain in `alsamixer`")?;
        } else if level < *GOOD_DBFS.start() {
            write!(f, "; quiet, so raise the gain in `alsamixer`")?;
        }
        Ok(())
    }
}

pub(super) fn listen(name: &str) -> anyhow::Result<Vec<Sound>> {
    let mut card = Card::open(
        name,
        Wanted {
            channels: 2,
            ..Wanted::default()
        },
    )?;
    let layout = card.layout();
    let mut unpacker = Unpacker::new(layout)?;
    let mut channels = Vec::new();
    for _ in 0..layout.channels {
        channels.push((
            Receiver::new(layout.rate, None)?,
            Survey::new(layout.rate, None)?,
        ));
    }
    let (started, mut seconds) = (Instant::now(), 0.0);
    // The energy of the first channel, and of what the others differ from it by.
    let (mut energy, mut difference) = (0.0, 0.0);
    while seconds < SECONDS {
        ensure!(started.elapsed() < PATIENCE, "the audio keeps breaking off");
        let Captured::Samples(bytes) = card.read()? else {
            continue;
        };
        let block = unpacker.push(&bytes);
        seconds += block.seconds();
        for (samples, (receiver, survey)) in block.channels.iter().zip(&mut channels) {
            for (sample, first) in samples.iter().zip(&block.channels[0]) {
                energy += f64::from(first.powi(2));
                difference += f64::from((sample - first).powi(2));
            }
            receiver.push(samples);
            survey.push(samples);
        }
    }
    // One radio on both channels differs only by the converter's noise and gain.
    let are_alike = difference <= 0.01 * energy;
    channels.truncate(if are_alike { 1 } else { usize::MAX });
    let sound = |((receiver, mut survey), number): ((Receiver, Survey), usize)| Sound {
        channel: (!are_alike).then_some(number),
        layout,
        status: receiver.status(),
        hiss_dbfs: survey.take_level().unwrap_or(f32::MIN),
        undecoded: survey.undecoded(),
    };
    Ok(channels.into_iter().zip(1..).map(sound).collect())
}
