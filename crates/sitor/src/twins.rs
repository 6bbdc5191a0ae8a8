//! Whether the copies in a pool are of two messages that differ in a few places.
//!
//! Each way to part the copies in two is weighed against their all being of one message. Along the
//! text, the two parts agree or differ as a Markov chain.

use crate::code::{self, CODES, Case, PerCode};

/// How twins differ: the chance that a difference starts at a digit, starts elsewhere, and goes on.
struct Kind {
    at_digit: f64,
    elsewhere: f64,
    goes_on: f64,
}

/// A figure or two; most of the figures; other wording, or the same wording out of step.
#[rustfmt::skip]
const KINDS: [Kind; 3] = [
    Kind { at_digit: 0.03, elsewhere: 0.000_5, goes_on: 0.1 },
    Kind { at_digit: 0.3, elsewhere: 0.000_5, goes_on: 0.3 },
    Kind { at_digit: 0.003, elsewhere: 0.003, goes_on: 0.9 },
];
const REWORDED: usize = 2;
/// The odds, before they are compared, that a pool holds twins.
const TWINS: f64 = 0.05;

/// One place of a pool.
pub(crate) struct Column {
    pub(crate) is_digit: bool,
    /// The likelihoods by each copy, the newest last.
    pub(crate) copies: Vec<PerCode>,
}

/// What is known of one way to part the copies.
pub(crate) struct Parting {
    /// The log of how much likelier the copies are if the parts are twins.
    pub(crate) log_odds: f64,
    /// If they are: the probability that they differ at each place, and whether they do so in whole stretches.
    pub(crate) differs: Vec<f64>,
    pub(crate) is_reworded: bool,
}

pub(crate) struct Twins {
    is_digit: Vec<bool>,
    /// For each parting and place, how much likelier it is if the parts differ there. Parting `n`
    /// sets the copies in the bits of `n + 1` apart from the rest, which hold the newest.
    ratios: Vec<Vec<f32>>,
}

impl Twins {
    pub(crate) fn new(columns: &[Column]) -> Self {
        let sets = 1_usize << columns.first().map_or(1, |column| column.copies.len());
        let digits: [f64; CODES] = std::array::from_fn(|code| {
            let is_digit = code::character(code, Case::Figures).is_some_and(char::is_numeric);
            // What is read as a digit may be none.
            if is_digit { 0.0975 } else { 0.001 }
        });
        let mut ratios = vec![Vec::with_capacity(columns.len()); sets / 2 - 1];
        let (mut products, mut totals) = (vec![digits; sets], vec![1.0; sets]);
        for column in columns {
            products[0] = if column.is_digit {
                digits
            } else {
                [1.0 / CODES as f64; CODES]
            };
            for set in 1..sets {
                let copy = &column.copies[set.trailing_zeros() as usize];
                let rest = &products[set & (set - 1)];
                products[set] = std::array::from_fn(|code| rest[code] * f64::from(copy[code]));
                totals[set] = products[set].iter().sum();
            }
            for (set, ratios) in (1..).zip(&mut ratios) {
                let ratio = totals[set] * totals[sets - 1 - set] / totals[sets - 1];
                ratios.push(ratio as f32);
            }
        }
        let is_digit = columns.iter().map(|column| column.is_digit).collect();
        Self { is_digit, ratios }
    }

    /// The newest copy against the others.
    pub(crate) fn of_newest(&self) -> Parting {
        self.parting(self.ratios.last().map_or(&[], Vec::as_slice))
    }

    /// The log of the odds that the newest copy has the others' figures, and not any figures.
    pub(crate) fn agreement_of_newest_figures(&self) -> f64 {
        let places = self.ratios.last().into_iter().flatten().zip(&self.is_digit);
        let figures = places.filter(|(_, is_digit)| **is_digit);
        figures.map(|(&ratio, _)| -f64::from(ratio).ln()).sum()
    }

    /// For each place, the probability that the copies are of twins which differ there.
    pub(crate) fn disputed(&self) -> Vec<f64> {
        let prior = (TWINS / self.ratios.len() as f64).ln();
        let partings = self.ratios.iter().map(|ratios| self.parting(ratios));
        let twins = partings.map(|parting| (prior + parting.log_odds, parting.differs));
        let one_message = (0.0, vec![0.0; self.is_digit.len()]);
        mix(twins.chain([one_message]).collect()).1
    }

    fn parting(&self, ratios: &[f32]) -> Parting {
        let kinds = KINDS.each_ref().map(|kind| self.chain(kind, ratios));
        let is_reworded = kinds.iter().all(|kind| kind.0 <= kinds[REWORDED].0);
        let (log_sum, differs) = mix(kinds.into());
        Parting {
            log_odds: log_sum - (KINDS.len() as f64).ln(),
            differs,
            is_reworded,
        }
    }

    /// Forward-backward: the log odds of twins of this `kind`, and where they differ.
    fn chain(&self, kind: &Kind, ratios: &[f32]) -> (f64, Vec<f64>) {
        // The chance of a difference at a place, after agreement and after a difference.
        let chances = |is_digit: bool| {
            let starts = [kind.elsewhere, kind.at_digit][usize::from(is_digit)];
            (starts, kind.goes_on.max(starts))
        };
        let places = || ratios.iter().zip(&self.is_digit);
        let (mut log_odds, mut differs, mut last) = (0.0, Vec::with_capacity(ratios.len()), 0.0);
        for (&ratio, &is_digit) in places() {
            let (starts, goes_on) = chances(is_digit);
            let before = starts + last * (goes_on - starts);
            let total = 1.0 - before + before * f64::from(ratio);
            log_odds += total.ln();
            last = before * f64::from(ratio) / total;
            differs.push(last);
        }
        // How much likelier the later places are after a difference than after agreement.
        let mut after = 1.0;
        for (differs, (&ratio, &is_digit)) in differs.iter_mut().zip(places()).rev() {
            *differs = *differs * after / (*differs * after + 1.0 - *differs);
            let ((starts, goes_on), here) = (chances(is_digit), after * f64::from(ratio));
            after = (1.0 - goes_on + goes_on * here) / (1.0 - starts + starts * here);
        }
        (log_odds, differs)
    }
}

/// Takes cases, each with the log of its weight. Gives the log of the total weight, and their mean.
fn mix(cases: Vec<(f64, Vec<f64>)>) -> (f64, Vec<f64>) {
    let best = cases.iter().map(|case| case.0).fold(f64::MIN, f64::max);
    let total: f64 = cases.iter().map(|case| (case.0 - best).exp()).sum();
    let mut mean = vec![0.0; cases.first().map_or(0, |case| case.1.len())];
    for (log_weight, values) in cases {
        let share = (log_weight - best).exp() / total;
        for (mean, value) in mean.iter_mut().zip(values) {
            *mean += share * value;
        }
    }
    (best + total.ln(), mean)
}
