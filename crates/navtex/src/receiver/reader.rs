//! Turns the likelihood of each code into characters, by forward-backward over the grammar.

use std::collections::VecDeque;

use msi::Guess;

use super::grammar::STATES;
use super::words::PerCode;
use crate::code;

/// Codes that are waited for before one is read. Most lost shifts show within a word.
const LAG: usize = 7;
/// The certainty under which a character is shown as `*`. Against 0.7, this costs 0.2 dB and marks a
/// quarter of the errors that would go unmarked.
const SURE: f32 = 0.8;
/// The same for a digit, which no reader can correct from its context.
const SURE_OF_DIGIT: f32 = 0.9;
/// The certainty at which a code is taken to print nothing.
const SURE_OF_NOTHING: f64 = 0.6;

/// A state less likely than this is dropped, so that no length of odd text can outweigh a clear shift.
const RULED_OUT: f64 = 1e-13;

/// What one code turned out to be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Symbol {
    /// Something to print, if only a `*`.
    Character(Guess),
    CarriageReturn,
    Phasing,
    EndOfEmission,
    /// A shift, or another code that prints nothing.
    Silent,
}

/// The character to print for `guess`.
pub(super) fn shown(guess: Guess) -> char {
    let needed = if guess.character.is_ascii_digit() {
        SURE_OF_DIGIT
    } else {
        SURE
    };
    if guess.certainty >= needed {
        guess.character
    } else {
        '*'
    }
}

struct Step {
    codes: PerCode,
    /// For each state: its probability by the codes before, and the likelihood of this code in it.
    foreseen: Vec<f64>,
    likelihood: Vec<f64>,
}

pub(super) struct Reader {
    steps: VecDeque<Step>,
    foreseen: Vec<f64>,
}

impl Reader {
    pub(super) fn new() -> Self {
        // A lock may begin anywhere in a broadcast, so it starts from the grammar's long-run odds.
        let uniform = vec![1.0; STATES.len()];
        Self {
            steps: VecDeque::new(),
            foreseen: (0..16).fold(uniform, |states, _| step_forward(&states)),
        }
    }

    /// Takes the likelihoods of one code, and reads an earlier one.
    pub(super) fn push(&mut self, codes: PerCode) -> Option<Symbol> {
        let likelihood: Vec<f64> = (STATES.iter())
            .map(|state| {
                state
                    .sends
                    .iter()
                    .map(|&(code, odds)| odds * f64::from(codes[code]))
                    .sum()
            })
            .collect();
        let seen: Vec<f64> = self
            .foreseen
            .iter()
            .zip(&likelihood)
            .map(|(a, b)| a * b)
            .collect();
        let foreseen = std::mem::replace(&mut self.foreseen, step_forward(&seen));
        self.steps.push_back(Step {
            codes,
            foreseen,
            likelihood,
        });
        if self.steps.len() > LAG {
            self.pop()
        } else {
            None
        }
    }

    /// Reads the oldest code that is waiting, by as much as has come after it.
    pub(super) fn pop(&mut self) -> Option<Symbol> {
        let step = self.steps.pop_front()?;
        // Seven likelihoods of 1e-24 or more cannot underflow, so this needs no scaling.
        let (mut after, mut seen) = (vec![1.0; STATES.len()], vec![0.0; STATES.len()]);
        for later in self.steps.iter().rev() {
            for ((seen, after), likelihood) in seen.iter_mut().zip(&after).zip(&later.likelihood) {
                *seen = after * likelihood;
            }
            for (after, state) in after.iter_mut().zip(STATES.iter()) {
                *after = state
                    .next
                    .iter()
                    .map(|&(next, odds)| odds * seen[next])
                    .sum();
            }
        }

        let (mut printed, mut silent) = ([0.0; 128], [0.0; code::CODES]);
        for ((state, foreseen), after) in STATES.iter().zip(&step.foreseen).zip(&after) {
            for &(code, odds) in &state.sends {
                let weight = foreseen * odds * f64::from(step.codes[code]) * after;
                match code::character(code, state.case) {
                    Some(character) => printed[character as usize] += weight,
                    None => silent[code] += weight,
                }
            }
        }
        let nothing: f64 = silent.iter().sum();
        let total = nothing + printed.iter().sum::<f64>();
        if nothing >= SURE_OF_NOTHING * total {
            return Some(match likeliest(&silent) {
                code::CARRIAGE_RETURN => Symbol::CarriageReturn,
                code::RQ => Symbol::Phasing,
                code::ALPHA => Symbol::EndOfEmission,
                _ => Symbol::Silent,
            });
        }
        let best = likeliest(&printed);
        Some(Symbol::Character(Guess {
            character: char::from(best as u8),
            certainty: (printed[best] / total) as f32,
        }))
    }
}

fn likeliest(weights: &[f64]) -> usize {
    let best = weights.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1));
    best.map_or(0, |(index, _)| index)
}

/// The probability of each state one code later.
fn step_forward(states: &[f64]) -> Vec<f64> {
    let total: f64 = states.iter().sum();
    let mut foreseen = vec![0.0; states.len()];
    for (state, weight) in STATES.iter().zip(states) {
        let share = weight / total;
        if share < RULED_OUT {
            continue;
        }
        for &(next, odds) in &state.next {
            foreseen[next] += odds * share;
        }
    }
    foreseen
}
