//! One signal, followed from its acquisition until it ends or is found afresh.

use std::collections::VecDeque;
use std::ops::Range;

use super::acquisition::Acquired;
use super::band::{Band, Channel, RATE};
use super::detector::{self, Detector};
use super::levels::Levels;
use super::reader::{Reader, Symbol};
use super::tracker::{Slot, Tracker};
use super::words::{Opinion, Pair, Polarity};
use crate::code::REPEAT_SLOTS;

/// The evidence that each pair must bring, so that noise, which brings none, runs into debt.
const TOLL: f32 = 0.25;
/// The deepest debt, and so the evidence that opens the squelch: by chance, once in 10^6 pairs.
const MAX_DEBT: f32 = 14.0;
/// What is left of the certainty of a code that was measured after a slip. Both its copies are
/// misread alike, so they may agree and still be wrong.
const SLIPPED_TRUST: f32 = 0.3;
/// An acquisition this near in time, in samples, and in frequency is of the signal being followed.
const SAME_TIMING: f64 = 1.2;
const SAME_HZ: f64 = 4.0;
/// The channel is kept this far behind the tracker, in seconds.
const KEPT_SECONDS: f64 = 0.1;

/// When a code was sent, and how well it came.
#[derive(Debug, Clone, Copy)]
pub(super) struct Quality {
    /// The start of its first copy.
    pub(super) time: f64,
    pub(super) centre_hz: f64,
    pub(super) levels: Levels,
}

pub(super) struct Lock {
    channel: Channel,
    tracker: Tracker,
    polarity: Polarity,
    detector: Detector,
    /// The latest slots, back to the first copy of the next repeat, and whether the next is DX.
    copies: VecDeque<(Quality, Opinion)>,
    next_is_first_copy: bool,
    /// The same for the next slot that the tracker will measure.
    tracker_at_first_copy: bool,
    reader: Reader,
    /// Codes in the reader, and codes that are read but not yet let through.
    unread: VecDeque<Quality>,
    read: VecDeque<(Symbol, Quality)>,
    /// The slots of the last slip that had left the detector before it was noticed.
    slipped: Range<f64>,
    squelch: Squelch,
}

impl Lock {
    /// Follows the signal from as far back as the band still holds it, but not from before `since`.
    pub(super) fn new(band: &Band, acquired: &Acquired, since: f64) -> Self {
        let channel = band.channel(acquired.centre_hz, since);
        // A trial run to the present settles the loops, which then go back with all that they know.
        let mut tracker = Tracker::new(acquired);
        let ahead = std::iter::from_fn(|| tracker.next(&channel)).count();
        let mut backwards = tracker.reversed(&channel);
        let earlier: Vec<Slot> = std::iter::from_fn(|| backwards.next(&channel))
            .take_while(|slot| slot.start >= since)
            // A slip's count runs the wrong way for slots that are taken in reverse.
            .map(|slot| Slot { slipped: 0, ..slot })
            .collect();
        let mut lock = Self {
            channel,
            tracker,
            polarity: acquired.polarity,
            detector: Detector::new(acquired.polarity),
            copies: VecDeque::new(),
            next_is_first_copy: (ahead + earlier.len()).is_multiple_of(2),
            tracker_at_first_copy: ahead.is_multiple_of(2),
            reader: Reader::new(),
            unread: VecDeque::new(),
            read: VecDeque::new(),
            slipped: 0.0..0.0,
            squelch: Squelch::new(band.now()),
        };
        earlier.into_iter().rev().for_each(|slot| lock.take(slot));
        lock
    }

    /// Takes in what is new in `band`.
    pub(super) fn follow(&mut self, band: &Band) {
        self.channel.catch_up(band, self.tracker.centre_hz());
        while let Some(slot) = self.tracker.next(&self.channel) {
            self.tracker_at_first_copy ^= true;
            self.take(slot);
        }
        self.channel
            .forget_before(self.tracker.start() - KEPT_SECONDS * RATE);
    }

    /// Reads the codes that were waiting for others to follow them.
    pub(super) fn flush(&mut self) {
        while let Some(symbol) = self.reader.pop() {
            self.note(symbol);
        }
    }

    /// The next code that is known to be of the signal.
    pub(super) fn pop(&mut self) -> Option<(Symbol, Quality)> {
        let (began, until) = self.squelch.open?;
        while self
            .read
            .pop_front_if(|(_, quality)| quality.time < began)
            .is_some()
        {}
        let (mut symbol, quality) = self
            .read
            .pop_front_if(|(_, quality)| quality.time <= until)?;
        if let Symbol::Character(guess) = &mut symbol
            && self.slipped.contains(&quality.time)
        {
            guess.certainty *= SLIPPED_TRUST;
        }
        Some((symbol, quality))
    }

    /// When the signal was last known to be there.
    pub(super) fn last_heard(&self) -> f64 {
        self.squelch
            .open
            .map_or(self.squelch.made, |(_, until)| until)
    }

    /// Whether `acquired` tells nothing new.
    pub(super) fn is_following(&self, acquired: &Acquired) -> bool {
        let slot = self.tracker.slot_length();
        let first_copy = self.tracker.start()
            + if self.tracker_at_first_copy {
                0.0
            } else {
                slot
            };
        let apart = (first_copy - acquired.start + slot).rem_euclid(2.0 * slot) - slot;
        apart.abs() < SAME_TIMING
            && (self.tracker.centre_hz() - acquired.centre_hz).abs() < SAME_HZ
            && (self.polarity, self.tracker.coherence()) == (acquired.polarity, acquired.coherence)
    }

    fn take(&mut self, slot: Slot) {
        if slot.slipped > 0 {
            let before =
                |slots: usize| slot.start - (slots as f64 - 0.5) * self.tracker.slot_length();
            self.slipped = before(slot.slipped)..before(detector::AHEAD + 1);
        }
        let Some((slot, opinion)) = self.detector.push(slot) else {
            return;
        };
        let quality = Quality {
            time: slot.start,
            centre_hz: slot.centre_hz,
            levels: slot.levels,
        };
        self.copies.push_back((quality, opinion));
        self.next_is_first_copy ^= true;
        if self.copies.len() <= REPEAT_SLOTS {
            return;
        }
        let oldest = self.copies.pop_front();
        let (Some((quality, first)), Some((_, repeat)), true) =
            (oldest, self.copies.back(), self.next_is_first_copy)
        else {
            return;
        };
        let pair = Pair::new(&first, repeat);
        self.squelch.weigh(quality.time, pair.evidence);
        self.unread.push_back(quality);
        if let Some(symbol) = self.reader.push(pair.codes) {
            self.note(symbol);
        }
    }

    fn note(&mut self, symbol: Symbol) {
        self.read
            .extend(self.unread.pop_front().map(|quality| (symbol, quality)));
    }
}

/// Page's test for the presence of the signal.
///
/// Codes are held back while it is in debt. If the signal returns they are let through, each with
/// its own certainty; if not, they were noise, and nothing is printed.
struct Squelch {
    made: f64,
    debt: f32,
    /// The time of the last pair at which the debt was at its deepest.
    deepest: f64,
    /// From when and until when the signal is known to have been there.
    open: Option<(f64, f64)>,
}

impl Squelch {
    fn new(now: f64) -> Self {
        Self {
            made: now,
            debt: MAX_DEBT,
            deepest: 0.0,
            open: None,
        }
    }

    fn weigh(&mut self, time: f64, evidence: f32) {
        self.debt = (self.debt + TOLL - evidence).clamp(0.0, MAX_DEBT);
        if self.debt == MAX_DEBT {
            self.deepest = time;
        } else if self.debt == 0.0 {
            self.open.get_or_insert((self.deepest + 1.0, time)).1 = time;
        }
    }
}
