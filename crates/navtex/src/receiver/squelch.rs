//! Tells the signal from the noise before and after it.

/// The evidence that each pair must bring, so that noise, which brings none, falls behind.
const ALLOWANCE: f32 = 0.25;
/// The greatest deficit, and so the evidence that opens the squelch: by chance, once in 10^6 pairs.
const MAX_DEFICIT: f32 = 14.0;

/// Page's test for the presence of the signal.
///
/// Codes are held back while there is a deficit. If the signal returns they are let through, each with
/// its own certainty; if not, they were noise, and nothing is printed.
pub(super) struct Squelch {
    pub(super) made: f64,
    deficit: f32,
    /// The time of the last pair at which the deficit was at its deepest.
    deepest: f64,
    /// From when and until when the signal is known to have been there.
    pub(super) open: Option<(f64, f64)>,
}

impl Squelch {
    pub(super) fn new(now: f64) -> Self {
        Self {
            made: now,
            deficit: MAX_DEFICIT,
            deepest: 0.0,
            open: None,
        }
    }

    pub(super) fn weigh(&mut self, time: f64, evidence: f32) {
        self.deficit = (self.deficit + ALLOWANCE - evidence).clamp(0.0, MAX_DEFICIT);
        if self.deficit == MAX_DEFICIT {
            self.deepest = time;
        } else if self.deficit == 0.0 {
            self.open.get_or_insert((self.deepest + 1.0, time)).1 = time;
        }
    }
}
