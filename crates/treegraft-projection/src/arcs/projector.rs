//! Carries the arcs of a source tree across the ties.

use std::collections::BTreeMap;

use super::ties::{Linked, Tie};
use treegraft_syntax::SourceArcs;

/// The weights of the arcs that are not plain copies of source arcs.
const PAST_UNLINKED: f32 = 0.6;
const WITHIN_GROUP: f32 = 1.2;
/// Lighter arcs are left out.
const MIN_WEIGHT: f32 = 0.1;

/// The arcs as `(dependent, head, weight)` in order, and the mean weight of the words' ties.
pub fn project(
    linked: &Linked,
    tree: &SourceArcs,
    ties: &[Tie],
) -> (Vec<(usize, usize, f32)>, f32) {
    let mut projector = Projector::new(linked, tree, ties);
    for tie in ties {
        projector.copy_arc(tie);
        projector.join_group(tie);
    }
    let density = projector.target_weights.iter().sum::<f32>() / linked.target.len().max(1) as f32;
    let arcs = projector.arcs.into_iter().map(|((word, head), weight)| (word, head, weight));
    (arcs.collect(), density)
}

/// Gathers the projected arcs of a pair.
struct Projector<'a> {
    linked: &'a Linked<'a>,
    tree: &'a SourceArcs<'a>,
    ties: &'a [Tie],
    /// The weight of each word's strongest tie.
    source_weights: Vec<f32>,
    target_weights: Vec<f32>,
    /// The weight of each `(dependent, head)`.
    arcs: BTreeMap<(usize, usize), f32>,
}

impl<'a> Projector<'a> {
    fn new(linked: &'a Linked, tree: &'a SourceArcs, ties: &'a [Tie]) -> Self {
        let mut source_weights = vec![0.0; linked.source.len()];
        let mut target_weights = vec![0.0; linked.target.len()];
        for tie in ties {
            source_weights[tie.source] = tie.weight.max(source_weights[tie.source]);
            target_weights[tie.target] = tie.weight.max(target_weights[tie.target]);
        }
        Self { linked, tree, ties, source_weights, target_weights, arcs: BTreeMap::new() }
    }

    fn add(&mut self, head: usize, dependent: usize, weight: f32) {
        if weight >= MIN_WEIGHT {
            let kept = self.arcs.entry((dependent, head)).or_default();
            *kept = weight.clamp(*kept, 1.0);
        }
    }

    /// The other target words that are tied to a source word.
    fn others(&self, source: usize, than: usize) -> impl Iterator<Item = &'a Tie> + use<'a> {
        self.ties.iter().filter(move |tie| tie.source == source && tie.target != than)
    }

    /// The source word's arc; and, as far as its head is untranslated, the path on upwards.
    fn copy_arc(&mut self, tie: &Tie) {
        if self.tree.head(tie.source).is_none() {
            self.add(tie.target, tie.target, tie.weight * tie.weight);
        }
        let mut weight = tie.weight;
        for ancestor in self.tree.ancestors(tie.source) {
            for above in self.others(ancestor, tie.target) {
                self.add(above.target, tie.target, weight * above.weight);
            }
            weight *= PAST_UNLINKED * (1.0 - self.source_weights[ancestor]);
            if weight < MIN_WEIGHT {
                break;
            }
        }
    }

    /// Words close together that share a content word hang from the likely head among them.
    fn join_group(&mut self, tie: &Tie) {
        let Linked { priors, target, .. } = self.linked;
        for head in self.others(tie.source, tie.target) {
            if self.linked.joins_content(head) && head.target.abs_diff(tie.target) <= 2 {
                let headship = priors.headship(target, head.target, tie.target);
                let weight = WITHIN_GROUP * headship * head.posterior * tie.posterior;
                self.add(head.target, tie.target, weight);
            }
        }
    }
}
