//! One frequency: a channel of audio, its demodulator, and its place in the status.

use msigate_core::Receiver;
use navtex::Heard;

use super::Config;
use crate::audio::{Block, Demodulator, Layout};

/// Audio that spans no more than this is flat: the last bit of a 16-bit converter with nothing
/// plugged in, either side of its rest. A radio's own noise is far above it.
const FLAT_SPAN: f32 = 2.5 / 32768.0;
/// Seconds of flat audio that make a fault. A radio that is being retuned is mute for less.
const FLAT_SECONDS: f64 = 30.0;
const FLAT: &str = "the audio is flat; check the radio, its squelch, the cable and the mixer";

pub(super) struct Tuner {
    receiver: Receiver,
    demodulator: Demodulator,
    flat: Flatness,
}

impl Tuner {
    pub(super) fn new(config: &Config, receiver: Receiver) -> Self {
        Self {
            receiver,
            demodulator: Demodulator::new(
                usize::from(config.channel_number()) - 1,
                config.centre_hz,
            ),
            flat: Flatness::default(),
        }
    }

    /// A new stream starts.
    pub(super) fn begin(&mut self, layout: Layout) {
        if let Some(heard) = self.demodulator.end_stream() {
            self.hand_over(heard);
        }
        self.receiver
            .update(|status| status.format = Some(layout.to_string()));
    }

    pub(super) fn hear(&mut self, block: &Block) {
        let samples = self.demodulator.samples(block).unwrap_or_default();
        let (heard, demodulator) = match self.demodulator.push(block) {
            Ok(pushed) => pushed,
            Err(fault) => return self.receiver.down(fault),
        };
        let now = demodulator.status();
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
        if let Some(heard) = self.demodulator.flush() {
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
