//! One frequency: a channel of audio, its demodulator, and its place in the status.

use msigate_core::Receiver;
use navtex::{Heard, Survey};

use super::Config;
use super::deafness::Deafness;
use crate::audio::{Block, Demodulator, Layout};

pub(super) struct Tuner {
    receiver: Receiver,
    demodulator: Demodulator,
    config: Config,
    /// Its judge, with the sample rate that it was made for.
    deafness: Option<(u32, Deafness)>,
}

impl Tuner {
    pub(super) fn new(config: &Config, receiver: Receiver) -> Self {
        Self {
            receiver,
            demodulator: Demodulator::new(
                usize::from(config.channel_number()) - 1,
                config.centre_hz,
            ),
            config: config.clone(),
            deafness: None,
        }
    }

    /// A new stream starts.
    pub(super) fn begin(&mut self, layout: Layout) {
        if let Some(heard) = self.demodulator.end_stream() {
            self.hand_over(heard);
        }
        // Senders that take turns at one rate are judged as one.
        if self
            .deafness
            .as_ref()
            .is_none_or(|(rate, _)| *rate != layout.rate)
        {
            let survey = Survey::new(layout.rate, self.config.centre_hz).ok();
            let level = self.config.min_level_dbfs();
            self.deafness = survey.map(|survey| (layout.rate, Deafness::new(survey, level)));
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
        if let Some((_, deafness)) = &mut self.deafness {
            if let Some(signal) = deafness.hear(samples, block.seconds(), now.locked) {
                self.receiver.damage(&signal.to_string());
            }
            self.receiver.set_caution(deafness.caution());
            self.receiver.report(deafness.fault().as_deref());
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
