//! The probability that codes were read in the right framing.
//!
//! After a slip about half of all slots still look like codes, and their two copies agree. Only the
//! invalid slots around them show that they are wrong. So this is a Markov chain of two states.

use std::collections::VecDeque;

/// The chance, for each code, that the framing is lost, and that it is found again.
const LOST: f32 = 2e-5;
const FOUND: f32 = 0.15;

#[derive(Default)]
pub(super) struct Framing {
    /// For each waiting code, how much likelier its slots are in a wrong framing.
    ratios: VecDeque<f32>,
    /// The probability of a wrong framing at the last code that was taken, by those up to it.
    wrong: f32,
}

impl Framing {
    pub(super) fn push(&mut self, ratio: f32) {
        self.ratios.push_back(ratio);
    }

    /// Takes the oldest waiting code, and gives the probability that its framing was right.
    pub(super) fn pop(&mut self) -> f32 {
        let before = self.wrong * (1.0 - FOUND) + (1.0 - self.wrong) * LOST;
        let wrong = before * self.ratios.pop_front().unwrap_or(1.0);
        self.wrong = wrong / (wrong + 1.0 - before);
        let after = self.ratios.iter().rfold(1.0, |after, ratio| {
            let wrong = after * ratio;
            (FOUND + (1.0 - FOUND) * wrong) / (1.0 - LOST + LOST * wrong)
        });
        (1.0 - self.wrong) / (1.0 - self.wrong + self.wrong * after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn valid_codes_among_invalid_ones_are_doubted_and_one_invalid_code_changes_nothing() {
        let (valid, invalid) = (0.25, 100.0);
        let trust = |ratios: &[f32]| {
            let mut framing = Framing::default();
            ratios.iter().for_each(|&ratio| framing.push(ratio));
            ratios.iter().map(|_| framing.pop()).collect::<Vec<_>>()
        };
        assert!(trust(&[valid, invalid, valid, valid])[2] > 0.99);
        assert!(trust(&[invalid, invalid, valid, invalid, invalid])[2] < 0.1);
    }
}
