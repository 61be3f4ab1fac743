//! Expected counts: all that the aligner learns.
//!
//! They are integers, so sums do not depend on their order, and the counts of a later corpus are
//! simply added to those of an earlier one.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::jumps::Jumps;
use super::vocabulary::{UNKNOWN, Vocabulary};

/// The integer that stands for a count of one.
const ONE: f32 = 256.0;
/// The table of word pairs is split by source form, so that threads can fill it side by side.
const SHARDS: usize = 64;
/// A shard with more cells than this loses its weaker half.
const MOST_CELLS: usize = 200_000;

/// An expected count as an integer.
pub fn to_fixed(count: f32) -> u32 {
    (count * ONE + 0.5) as u32
}

/// The expected count that an integer stands for.
pub fn from_fixed(count: u64) -> f32 {
    count as i64 as f32 / ONE
}

/// The counts of a corpus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    shards: Vec<Shard>,
    /// For the source and the target.
    pub sides: [SideCounts; 2],
}

/// How often a source form is linked to a target form. Both directions share these counts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Shard(#[serde(with = "super::sorted")] FxHashMap<(u32, u32), u32>);

/// The counts that concern one language.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SideCounts {
    /// For each form.
    pub forms: Vec<Usage>,
    /// For all words together.
    pub total: Usage,
    /// The moves between positions on this side.
    pub jumps: Jumps,
}

/// How many links a form has, and how often it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Usage {
    pub linked: u64,
    pub unlinked: u64,
}

impl Usage {
    fn add(&mut self, other: Usage) {
        self.linked = self.linked.saturating_add(other.linked);
        self.unlinked = self.unlinked.saturating_add(other.unlinked);
    }
}

/// What one thread found in a few pairs, still to be added to the [`Counts`].
pub struct Tally {
    shards: Vec<Vec<((u32, u32), u32)>>,
    pub words: [Vec<([u32; super::vocabulary::FORMS], Usage)>; 2],
    pub jumps: [Jumps; 2],
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            shards: vec![Vec::new(); SHARDS],
            words: Default::default(),
            jumps: Default::default(),
        }
    }
}

impl Tally {
    /// Notes `count` links between two forms.
    pub fn link(&mut self, source: u32, target: u32, count: u32) {
        if source != UNKNOWN && target != UNKNOWN {
            self.shards[source as usize % SHARDS].push(((source, target), count));
        }
    }
}

impl Default for Counts {
    fn default() -> Self {
        let side = SideCounts { forms: vec![Usage::default()], ..SideCounts::default() };
        Self { shards: vec![Shard::default(); SHARDS], sides: [side.clone(), side] }
    }
}

impl Counts {
    /// Makes room for the forms that the vocabularies have gained.
    pub fn grow(&mut self, vocabularies: &[Vocabulary; 2]) {
        for (side, vocabulary) in self.sides.iter_mut().zip(vocabularies) {
            side.forms.resize(vocabulary.forms(), Usage::default());
        }
    }

    /// How often the `source` form is linked to a given target form.
    pub fn links_of(&self, source: u32) -> impl Fn(u32) -> f32 {
        let Shard(cells) = &self.shards[source as usize % SHARDS];
        move |target| cells.get(&(source, target)).map_or(0.0, |&count| from_fixed(count.into()))
    }

    /// Adds the `tallies`, and keeps the table within its bound.
    pub fn add(&mut self, tallies: &[Tally]) {
        self.shards.par_iter_mut().enumerate().for_each(|(index, shard)| {
            for &(forms, count) in tallies.iter().flat_map(|tally| &tally.shards[index]) {
                let cell = shard.0.entry(forms).or_default();
                *cell = cell.saturating_add(count);
            }
            shard.shrink_below(MOST_CELLS);
        });
        self.sides.par_iter_mut().enumerate().for_each(|(index, side)| {
            for tally in tallies {
                side.jumps.add(&tally.jumps[index]);
                for &(forms, usage) in &tally.words[index] {
                    side.total.add(usage);
                    let known = forms.into_iter().filter(|&form| form != UNKNOWN);
                    known.for_each(|form| side.forms[form as usize].add(usage));
                }
            }
        });
    }

    /// Forgets the pairs of forms that are linked less than `count` times.
    pub fn prune(&mut self, count: f32) {
        self.shards.par_iter_mut().for_each(|shard| shard.keep_from(to_fixed(count)));
    }

    /// Whether the tables have the sizes that `vocabularies` call for.
    pub fn fit(&self, vocabularies: &[Vocabulary; 2]) -> bool {
        let fits = |(side, vocabulary): (&SideCounts, &Vocabulary)| {
            side.forms.len() == vocabulary.forms() && side.jumps.is_sound()
        };
        self.shards.len() == SHARDS && self.sides.iter().zip(vocabularies).all(fits)
    }
}

impl Shard {
    fn shrink_below(&mut self, cells: usize) {
        if self.0.len() > cells {
            let mut counts: Vec<u32> = self.0.values().copied().collect();
            let (_, &mut cutoff, _) = counts.select_nth_unstable(self.0.len() - cells / 2);
            self.keep_from(cutoff.saturating_add(1));
        }
    }

    fn keep_from(&mut self, least: u32) {
        self.0.retain(|_, count| *count >= least);
        self.0.shrink_to_fit();
    }
}
