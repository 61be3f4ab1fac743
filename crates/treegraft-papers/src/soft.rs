//! Soft projection of dependencies (Li, Zhang and Chen 2014, section 2).
//!
//! A parser trained on a small treebank prunes the projected arcs and adds likely heads. What is
//! left is a forest, in which the words without an arc may have any head.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use treegraft_kernels::eisner::{ArcTable, best_tree};
use treegraft_models::dependency::{Forest, WeightedArc};
use treegraft_syntax::SourceArcs;
use treegraft_syntax::{Head, Pair};

/// Projected sentences for each gold one in a pass: 50,000 to 15,000 in section 4.
pub const PROJECTED_PER_GOLD: f32 = 50.0 / 15.0;

/// The thresholds of soft projection. The defaults are the paper's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Drop a projected arc that the baseline parser gives a lower probability
    pub prune: f64,
    /// Beside a projected head, allow one that the baseline parser gives a higher probability
    pub supplement: f64,
    /// The paper's control: ignore the source, and train on the baseline parser's own trees
    pub self_training: bool,
    /// Its other control: ignore the source, and allow every head that `prune` would keep
    #[serde(default)]
    pub ambiguous_self_training: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { prune: 0.1, supplement: 0.6, self_training: false, ambiguous_self_training: false }
    }
}

/// The forest of a pair, given the baseline parser's `marginals` for its target side.
///
/// Each arc's weight is its marginal. Relations are left to the treebank, whose own they must be.
pub fn project(pair: &Pair, marginals: &ArcTable, settings: &Settings) -> Forest {
    let words = pair.target.len();
    let arc = |head: Head, dependent| {
        let weight = marginals[(head, dependent)].min(1.0);
        WeightedArc { head, dependent, relation: None, weight }
    };
    if settings.ambiguous_self_training {
        let heads = |word| (0..words).map(move |column| arc(Head::from_column(column, word), word));
        let likely =
            (0..words).flat_map(heads).filter(|arc| f64::from(arc.weight) >= settings.prune);
        return Forest(likely.collect());
    }
    if settings.self_training {
        return Forest(
            (0..).zip(best_tree(marginals)).map(|(word, head)| arc(head, word)).collect(),
        );
    }
    let source = SourceArcs::of(pair);
    let origins = origins(pair, &source);
    let mut arcs = Vec::new();
    for (word, origin) in origins.iter().enumerate() {
        let Some(origin) = *origin else { continue };
        let survives = |arc: &WeightedArc| {
            let corresponds = match source.head(origin) {
                Some(above) => origins[arc.head.column(word)] == Some(above),
                None => arc.head.is_root(),
            };
            corresponds && f64::from(arc.weight) >= settings.prune
        };
        let candidates = (0..words).map(|column| arc(Head::from_column(column, word), word));
        if candidates.clone().any(|arc| survives(&arc)) {
            let is_likely = |arc: &WeightedArc| f64::from(arc.weight) > settings.supplement;
            arcs.extend(candidates.filter(|arc| survives(arc) || is_likely(arc)));
        }
    }
    Forest(arcs)
}

/// The source word of each target word: the likeliest link, and among equals the highest word.
fn origins(pair: &Pair, source: &SourceArcs) -> Vec<Option<usize>> {
    let origin = |word| {
        let links = pair.links.iter().filter(|link| link.target == word);
        // Numbers that are not negative are in the order of their bits.
        links.max_by_key(|link| (link.posterior.to_bits(), Reverse(source.depth(link.source))))
    };
    (0..pair.target.len()).map(|word| origin(word).map(|link| link.source)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paper's figure 1, with a baseline parser that doubts the two arcs below the root.
    fn arcs(settings: Settings) -> Vec<(usize, usize)> {
        let english = "things/NOUN/0/root I/PRON/3/nsubj did/VERB/1/acl";
        let pair = Pair::of(english, "我 做 过 的 事", "0-4 1-0 2-1");
        let mut marginals = ArcTable::filled(5, 0.01);
        for (arc, marginal) in [
            ((4, 0), 0.9),
            ((4, 1), 0.2),
            ((3, 1), 0.7),
            ((1, 2), 0.9),
            ((4, 3), 0.8),
            ((4, 4), 0.9),
        ] {
            marginals[arc] = marginal;
        }
        let forest = project(&pair, &marginals, &settings);
        forest.0.iter().map(|arc| (arc.head.column(arc.dependent), arc.dependent)).collect()
    }

    #[test]
    fn arcs_are_projected_then_pruned_then_supplemented() {
        let with = |prune, supplement| Settings { prune, supplement, ..Settings::default() };
        assert_eq!(arcs(with(0.0, 1.0)), [(1, 0), (4, 1), (4, 4)]);
        assert_eq!(arcs(with(0.1, 1.0)), [(4, 1), (4, 4)]);
        assert_eq!(arcs(with(0.1, 0.6)), [(3, 1), (4, 1), (4, 4)]);
    }

    #[test]
    fn ambiguous_self_training_takes_every_likely_head() {
        let settings = Settings { ambiguous_self_training: true, ..Settings::default() };
        assert_eq!(arcs(settings), [(4, 0), (3, 1), (4, 1), (1, 2), (4, 3), (4, 4)]);
    }

    #[test]
    fn self_training_takes_the_baselines_tree() {
        let settings = Settings { self_training: true, ..Settings::default() };
        assert_eq!(arcs(settings), [(4, 0), (3, 1), (1, 2), (4, 3), (4, 4)]);
    }
}
