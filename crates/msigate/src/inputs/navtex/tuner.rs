//! One frequency: a channel of audio, its demodulator, and its place in the status.

use msigate_core::Receiver;
use navtex::Heard;

use super::Config;
use crate::audio::{Block, Layout};

/// Audio that spans no more than this is flat: the last bit of a 16-bit converter with nothing
/// plugged in, either side of its rest. A radio's own noise is far above it.
const FLAT_SPAN: f32 = 2.5 / 32768.0;
/// Seconds of flat audio that make a fault. A radio that is being retuned is mute for less.
const FLAT_SECONDS: f64 = 30.0;
const FLAT: &str = "the audio is flat; check the radio, its squelch, the cable and the mixer";

pub(super) struct Tuner {
    receiver: Receiver,
    /// Counted from 1.
    channel: u16,
    centre_hz: Option<f32>,
    /// An error says why this stream cannot be listened to.
    demodulator: Result<navtex::Receiver, String>,
    /// Audio has been taken that has not been flushed out.
    under_way: bool,
    flat: Flatness,
}

impl Tuner {
    pub(super) fn new(config: &Config, receiver: Receiver) -> Self {
        Self {
            receiver,
            channel: config.channel_number(),
            centre_hz: config.centre_hz,
            demodulator: Err(String::new()),
            under_way: false,
            flat: Flatness::default(),
        }
    }

    /// A new stream starts.
    pub(super) fn begin(&mut self, layout: Layout) {
        self.finish();
        self.demodulator = if self.channel > layout.channels {
            Err(format!(
                "there is no channel {} among the {} that the port gives",
                self.channel, layout.channels
            ))
        } else {
            navtex::Receiver::new(layout.rate, self.centre_hz).map_err(|error| error.to_string())
        };
        self.receiver
            .update(|status| status.format = Some(layout.to_string()));
    }

    pub(super) fn hear(&mut self, block: &Block) {
        let demodulator = match &mut self.demodulator {
            Ok(demodulator) => demodulator,
            Err(fault) => return self.receiver.down(fault),
        };
        let samples = &block.channels[usize::from(self.channel) - 1];
        let heard = demodulator.push(samples);
        let now = demodulator.status();
        self.under_way = true;
        self.receiver
            .show_spectrum(navtex::SPECTRUM_TOP_HZ, || demodulator.spectrum());
        self.receiver.update(|status| {
            (status.level_dbfs, status.clipped) = (Some(now.level_dbfs), Some(now.clipped));
            (status.locked, status.signal) = (Some(now.locked), now.signal);
        });
        if self.flat.seconds_after(samples, block.seconds()) >= FLAT_SECONDS && !now.locked {
            self.receiver.down(FLAT);
        } else {
            self.receiver.up();
        }
        self.hand_over(heard);
    }

    /// Audio has been lost. The demodulator may not notice, and would join the halves of two positions.
    pub(super) fn overrun(&mut self) {
        self.finish();
        self.receiver.update(|status| status.overruns += 1);
    }

    /// The audio has gone.
    pub(super) fn lose(&mut self, fault: &str) {
        self.finish();
        self.receiver.update(|status| {
            (status.level_dbfs, status.clipped) = (None, None);
            (status.locked, status.signal) = (Some(false), None);
        });
        self.receiver
            .show_spectrum(navtex::SPECTRUM_TOP_HZ, Vec::new);
        self.receiver.down(fault);
    }

    /// Hands over a message that was under way.
    pub(super) fn finish(&mut self) {
        if std::mem::take(&mut self.under_way)
            && let Ok(demodulator) = &mut self.demodulator
        {
            let heard = demodulator.finish();
            self.hand_over(heard);
        }
    }

    fn hand_over(&self, heard: Heard) {
        for reception in heard.receptions {
            self.receiver.receive(reception);
        }
        if !heard.characters.is_empty() {
            self.receiver.show_text(&heard.characters);
        }
    }
}

/// How long the audio has stayed at one value.
#[derive(Default)]
struct Flatness {
    /// The lowest and the highest sample in that time.
    span: Option<(f32, f32)>,
    seconds: f64,
}

impl Flatness {
    fn seconds_after(&mut self, samples: &[f32], seconds: f64) -> f64 {
        for &sample in samples {
            let (low, high) = self.span.get_or_insert((sample, sample));
            (*low, *high) = (low.min(sample), high.max(sample));
            if *high - *low > FLAT_SPAN {
                *self = Self::default();
                return 0.0;
            }
        }
        self.seconds += seconds;
        self.seconds
    }
}
