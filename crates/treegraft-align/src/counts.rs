//! Expected counts: all that the aligner learns.
//!
//! They are integers, so sums do not depend on their order, and the counts of a later corpus are
//! simply added to those of an earlier one. Each thread notes what it finds in a [`Tally`]; the
//! tallies of a pass gather in [`Sums`], which become the [`Counts`] that the next pass reads.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::jumps::Jumps;
use super::order::WordOrder;
use super::table::{Cell, MAX_CELLS, Table};
use super::vocabulary::UNKNOWN;

/// The integer that stands for a count of one.
const ONE: f32 = 256.0;
/// Pairs of forms with a smaller count are forgotten after each pass.
const MIN_COUNT: f32 = 0.05;
/// Sums are split by source form, so that threads can add to them side by side.
const SHARDS: usize = 64;

/// An expected count as an integer.
#[inline(always)]
pub fn to_fixed(count: f32) -> u32 {
    (count * ONE + 0.5) as u32
}

/// The expected count that an integer stands for.
#[inline(always)]
pub fn from_fixed(count: u32) -> f32 {
    count as f32 / ONE
}

/// The counts of all corpora so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    /// The links between forms. Both directions share them.
    pub links: Table,
    /// For the source and the target.
    pub sides: [SideCounts; 2],
    /// Where the target puts the source's words.
    #[serde(default)]
    pub order: WordOrder,
}

/// The counts that concern one language.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SideCounts {
    /// How many links each word has, by the number of its first form.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    links: Vec<u32>,
    all_links: u64,
    /// The moves between positions on this side.
    pub jumps: Jumps,
}

impl SideCounts {
    /// How many links the word with this first `form` has.
    pub fn links(&self, form: u32) -> f32 {
        self.links.get(form as usize).map_or(0.0, |&links| from_fixed(links))
    }

    /// How many links there are.
    pub fn all_links(&self) -> f32 {
        self.all_links as f32 / ONE
    }

    fn add(&mut self, words: &[(u32, u32)], jumps: &Jumps) {
        self.jumps.add(jumps);
        for &(form, count) in words.iter().filter(|&&(form, _)| form != UNKNOWN) {
            let form = form as usize;
            self.links.resize(self.links.len().max(form + 1), 0);
            self.links[form] = self.links[form].saturating_add(count);
            self.all_links = self.all_links.saturating_add(count.into());
        }
    }
}

/// What one thread found in a few pairs.
pub struct Tally {
    shards: [Vec<Cell>; SHARDS],
    /// For each side: the first form of each word, and how many links it has.
    pub words: [Vec<(u32, u32)>; 2],
    /// For each side.
    pub jumps: [Jumps; 2],
    pub order: WordOrder,
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            shards: [const { Vec::new() }; SHARDS],
            words: Default::default(),
            jumps: Default::default(),
            order: WordOrder::default(),
        }
    }
}

impl Tally {
    /// Notes `count` links between two forms.
    pub fn link(&mut self, source: u32, target: u32, count: u32) {
        if source != UNKNOWN && target != UNKNOWN {
            self.shards[source as usize % SHARDS].push(Cell { count, source, target });
        }
    }
}

/// The counts of the pass under way.
#[derive(Serialize, Deserialize)]
pub struct Sums {
    shards: Vec<Shard>,
    sides: [SideCounts; 2],
    #[serde(default)]
    order: WordOrder,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Shard(#[serde(with = "treegraft_kernels::tensor::map")] FxHashMap<(u32, u32), u32>);

impl Sums {
    /// Starts a pass over a corpus that comes after those counted in `earlier`.
    pub fn after(earlier: &Counts) -> Self {
        Self {
            shards: vec![Shard::default(); SHARDS],
            sides: earlier.sides.clone(),
            order: earlier.order.clone(),
        }
    }

    /// Adds the `tallies`.
    pub fn add(&mut self, tallies: &[Tally]) {
        self.shards.par_iter_mut().enumerate().for_each(|(index, shard)| {
            tallies.iter().flat_map(|tally| &tally.shards[index]).for_each(|cell| shard.add(cell));
            shard.keep_within(MAX_CELLS / SHARDS);
        });
        tallies.iter().for_each(|tally| self.order.add(&tally.order));
        self.sides.par_iter_mut().enumerate().for_each(|(index, side)| {
            tallies.iter().for_each(|tally| side.add(&tally.words[index], &tally.jumps[index]));
        });
    }

    /// Ends the pass that [`Self::after`] started.
    pub fn finish(mut self, earlier: &Counts) -> Counts {
        let mut cells = Vec::new();
        earlier.links.cells().for_each(|mut cell| {
            let Shard(new) = &mut self.shards[cell.source as usize % SHARDS];
            cell.count =
                cell.count.saturating_add(new.remove(&(cell.source, cell.target)).unwrap_or(0));
            cells.push(cell);
        });
        let new = self.shards.into_iter().flat_map(|shard| shard.0);
        let new = new.map(|((source, target), count)| Cell { count, source, target });
        cells.extend(new.filter(|cell| cell.count >= to_fixed(MIN_COUNT)));
        Counts { links: Table::new(cells), sides: self.sides, order: self.order }
    }
}

impl Shard {
    fn add(&mut self, cell: &Cell) {
        let count = self.0.entry((cell.source, cell.target)).or_default();
        *count = count.saturating_add(cell.count);
    }

    /// Drops the weakest cells if there are more than `limit`, until a third of the room is free.
    fn keep_within(&mut self, limit: usize) {
        if self.0.len() > limit {
            let mut counts: Vec<u32> = self.0.values().copied().collect();
            let (_, &mut cutoff, _) = counts.select_nth_unstable(self.0.len() - limit * 2 / 3);
            self.0 = self.0.drain().filter(|&(_, count)| count > cutoff).collect();
        }
    }
}
