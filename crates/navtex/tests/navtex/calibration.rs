//! Whether characters are wrong as often as their certainties say.

use msi::Guess;

/// The bounds between classes of certainty.
pub(crate) const BOUNDS: [f32; 2] = [0.8, 0.99];

/// Characters of one class.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Class {
    /// How many should be wrong by their certainties, and how many are.
    pub(crate) expected: f64,
    pub(crate) wrong: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Calibration(pub(crate) [Class; BOUNDS.len() + 1]);

impl Calibration {
    /// Lines `guesses` up with some part of `sent` by the fewest edits. An extra character is wrong.
    pub(crate) fn add(&mut self, sent: &str, guesses: &[Guess]) {
        let sent: Vec<char> = sent.chars().collect();
        let differs =
            |row: usize, at: usize| usize::from(guesses[row - 1].character != sent[at - 1]);
        let mut costs = vec![vec![0; sent.len() + 1]; guesses.len() + 1];
        for row in 1..=guesses.len() {
            costs[row][0] = row;
            for at in 1..=sent.len() {
                let skipped = costs[row - 1][at].min(costs[row][at - 1]) + 1;
                costs[row][at] = skipped.min(costs[row - 1][at - 1] + differs(row, at));
            }
        }
        let mut row = guesses.len();
        let mut at = (0..=sent.len())
            .min_by_key(|&at| costs[row][at])
            .unwrap_or_default();
        while row > 0 {
            let is_paired = at > 0 && costs[row][at] == costs[row - 1][at - 1] + differs(row, at);
            if !is_paired && costs[row][at] != costs[row - 1][at] + 1 {
                at -= 1;
                continue;
            }
            let certainty = guesses[row - 1].certainty;
            let class = &mut self.0[BOUNDS.partition_point(|&bound| bound <= certainty)];
            class.expected += f64::from(1.0 - certainty);
            class.wrong += f64::from(!is_paired || differs(row, at) == 1);
            (row, at) = (row - 1, at - usize::from(is_paired));
        }
    }
}
