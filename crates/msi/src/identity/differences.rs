//! Sorts the stretches in which two texts differ into damage, additions and replacements.

use std::ops::Range;

use msi_text::incident::{has_particulars, is_framing};

use super::ScoredText;
use super::cell::Cell;
use super::place::{Place, places};

/// Fewer characters than this agree by chance, so they do not part two differences.
const BETWEEN_DIFFERENCES: usize = 4;
/// So many characters in one stretch may be dropped, wrong or in doubt without hiding a word.
const SLIP: usize = 3;
/// A figure that differs within a longer stretch than this belongs to other wording.
const LONGEST_NUMBER: usize = 12;
/// More figures than this that differ are too many for noise, however weak the signal.
const DOUBTFUL_FIGURES: usize = 3;

/// How two texts differ, apart from the lines that stations add. Each pair is for the earlier text, then the later.
#[derive(Debug, Default)]
pub(super) struct Differences {
    /// It has lost a word or more to noise, a lost packet or an early end.
    pub(super) hidden: [bool; 2],
    /// The words that one has lost, as the other has them, and whether both have lost one stretch.
    /// Neither counts what follows the closing request to shipping.
    pub(super) lost: String,
    pub(super) lost_by_both: bool,
    /// It has words where the other clearly has none.
    pub(super) added: [bool; 2],
    /// Some of those words come before the closing request to shipping.
    pub(super) added_detail: bool,
    /// The words that the later text adds.
    pub(super) additions: String,
    /// The later text has lost a packet where the earlier has nothing.
    pub(super) lost_addition: bool,
    /// They have different words at one place.
    pub(super) replaced: bool,
    /// They have different figures at one place.
    pub(super) figure_replaced: bool,
    /// At how many places a character or two are dropped or wrong.
    pub(super) slips: usize,
    doubtful_figures: usize,
}

impl Differences {
    pub(super) fn between(earlier: &ScoredText, later: &ScoredText) -> Self {
        // Damage can make a station's line look like any other, so those are left out only if that helps.
        let whole = Self::of([earlier, later]);
        if whole.is_only_damage() && !whole.hidden.contains(&true) {
            return whole;
        }
        let bodies = Self::of([&without_framing(earlier), &without_framing(later)]);
        if whole.is_only_damage() && !bodies.is_only_damage() {
            whole
        } else {
            bodies
        }
    }

    /// Whether they may be two copies of one text.
    pub(super) fn is_only_damage(&self) -> bool {
        !self.replaced && !self.figure_replaced && self.added == [false; 2]
    }

    fn of(texts: [&ScoredText; 2]) -> Self {
        let places = places(texts);
        let compared: Vec<usize> = (0..places.len())
            .filter(|&at| places[at].cells().any(has_content))
            .collect();
        let differing: Vec<usize> = (0..compared.len())
            .filter(|&at| !places[compared[at]].shares_code())
            .collect();
        let mut differences = Self {
            hidden: texts.map(|text| {
                text.headless || !text.complete || text.cells.iter().any(Cell::is_hole)
            }),
            ..Self::default()
        };
        let details_end = details_end(&places);
        let is_cut_early =
            |text: &ScoredText| text.headless || !text.complete && details_end == places.len();
        differences.lost_by_both = texts.into_iter().all(is_cut_early);
        for run in differing.chunk_by(|one, next| next - one <= BETWEEN_DIFFERENCES) {
            let (first, last) = (run[0], run[run.len() - 1]);
            let is_cut = |text: &ScoredText| {
                first < BETWEEN_DIFFERENCES && text.headless
                    || last + BETWEEN_DIFFERENCES >= compared.len() && !text.complete
            };
            differences.sort(
                &places,
                compared[first]..compared[last] + 1,
                texts,
                texts.map(is_cut),
                details_end,
            );
        }
        differences.figure_replaced |= differences.doubtful_figures > DOUBTFUL_FIGURES;
        differences
    }

    fn sort(
        &mut self,
        places: &[Place],
        range: Range<usize>,
        texts: [&ScoredText; 2],
        is_cut: [bool; 2],
        details_end: usize,
    ) {
        let stretch: Vec<&Place> = places[range.clone()]
            .iter()
            .filter(|place| place.cells().any(has_content))
            .collect();
        let sides = [0, 1].map(|side| {
            let cells = stretch.iter().filter_map(|place| place.sides[side]);
            cells.filter(|cell| has_content(cell)).collect::<Vec<_>>()
        });
        let differing = || stretch.iter().filter(|place| !place.shares_code());
        let words = |side| words_at(places, range.clone(), side);
        // Noise takes the place of as many characters as were sent, spaces included.
        let is_in_step = places[range.clone()]
            .iter()
            .filter(|place| !place.is_shared())
            .count()
            <= SLIP + 1;
        let is_detail = range.start < details_end;
        let is_lost = [0, 1].map(|side| {
            let in_doubt = differing()
                .filter(|place| place.sides[side].is_some_and(|cell| !cell.sure))
                .count();
            let looks_garbled = sides[side]
                .iter()
                .any(|cell| cell.garbled || cell.is_odd() && is_in_step);
            let spoils_request = || {
                is_in_step
                    && texts[side].may_drop
                    && !is_detail
                    && !has_particulars(&words(1 - side))
            };
            let is_noise = differing().count() > SLIP && (looks_garbled || spoils_request());
            is_cut[side]
                || is_noise
                || sides[side].iter().any(|cell| cell.is_hole())
                || in_doubt > SLIP.max(stretch.len() / 2)
        });
        if is_lost.contains(&true) {
            for side in (0..2).filter(|&side| is_lost[side]) {
                self.hidden[side] = true;
                // Beside its gap it may have words that the other does not.
                let is_own = |place: &&&Place| place.sides[side].is_some_and(|cell| cell.sure);
                let is_gap = is_cut[side] || sides[side].iter().any(|cell| cell.is_hole());
                self.replaced |= is_gap
                    && is_detail
                    && !is_lost[1 - side]
                    && differing().filter(is_own).count() > 2 * SLIP;
                let words = words(1 - side);
                let lines = words.lines().filter(|line| is_detail && !is_framing(line));
                self.lost.extend(lines.flat_map(|line| [line, " "]));
            }
            self.lost_addition |=
                !is_lost[0] && sides[0].len() <= SLIP && sides[1].iter().any(|cell| cell.is_hole());
            self.lost_by_both |= is_detail && is_lost == [true; 2];
            return;
        }

        let is_figure = |cell: &Cell| cell.shown && cell.character.is_ascii_digit();
        let is_other_figure = |place: &&&Place| place.is_shared() && place.cells().all(is_figure);
        self.doubtful_figures += differing()
            .filter(is_other_figure)
            .filter(|place| !place.conflicts())
            .count();
        let conflicts = || {
            differing().filter(|place| place.conflicts() && !place.cells().any(|cell| cell.garbled))
        };
        let count = conflicts().count();
        let (short, long) = if sides[0].len() < sides[1].len() {
            (0, 1)
        } else {
            (1, 0)
        };
        let mut rest = sides[long].iter();
        let is_part = sides[short]
            .iter()
            .all(|cell| rest.any(|other| other.code == cell.code || !other.sure || !cell.sure));
        let may_slip = |place: &&Place| match place.lacking() {
            Some(side) => texts[side].may_drop,
            None => texts[0].may_drop || texts[1].may_drop,
        };
        let is_short = sides[long].len() <= LONGEST_NUMBER;
        if count == 0 && sides[long].len() <= sides[short].len() + SLIP {
        } else if is_part && sides[long].len() > sides[short].len() + SLIP {
            self.added[long] = true;
            self.added_detail |= is_detail;
            if long == 1 {
                self.additions.extend([&words(1), "\n"]);
            }
        } else if (is_short || 2 * count < stretch.len())
            && !is_part
            && conflicts().any(|place| is_other_figure(&place))
        {
            self.figure_replaced = true;
        } else if (count < SLIP
            || is_part
            || conflicts().all(|place| !place.is_shared()) && count <= SLIP + 1)
            && conflicts().all(may_slip)
        {
            self.slips += 1;
        } else if is_short && conflicts().any(|place| place.has_digit()) {
            self.figure_replaced = true;
        } else {
            self.replaced = true;
        }
    }
}

/// The place of the closing request to shipping, after which a relay tells nothing more of its casualty.
fn details_end(places: &[Place]) -> usize {
    // One character for each place, from whichever text has it clearly.
    let character = |place: &Place| {
        let best = place.cells().max_by_key(|cell| (cell.shown, !cell.garbled));
        best.filter(|cell| cell.shown && cell.character.is_ascii())
            .map_or('*', |cell| cell.character)
    };
    msi_text::incident::details_end(&places.iter().map(character).collect::<String>())
}

/// Layout and punctuation are not compared.
fn has_content(cell: &Cell) -> bool {
    cell.character.is_alphanumeric() || !cell.shown || cell.garbled
}

/// The whole words that one side has in `range`.
fn words_at(places: &[Place], range: Range<usize>, side: usize) -> String {
    let is_break = |place: &Place| place.sides[side].is_some_and(Cell::is_space);
    let start = places[..range.start]
        .iter()
        .rposition(is_break)
        .unwrap_or(0);
    let end = places[range.end..]
        .iter()
        .position(is_break)
        .map_or(places.len(), |more| range.end + more);
    let cells = places[start..end]
        .iter()
        .filter_map(move |place| place.sides[side]);
    cells
        .map(|cell| if cell.shown { cell.character } else { '*' })
        .collect()
}

/// `text` without its times of issue and signatures.
fn without_framing(text: &ScoredText) -> ScoredText {
    let is_left_out = |line: &[Cell]| {
        let characters = line
            .iter()
            .map(|cell| if cell.shown { cell.character } else { '*' });
        !line.iter().any(Cell::is_hole) && is_framing(&characters.collect::<String>())
    };
    let lines = text.cells.split_inclusive(|cell| cell.character == '\n');
    ScoredText {
        cells: lines
            .filter(|line| !is_left_out(line))
            .flatten()
            .copied()
            .collect(),
        ..*text
    }
}
