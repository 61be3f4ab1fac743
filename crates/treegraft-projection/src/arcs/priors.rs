//! All that `arcs` counts over the bitext before it looks at any one pair.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::attachment::{Attachments, Class};
use super::classes::TargetClasses;
use super::delexicalized::Delexicalized;
use super::markers::{self, Markers, Observation};
use crate::grammar::{Arranged, Grammar};
use treegraft_kernels::learn::random;
use treegraft_syntax::SourceArcs;
use treegraft_syntax::{Pair, relations};

/// The most source trees that are put into the target's order and learnt from.
const MAX_ARRANGED: usize = 6000;

/// Word classes, and what is known of links and arcs between them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Priors {
    pub(super) source: Attachments,
    pub(super) target: TargetClasses,
    /// By target class and source class: how far a link between the two is believed, up to 1.
    #[serde(with = "treegraft_kernels::tensor::nested")]
    pub(super) fit: Vec<Vec<f32>>,
    pub(super) grammar: Grammar,
    pub(super) parser: Delexicalized,
    pub(super) markers: Markers,
}

impl Priors {
    /// Counts over `pairs`, in their order.
    pub fn count(pairs: &[Pair], grammar: Grammar) -> Self {
        let trees: Vec<_> = pairs.par_iter().map(SourceArcs::of).collect();
        let arrange =
            |(index, tree)| Arranged::draw(tree, &grammar.order, &mut random(0, &[index]));
        let arranged: Vec<_> = trees.par_iter().enumerate().map(arrange).collect();
        let source = Attachments::count(&trees, &arranged);
        let sources: Vec<_> = trees.par_iter().map(|tree| source.classes_of(tree)).collect();
        let target = TargetClasses::count(pairs, &sources, &source);
        let targets: Vec<_> =
            pairs.par_iter().map(|pair| target.of(&pair.target, &source, &grammar)).collect();
        let parser = delexicalized(arranged, &sources, &source);

        let mut priors = Self { source, target, grammar, parser, ..Self::default() };
        priors.fit = priors.count_fit(pairs, &sources, &targets);
        let observe = |index: usize| {
            priors.observe(&pairs[index], &trees[index], &sources[index], &targets[index])
        };
        let observed: Vec<_> = (0..pairs.len()).into_par_iter().map(observe).collect();
        priors.markers = Markers::count(observed.into_iter().flatten(), priors.source.classes());
        priors
    }

    /// The grammar that they were counted with.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    fn count_fit(
        &self,
        pairs: &[Pair],
        sources: &[Vec<Class>],
        targets: &[Vec<Class>],
    ) -> Vec<Vec<f32>> {
        let mut links = vec![vec![0.0; self.source.classes()]; self.source.classes()];
        for ((pair, from), to) in pairs.iter().zip(sources).zip(targets) {
            for link in &pair.links {
                links[to[link.target]][from[link.source]] += link.posterior;
            }
        }
        links.iter().enumerate().map(|(class, links)| fit(class, links, &self.source)).collect()
    }

    /// What the links of a pair with these classes say of its markers.
    fn observe(
        &self,
        pair: &Pair,
        tree: &SourceArcs,
        from: &[Class],
        to: &[Class],
    ) -> Vec<Observation> {
        let keys = markers::keys(&pair.target, to, &self.source, &self.grammar);
        let observed = pair.links.iter().filter_map(|link| {
            let relation = relations::index(tree.relation(link.source))?;
            let weight = link.posterior * self.fit[to[link.target]][from[link.source]];
            Some((to[link.target], keys[link.target], relation, weight))
        });
        observed.collect()
    }

    /// The probability that `head`, rather than its neighbour `other`, heads the two.
    pub(super) fn headship(&self, words: &[Class], head: usize, other: usize) -> f32 {
        let bond = |head, dependent| self.source.adjacent(words, head, dependent);
        bond(head, other) / (bond(head, other) + bond(other, head))
    }
}

/// A parser trained on an even sample of the `arranged` trees, whose words have these `classes`.
fn delexicalized(
    arranged: Vec<Arranged>,
    classes: &[Vec<Class>],
    model: &Attachments,
) -> Delexicalized {
    let step = arranged.len().div_ceil(MAX_ARRANGED).max(1);
    let mut trees = Vec::new();
    for (tree, classes) in arranged.into_iter().zip(classes).step_by(step) {
        trees.push((tree.words.iter().map(|&word| classes[word]).collect(), tree.heads));
    }
    Delexicalized::train(&trees, model)
}

/// The fit of each source class to a target class with these `links`. Nouns and verbs may translate
/// what they often do; lesser words, whose links are loose, only what has the same function.
fn fit(class: Class, links: &[f32], source: &Attachments) -> Vec<f32> {
    let most = links.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let fit = |other: Class| match source.heads_phrases(class) {
        true => (links[other] / most).sqrt(),
        false if other == class => 1.0,
        false => source.likeness(class, other),
    };
    (0..links.len()).map(fit).collect()
}
