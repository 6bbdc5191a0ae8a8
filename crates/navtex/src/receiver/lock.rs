//! One signal, followed from its acquisition until it ends or is found afresh.

use std::collections::VecDeque;
use std::ops::Range;

use sitor::{Reader, Symbol};

use super::acquisition::Acquired;
use super::band::{Band, Channel, ELEMENT_GAIN, RATE};
use super::carriers::Station;
use super::detector::Detector;
use super::framing::Framing;
use super::levels::Levels;
use super::simd;
use super::slot::Slot;
use super::squelch::Squelch;
use super::tracker::Tracker;
use super::words::{PerCode, Polarity};
use crate::code::{CODES, SLOT_BITS};

/// What is left of the certainty of a code that was measured after a slip, and too long before the
/// slip was noticed to be measured again. Its copies are misread alike, so they may well agree.
const SLIPPED_TRUST: f32 = 0.3;
/// An acquisition this near in time, in samples, and in frequency is of the signal being followed.
const SAME_TIMING: f64 = 1.2;
const SAME_HZ: f64 = 4.0;
/// The weight of a code in the mean evidence, which so covers as long as an acquisition does.
const EVIDENCE_GAIN: f32 = 0.04;
/// Under this mean the signal is weak, or is being followed on the wrong tones. The most is 6.1.
const POOR_EVIDENCE: f32 = 4.5;
/// How often it is then acquired afresh, and by how much that must be better to take over.
const REVIEW_SECONDS: f64 = 8.0;
const BETTER_EVIDENCE: f32 = 1.0;
/// The channel is kept this far behind the tracker, in seconds, for slots to be measured again.
const KEPT_SECONDS: f64 = 0.7;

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
    reader: Reader,
    framing: Framing,
    /// Codes in the reader, and codes that are read but not yet let through.
    unread: VecDeque<(Quality, PerCode)>,
    read: VecDeque<(Symbol, Quality, PerCode)>,
    /// The times of the last such codes.
    slipped: Range<f64>,
    squelch: Squelch,
    mean_evidence: f32,
    reviewed: f64,
}

impl Lock {
    /// Follows the signal from as far back as the band still holds it, but not from before `since`.
    pub(super) fn new(band: &Band, acquired: &Acquired, since: f64) -> Self {
        let channel = band.channel(
            acquired.centre_hz,
            since.min(acquired.start - KEPT_SECONDS * RATE),
        );
        // A trial run to the present settles the loops, which then go back with all that they know.
        let mut tracker = Tracker::new(acquired);
        while tracker.next(&channel).is_some() {}
        let mut backwards = tracker.reversed(&channel);
        let mut earlier = Vec::new();
        while let Some((slot, slipped)) = backwards
            .next(&channel)
            .filter(|(slot, _)| slot.start >= since)
        {
            match slipped {
                Some(wrong) => {
                    let wrong = wrong.min(earlier.len());
                    earlier.truncate(earlier.len() - wrong);
                    backwards.rewind(&channel, wrong + 1);
                }
                None => earlier.push(slot),
            }
        }
        let mut lock = Self {
            channel,
            tracker,
            polarity: acquired.polarity,
            detector: Detector::new(),
            reader: Reader::new(),
            framing: Framing::default(),
            unread: VecDeque::new(),
            read: VecDeque::new(),
            slipped: 0.0..0.0,
            squelch: Squelch::new(band.now()),
            mean_evidence: acquired.mean_evidence,
            reviewed: band.now(),
        };
        earlier.into_iter().rev().for_each(|slot| lock.take(slot));
        lock
    }

    /// Takes in what is new in `band`.
    pub(super) fn follow(&mut self, band: &Band) {
        self.channel.catch_up(band, self.tracker.centre_hz());
        while let Some((slot, slipped)) = self.tracker.next(&self.channel) {
            let Some(wrong) = slipped else {
                self.take(slot);
                continue;
            };
            let pending = wrong.min(self.detector.pending());
            if wrong > pending {
                let before =
                    |slots: usize| slot.start - (slots as f64 + 0.5) * self.tracker.slot_length();
                self.slipped = before(wrong)..before(pending);
            }
            self.detector.take_back(pending);
            self.tracker.rewind(&self.channel, pending + 1);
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

    /// The next code that is known to be of the signal, with the likelihoods that it was read from.
    pub(super) fn pop(&mut self) -> Option<(Symbol, Quality, PerCode)> {
        let (began, until) = self.squelch.open?;
        while self
            .read
            .pop_front_if(|(_, quality, _)| quality.time < began)
            .is_some()
        {}
        self.read
            .pop_front_if(|(_, quality, _)| quality.time <= until)
    }

    /// When the signal was last known to be there.
    pub(super) fn last_heard(&self) -> f64 {
        self.squelch
            .open
            .map_or(self.squelch.made, |(_, until)| until)
    }

    pub(super) fn station(&self) -> Station {
        let tracker = &self.tracker;
        Station {
            tones_hz: [-1.0, 1.0].map(|side| tracker.centre_hz() + side * tracker.deviation_hz()),
            line_hz: tracker.centre_hz()
                + self.polarity.sign() * tracker.deviation_hz() / SLOT_BITS as f64,
            power: tracker.signal() / ELEMENT_GAIN,
        }
    }

    /// Whether it is time to look for a better way to follow the signal.
    pub(super) fn starts_review(&mut self, now: f64) -> bool {
        let is_due =
            self.mean_evidence < POOR_EVIDENCE && now - self.reviewed > REVIEW_SECONDS * RATE;
        if is_due {
            self.reviewed = now;
        }
        is_due
    }

    /// Whether `acquired` is this station, read better. Another station has to wait for its turn.
    pub(super) fn is_bettered_by(&self, acquired: &Acquired) -> bool {
        (self.tracker.centre_hz() - acquired.centre_hz).abs() < 2.0 * self.tracker.deviation_hz()
            && acquired.mean_evidence > self.mean_evidence + BETTER_EVIDENCE
    }

    /// Whether `acquired` tells nothing new.
    pub(super) fn is_following(&self, acquired: &Acquired) -> bool {
        let slot = self.tracker.slot_length();
        let first_copy = self.tracker.next_first_copy();
        let apart = (first_copy - acquired.start + slot).rem_euclid(2.0 * slot) - slot;
        apart.abs() < SAME_TIMING
            && (self.tracker.centre_hz() - acquired.centre_hz).abs() < SAME_HZ
            && (self.tracker.deviation_hz() - acquired.deviation_hz).abs() < SAME_HZ
            && self.polarity == acquired.polarity
    }

    fn take(&mut self, slot: Slot) {
        let Some(([slot, repeat], pair)) = self.detector.push(slot) else {
            return;
        };
        let quality = Quality {
            time: slot.start,
            centre_hz: slot.centre_hz,
            // Phasing has no steady elements in its first copy to show the noise.
            levels: slot.levels.mean(repeat.levels),
        };
        self.squelch.weigh(quality.time, pair.evidence);
        self.mean_evidence += EVIDENCE_GAIN * (pair.evidence - self.mean_evidence);
        self.unread.push_back((quality, pair.codes));
        self.framing.push(pair.misframed);
        if let Some(symbol) = self.reader.push(pair.codes) {
            self.note(symbol);
        }
    }

    fn note(&mut self, mut symbol: Symbol) {
        let Some((quality, codes)) = self.unread.pop_front() else {
            return;
        };
        let mut trust = self.framing.pop();
        if self.slipped.contains(&quality.time) {
            trust = trust.min(SLIPPED_TRUST);
        }
        if let Symbol::Character(decoded) = &mut symbol {
            decoded.certainty *= trust;
        }
        let any = (1.0 - trust) * simd::sum(&codes) / CODES as f32;
        let codes = codes.map(|code| trust * code + any);
        self.read.push_back((symbol, quality, codes));
    }
}
