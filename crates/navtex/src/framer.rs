//! Characters to receptions: a message runs from `ZCZC B1B2B3B4` to `NNNN`, and either may be damaged.

mod header;
mod marks;
#[cfg(test)]
pub(crate) mod tests;

use msi::{Guess, Header, NavtexHeader, Reception};

use header::Case;

/// The fewest sure letters and figures that make text outside any message worth keeping. Fewer are
/// the stray characters at the edges of an emission, and could repair nothing.
const MIN_FRAGMENT: usize = 12;

/// Characters held beyond the longest text, so that an end just after it is still seen.
const FRAMING_ROOM: usize = 16;

/// One character as it was heard.
#[derive(Debug, Clone, Copy)]
struct Cell {
    shown: char,
    guess: Option<Guess>,
}

impl Cell {
    /// Some receivers print `_` for a character in doubt.
    fn in_doubt(self) -> bool {
        matches!(self.shown, '*' | '_')
    }

    /// Whether it is the capital `wanted`, or is in doubt with that as the best guess.
    fn may_be(self, wanted: char) -> bool {
        self.shown.to_ascii_uppercase() == wanted
            || (self.in_doubt() && self.guess.is_some_and(|guess| guess.character == wanted))
    }

    fn is_blank(self) -> bool {
        self.shown.is_whitespace()
    }
}

/// What came just before the characters that are held.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Opening {
    /// No start: they are chatter, or a message whose start was missed.
    #[default]
    None,
    /// `ZCZC`, so they begin with a header.
    Start(Case),
    /// The cut in an endless message.
    Cut,
}

/// What ended the characters that are held.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Closing {
    /// `NNNN`.
    End,
    /// Anything else.
    Broken,
}

/// Finds the messages in a stream of characters.
#[derive(Debug, Default)]
pub(crate) struct Framer {
    opening: Opening,
    held: Vec<Cell>,
    /// What is held follows an end that was only guessed, so it may be more of that message.
    end_guessed: bool,
    /// See [`Self::just_started`].
    started: Option<usize>,
}

impl Framer {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// Takes the next character: `\n` for a line end, `*` for one in doubt.
    pub(crate) fn push(&mut self, shown: char, guess: Option<Guess>) -> Option<Reception> {
        let cell = Cell { shown, guess };
        self.started = None;
        if let Some(end) = marks::end_closed_by(&self.held, cell) {
            let guessed = self.held[end..]
                .iter()
                .any(|cell| !cell.is_blank() && !cell.may_be('N'));
            self.held.truncate(end);
            let reception = self.close(Closing::End);
            self.end_guessed = guessed && reception.is_some();
            self.held.push(cell);
            return reception;
        }
        self.held.push(cell);
        if let Some(end) = marks::end_on_its_own_line(&self.held) {
            self.held.truncate(end);
            return self.close(Closing::End);
        }
        if let Some(start) = marks::start(&self.held, self.is_in_message()) {
            self.started = Some(self.held.len() - start.span.start);
            let header = self.held.split_off(start.span.end);
            self.held.truncate(start.span.start);
            let reception = self.interrupt();
            (self.opening, self.held) = (Opening::Start(start.case), header);
            return reception;
        }
        self.cut_if_endless()
    }

    /// The emission ended or the signal was lost: gives up what is held.
    pub(crate) fn interrupt(&mut self) -> Option<Reception> {
        match marks::damaged_end(&self.held) {
            Some(end) => {
                self.held.truncate(end);
                self.close(Closing::End)
            }
            None => self.close(Closing::Broken),
        }
    }

    /// If the last character showed a start: how many have come since its `ZCZC` began.
    pub(crate) fn just_started(&self) -> Option<usize> {
        self.started
    }

    /// Whether a start has been seen, and no end yet.
    pub(crate) fn is_in_message(&self) -> bool {
        self.opening != Opening::None
    }

    fn cut_if_endless(&mut self) -> Option<Reception> {
        if self.held.len() <= Reception::MAX_TEXT {
            return None;
        }
        let limit = self.header().1 + Reception::MAX_TEXT;
        // Line ends and an `NNNN` under way may yet prove to be no part of the text.
        let over = self.held.get(limit..)?;
        if over.len() < FRAMING_ROOM && over.iter().all(|cell| cell.is_blank() || cell.may_be('N'))
        {
            return None;
        }
        let rest = self.held.split_off(limit);
        let opening = if self.is_in_message() {
            Opening::Cut
        } else {
            Opening::None
        };
        let reception = self.close(Closing::Broken);
        (self.opening, self.held) = (opening, rest);
        reception
    }

    /// The header, and where the body begins.
    fn header(&self) -> (NavtexHeader, usize) {
        match self.opening {
            Opening::Start(case) => header::read(&self.held, case),
            Opening::None | Opening::Cut => (NavtexHeader::default(), 0),
        }
    }

    fn close(&mut self, closing: Closing) -> Option<Reception> {
        let (header, body) = self.header();
        let held = std::mem::take(&mut self.held);
        let opening = std::mem::take(&mut self.opening);
        let end_guessed = std::mem::take(&mut self.end_guessed);
        let printed = held[..body]
            .iter()
            .filter(|cell| cell.shown.is_alphanumeric());
        let header_error_odds = printed
            .filter_map(|cell| Some(1.0 - cell.guess?.certainty))
            .fold(0.0, |sum, odds| sum + odds);
        let body = trimmed(&held[body..]);
        let fits = body.len() <= Reception::MAX_TEXT;
        let body = &body[..body.len().min(Reception::MAX_TEXT)];
        let mut text: String = body.iter().map(|cell| cell.shown).collect();
        if opening == Opening::Start(Case::Lower) {
            text = text.chars().map(capital).collect();
        }
        let from_the_air = body.iter().any(|cell| cell.guess.is_some());

        let worth_keeping = match opening {
            Opening::Start(_) | Opening::Cut => {
                header != NavtexHeader::default() || text.chars().any(char::is_alphanumeric)
            }
            // A receiver's line carries chatter too, so there it takes an end to show a message.
            Opening::None => {
                let sure = text.chars().filter(|c| c.is_alphanumeric()).count();
                holds_mayday(&text)
                    || (sure >= MIN_FRAGMENT
                        && (from_the_air || end_guessed || closing == Closing::End))
            }
        };
        if !worth_keeping {
            return None;
        }
        let complete = matches!(opening, Opening::Start(_)) && closing == Closing::End && fits;
        let mut reception = Reception::new(Header::Navtex(header), text, complete);
        reception.header_error_odds = header_error_odds;
        if from_the_air {
            let sure = |cell: &Cell| Guess {
                character: cell.shown,
                certainty: f32::from(!cell.in_doubt()),
            };
            reception.guesses = body
                .iter()
                .map(|cell| cell.guess.unwrap_or(sure(cell)))
                .collect();
        }
        Some(reception)
    }
}

/// Reads B1B2B3B4 from a receiver that gives it apart from the text.
pub(crate) fn read_code(code: &str) -> NavtexHeader {
    let cells: Vec<_> = " "
        .chars()
        .chain(code.chars())
        .map(|shown| Cell { shown, guess: None })
        .collect();
    header::read(&cells, Case::Letters).0
}

pub(crate) fn holds_mayday(text: &str) -> bool {
    text.as_bytes()
        .windows(6)
        .any(|word| word.eq_ignore_ascii_case(b"MAYDAY"))
}

/// The capital of `letter`, where that is one character.
fn capital(letter: char) -> char {
    let mut capitals = letter.to_uppercase();
    match (capitals.next(), capitals.next()) {
        (Some(capital), None) => capital,
        _ => letter,
    }
}

fn trimmed(cells: &[Cell]) -> &[Cell] {
    let end = cells
        .iter()
        .rposition(|cell| !cell.is_blank())
        .map_or(0, |last| last + 1);
    let start = cells[..end]
        .iter()
        .take_while(|cell| cell.is_blank())
        .count();
    &cells[start..end]
}
