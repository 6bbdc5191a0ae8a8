//! Decides whether a candidate is SITOR, and if so where its codes begin and which tone is B.

use std::ops::Range;

use super::band::{BIT_SAMPLES, Band, Channel, RATE};
use super::clock::{self, Clock, Timing};
use super::pair::{CodeProbabilities, Pair};
use super::search::FAINT_SECONDS;
use super::simd::{self, TINY};
use super::tones::{self, Bit, Tones};
use super::words::{Coherence, Polarity};
use crate::code::{self, DEVIATION_HZ, REPEAT_SLOTS, SLOT_BITS};

/// The longest and the shortest stretch that is examined.
const MAX_SECONDS: f64 = 6.0;
const MIN_SECONDS: f64 = 1.2;
/// The log of the odds at which a framing is believed. By chance it comes once in 10^10 tries.
const MIN_EVIDENCE: f32 = 23.0;
/// The share of that which any other framing may have. A periodic signal fits several alike.
const MAX_RIVAL: f32 = 0.55;
/// Above this it is an idle signal, or a row of zeros that will soon be over.
const MAX_SHARE_OF_ONE_CODE: f32 = 0.4;
/// Runs must explain a signal this much better than words do, since a strong one fits both.
const RUNS_HANDICAP: f32 = 0.8;
/// Noise over the mean power of the weaker correlator, for a signal near the limit of hearing.
const NOISE_OVER_WEAKER: f32 = 1.35;
/// The least signal over noise that is assumed for an element: -17 dB in 2.5 kHz.
const MIN_SNR: f32 = 0.5;
/// Outside this, one of the two tones is something else.
const DEVIATIONS_HZ: Range<f64> = 72.0..105.0;

const PAIR_BITS: usize = 2 * SLOT_BITS;

/// How a signal is looked for.
#[derive(Debug, Clone, Copy)]
pub(super) enum Look {
    Usual,
    /// For longer, and only for a standard signal on a steady path. One broadcast of it is
    /// illegible, but several are not.
    Faint,
}

/// All that is needed to start following a signal.
#[derive(Debug, Clone)]
pub(super) struct Acquired {
    pub(super) centre_hz: f64,
    pub(super) deviation_hz: f64,
    /// The start of a DX slot in the midst of the stretch that was recognised.
    pub(super) start: f64,
    /// Samples in an element.
    pub(super) bit: f64,
    pub(super) polarity: Polarity,
    pub(super) coherence: Coherence,
    /// The power of the signal and of the noise in one correlator.
    pub(super) signal: f32,
    pub(super) noise: f32,
    evidence: f32,
    /// The evidence for each code of all that was examined.
    pub(super) mean_evidence: f32,
}

/// Looks for SITOR near `centre_hz`, in what has come after `since`.
pub(super) fn acquire(band: &Band, centre_hz: f64, since: f64, look: Look) -> Option<Acquired> {
    let seconds = match look {
        Look::Usual => MIN_SECONDS..MAX_SECONDS,
        Look::Faint => MAX_SECONDS..FAINT_SECONDS,
    };
    let (from, to) = (since.max(band.now() - seconds.end * RATE), band.now());
    if to - from < seconds.start * RATE {
        return None;
    }
    let channel = band.channel(centre_hz, from);
    let everywhere: Vec<Bit> = Tones::new(&channel, centre_hz, DEVIATION_HZ, from, from, to)
        .bits(from, BIT_SAMPLES as f64, 1.0)
        .take((to - from) as usize - BIT_SAMPLES)
        .collect();
    let clocks = match look {
        Look::Usual => clock::find(&everywhere),
        Look::Faint => vec![clock::find_standard(&everywhere)],
    };
    let found = clocks
        .into_iter()
        .filter(|clock| DEVIATIONS_HZ.contains(&clock.deviation_hz))
        .filter_map(|clock| {
            let at = |timing: Timing| {
                examine(
                    &channel,
                    centre_hz + clock.offset_hz,
                    from + timing.edge,
                    timing.bit,
                    &clock,
                    look,
                )
            };
            let best = at(clock.timing)?;
            // Two paths that take turns look like a clock that is far out.
            let usual = (clock.usual_timing != clock.timing)
                .then(|| at(clock.usual_timing))
                .flatten();
            usual
                .filter(|usual| usual.evidence > best.evidence)
                .or(Some(best))
        });
    let merit = |found: &Acquired| match found.coherence {
        Coherence::Words => found.evidence,
        _ => RUNS_HANDICAP * found.evidence,
    };
    found.max_by(|a, b| merit(a).total_cmp(&merit(b)))
}

/// Tries every framing of the elements from `edge` on.
fn examine(
    channel: &Channel,
    centre_hz: f64,
    edge: f64,
    bit: f64,
    clock: &Clock,
    look: Look,
) -> Option<Acquired> {
    let Clock {
        deviation_hz,
        coherence,
        ..
    } = *clock;
    let bits: Vec<Bit> = Tones::new(channel, centre_hz, deviation_hz, edge, edge, channel.end())
        .bits(edge, bit, bit)
        .take(((channel.end() - edge) / bit) as usize)
        .collect();
    let (signal, noise) = levels(&bits, look);
    let (scale, unwinding) = (
        noise.sqrt().recip(),
        tones::unwinding(deviation_hz * bit / RATE),
    );
    let polarities = [Polarity::Upper, Polarity::Lower];
    let slots: Vec<[CodeProbabilities; 2]> = (bits.array_windows())
        .map(|slot| {
            let slot = slot.map(|bit| bit.map(|tone| tone * scale));
            let mut words = coherence.likelihoods(&slot, &unwinding, signal / noise);
            simd::normalise(&mut words);
            let upper = CodeProbabilities::new(&words);
            // The other sideband turns each word into its complement.
            words.reverse();
            [upper, CodeProbabilities::new(&words)]
        })
        .collect();

    // The evidence of each pair in turn, for each polarity and each place where DX slots may start.
    let framings: Vec<Vec<f32>> = (0..2 * PAIR_BITS)
        .map(|framing| {
            let (side, first) = (framing / PAIR_BITS, framing % PAIR_BITS);
            let repeats = slots.iter().skip(REPEAT_SLOTS * SLOT_BITS);
            (slots.iter().zip(repeats).skip(first).step_by(PAIR_BITS))
                .map(|(first, repeat)| Pair::new(&first[side], &repeat[side]).evidence)
                .collect()
        })
        .collect();
    let (best, (evidence, pairs)) = (framings.iter())
        .map(|evidence| best_stretch(evidence))
        .enumerate()
        .max_by(|a, b| a.1.0.total_cmp(&b.1.0))?;
    let rival = (framings.iter().enumerate())
        .filter(|&(framing, _)| framing != best)
        .map(|(_, rival)| best_stretch(&rival[pairs.start.min(rival.len())..]).0)
        .fold(0.0, f32::max);
    if evidence < MIN_EVIDENCE || rival > MAX_RIVAL * evidence {
        return None;
    }

    let first_bit = |pair: usize| best % PAIR_BITS + pair * PAIR_BITS;
    if is_one_code(
        pairs
            .clone()
            .map(|pair| &slots[first_bit(pair)][best / PAIR_BITS]),
    ) {
        return None;
    }
    let (signal, noise) = levels(&bits[first_bit(pairs.start)..first_bit(pairs.end)], look);
    Some(Acquired {
        centre_hz,
        deviation_hz,
        start: edge + first_bit(pairs.start.midpoint(pairs.end)) as f64 * bit,
        bit,
        polarity: polarities[best / PAIR_BITS],
        coherence,
        signal,
        noise,
        evidence,
        mean_evidence: evidence / framings[best].len() as f32,
    })
}

/// Whether one code, phasing apart, fills most DX slots. Such a signal fits seven framings alike.
fn is_one_code<'a>(first_copies: impl Iterator<Item = &'a CodeProbabilities>) -> bool {
    let mut counts = [0.0; code::CODES];
    for slot in first_copies {
        for (count, probability) in counts.iter_mut().zip(slot.codes) {
            *count += probability;
        }
    }
    let total = simd::sum(&counts);
    counts[code::RQ] = 0.0;
    simd::max(&counts) > MAX_SHARE_OF_ONE_CODE * total
}

/// Rough powers of the signal and the noise.
fn levels(bits: &[Bit], look: Look) -> (f32, f32) {
    let (mut weaker, mut both) = (0.0, 0.0);
    for [low, high] in bits.iter().map(|bit| bit.map(|tone| tone.norm_sqr())) {
        weaker += low.min(high);
        both += low + high;
    }
    let count = bits.len().max(1) as f32;
    let noise = TINY
        + match look {
            Look::Usual => NOISE_OVER_WEAKER * weaker / count,
            Look::Faint => both / count / (2.0 + MIN_SNR),
        };
    ((both / count - 2.0 * noise).max(MIN_SNR * noise), noise)
}

/// The greatest sum of consecutive values, and where they are: a signal may fill only part of the time.
fn best_stretch(evidence: &[f32]) -> (f32, Range<usize>) {
    let mut best = (0.0, 0..0);
    let (mut sum, mut start) = (0.0, 0);
    for (at, value) in evidence.iter().enumerate() {
        sum += value;
        if sum <= 0.0 {
            (sum, start) = (0.0, at + 1);
        } else if sum > best.0 {
            best = (sum, start..at + 1);
        }
    }
    best
}
