//! Turns the likelihood of each code into characters, by forward-backward over the grammar.

use std::collections::VecDeque;

use crate::code::{self, PerCode};
use crate::grammar::{Kind, STATES, State};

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

/// A code that is this certain by those before it is read without those after it.
const BEYOND_DOUBT: f64 = 0.9999;
/// The shifts to Latin and to Cyrillic differ in only two elements, and few stations send Cyrillic.
/// So its odds are cut to this share, until the station has surely sent that many such letters.
const CYRILLIC_DOUBT: f32 = 1e-4;
const CYRILLIC_LETTERS: usize = 8;

/// What one code turned out to be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Symbol {
    /// Something to print, if only a `*`.
    Character(Decoded),
    /// The first half of a line end.
    CarriageReturn,
    /// The idle signal before a message.
    Phasing,
    /// The idle signal after the last message.
    EndOfEmission,
    /// A shift, or another code that prints nothing.
    Silent,
}

impl Symbol {
    pub(crate) fn prints(&self, wanted: char) -> bool {
        matches!(self, Self::Character(decoded) if decoded.character == wanted)
    }

    pub(crate) fn is_digit(&self) -> bool {
        matches!(self, Self::Character(decoded) if decoded.character.is_ascii_digit())
    }
}

/// The likeliest character at one place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Decoded {
    /// The character.
    pub character: char,
    /// The probability that it is right.
    pub certainty: f32,
    /// The probability that a code just before it, which was taken to print nothing, was a digit.
    pub dropped_digit: f32,
}

impl Decoded {
    /// The character to print.
    pub fn shown(&self) -> char {
        let needed = if self.character.is_ascii_digit() {
            SURE_OF_DIGIT
        } else {
            SURE
        };
        if self.certainty >= needed {
            self.character
        } else {
            '*'
        }
    }

    /// The probability that it is right, and that no digit is missing before it.
    pub fn certainty_in_place(&self) -> f32 {
        self.certainty * (1.0 - self.dropped_digit)
    }

    /// A carriage return alone ends a line too, unless this, which follows it, may be its line feed.
    pub fn line_end_before(&self) -> Option<Self> {
        (self.character != '\n' && self.shown() != '*').then_some(Self {
            character: '\n',
            ..*self
        })
    }
}

struct Step {
    codes: PerCode,
    /// For each state: its probability by the codes before, and the likelihood of this code in it.
    predicted: Vec<f64>,
    likelihood: Vec<f64>,
}

/// Turns the likelihoods of codes into symbols, a few codes behind.
pub struct Reader {
    steps: VecDeque<Step>,
    predicted: Vec<f64>,
    cyrillic_letters: usize,
    /// The probability of a digit among the silent codes since the last character.
    dropped_digit: f32,
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}

impl Reader {
    /// A reader that may begin anywhere in a broadcast, and so starts from the grammar's long-run odds.
    pub fn new() -> Self {
        let uniform = vec![1.0; STATES.len()];
        let mut predicted = (0..16).fold(uniform, |states, _| step_forward(&states));
        for (odds, _) in predicted
            .iter_mut()
            .zip(STATES.iter())
            .filter(|(_, state)| state.case.is_cyrillic())
        {
            *odds *= f64::from(CYRILLIC_DOUBT).powi(2);
        }
        Self {
            steps: VecDeque::new(),
            predicted,
            cyrillic_letters: 0,
            dropped_digit: 0.0,
        }
    }

    /// A reader whose first code is likely to begin a `ZCZC`.
    pub(crate) fn before_start() -> Self {
        let mut reader = Self::new();
        for (odds, state) in reader.predicted.iter_mut().zip(STATES.iter()) {
            *odds = odds.midpoint(f64::from(state.kind == Kind::Header(0)));
        }
        reader
    }

    /// Takes the likelihoods of one code, and reads an earlier one.
    pub fn push(&mut self, mut codes: PerCode) -> Option<Symbol> {
        if self.cyrillic_letters < CYRILLIC_LETTERS {
            codes[code::BLANK] *= CYRILLIC_DOUBT;
        }
        let of_state = |(state, &predicted): (&State, &f64)| {
            let sends = state.sends.iter().take_while(|_| predicted > 0.0);
            sends
                .map(|&(code, odds)| odds * f64::from(codes[code]))
                .sum()
        };
        let likelihood: Vec<f64> = STATES.iter().zip(&self.predicted).map(of_state).collect();
        let seen: Vec<f64> = self
            .predicted
            .iter()
            .zip(&likelihood)
            .map(|(a, b)| a * b)
            .collect();
        let predicted = std::mem::replace(&mut self.predicted, step_forward(&seen));
        self.steps.push_back(Step {
            codes,
            predicted,
            likelihood,
        });
        if self.steps.len() > LAG {
            self.pop()
        } else {
            None
        }
    }

    /// Reads the oldest code that is waiting, by as much as has come after it.
    pub fn pop(&mut self) -> Option<Symbol> {
        let step = self.steps.pop_front()?;
        let mut after = vec![1.0; STATES.len()];
        let (mut symbol, certainty, mut digit) = step.read(&after);
        if certainty < BEYOND_DOUBT {
            self.look_ahead(&mut after);
            (symbol, _, digit) = step.read(&after);
        }
        match &mut symbol {
            Symbol::Character(decoded) => {
                decoded.dropped_digit = std::mem::take(&mut self.dropped_digit)
            }
            _ => self.dropped_digit += (1.0 - self.dropped_digit) * digit as f32,
        }
        if matches!(symbol, Symbol::Character(decoded) if !decoded.shown().is_ascii()) {
            self.cyrillic_letters = CYRILLIC_LETTERS.min(self.cyrillic_letters + 1);
        }
        Some(symbol)
    }

    /// Multiplies `after` by the likelihood of the waiting codes, for each state before them.
    fn look_ahead(&self, after: &mut [f64]) {
        // Seven likelihoods of 1e-30 or more cannot underflow, so this needs no scaling.
        let mut seen = vec![0.0; STATES.len()];
        for later in self.steps.iter().rev() {
            for ((seen, after), likelihood) in seen.iter_mut().zip(&*after).zip(&later.likelihood) {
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
    }
}

impl Step {
    /// Its symbol, the probability of that and of its being a digit, given the likelihood of what comes `after` each state.
    fn read(&self, after: &[f64]) -> (Symbol, f64, f64) {
        /// A share of the whole under which a state cannot change the answer.
        const NEGLIGIBLE: f64 = 1e-8;
        let weights = || {
            (self.predicted.iter().zip(&self.likelihood).zip(after)).map(|((a, b), c)| a * b * c)
        };
        let total: f64 = weights().sum();
        // ASCII, then the Cyrillic capitals.
        let (mut printed, mut silent) = ([0.0; 160], [0.0; code::CODES]);
        for (at, _) in weights()
            .enumerate()
            .filter(|&(_, weight)| weight > NEGLIGIBLE * total)
        {
            for &(code, odds) in &STATES[at].sends {
                let weight =
                    self.predicted[at] * odds * f64::from(self.codes[code]) * after[at] / total;
                match code::character(code, STATES[at].case) {
                    Some(ascii) if ascii.is_ascii() => printed[ascii as usize] += weight,
                    Some(cyrillic) => printed[128 + cyrillic as usize - 'А' as usize] += weight,
                    None => silent[code] += weight,
                }
            }
        }
        let digit = printed['0' as usize..='9' as usize].iter().sum();
        if silent.iter().sum::<f64>() >= SURE_OF_NOTHING {
            let code = likeliest(&silent);
            let symbol = match code {
                code::CARRIAGE_RETURN => Symbol::CarriageReturn,
                code::RQ => Symbol::Phasing,
                code::ALPHA => Symbol::EndOfEmission,
                _ => Symbol::Silent,
            };
            return (symbol, silent[code], digit);
        }
        let best = likeliest(&printed);
        let character = match best.checked_sub(128) {
            Some(place) => ('А'..='Я').nth(place).unwrap_or('*'),
            None => char::from(best as u8),
        };
        let certainty = printed[best].min(1.0);
        (
            Symbol::Character(Decoded {
                character,
                certainty: certainty as f32,
                dropped_digit: 0.0,
            }),
            certainty,
            digit,
        )
    }
}

fn likeliest(weights: &[f64]) -> usize {
    let better = |best: (usize, f64), (at, &weight): (usize, &f64)| {
        if weight > best.1 { (at, weight) } else { best }
    };
    weights.iter().enumerate().fold((0, 0.0), better).0
}

/// The probability of each state one code later.
fn step_forward(states: &[f64]) -> Vec<f64> {
    let total: f64 = states.iter().sum();
    let mut predicted = vec![0.0; states.len()];
    for (state, weight) in STATES.iter().zip(states) {
        let share = weight / total;
        if share < RULED_OUT {
            continue;
        }
        for &(next, odds) in &state.next {
            predicted[next] += odds * share;
        }
    }
    predicted
}

#[cfg(test)]
mod tests;
