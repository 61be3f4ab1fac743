//! Finds the heaviest treelets of a corpus in bounded memory (Misra and Gries 1982).
//!
//! Nearly half of all spans have a treelet that occurs nowhere else, so a full table would grow
//! with the corpus. This summary knows each mass to within a bound that it keeps. That is enough
//! to shortlist every treelet that may be among the heaviest; the next pass counts those exactly.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Candidates;
use super::treelets::Label;
use super::uniform::{Mass, Uniform};
use treegraft_syntax::Span;

/// How many treelets outlive a trimming. One with over 1/65,536 of all mass is never lost.
const CAPACITY: usize = 1 << 16;

/// How many pairs have their treelets in memory at once.
const PAIRS_AT_ONCE: usize = 128;

/// A summary of the treelets of the pairs added so far. It does not depend on any setting.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TreeletMasses {
    capacity: usize,
    /// A lower bound on each treelet's mass; 0 for those that are absent.
    #[serde(with = "treegraft_kernels::tensor::map")]
    at_least: FxHashMap<Label, Mass>,
    /// How far any true mass may lie above its lower bound.
    slack: Mass,
    total: Mass,
}

impl Default for TreeletMasses {
    fn default() -> Self {
        Self::with_capacity(CAPACITY)
    }
}

impl TreeletMasses {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self { capacity, at_least: FxHashMap::default(), slack: 0, total: 0 }
    }

    /// Adds the treelets of some pairs. Where one batch ends and the next begins has no effect.
    pub fn add(&mut self, batch: &[Candidates]) {
        // Counting is serial, so the next pairs are labelled meanwhile.
        let mut found = Vec::new();
        for pairs in batch.chunks(PAIRS_AT_ONCE) {
            let label = || pairs.par_iter().map(weighted_treelets).collect();
            ((), found) = rayon::join(|| self.count(&found), label);
        }
        self.count(&found);
    }

    fn count(&mut self, pairs: &[Vec<(Label, Mass)>]) {
        for &(treelet, mass) in pairs.iter().flatten() {
            self.total += mass;
            *self.at_least.entry(treelet).or_default() += mass;
            if self.at_least.len() == 2 * self.capacity {
                self.trim();
            }
        }
    }

    /// Takes the median mass off every treelet, and forgets those that have none left.
    fn trim(&mut self) {
        let mut masses: Vec<Mass> = self.at_least.values().copied().collect();
        let median = *masses.select_nth_unstable(self.capacity - 1).1;
        self.slack += median;
        // Draining and refilling leaves no tombstones, which would slow every later look-up.
        let kept: Vec<_> = self.at_least.drain().filter(|&(_, mass)| mass > median).collect();
        self.at_least.extend(kept.into_iter().map(|(treelet, mass)| (treelet, mass - median)));
    }

    /// The mass that a treelet must exceed to be a nonterminal. The slack never passes it, so
    /// the choice of nonterminals does not depend on the order of the pairs.
    pub(super) fn floor(&self) -> Mass {
        self.total / self.capacity as Mass
    }

    /// The treelets that may be among the `wanted` heaviest.
    pub(super) fn shortlist(&self, wanted: usize) -> impl Iterator<Item = Label> {
        let mut masses: Vec<Mass> = self.at_least.values().copied().collect();
        masses.sort_unstable();
        let to_beat = masses.iter().rev().take(wanted).next_back().copied().unwrap_or(0);
        let needed = to_beat.max(self.floor());
        let may_reach = move |mass: Mass| mass + self.slack >= needed;
        self.at_least.iter().filter(move |&(_, &mass)| may_reach(mass)).map(|(&label, _)| label)
    }
}

fn weighted_treelets(candidates: &Candidates) -> Vec<(Label, Mass)> {
    let (labels, uniform) = (candidates.labels(), Uniform::new(candidates.length()));
    let weighted = |span: Span| Some((labels[span]?, uniform.span(span.width())));
    Span::phrases(candidates.length()).filter_map(weighted).collect()
}
