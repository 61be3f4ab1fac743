//! Checks rows that are meant to be translations, and pairs them again where they have slipped.
//!
//! Only the rows around a poor fit are searched, so a sound corpus costs little. What the search
//! finds must then fit clearly better than the rows as they stand.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::lattice::{Costs, Step, log_odds};
use super::lengths::Lengths;
use super::search::{Passage, Search, is_firm};
use super::unit::Unit;
use super::{Bead, Pairer};

/// One row for two is rarer than a lost one.
const COSTS: Costs = Costs { largest: 3, joining: [7.0; 2], gap: 5.0, passing: 0.35 };
/// The log odds that a row is a translation, before it is read.
const TRUST: f32 = 4.0;
/// The log odds by which rows must fit better once they are paired again, or twice that if no
/// side of theirs is empty.
const MARGIN: f32 = 7.0;
/// Two rows in turn with lower log odds than this are searched, with so many rows around them.
const DOUBTFUL: f32 = 2.0;
const AROUND: usize = 4;
/// What a new pair needs.
const LEAST_CONFIDENCE: f32 = 0.6;
const MOST_REORDERED: usize = 4;
/// One free translation must not outweigh its neighbours.
const WORST: f32 = -3.0;

/// What became of some rows.
pub struct Rows {
    /// What was learnt from them.
    pub pairer: Pairer,
    /// For each row that has both sides, the probability that its sides translate each other.
    pub confidences: Vec<Option<f32>>,
    /// In order.
    pub slips: Vec<Slip>,
}

/// Rows whose sides do not belong together.
#[derive(Debug, PartialEq)]
pub struct Slip {
    /// Their places.
    pub rows: Range<usize>,
    /// The rows whose sides do. A side that is in no bead has no translation.
    pub beads: Vec<Bead>,
}

/// The sides of the rows that are not empty, as units.
struct Table {
    units: [Vec<Unit>; 2],
    /// For each side, the row of each unit.
    rows: [Vec<usize>; 2],
    /// How many units each side has above each row, and at last in all.
    above: Vec<[usize; 2]>,
}

/// Checks these rows. A side may be empty.
pub fn rows(texts: &[[&str; 2]], interrupt: &AtomicBool) -> Rows {
    let table = Table::new(texts);
    let all = table.outside(&[]);
    let units = &table.units;
    let pairer = Pairer::learn(units, &all, Lengths::new(units, 0.0));
    let passages = |stretches: &[Range<usize>]| {
        Vec::from_iter(stretches.iter().map(|rows| table.passage(rows)))
    };
    let mut odds = table.odds(&pairer);
    let suspect = doubtful(&odds, texts);
    let known = table.outside(&suspect);
    let mut search = Search { units, known: &known, pairer, costs: COSTS, interrupt };
    // Many slipped rows blur what is learnt, and if most have slipped, they have taught nothing.
    if 5 * known.len() < 4 * all.len() {
        search.pairer = Pairer::learn(units, &known, search.pairer.lengths);
        if 3 * known.len() < all.len() {
            let openings = search.open(&passages(&suspect));
            search.settle(&passages(&suspect), openings);
        }
        odds = table.odds(&search.pairer);
    }

    let doubtful = doubtful(&odds, texts);
    let steps = search.weighed(&passages(&doubtful));
    let slips = doubtful.into_iter().zip(steps);
    let slips = slips.flat_map(|(rows, steps)| table.slips(rows, &steps, &odds));
    let slips = slips.filter(|slip| !is_repetition(slip, &texts[slip.rows.clone()]));
    let slips = slips.filter_map(|slip| table.unless_reordered(slip, &search.pairer)).collect();
    let confidences = odds.into_iter().map(|odds| odds.map(confidence)).collect();
    Rows { pairer: search.pairer, confidences, slips }
}

/// Whether a stretch only fits badly because it says a few things over and over.
fn is_repetition(slip: &Slip, texts: &[[&str; 2]]) -> bool {
    let is_whole = texts.iter().flatten().all(|side| !side.is_empty());
    slip.beads.is_empty() && is_whole && 2 * FxHashSet::from_iter(texts).len() < texts.len()
}

fn confidence([lengths, words]: [f32; 2]) -> f32 {
    1.0 / (1.0 + libm::expf(-TRUST - lengths.max(WORST) - words))
}

/// The stretches of rows to search.
fn doubtful(odds: &[Option<[f32; 2]>], texts: &[[&str; 2]]) -> Vec<Range<usize>> {
    let is_poor = |row: usize| odds[row].is_some_and(|[lengths, words]| lengths + words < DOUBTFUL);
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (row, [source, target]) in texts.iter().enumerate() {
        if source.is_empty() != target.is_empty() || row > 0 && is_poor(row - 1) && is_poor(row) {
            let around = row.saturating_sub(AROUND + 1)..(row + AROUND + 1).min(texts.len());
            match stretches.last_mut().filter(|last| last.end >= around.start) {
                Some(last) => last.end = around.end,
                None => stretches.push(around),
            }
        }
    }
    stretches
}

impl Table {
    fn new(texts: &[[&str; 2]]) -> Self {
        let rows: [Vec<usize>; 2] = [0, 1]
            .map(|side| (0..texts.len()).filter(|&row| !texts[row][side].is_empty()).collect());
        let units = [0, 1]
            .map(|side| rows[side].par_iter().map(|&row| Unit::of(texts[row][side])).collect());
        let mut above = vec![[0, 0]];
        for (row, text) in texts.iter().enumerate() {
            above.push([0, 1].map(|side| above[row][side] + usize::from(!text[side].is_empty())));
        }
        Self { units, rows, above }
    }

    fn passage(&self, rows: &Range<usize>) -> Passage {
        [0, 1].map(|side| self.above[rows.start][side]..self.above[rows.end][side])
    }

    /// A row as it stands, if it has both sides.
    fn bead(&self, row: usize) -> Option<Bead> {
        let sides = self.passage(&(row..row + 1));
        (!sides.iter().any(Range::is_empty)).then_some(Bead { sides, confidence: 1.0 })
    }

    /// Those of them that are in none of these stretches.
    fn outside(&self, stretches: &[Range<usize>]) -> Vec<Bead> {
        let starts = [0].into_iter().chain(stretches.iter().map(|rows| rows.end));
        let ends = stretches.iter().map(|rows| rows.start).chain([self.above.len() - 1]);
        starts
            .zip(ends)
            .flat_map(|(start, end)| start..end)
            .filter_map(|row| self.bead(row))
            .collect()
    }

    /// The log odds of each such row, by its lengths and by its words.
    fn odds(&self, pairer: &Pairer) -> Vec<Option<[f32; 2]>> {
        let of_row = |row: usize| {
            let Bead { sides, .. } = self.bead(row)?;
            let [source, target] =
                [0, 1].map(|side| pairer.lexicon.read(side, &self.units[side][sides[side].start]));
            Some(log_odds([&[source], &[target]], &pairer.lengths))
        };
        (0..self.above.len() - 1).into_par_iter().map(of_row).collect()
    }

    /// The stretches of `rows` in which these steps fit clearly better than the rows do.
    fn slips(&self, rows: Range<usize>, steps: &[Step], odds: &[Option<[f32; 2]>]) -> Vec<Slip> {
        let row_of = |step: &Step| {
            let row = self.rows[0][step.sides[0].start];
            self.bead(row).filter(|own| own.sides == step.sides).map(|_| row)
        };
        let unchanged = steps.iter().enumerate().filter_map(|(at, step)| Some((at, row_of(step)?)));
        let (mut slips, mut first_step, mut first_row) = (Vec::new(), 0, rows.start);
        for (at, row) in unchanged.chain([(steps.len(), rows.end)]) {
            let (steps, rows) = (&steps[first_step..at], first_row..row);
            (first_step, first_row) = (at + 1, row + 1);
            // Words that fail to show are no evidence against a row: it may be on another topic, or
            // in another spelling.
            let given = rows.clone().filter_map(|row| {
                let [lengths, words] = odds[row]?;
                Some((self.bead(row)?.sides, (lengths + words.max(-0.5)).max(WORST)))
            });
            let found = steps.iter().map(|step| (step.sides.clone(), step.score));
            let passage = self.passage(&rows);
            let is_even = passage.iter().all(|side| side.len() == rows.len());
            let margin = if is_even { 2.0 * MARGIN } else { MARGIN };
            if path_score(&passage, found) > path_score(&passage, given) + margin {
                let sure =
                    steps.iter().map(Step::bead).filter(|bead| bead.confidence >= LEAST_CONFIDENCE);
                let mut beads: Vec<Bead> = sure.map(|bead| self.in_rows(&bead)).collect();
                // Lengths alone find a few pairs among any rows.
                if 2 * beads.len() < passage[0].len().min(passage[1].len()) && !is_firm(steps) {
                    beads.clear();
                }
                slips.push(Slip { rows, beads });
            }
        }
        slips
    }

    /// A translator may move words among a few rows, which then make one pair, or else stay.
    fn unless_reordered(&self, slip: Slip, pairer: &Pairer) -> Option<Slip> {
        let (rows, passage) = (slip.rows.clone(), self.passage(&slip.rows));
        if rows.len() > MOST_REORDERED || passage.iter().any(|side| side.len() < rows.len()) {
            return Some(slip);
        }
        let [source, target] =
            [0, 1].map(|side| pairer.read(side, &self.units[side][passage[side].clone()]));
        let odds = log_odds([&source, &target], &pairer.lengths);
        let whole = Bead { sides: [rows.clone(), rows.clone()], confidence: confidence(odds) };
        (odds[0] + odds[1] > DOUBTFUL).then(|| Slip { rows, beads: vec![whole] })
    }

    fn in_rows(&self, bead: &Bead) -> Bead {
        let rows = |side: usize| {
            self.rows[side][bead.sides[side].start]..self.rows[side][bead.sides[side].end - 1] + 1
        };
        Bead { sides: [rows(0), rows(1)], confidence: bead.confidence }
    }
}

/// The scores of some beads, less the costs of the gaps that they leave in a passage.
fn path_score(passage: &Passage, beads: impl Iterator<Item = (Passage, f32)>) -> f32 {
    let end = passage.clone().map(|side| side.end..side.end);
    let (mut total, mut place) = (0.0, passage[0].start + passage[1].start);
    for ([source, target], score) in beads.chain([(end, 0.0)]) {
        let passed = source.start + target.start - place;
        total += score - if passed > 0 { COSTS.gap + COSTS.passing * passed as f32 } else { 0.0 };
        place = source.end + target.end;
    }
    total
}
