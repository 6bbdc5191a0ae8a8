//! Lines two texts up, place against place, across dropped and extra characters.

use std::collections::HashMap;
use std::ops::Range;

use super::cell::Cell;

/// A run of this many codes that each text holds once is taken to be the same place in both.
const ANCHOR: usize = 12;
/// Anchors sparser than one in so many characters are as likely false as true, and are not used.
const SPARSEST: usize = 10;
/// A stretch between anchors with more pairs of places than this is aligned piece by piece, which bounds time and memory.
const MOST_PAIRS: usize = 1 << 19;
/// The length of such a piece. It follows a slip of about a quarter of this.
const PIECE: usize = 128;

const MATCH: f32 = 10.0;
const MISMATCH: f32 = -8.0;
/// For a dropped or extra character. Two cost more than two mismatches, so that damage stays in step.
const GAP: i32 = -12;
/// Retyping moves spaces, and a lost shift or line end adds or drops a character in doubt.
const LIGHT_GAP: i32 = -6;

/// The index in each text of one place. One of them may lack it.
pub(super) type Pair = (Option<usize>, Option<usize>);

/// A part of a text.
type Stretch<'a> = (&'a [Cell], Range<usize>);

/// Every cell of both texts, in order. Either may run on beyond the other at no cost.
pub(super) fn align(one: &[Cell], other: &[Cell]) -> Vec<Pair> {
    let mut pairs = Vec::with_capacity(one.len().max(other.len()));
    let (mut i, mut j) = (0, 0);
    for (at_one, at_other) in anchors(one, other) {
        // Only an anchor's middle is fixed, since its ends may match by chance.
        let (at_one, at_other) = (at_one + ANCHOR / 2, at_other + ANCHOR / 2);
        align_stretch((one, i..at_one), (other, j..at_other), &mut pairs);
        pairs.push((Some(at_one), Some(at_other)));
        (i, j) = (at_one + 1, at_other + 1);
    }
    align_stretch((one, i..one.len()), (other, j..other.len()), &mut pairs);
    pairs
}

/// The longest chain of runs that stand once in each text and in the same order.
fn anchors(one: &[Cell], other: &[Cell]) -> Vec<(usize, usize)> {
    let same = |(one, other): &(&Cell, &Cell)| one.code == other.code;
    if one.len() == other.len() && one.iter().zip(other).all(|pair| same(&pair)) {
        return (0..one.len().saturating_sub(ANCHOR))
            .map(|at| (at, at))
            .collect();
    }
    // For each run: how often each text holds it, and where the other last did.
    let mut seen: HashMap<u64, (u32, u32, usize)> = HashMap::with_capacity(one.len());
    for (_, run) in runs(one) {
        seen.entry(run).or_default().0 += 1;
    }
    for (at, run) in runs(other) {
        if let Some(entry) = seen.get_mut(&run) {
            *entry = (entry.0, entry.1 + 1, at);
        }
    }
    let shared = runs(one).filter_map(|(at, run)| match seen[&run] {
        (1, 1, at_other) if is_borne_out(one, at, other, at_other) => Some((at, at_other)),
        _ => None,
    });
    let chain = longest_rising_chain(&shared.collect::<Vec<_>>());
    if chain.len() * SPARSEST < one.len().min(other.len()) {
        Vec::new()
    } else {
        chain
    }
}

/// Whether the texts do not contradict each other around an anchor. In a list of positions, damage
/// can leave a common run standing once in each text, at different places.
fn is_borne_out(one: &[Cell], at_one: usize, other: &[Cell], at_other: usize) -> bool {
    let back = ANCHOR.min(at_one).min(at_other);
    let around = one[at_one - back..].iter().zip(&other[at_other - back..]);
    around
        .take(back + 2 * ANCHOR)
        .all(|(one, other)| one.code == other.code || !(one.sure && other.sure))
}

/// Each run of known codes, at five bits a code, with where it starts.
fn runs(cells: &[Cell]) -> impl Iterator<Item = (usize, u64)> {
    let (mut run, mut length) = (0_u64, 0);
    cells.iter().enumerate().filter_map(move |(at, cell)| {
        run = (run << 5 | (u64::from(cell.code) % 32)) % (1 << (5 * ANCHOR));
        length = if cell.certainty > 0.0 { length + 1 } else { 0 };
        (length >= ANCHOR).then(|| (at + 1 - ANCHOR, run))
    })
}

fn longest_rising_chain(places: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut ends: Vec<usize> = Vec::new();
    let mut before = Vec::with_capacity(places.len());
    for (index, place) in places.iter().enumerate() {
        let length = ends.partition_point(|&end| places[end].1 < place.1);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&index| before[index]);
    let mut chain: Vec<_> = backwards.map(|index| places[index]).collect();
    chain.reverse();
    chain
}

fn align_stretch((one, mut rows): Stretch, (other, mut columns): Stretch, pairs: &mut Vec<Pair>) {
    while rows.len().saturating_mul(columns.len()) > MOST_PAIRS {
        let first = pairs.len();
        let piece = |range: &Range<usize>| range.start..range.end.min(range.start + PIECE);
        align_exactly((one, piece(&rows)), (other, piece(&columns)), pairs);
        // The far half of a piece is forced to meet its corner, so is done again with the next.
        pairs.truncate(first + PIECE / 2);
        rows.start += pairs[first..]
            .iter()
            .filter(|pair| pair.0.is_some())
            .count();
        columns.start += pairs[first..]
            .iter()
            .filter(|pair| pair.1.is_some())
            .count();
    }
    align_exactly((one, rows), (other, columns), pairs);
}

/// Needleman-Wunsch over the two stretches.
fn align_exactly((one, rows): Stretch, (other, columns): Stretch, pairs: &mut Vec<Pair>) {
    if rows.is_empty() || columns.is_empty() {
        pairs.extend(rows.map(|i| (Some(i), None)));
        pairs.extend(columns.map(|j| (None, Some(j))));
        return;
    }
    let width = columns.len() + 1;
    let facing: Vec<Scored> = other[columns.clone()].iter().map(Scored::of).collect();
    let closed: Vec<i32> = (columns.start..=columns.end)
        .map(|j| gap_factor(other, j))
        .collect();
    // The whole table is kept, and the way back is worked out from it.
    let mut table = vec![0; (rows.len() + 1) * width];
    for (x, facing) in facing.iter().enumerate() {
        table[x + 1] = table[x] + facing.gap * gap_factor(one, rows.start);
    }
    for (y, i) in rows.clone().enumerate() {
        let (above, row) = table[y * width..(y + 2) * width].split_at_mut(width);
        let (own, own_closed) = (Scored::of(&one[i]), gap_factor(one, i + 1));
        row[0] = above[0] + own.gap * closed[0];
        let mut left = row[0];
        let inputs = above
            .iter()
            .zip(&above[1..])
            .zip(facing.iter().zip(&closed[1..]));
        for (best, ((diagonal, above), (facing, closed))) in row[1..].iter_mut().zip(inputs) {
            let from_above = (diagonal + own.against(facing)).max(above + own.gap * closed);
            left = from_above.max(left + facing.gap * own_closed);
            *best = left;
        }
    }
    let first = pairs.len();
    let (mut y, mut x) = (rows.len(), columns.len());
    while y > 0 || x > 0 {
        let at = y * width + x;
        let own = y.checked_sub(1).map(|y| Scored::of(&one[rows.start + y]));
        let both = own.is_some_and(|own| {
            x > 0 && table[at] == table[at - width - 1] + own.against(&facing[x - 1])
        });
        let in_one =
            both || own.is_some_and(|own| table[at] == table[at - width] + own.gap * closed[x]);
        let in_other = both || !in_one;
        y -= usize::from(in_one);
        x -= usize::from(in_other);
        pairs.push((
            in_one.then_some(rows.start + y),
            in_other.then_some(columns.start + x),
        ));
    }
    pairs[first..].reverse();
}

/// 0 if any amount of text may be missing just before `at`, so that a gap there is free, else 1.
fn gap_factor(cells: &[Cell], at: usize) -> i32 {
    let is_open = at == 0 || at == cells.len() || cells[at].is_hole() || cells[at - 1].is_hole();
    i32::from(!is_open)
}

/// What a cell scores in each case.
#[derive(Clone, Copy)]
struct Scored {
    code: char,
    character: char,
    matched: i32,
    mismatched: i32,
    /// Added to a mismatch. It keeps a missing packet from standing for one character.
    hole: i32,
    gap: i32,
}

impl Scored {
    fn of(cell: &Cell) -> Self {
        Self {
            code: cell.code,
            character: cell.character,
            matched: (MATCH * (0.5 + 0.5 * cell.certainty)) as i32,
            // A character in doubt fits anything, a little.
            mismatched: (2.0 + (MISMATCH - 2.0) * cell.certainty * cell.certainty) as i32,
            hole: if cell.is_hole() { 10 * GAP } else { 0 },
            gap: match cell {
                _ if cell.is_hole() => 3 * GAP,
                _ if cell.is_space() || !cell.shown => LIGHT_GAP,
                _ => GAP,
            },
        }
    }

    fn against(&self, other: &Self) -> i32 {
        let matched =
            self.matched.min(other.matched) - i32::from(self.character != other.character);
        let mismatched = self.mismatched.max(other.mismatched) + self.hole + other.hole;
        if self.code == other.code {
            matched
        } else {
            mismatched
        }
    }
}
