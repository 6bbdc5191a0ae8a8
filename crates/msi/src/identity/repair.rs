//! Makes one text of several, place by place, by the certainty of each character.

use std::cmp::Reverse;

use super::alignment::align;
use super::cell::{Cell, ODD};
use super::transcript::{BEYOND_DOUBT, HOLE_MARK, distrust_the_weaker};
use super::{ScoredText, Transcript, wording};

/// The most versions kept of one text. Beyond five the weakest adds next to nothing.
const MOST_TRANSCRIPTS: usize = 5;
/// How many codes a wrong character is likely to be instead: those two bits away from it.
const RIVALS: f32 = 12.0;
/// A character is printed from this certainty, as the demodulator prints a letter.
const PRINTED: f32 = 0.8;
/// The certainty of a character in a word that looks like noise.
const GARBLED: f32 = 0.4;
/// The most weight that the demodulator has against a character being there: it loses one in some hundreds between sure neighbours.
const LOST_UNSEEN: f32 = 8.0;
/// Weights for and against a place that are closer than this settle nothing.
const UNSETTLED: f32 = 2.5;
/// A character less certain than this is in doubt when a name or a number is sought.
const DECISIVE: f32 = 0.95;

/// The best text that a message's transcripts give.
#[derive(Debug)]
pub(crate) struct Consensus {
    pub(crate) text: String,
    pub(crate) scored: ScoredText,
    pub(crate) error_rate: f64,
}

/// One transcript in the vote.
struct Voter<'a> {
    transcript: &'a Transcript,
    scored: ScoredText,
}

/// What each voter has at one place.
type Column<'a> = [Option<&'a Cell>; MOST_TRANSCRIPTS];

impl Consensus {
    /// Adds `heard` to `transcripts`, which stay in order, the best first.
    pub(crate) fn admit(transcripts: &mut Vec<Transcript>, heard: Transcript) {
        match transcripts.iter_mut().find(|held| held.is_like(&heard)) {
            Some(held) => held.times = held.times.saturating_add(1),
            None => transcripts.push(heard),
        }
        let first_path = transcripts[0].path;
        transcripts.sort_by_cached_key(|transcript| {
            let scored = transcript.scored();
            let damage = (scored.damage() * scored.cells.len() as f32).round() as usize;
            let is_cut = scored.headless || !scored.complete;
            let is_foreign = transcript.path != first_path;
            (
                is_cut,
                damage,
                transcript
                    .text
                    .matches(transcript.path.doubt_mark())
                    .count(),
                Reverse(transcript.times),
                is_foreign,
                wording::oddities(&scored.cells),
            )
        });
        transcripts.truncate(MOST_TRANSCRIPTS);
    }

    /// The vote of `transcripts`, which are in order and not empty, with `mark` for a character in doubt.
    pub(crate) fn of(transcripts: &[Transcript], mark: char) -> Self {
        let scored = ScoredText::agreed(transcripts);
        let (whole, body) = (&transcripts[0].text, transcripts[0].body());
        let mut text = whole[..body.start].to_owned();
        for cell in &scored.cells {
            match cell {
                _ if cell.is_hole() => text.push_str(HOLE_MARK),
                _ => text.push(if cell.shown { cell.character } else { mark }),
            }
        }
        text.push_str(&whole[body.end..]);
        let error_rate = text.matches(mark).count() as f64 / text.chars().count().max(1) as f64;
        Self {
            text,
            scored,
            error_rate,
        }
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.scored.complete
    }
}

impl ScoredText {
    /// The vote of `transcripts`, which are in order and not empty.
    pub(crate) fn agreed(transcripts: &[Transcript]) -> Self {
        if let [only] = transcripts {
            return only.scored();
        }
        let voters = transcripts.iter().take(MOST_TRANSCRIPTS);
        vote(
            &voters
                .map(|transcript| Voter {
                    transcript,
                    scored: transcript.scored(),
                })
                .collect::<Vec<_>>(),
        )
    }

    /// Its likeliest characters, each with whether it is in doubt.
    pub(super) fn guesses(&self) -> impl Iterator<Item = (char, bool)> {
        let guess = |cell: &Cell| match cell.certainty {
            0.0 => ('*', true),
            certainty => (cell.character, certainty < DECISIVE),
        };
        let cut = [(' ', false), ('*', true)]
            .into_iter()
            .filter(|_| !self.complete);
        self.cells.iter().map(guess).chain(cut)
    }

    /// Whether a figure is printed that is not beyond doubt.
    pub(crate) fn has_doubtful_figure(&self) -> bool {
        let mut figures =
            (self.cells.iter()).filter(|cell| cell.shown && cell.character.is_ascii_digit());
        figures.any(|cell| cell.certainty < ODD)
    }

    /// The chance that a printed character is wrong, wherever that was measured or copies disagree.
    /// Each comes with its index in the text of which `best` is the best transcript.
    pub(crate) fn error_odds(&self, best: &Transcript) -> Vec<(usize, f32)> {
        let sure = if self.measured { BEYOND_DOUBT } else { ODD };
        let mut index = best.text[..best.body().start].chars().count();
        let mut odds = Vec::new();
        for cell in &self.cells {
            if cell.shown && cell.certainty < sure {
                odds.push((index, 1.0 - cell.certainty));
            }
            index += if cell.is_hole() { HOLE_MARK.len() } else { 1 };
        }
        odds
    }
}

fn vote(voters: &[Voter]) -> ScoredText {
    let columns = line_up(voters);
    if stands_alone(voters, &columns) {
        return voters[0].scored.clone();
    }
    let measured = voters.iter().all(|voter| voter.scored.measured);
    let mut passed = [0; MOST_TRANSCRIPTS];
    let mut cells = Vec::with_capacity(columns.len());
    for column in &columns {
        let (cell, presence) = (elect(column, voters), presence(column, voters, &passed));
        let is_disputed = column[..voters.len()].contains(&None);
        if measured && cell.character.is_ascii_digit() && is_disputed && presence.abs() < UNSETTLED
        {
            // A figure that may or may not be there neither vanishes nor is printed.
            cells.push(Cell::new(cell.character, cell.certainty.min(0.5), false));
        } else if presence > 0.0 {
            cells.push(cell);
        }
        for (passed, cell) in passed.iter_mut().zip(column) {
            *passed += usize::from(cell.is_some());
        }
    }

    if measured {
        distrust_the_weaker(&mut cells);
    }
    // Copies that each lack a packet in the middle are whole together, if they end alike.
    let has_hole = |cells: &[Cell]| cells.iter().any(Cell::is_hole);
    let holed_to_the_end = |last: &Column| {
        let reaching = voters.iter().zip(last);
        reaching
            .filter(|(voter, cell)| {
                has_hole(&voter.scored.cells) && cell.is_some_and(|cell| !cell.is_hole())
            })
            .count()
    };
    let ends = voters.iter().any(|voter| voter.scored.complete)
        || columns.last().map_or(0, holed_to_the_end) >= 2;
    ScoredText {
        headless: voters.iter().all(|voter| voter.scored.headless),
        complete: ends && !has_hole(&cells),
        measured,
        weak: voters.iter().all(|voter| voter.scored.weak),
        may_drop: voters.iter().all(|voter| voter.scored.may_drop),
        cells,
    }
}

/// Whether the best voter is flawless and cannot be outvoted. Mixing it with one retyped copy would
/// make a text that nobody sent. Only a figure that it dropped is taken from the other.
fn stands_alone(voters: &[Voter], columns: &[Column]) -> bool {
    let is_clear = |cell: &Cell| cell.sure && !cell.garbled;
    let Voter { transcript, scored } = &voters[0];
    let drops_figure = columns.windows(2).any(|pair| {
        let is_figure = |cell: Option<&Cell>| {
            cell.is_some_and(|cell| is_clear(cell) && cell.character.is_ascii_digit())
        };
        pair[0][0].is_some() && pair[1][0].is_none() && is_figure(pair[1][1])
    });
    scored.complete
        && !scored.headless
        && scored.cells.iter().all(is_clear)
        && (voters.len() == 2 || transcript.times > 1)
        && !drops_figure
}

/// Aligns each voter in turn with the vote of those before it.
fn line_up<'a>(voters: &'a [Voter]) -> Vec<Column<'a>> {
    let mut columns: Vec<Column> = Vec::new();
    for (index, voter) in voters.iter().enumerate() {
        let so_far: Vec<Cell> = columns.iter().map(|column| elect(column, voters)).collect();
        let joined = align(&so_far, &voter.scored.cells)
            .into_iter()
            .map(|(i, j)| {
                let mut column = i.map_or([None; MOST_TRANSCRIPTS], |i| columns[i]);
                column[index] = j.map(|j| &voter.scored.cells[j]);
                column
            });
        columns = joined.collect();
    }
    columns
}

/// The logarithm of how much likelier a cell makes its own character than any one rival.
fn weight(cell: &Cell, voter: &Voter) -> f32 {
    let certainty = if cell.garbled {
        GARBLED
    } else {
        cell.certainty
    };
    let odds = RIVALS * certainty / (1.0 - certainty).max(1e-6);
    // Doubts that are exactly alike come from the same audio, played again.
    let times = if voter.scored.measured && !cell.sure {
        1
    } else {
        voter.transcript.times.min(3)
    };
    odds.max(1.0).ln() * f32::from(times)
}

/// The weight for a place having been sent, less the weight against. Each voter has `passed` so many of its cells.
fn presence(column: &Column, voters: &[Voter], passed: &[usize]) -> f32 {
    let is_hole = column.iter().flatten().any(|cell| cell.is_hole());
    let is_layout = column
        .iter()
        .flatten()
        .all(|cell| cell.sure && !cell.character.is_alphanumeric());
    let mut balance = 0.0;
    for (rank, ((cell, voter), &next)) in column.iter().zip(voters).zip(passed).enumerate() {
        let cells = &voter.scored.cells;
        let around = &cells[next.saturating_sub(1)..cells.len().min(next + 1)];
        let at_edge = next == 0 || next == cells.len();
        let is_cut =
            (next == 0 && voter.scored.headless) || (next == cells.len() && !voter.scored.complete);
        // The best voter breaks a tie.
        let say = if rank == 0 { 1.05 } else { 1.0 };
        balance += say
            * match cell {
                Some(cell) if cell.is_hole() => 0.01,
                Some(cell) => 0.5 + weight(cell, voter),
                None if is_cut || around.iter().any(Cell::is_hole) => 0.0,
                // One path puts a line above the text that the other does not.
                None if at_edge && voter.transcript.path != voters[0].transcript.path => 0.0,
                None if at_edge && !is_hole && !voter.scored.weak => {
                    -2.0 * around
                        .iter()
                        .map(|cell| 0.5 + weight(cell, voter))
                        .sum::<f32>()
                }
                None => {
                    let ceiling = if voter.scored.measured {
                        LOST_UNSEEN
                    } else {
                        f32::MAX
                    };
                    let weakest = around
                        .iter()
                        .map(|cell| weight(cell, voter))
                        .fold(ceiling, f32::min);
                    // A letter is more often dropped than added.
                    let trust = if is_layout || voter.scored.measured {
                        1.0
                    } else {
                        0.8
                    };
                    -trust * (0.4 + weakest)
                }
            };
    }
    balance
}

/// The likeliest character of a column: first its code, then its case.
fn elect(column: &Column, voters: &[Voter]) -> Cell {
    let votes = || (column.iter().zip(voters)).filter_map(|(cell, voter)| Some(((*cell)?, voter)));
    let support = |agrees: &dyn Fn(&Cell) -> bool| -> f32 {
        votes()
            .filter(|(cell, _)| agrees(cell))
            .map(|(cell, voter)| weight(cell, voter))
            .sum()
    };
    let rank = |cell: &Cell| {
        (
            support(&|other| other.code == cell.code),
            support(&|other| other.character == cell.character),
        )
    };
    // Of equals the first wins, which is the best voter.
    let Some((&winner, voter)) = votes().reduce(|best, next| {
        if rank(next.0) > rank(best.0) {
            next
        } else {
            best
        }
    }) else {
        return Cell::new('*', 0.0, false);
    };
    let (for_code, for_character) = rank(&winner);
    if for_code == 0.0 {
        return winner;
    }
    let against: f32 = votes()
        .filter(|(cell, _)| cell.code != winner.code)
        .map(|(cell, _)| (rank(cell).0 - for_code).exp())
        .sum();
    let mut certainty = 1.0 / (1.0 + against + RIVALS * (-for_code).exp());
    if for_code > for_character && !winner.is_space() {
        certainty /= 1.0 + (for_code - 2.0 * for_character).exp();
    }
    // A receiver that tells no certainty printed it. Only a rival figure turns it into a doubt mark.
    let is_contested = winner.character.is_ascii_digit() && against > 0.4;
    let stands = winner.shown && !voter.transcript.is_measured() && !is_contested;
    let certainty = if stands {
        certainty.max(winner.certainty)
    } else {
        certainty
    };
    Cell {
        garbled: votes().all(|(cell, _)| cell.garbled || cell.character != winner.character),
        ..Cell::new(winner.character, certainty, stands || certainty >= PRINTED)
    }
}
