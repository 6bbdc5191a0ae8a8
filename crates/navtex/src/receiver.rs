//! Audio to characters and receptions. `docs/development/receiver.md` explains the method.
//!
//! Samples pass through [`audio`] and [`carriers`] into the [`band`]. While there is no signal,
//! [`search`] offers candidates to [`acquisition`]. What that accepts becomes a [`lock`], which runs
//! the [`tracker`], the [`detector`] and a [`sitor::Reader`], and feeds the [`printer`].

mod acquisition;
mod audio;
mod band;
mod blanker;
mod canceller;
mod carriers;
mod clock;
mod coherence;
mod detector;
mod estimate;
mod flutter;
mod framing;
mod gains;
mod levels;
mod lock;
mod matcher;
mod pair;
mod printer;
mod probe;
mod recorder;
mod search;
mod simd;
mod slips;
mod slot;
mod squelch;
mod timing;
mod tones;
mod tracker;
mod whine;
mod words;

use msi::{Reception, Signal};

use crate::code::PAIR_SECONDS;
use crate::error::{Error, check_audio};
use acquisition::{Acquired, Look};
use audio::Audio;
use band::{BIN_HZ, BINS, Band, HOP_SECONDS, RATE};
use carriers::Carriers;
use lock::Lock;
use printer::Printer;
use search::Search;

/// The upper edge of [`Receiver::spectrum`].
pub const SPECTRUM_TOP_HZ: f32 = (BINS as f64 * BIN_HZ) as f32;
/// Bins of the band in one of the display: 12.5 Hz, fine enough to show both tones.
const DISPLAY_BINS: usize = 4;

/// With no sign of the signal for this long, it is searched for again. A code takes 1 s to judge.
const DOUBT_SECONDS: f64 = 2.2;
/// With none for this long it is lost, and a message under way is passed on as it stands.
const LOST_SECONDS: f64 = 18.0;
/// What is left of the end of an emission once it has been recognised.
const SIGN_OFF_SECONDS: f64 = 1.0;
/// Silence that carries the last sample through every stage up to the reader.
const FLUSH_SECONDS: f64 = 1.5;

/// What a stretch of audio brought.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Heard {
    /// Every character, framing included, with LF line ends and `*` for one in doubt.
    pub characters: String,
    /// The messages that ended.
    pub receptions: Vec<Reception>,
}

/// The state of the audio and of the lock.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ReceiverStatus {
    /// The level over the last second, without DC and hum. A full-scale sine is 0, silence -120.
    pub level_dbfs: f32,
    /// The audio is hitting full scale.
    pub clipped: bool,
    /// A station is being followed. That lasts through a fade.
    pub locked: bool,
    /// Its signal over the last few seconds.
    pub signal: Option<Signal>,
}

/// A NAVTEX receiver for one channel of audio. It holds under 2 MB, however long it runs.
pub struct Receiver {
    audio: Audio,
    carriers: Carriers,
    band: Band,
    search: Search,
    lock: Option<Lock>,
    printer: Printer,
    /// All before this time has been printed, and a new lock must not print it again.
    printed_until: f64,
}

impl Receiver {
    /// A receiver for a signal within 60 Hz of `centre_hz`, or else anywhere from 400 to 2800 Hz.
    pub fn new(sample_rate: u32, centre_hz: Option<f32>) -> Result<Self, Error> {
        check_audio(sample_rate, centre_hz)?;
        let audio = Audio::new(sample_rate);
        Ok(Self {
            carriers: Carriers::new(),
            band: Band::new(),
            search: Search::new(centre_hz.map(f64::from)),
            lock: None,
            printer: Printer::new(centre_hz, audio.frequency_scale()),
            printed_until: 0.0,
            audio,
        })
    }

    /// Takes the next samples, whose full scale is ±1. How they are cut into blocks makes no difference.
    pub fn push(&mut self, samples: &[f32]) -> Heard {
        self.listen(samples);
        self.printer.take()
    }

    /// The input has ended: gives what is still on its way. The receiver may then take new input.
    pub fn finish(&mut self) -> Heard {
        let hops = (FLUSH_SECONDS / HOP_SECONDS).ceil() as usize;
        self.search.restart();
        self.listen(&vec![0.0; hops * self.audio.hop()]);
        self.drop_lock();
        self.printer.end_emission();
        self.printed_until = self.band.now();
        self.printer.take()
    }

    /// The state of the audio and of the lock.
    pub fn status(&self) -> ReceiverStatus {
        let signal = self.printer.signal();
        ReceiverStatus {
            level_dbfs: self.audio.level_dbfs(),
            clipped: self.audio.is_clipped(),
            locked: signal.is_some(),
            signal,
        }
    }

    /// The last few seconds' power in dBFS, in equal bins from 0 to [`SPECTRUM_TOP_HZ`].
    pub fn spectrum(&self) -> Vec<f32> {
        (self.carriers.power().chunks(DISPLAY_BINS))
            .map(|bins| audio::decibels(simd::sum(bins)))
            .collect()
    }

    fn listen(&mut self, mut samples: &[f32]) {
        while let Some(mut frame) = self.audio.next_frame(&mut samples) {
            let station = self.lock.as_ref().map(Lock::station);
            self.carriers.remove(&mut frame, station);
            self.band.push(frame);
            if let Some(lock) = &mut self.lock {
                lock.follow(&self.band);
            }
            self.print();
            self.search_if_needed();
        }
    }

    /// Searches while there is no sign of a signal, and gives up one that stays away.
    fn search_if_needed(&mut self) {
        let last_heard = self.lock.as_ref().map_or(f64::MIN, Lock::last_heard);
        let unheard_seconds = (self.band.now() - last_heard) / RATE;
        if unheard_seconds < DOUBT_SECONDS {
            self.search.restart();
            return self.review_lock();
        }
        self.printer.pause();
        if self.lock.is_some() && unheard_seconds > LOST_SECONDS {
            self.drop_lock();
            self.printer.end_emission();
        }
        let (band, since) = (&self.band, last_heard.max(self.printed_until));
        let acquire = |centre_hz, look| acquisition::acquire(band, centre_hz?, since, look);
        let acquired = acquire(self.search.candidate(band), Look::Usual)
            .or_else(|| acquire(self.search.faint_candidate(band), Look::Faint));
        if let Some(acquired) = acquired {
            self.follow(&acquired);
        }
    }

    /// A lock on the wrong tones can read just enough never to be lost, so a poor one is reviewed.
    fn review_lock(&mut self) {
        let Some(lock) = &mut self.lock else {
            return;
        };
        if lock.starts_review(self.band.now())
            && let Some(centre_hz) = self.search.candidate(&self.band)
            && let Some(acquired) = acquisition::acquire(&self.band, centre_hz, 0.0, Look::Usual)
            && lock.is_bettered_by(&acquired)
        {
            self.follow(&acquired);
        }
    }

    fn follow(&mut self, acquired: &Acquired) {
        if !self
            .lock
            .as_ref()
            .is_some_and(|lock| lock.is_following(acquired))
        {
            self.drop_lock();
            self.lock = Some(Lock::new(&self.band, acquired, self.printed_until));
            self.print();
        }
    }

    fn print(&mut self) {
        while let Some((symbol, quality, codes)) = self.lock.as_mut().and_then(Lock::pop) {
            self.printed_until = quality.time + 0.75 * PAIR_SECONDS * RATE;
            self.printer.print(symbol, quality, &codes);
            if self.printer.has_ended() {
                self.printer.end_emission();
                self.printed_until += SIGN_OFF_SECONDS * RATE;
                self.lock = None;
            }
        }
    }

    fn drop_lock(&mut self) {
        if let Some(lock) = &mut self.lock {
            lock.flush();
        }
        self.print();
        self.lock = None;
    }
}

impl std::fmt::Debug for Receiver {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter.debug_struct("Receiver"))
            .field("status", &self.status())
            .finish_non_exhaustive()
    }
}
