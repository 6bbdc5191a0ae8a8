//! Notices a small jump in timing, as when a sound card drops samples.
//!
//! A larger one breaks the lock and is found by acquisition. A small one leaves a signal that is
//! half readable, at a place where the timing loop feels no pull.

use super::band::BIT_SAMPLES;

/// The jumps watched for, in samples: to where the tones meet in opposite phase, to where they meet
/// in phase again, and by one and two elements.
pub(super) const SLIPS: [f64; 8] = [-MAX_SLIP, -8.0, -4.7, -2.35, 2.35, 4.7, 8.0, MAX_SLIP];
pub(super) const MAX_SLIP: f64 = 16.0;
/// The log-likelihood by which one must have led before it is believed.
const EVIDENCE: f32 = 12.0;
/// The most that one slot may add, since a crash may have spoilt it.
const MAX_LEAD: f32 = 8.0;
/// What each slot takes off, since some text reads as valid code when shifted by an element.
const TOLL: f32 = 0.6;

pub(super) fn is_whole_elements(late: f64) -> bool {
    late % BIT_SAMPLES as f64 == 0.0
}

#[derive(Clone, Copy)]
pub(super) struct Slip {
    /// Samples by which the signal has become later.
    pub(super) late: f64,
    /// How many slots have been measured since.
    pub(super) slots: usize,
}

/// Page's test for each of [`SLIPS`]: its lead, and over how many slots that has grown.
#[derive(Clone, Default)]
pub(super) struct Slips([(f32, usize); SLIPS.len()]);

impl Slips {
    /// Takes how much likelier each jump makes the latest slot.
    pub(super) fn weigh(&mut self, leads: [f32; SLIPS.len()]) -> Option<Slip> {
        for ((total, slots), lead) in self.0.iter_mut().zip(leads) {
            *total = (*total + lead.min(MAX_LEAD) - TOLL).max(0.0);
            *slots = if *total > 0.0 { *slots + 1 } else { 0 };
        }
        let best = (0..SLIPS.len())
            .filter(|&at| self.0[at].0 >= EVIDENCE)
            .max_by(|&a, &b| (self.0[a].0 + leads[a]).total_cmp(&(self.0[b].0 + leads[b])))?;
        Some(Slip {
            late: SLIPS[best],
            slots: std::mem::take(self).0[best].1,
        })
    }
}
