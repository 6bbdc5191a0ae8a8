//! Symbols to characters and receptions: line ends, gaps, and when a message is given up.

use msi::{Guess, Signal};
use sitor::{Decoded, Symbol};

use super::Heard;
use super::band::RATE;
use super::lock::Quality;
use super::recorder::Recorder;
use super::simd::TINY;
use crate::code::{BAUD, PAIR_SECONDS, PerCode};
use crate::framer::Framer;

/// Phasing that ends a message: under the 5 s between messages, and over the few pairs that some
/// stations put into their traffic.
const PHASING_PAIRS: usize = 24;
/// Alphas that end an emission: half of the 2 s that are sent.
const END_PAIRS: usize = 7;
/// A signal found this far from the last is another station.
const OTHER_STATION_HZ: f64 = 25.0;
/// Less certain characters at the start of an emission are the noise before it.
const FIRST_CERTAINTY: f32 = 0.6;
/// The bandwidth in which noise is stated.
const NOISE_BANDWIDTH_HZ: f64 = 2_500.0;
/// The weight of a code in the signal on show: it settles in a few seconds.
const STATUS_GAIN: f64 = 0.05;
/// What stands for a code of which nothing was heard. No character is likelier than a space.
const UNHEARD: Decoded = Decoded {
    character: ' ',
    certainty: 0.0,
    dropped_digit: 0.0,
};

/// Sums of the qualities of codes.
#[derive(Debug, Default)]
struct Tally {
    count: f64,
    /// Of signal and noise together.
    power: f64,
    noise: f64,
    noise_count: f64,
    centre_hz: f64,
}

impl Tally {
    /// Adds `quality` to the share `kept` of what went before.
    fn add(&mut self, quality: &Quality, kept: f64) {
        self.count = self.count * kept + 1.0;
        let levels = quality.levels;
        self.power = self.power * kept + f64::from(levels.signal + levels.noise);
        self.noise = self.noise * kept + f64::from(levels.steady_noise + TINY);
        self.noise_count = self.noise_count * kept + f64::from(levels.steady_count);
        self.centre_hz = self.centre_hz * kept + quality.centre_hz;
    }
}

pub(super) struct Printer {
    configured_hz: Option<f32>,
    frequency_scale: f64,
    framer: Framer,
    recorder: Recorder,
    heard: Heard,
    /// The last code of the emission under way.
    last: Option<Quality>,
    /// Codes that were missed between two locks, to be marked if the text goes on.
    missed: usize,
    /// A carriage return has come, and no line feed yet.
    returned: bool,
    /// How many idle codes, and how many `N`, have come in a row.
    phasing: usize,
    alphas: usize,
    ends: usize,
    message: Tally,
    recent: Tally,
}

impl Printer {
    pub(super) fn new(configured_hz: Option<f32>, frequency_scale: f64) -> Self {
        Self {
            configured_hz,
            frequency_scale,
            framer: Framer::new(),
            recorder: Recorder::default(),
            heard: Heard::default(),
            last: None,
            missed: 0,
            returned: false,
            phasing: 0,
            alphas: 0,
            ends: 0,
            message: Tally::default(),
            recent: Tally::default(),
        }
    }

    /// All that has been printed since the last call.
    pub(super) fn take(&mut self) -> Heard {
        std::mem::take(&mut self.heard)
    }

    /// The signal of the last few seconds, while an emission is under way.
    pub(super) fn signal(&self) -> Option<Signal> {
        self.describe(&self.recent)
    }

    /// Whether the station has signed off.
    pub(super) fn has_ended(&self) -> bool {
        self.alphas >= END_PAIRS
    }

    pub(super) fn print(&mut self, symbol: Symbol, quality: Quality, codes: &PerCode) {
        let is_noise =
            matches!(symbol, Symbol::Character(guess) if guess.certainty < FIRST_CERTAINTY);
        if is_noise && self.last.is_none() {
            return;
        }
        if let Some(last) = self.last {
            let pairs = (quality.time - last.time) / (PAIR_SECONDS * RATE);
            let missed = (pairs.round() as usize).saturating_sub(1);
            self.missed += missed;
            self.recorder.skip(missed);
            if pairs > 1.5 && (quality.centre_hz - last.centre_hz).abs() > OTHER_STATION_HZ {
                self.end_emission();
            }
        }
        self.last = Some(quality);
        self.recorder.push(symbol, codes);
        let kept = if self.framer.is_in_message() {
            1.0
        } else {
            1.0 - STATUS_GAIN
        };
        self.message.add(&quality, kept);
        self.recent.add(&quality, 1.0 - STATUS_GAIN);
        self.alphas = if symbol == Symbol::EndOfEmission {
            self.alphas + 1
        } else {
            0
        };
        match symbol {
            Symbol::Character(guess) => {
                self.phasing = 0;
                if std::mem::take(&mut self.returned)
                    && let Some(line_end) = guess.line_end_before()
                {
                    self.put(line_end);
                }
                for _ in 0..std::mem::take(&mut self.missed) {
                    self.put(UNHEARD);
                }
                self.put(guess);
            }
            Symbol::CarriageReturn => self.returned = true,
            Symbol::Phasing | Symbol::EndOfEmission => {
                self.pause();
                self.phasing += 1;
                if self.phasing >= PHASING_PAIRS {
                    self.interrupt();
                }
            }
            Symbol::Silent => {}
        }
    }

    /// Nothing is coming for now. An `NNNN` glued to the last line then waits no longer for its end.
    pub(super) fn pause(&mut self) {
        if self.ends >= 4 {
            self.interrupt();
        }
    }

    /// The station has signed off or is lost.
    pub(super) fn end_emission(&mut self) {
        self.interrupt();
        (self.last, self.phasing, self.alphas) = (None, 0, 0);
        self.recent = Tally::default();
    }

    fn put(&mut self, decoded: Decoded) {
        let shown = decoded.shown();
        let guess = Guess {
            character: decoded.character,
            certainty: decoded.certainty_in_place(),
        };
        self.ends = if guess.character == 'N' {
            self.ends + 1
        } else {
            0
        };
        self.heard.characters.push(shown);
        self.recorder.note_character();
        let reception = self.framer.push(shown, Some(guess));
        let start = self.framer.just_started();
        if start.is_some() || reception.is_some() {
            self.deliver(reception, start);
        }
    }

    fn interrupt(&mut self) {
        let reception = self.framer.interrupt();
        self.deliver(reception, None);
        (self.missed, self.ends, self.returned) = (0, 0, false);
        self.message = Tally::default();
    }

    /// Closes what came before the last so many characters, which `start` a message, or else all.
    fn deliver(&mut self, reception: Option<msi::Reception>, start: Option<usize>) {
        let recording = self.recorder.take(start);
        if let Some(mut reception) = reception {
            reception.soft_copy = recording.soft_copy(&reception.guesses);
            let message = std::mem::take(&mut self.message);
            reception.signal = self.describe(&message).or(self.signal());
            self.heard.receptions.push(reception);
        }
    }

    fn describe(&self, tally: &Tally) -> Option<Signal> {
        /// An element's signal over noise, far under any that can be followed: the estimate may be negative.
        const LEAST: f64 = 0.025;
        (tally.count > 0.0).then(|| {
            let ratio = tally.power / tally.count * tally.noise_count / tally.noise;
            let snr = (ratio - 1.0).max(LEAST) * BAUD / NOISE_BANDWIDTH_HZ;
            let mut signal = Signal::default();
            signal.snr_db = 10.0 * snr.log10() as f32;
            signal.centre_hz = (tally.centre_hz / tally.count * self.frequency_scale) as f32;
            signal.offset_hz = self.configured_hz.map(|hz| signal.centre_hz - hz);
            signal
        })
    }
}
