//! Notices a small jump in the signal, as when a sound card drops samples or a dial is touched.
//!
//! A larger one breaks the lock and is found by acquisition. A small one leaves a signal that is
//! half readable, at a place where the loops feel no pull.

/// A sudden change in the signal.
#[derive(Debug, Clone, Copy)]
pub(super) enum Jump {
    Samples(f64),
    Elements(f64),
    Hertz(f64),
}

/// The jumps watched for. At these samples the tones meet in opposite phase, and in phase again.
/// These frequencies are about where a slot's correlation has its nulls.
#[rustfmt::skip]
const JUMPS: [Jump; 16] = {
    use Jump::*;
    [
        Samples(-4.7), Samples(-2.35), Samples(2.35), Samples(4.7),
        Elements(-2.0), Elements(-1.0), Elements(1.0), Elements(2.0),
        Hertz(-14.0), Hertz(-27.0), Hertz(-40.0), Hertz(-53.0),
        Hertz(14.0), Hertz(27.0), Hertz(40.0), Hertz(53.0),
    ]
};
/// The furthest of them, in samples, with room for a slow clock.
pub(super) const REACH: f64 = 17.0;
/// The log-likelihood by which one must have led. A false jump garbles a line, and at 12 a weak
/// signal had one every few hours; each unit more makes them about three times rarer.
const EVIDENCE: f32 = 18.0;
/// The most that one slot may add, since a crash may have spoilt it.
const MAX_LEAD: f32 = 8.0;
/// What each slot takes off, so that a lead from a fade or a crash soon dies away.
const ALLOWANCE: f32 = 0.6;
/// Less for whole elements, where most slots fit either way and the few others must add up.
const ELEMENTS_ALLOWANCE: f32 = 0.15;

/// In samples. A jump of about this has gone the wrong way often enough that the jump back starts with this lead.
const HALF_ELEMENT: f64 = 4.0;
const WRONG_WAY_LEAD: f32 = 12.0;

/// Page's test for each of [`JUMPS`]: its lead, and over how many slots that has grown.
#[derive(Clone, Default)]
pub(super) struct Slips {
    leads: [(f32, usize); JUMPS.len()],
    ignored: usize,
}

impl Slips {
    /// Passes over the next `slots`, which have been weighed once already.
    pub(super) fn ignore(&mut self, slots: usize) {
        self.ignored = slots;
    }

    /// `lead` tells how much likelier a jump makes the latest slot, given whether it leads already.
    /// Gives a jump that is now believed, and how many slots have been measured since it.
    pub(super) fn weigh(&mut self, lead: impl Fn(Jump, bool) -> f32) -> Option<(Jump, usize)> {
        if self.ignored > 0 {
            self.ignored -= 1;
            return None;
        }
        let leads: [f32; JUMPS.len()] =
            std::array::from_fn(|at| lead(JUMPS[at], self.leads[at].0 > 0.0));
        for (((total, slots), lead), jump) in self.leads.iter_mut().zip(leads).zip(JUMPS) {
            let allowance = if matches!(jump, Jump::Elements(_)) {
                ELEMENTS_ALLOWANCE
            } else {
                ALLOWANCE
            };
            *total = (*total + lead.min(MAX_LEAD) - allowance).max(0.0);
            *slots = if *total > 0.0 { *slots + 1 } else { 0 };
        }
        let merit = |&at: &usize| self.leads[at].0 + leads[at];
        let best = (0..JUMPS.len())
            .filter(|&at| self.leads[at].0 >= EVIDENCE)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let slots = std::mem::take(self).leads[best].1;
        // A jump of half an element may have gone the wrong way, and then it is one element out.
        if let Jump::Samples(late) = JUMPS[best]
            && late.abs() > HALF_ELEMENT
        {
            let is_back =
                |jump: &Jump| matches!(jump, Jump::Elements(count) if *count == -late.signum());
            if let Some(back) = JUMPS.iter().position(is_back) {
                self.leads[back].0 = WRONG_WAY_LEAD;
            }
        }
        Some((JUMPS[best], slots))
    }
}
