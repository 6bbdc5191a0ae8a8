//! The broadcasts of one message, lined up code against code.
//!
//! A station repeats a message with the same codes, so two copies differ only in where they begin.
//! The product of their likelihoods is then all that they tell together.

use serde::{Deserialize, Serialize};

use crate::code::{self, CODES, Code, PerCode};
use crate::reader::{Decoded, Reader, Symbol};
use crate::soft::{self, SoftCopy};
use crate::twins::{Column, Twins};

/// The most copies. The test for twins doubles in cost with each.
const MOST_COPIES: usize = 8;
/// The most places of a copy by which its start is searched for.
const PROBED: usize = 400;
/// The log of the odds against unrelated text from which two copies are compared at all.
const LEAST_EVIDENCE: f32 = 14.0;
/// A copy that lengthens the text must share this much of it, or figures worth these log odds.
/// Two messages may well share a line of stock wording, one at its end and one at its start.
const MOST_OF_IT: f32 = 0.8;
const FIGURE_EVIDENCE: f64 = 5.0;
/// No likelihood is so small that the grammar has no way on.
const LEAST_LIKELIHOOD: f32 = 1e-20;

/// Weak copies of one message.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pool {
    /// Each with the place at which it starts, the oldest first.
    copies: Vec<(u16, SoftCopy)>,
}

/// A pool with one more copy.
#[derive(Debug)]
pub struct Joined {
    /// The pool.
    pub pool: Pool,
    /// What its copies say together.
    pub text: Vec<Decoded>,
    /// The log of the odds that the copy is of this text and not of an unrelated one.
    pub evidence: f32,
}

/// Why a copy does not join a pool.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refusal {
    /// Too little of it fits, or it was typed or headed otherwise.
    Unlike,
    /// It is in step with the pool throughout, and has other figures.
    OtherFigures,
}

impl Pool {
    /// A pool of one copy.
    pub fn new(copy: SoftCopy) -> Self {
        Self {
            copies: vec![(0, copy)],
        }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let bytes = |(_, copy): &(u16, SoftCopy)| size_of::<SoftCopy>() + CODES * copy.len();
        self.copies.iter().map(bytes).sum()
    }

    /// This pool with the newest copy of `other`. That is refused if noise would make it differ as
    /// much less often than `too_unlikely`.
    pub fn join(&self, other: &Self, too_unlikely: f32) -> Result<Joined, Refusal> {
        let (_, copy) = other.copies.last().ok_or(Refusal::Unlike)?;
        let sums = self.sums();
        let (offset, evidence) = best_offset(&sums, copy).ok_or(Refusal::Unlike)?;
        let pool = self.with(copy, offset).ok_or(Refusal::Unlike)?;
        let symbols = pool.read();
        let twins = Twins::new(&pool.columns(&symbols));

        let newest = twins.of_newest();
        if newest.log_odds > -f64::from(too_unlikely).ln() {
            let body = symbols.iter().position(|symbol| symbol.prints('\n'));
            let body = body.filter(|_| pool.opening().is_some()).unwrap_or(0);
            let places = symbols.iter().zip(&newest.differs).skip(body);
            let figures = places.filter(|(symbol, _)| symbol.is_digit());
            let differing: f64 = figures.map(|(_, differs)| differs).sum();
            return Err(if differing > 0.5 && !newest.is_reworded {
                Refusal::OtherFigures
            } else {
                Refusal::Unlike
            });
        }
        let shared = (sums.len() + copy.len()).saturating_sub(symbols.len());
        if symbols.len() > sums.len()
            && (shared as f32) < MOST_OF_IT * symbols.len() as f32
            && twins.agreement_of_newest_figures() < FIGURE_EVIDENCE
        {
            return Err(Refusal::Unlike);
        }
        Ok(Joined {
            text: text(&symbols, &twins.disputed()),
            pool,
            evidence,
        })
    }

    /// This pool and `copy`, which starts `offset` places later, unless that is too long.
    fn with(&self, copy: &SoftCopy, offset: isize) -> Option<Self> {
        // The same audio, played again, tells nothing new.
        let others = self.copies.iter().filter(|(_, held)| held != copy);
        let mut copies: Vec<_> = others
            .map(|(start, held)| (*start as isize, held))
            .collect();
        while copies.len() >= MOST_COPIES {
            let least = (0..copies.len()).min_by_key(|&at| worth(copies[at].1))?;
            copies.remove(least);
        }
        copies.push((offset, copy));
        let first = copies.iter().map(|&(start, _)| start).min()?;
        let placed = |(start, copy): (isize, &SoftCopy)| {
            let start = (start - first).unsigned_abs();
            (start + copy.len() <= SoftCopy::MAX_CODES).then(|| (start as u16, copy.clone()))
        };
        let copies = copies.into_iter().map(placed).collect::<Option<_>>()?;
        Some(Self { copies })
    }

    /// For each place and code, the steps of all copies together.
    fn sums(&self) -> Vec<[u16; CODES]> {
        let mut sums = Vec::new();
        for (start, copy) in &self.copies {
            for (at, place) in (usize::from(*start)..SoftCopy::MAX_CODES).zip(copy.places()) {
                sums.resize(sums.len().max(at + 1), [0_u16; CODES]);
                for (sum, steps) in sums[at].iter_mut().zip(place) {
                    *sum = sum.saturating_add(steps.into());
                }
            }
        }
        sums
    }

    /// The place of the `ZCZC` that a copy recognised.
    fn opening(&self) -> Option<usize> {
        let opening = self.copies.iter().filter(|(_, copy)| copy.opens);
        opening.map(|&(start, _)| usize::from(start)).min()
    }

    /// A symbol for each place.
    fn read(&self) -> Vec<Symbol> {
        let mut reader = if self.opening() == Some(0) {
            Reader::before_start()
        } else {
            Reader::new()
        };
        let mut symbols: Vec<_> = (self.sums().iter())
            .filter_map(|sum| reader.push(likelihoods(sum)))
            .collect();
        symbols.extend(std::iter::from_fn(|| reader.pop()));
        symbols
    }

    fn columns(&self, symbols: &[Symbol]) -> Vec<Column> {
        let column = |symbol: &Symbol| Column {
            is_digit: symbol.is_digit(),
            copies: vec![[1.0; CODES]; self.copies.len()],
        };
        let mut columns: Vec<_> = symbols.iter().map(column).collect();
        for (index, (start, copy)) in self.copies.iter().enumerate() {
            let reached = columns.iter_mut().skip(usize::from(*start));
            for (column, place) in reached.zip(copy.places()) {
                column.copies[index] = place.map(soft::likelihood);
            }
        }
        columns
    }
}

/// How much a copy tells, by how far its codes lie under the best.
fn worth(copy: &SoftCopy) -> u32 {
    copy.places().flatten().map(u32::from).sum()
}

fn likelihoods(steps: &[u16; CODES]) -> PerCode {
    let least = steps[likeliest(steps)];
    steps.map(|steps| soft::likelihood(steps - least).max(LEAST_LIKELIHOOD))
}

fn likeliest(steps: &[u16; CODES]) -> Code {
    (0..CODES).min_by_key(|&code| steps[code]).unwrap_or(0)
}

/// How many places after the start of `sums` the `copy` fits best, with the evidence for that.
fn best_offset(sums: &[[u16; CODES]], copy: &SoftCopy) -> Option<(isize, f32)> {
    let probabilities = |codes: PerCode| {
        let total: f32 = codes.iter().sum();
        codes.map(|code| code / total)
    };
    let heard: Vec<PerCode> = (copy.places())
        .map(|place| probabilities(place.map(soft::likelihood)))
        .collect();
    // Every offset is tried on the pool's likeliest codes alone, of which half may be wrong.
    let held: Vec<Code> = sums.iter().map(likeliest).collect();
    let mut scores = vec![0.0; held.len() + heard.len()];
    let stride = heard.len().div_ceil(PROBED).max(1);
    for (at, codes) in heard.iter().enumerate().step_by(stride) {
        let gains = codes.map(|code| (0.5 + 0.5 * CODES as f32 * code).ln());
        for (score, &code) in scores[heard.len() - at..].iter_mut().zip(&held) {
            *score += gains[code];
        }
    }
    let best = (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b]))?;
    let offset = best as isize - heard.len() as isize;

    let pairs = (sums.iter().skip(offset.max(0).unsigned_abs()))
        .zip(heard.iter().skip(offset.min(0).unsigned_abs()));
    let evidence = pairs.map(|(sum, heard)| {
        let held = probabilities(likelihoods(sum));
        // Any two broadcasts share their idle signals.
        let same: f32 = (0..code::ALPHA).map(|code| held[code] * heard[code]).sum();
        // A twin differs here and there, and must still be found to be told apart.
        (0.05 + 0.95 * CODES as f32 * same).ln()
    });
    let evidence: f32 = evidence.sum();
    (evidence >= LEAST_EVIDENCE).then_some((offset, evidence))
}

/// The characters of `symbols`, each less certain by the chance that it is `disputed` between twins.
fn text(symbols: &[Symbol], disputed: &[f64]) -> Vec<Decoded> {
    let (mut text, mut returned) = (Vec::new(), false);
    for (symbol, &disputed) in symbols.iter().zip(disputed) {
        match *symbol {
            Symbol::Character(mut decoded) => {
                decoded.certainty *= 1.0 - disputed as f32;
                if std::mem::take(&mut returned) {
                    text.extend(decoded.line_end_before());
                }
                text.push(decoded);
            }
            Symbol::CarriageReturn => returned = true,
            _ => {}
        }
    }
    text
}

#[cfg(test)]
mod tests;
