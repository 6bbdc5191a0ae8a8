//! Finds pairs of lobes 170 Hz apart in the spectrum. On an empty band nothing else runs.

use std::ops::{Range, RangeInclusive};

use super::band::{BIN_HZ, BINS, Band, RATE};
use super::simd::TINY;
use crate::code::DEVIATION_HZ;

/// Where a signal is looked for when no centre is given, with room for one at either limit.
const WHOLE_BAND_HZ: RangeInclusive<f64> = 380.0..=2_820.0;
/// How far from a given centre it is looked for: the 60 Hz promised, and the error of this estimate.
const TOLERANCE_HZ: f64 = 80.0;
/// The spectrum is averaged over this time.
const LOOK_SECONDS: f64 = 4.0;
/// From one look to the next. Each may cost an acquisition, so this bounds the work on a busy band.
const INTERVAL_SECONDS: f64 = 0.9;
/// A signal that has failed this often is probably not SITOR, and is then tried only at this interval.
const EAGER_TRIES: u32 = 4;
const RETRY_SECONDS: f64 = 3.8;

/// Half the base of the triangle that a lobe is weighed with: 37 Hz.
const LOBE_BINS: usize = 12;
const TONE_BINS: usize = (DEVIATION_HZ / BIN_HZ) as usize;
/// Where the band outside the lobes is measured: 175 Hz from the centre.
const SHOULDER_BINS: usize = 56;
/// Both lobes must be this far above the rest. A signal at -16 dB reaches it, and noise seldom does.
const MIN_CONTRAST: f32 = 1.3;
/// One lobe alone must be this far above the band on both sides of it.
const LONE_CONTRAST: f32 = 2.0;
/// A weaker peak this near a stronger one is the same signal seen by one lobe.
const SAME_SIGNAL_HZ: f64 = 200.0;
/// The most signals that are tried in turn.
const MAX_CANDIDATES: usize = 4;

/// A faint signal is looked for in this much spectrum, at this interval.
pub(super) const FAINT_SECONDS: f64 = 17.0;
const FAINT_INTERVAL_SECONDS: f64 = 3.0;
/// The contrast of such a signal, from about -19 dB to -13 dB. Noise reaches it a few times an hour.
const FAINT_CONTRAST: Range<f32> = 1.13..1.6;

pub(super) struct Search {
    centres_hz: RangeInclusive<f64>,
    next_look: f64,
    next_faint_look: f64,
    tried: Vec<Tried>,
}

/// A signal that has lately been offered.
struct Tried {
    centre_hz: f64,
    time: f64,
    count: u32,
}

/// Two lobes, and how far the weaker stands above the rest.
struct Lobes {
    centre_hz: f64,
    strength: f32,
    contrast: f32,
}

impl Search {
    pub(super) fn new(centre_hz: Option<f64>) -> Self {
        Self {
            centres_hz: centre_hz.map_or(WHOLE_BAND_HZ, |hz| hz - TOLERANCE_HZ..=hz + TOLERANCE_HZ),
            next_look: 0.0,
            next_faint_look: 0.0,
            tried: Vec::new(),
        }
    }

    /// A centre worth trying now. Signals take turns, so that a strong one of another kind hides none.
    pub(super) fn candidate(&mut self, band: &Band) -> Option<f64> {
        if band.now() < self.next_look {
            return None;
        }
        self.next_look = band.now() + INTERVAL_SECONDS * RATE;
        let age = |tried: &Tried| (band.now() - tried.time) / RATE;
        self.tried.retain(|tried| age(tried) < 2.0 * RETRY_SECONDS);
        let place = |hz: f64| {
            let is_same = |tried: &Tried| (tried.centre_hz - hz).abs() < SAME_SIGNAL_HZ / 4.0;
            self.tried.iter().position(is_same)
        };
        let is_due = |tried: &Tried| tried.count < EAGER_TRIES || age(tried) > RETRY_SECONDS;
        let (centre_hz, place) = (self.peaks(band).into_iter())
            .map(|hz| (hz, place(hz)))
            .filter(|(_, place)| place.is_none_or(|place| is_due(&self.tried[place])))
            .min_by_key(|&(_, place)| place)?;
        let count = place.map_or(0, |place| self.tried.remove(place).count);
        self.tried.push(Tried {
            centre_hz,
            time: band.now(),
            count: count.saturating_add(1),
        });
        Some(centre_hz)
    }

    /// The centre of a signal that shows only in a long look, if it is time for one.
    pub(super) fn faint_candidate(&mut self, band: &Band) -> Option<f64> {
        if band.now() < self.next_faint_look.max(2.0 * LOOK_SECONDS * RATE) {
            return None;
        }
        self.next_faint_look = band.now() + FAINT_INTERVAL_SECONDS * RATE;
        let power = smoothed(&band.power(FAINT_SECONDS));
        // The higher shoulder, or the edge of a filter would look like a signal for ever.
        let best = self
            .pairs(&power, FAINT_CONTRAST.start, f32::max)
            .max_by(|a, b| a.strength.total_cmp(&b.strength))?;
        (best.contrast < FAINT_CONTRAST.end).then_some(best.centre_hz)
    }

    /// Forgets what has failed, and looks again at once.
    pub(super) fn restart(&mut self) {
        self.tried.clear();
        self.next_look = 0.0;
    }

    /// The centres of what look like signals, strongest first.
    fn peaks(&self, band: &Band) -> Vec<f64> {
        let power = smoothed(&band.power(LOOK_SECONDS));
        // The lower shoulder, since a neighbour may stand on the other.
        let mut found: Vec<Lobes> = self.pairs(&power, MIN_CONTRAST, f32::min).collect();
        found.sort_by(|a, b| b.strength.total_cmp(&a.strength));
        let mut peaks: Vec<f64> = Vec::new();
        for hz in found.iter().map(|lobes| lobes.centre_hz) {
            let is_new = peaks.iter().all(|peak| (peak - hz).abs() > SAME_SIGNAL_HZ);
            if is_new && peaks.len() < MAX_CANDIDATES {
                peaks.push(hz);
            }
        }
        if peaks.is_empty() {
            peaks.extend(self.beside_one_lobe(&power).into_iter().flatten());
        }
        peaks
    }

    /// Every pair of lobes with more than the `least` contrast, against the shoulder that `choose` takes.
    fn pairs(
        &self,
        power: &[f32],
        least: f32,
        choose: fn(f32, f32) -> f32,
    ) -> impl Iterator<Item = Lobes> {
        let bin =
            |hz: &f64| ((hz / BIN_HZ) as usize).clamp(SHOULDER_BINS, BINS - 1 - SHOULDER_BINS);
        (bin(self.centres_hz.start())..=bin(self.centres_hz.end())).filter_map(move |at| {
            let (low, high) = (power[at - TONE_BINS], power[at + TONE_BINS]);
            let shoulder = choose(power[at - SHOULDER_BINS], power[at + SHOULDER_BINS]);
            let rest = 0.5 * (power[at] + shoulder) + TINY;
            (low.min(high) > least * rest).then(|| Lobes {
                centre_hz: at as f64 * BIN_HZ,
                strength: low.sqrt() * high.sqrt(),
                contrast: low.min(high) / rest,
            })
        })
    }

    /// The centres that a lone lobe may belong to, where two paths cancel the other tone.
    fn beside_one_lobe(&self, power: &[f32]) -> [Option<f64>; 2] {
        let stands_out = |&at: &usize| {
            power[at] > LONE_CONTRAST * power[at - TONE_BINS].max(power[at + TONE_BINS])
        };
        let in_range = |hz: &f64| self.centres_hz.contains(hz);
        let centres = |at: usize| {
            [-1.0, 1.0].map(|side| Some(at as f64 * BIN_HZ + side * DEVIATION_HZ).filter(in_range))
        };
        let lobes = (TONE_BINS..BINS - TONE_BINS)
            .filter(stands_out)
            .filter(|&at| centres(at) != [None; 2]);
        lobes
            .max_by(|&a, &b| power[a].total_cmp(&power[b]))
            .map_or([None; 2], centres)
    }
}

fn smoothed(power: &[f32]) -> Vec<f32> {
    let mut smooth = vec![0.0; power.len()];
    for tap in 0..=2 * LOBE_BINS {
        let weight = (LOBE_BINS + 1 - tap.abs_diff(LOBE_BINS)) as f32;
        for (smooth, power) in smooth[LOBE_BINS..].iter_mut().zip(&power[tap..]) {
            *smooth += weight * power;
        }
    }
    smooth
}
