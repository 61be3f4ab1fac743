//! Carries the arcs of a source tree across the links.

use std::collections::BTreeMap;

use super::links::{Linked, WeightedLink};
use treegraft_syntax::SourceArcs;

/// The weights of the arcs that are not plain copies of source arcs.
const PAST_UNLINKED: f32 = 0.6;
const WITHIN_GROUP: f32 = 1.2;
/// Lighter arcs are left out.
const MIN_WEIGHT: f32 = 0.1;

/// The arcs as `(dependent, head, weight)` in order, and the mean weight of the words' links.
pub fn project(
    linked: &Linked,
    tree: &SourceArcs,
    links: &[WeightedLink],
) -> (Vec<(usize, usize, f32)>, f32) {
    let mut projector = Projector::new(linked, tree, links);
    for link in links {
        projector.copy_arc(link);
        projector.join_group(link);
    }
    let density = projector.target_weights.iter().sum::<f32>() / linked.target.len().max(1) as f32;
    let arcs = projector.arcs.into_iter().map(|((word, head), weight)| (word, head, weight));
    (arcs.collect(), density)
}

/// Gathers the projected arcs of a pair.
struct Projector<'a> {
    linked: &'a Linked<'a>,
    tree: &'a SourceArcs<'a>,
    links: &'a [WeightedLink],
    /// The weight of each word's strongest link.
    source_weights: Vec<f32>,
    target_weights: Vec<f32>,
    /// The weight of each `(dependent, head)`.
    arcs: BTreeMap<(usize, usize), f32>,
}

impl<'a> Projector<'a> {
    fn new(linked: &'a Linked, tree: &'a SourceArcs, links: &'a [WeightedLink]) -> Self {
        let mut source_weights = vec![0.0; linked.source.len()];
        let mut target_weights = vec![0.0; linked.target.len()];
        for link in links {
            source_weights[link.source] = link.weight.max(source_weights[link.source]);
            target_weights[link.target] = link.weight.max(target_weights[link.target]);
        }
        Self { linked, tree, links, source_weights, target_weights, arcs: BTreeMap::new() }
    }

    fn add(&mut self, head: usize, dependent: usize, weight: f32) {
        if weight >= MIN_WEIGHT {
            let kept = self.arcs.entry((dependent, head)).or_default();
            *kept = weight.clamp(*kept, 1.0);
        }
    }

    /// The other target words that are linked to a source word.
    fn others(
        &self,
        source: usize,
        than: usize,
    ) -> impl Iterator<Item = &'a WeightedLink> + use<'a> {
        self.links.iter().filter(move |link| link.source == source && link.target != than)
    }

    /// The source word's arc; and, as far as its head is untranslated, the path on upwards.
    fn copy_arc(&mut self, link: &WeightedLink) {
        if self.tree.head(link.source).is_none() {
            self.add(link.target, link.target, link.weight * link.weight);
        }
        let mut weight = link.weight;
        for ancestor in self.tree.ancestors(link.source) {
            for above in self.others(ancestor, link.target) {
                self.add(above.target, link.target, weight * above.weight);
            }
            weight *= PAST_UNLINKED * (1.0 - self.source_weights[ancestor]);
            if weight < MIN_WEIGHT {
                break;
            }
        }
    }

    /// Words close together that share a content word hang from the likely head among them.
    fn join_group(&mut self, link: &WeightedLink) {
        let Linked { priors, target, .. } = self.linked;
        for head in self.others(link.source, link.target) {
            if self.linked.joins_content(head) && head.target.abs_diff(link.target) <= 2 {
                let headship = priors.headship(target, head.target, link.target);
                let weight = WITHIN_GROUP * headship * head.posterior * link.posterior;
                self.add(head.target, link.target, weight);
            }
        }
    }
}
