//! Proposals that change one region of a pair's trees, and keep the rest.
//!
//! The paper proposes two whole trees that know nothing of the links, and few are accepted. Here
//! some aligned nodes are first pinned, at random. The pins cut both trees into small regions: each
//! runs from a pinned pair of nodes down to the words and the next pins. Given the pins the regions
//! are independent, so each gets a proposal of its own, with a much better chance.
//!
//! The pins are auxiliary variables. Given them, an alignment that is not
//! pinned weighs less by its chance of having been pinned, and the posterior stays what it was.

use std::cmp::Reverse;

use rand::RngExt;

use super::alignment::Alignments;
use super::bracketing::{Bracketing, Inside};
use super::corpus::Corpus;
use super::coupling::{LinkSums, TreePair, Weights};
use super::sampler::Analysis;
use treegraft_kernels::learn::Random;
use treegraft_syntax::{Span, SpanTable};

/// So large that an alignment without a pinned pair is lost in rounding.
const PINNED: f64 = 1e100;

/// The posterior of one pair that is not counted.
pub struct Posterior<'a> {
    pub corpora: &'a [Corpus; 2],
    pub pair: usize,
    pub links: &'a LinkSums,
    /// Each language's own odds that a span is a phrase.
    pub odds: &'a [SpanTable<f64>; 2],
    pub weights: &'a Weights<'a>,
}

/// How many proposals to change a tree were accepted, and how many were not.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub accepted: usize,
    pub rejected: usize,
}

/// The aligned nodes that stay as they are.
struct Pins {
    chance: f64,
    nodes: Vec<[usize; 2]>,
    /// The target span of each pinned source span.
    partners: SpanTable<Option<Span>>,
}

/// One side of a region. Its leaves are words and pinned phrases.
struct Region {
    /// Where each leaf starts, and where the last one ends.
    edges: Vec<usize>,
}

impl Posterior<'_> {
    /// Pins each aligned pair of nodes with this chance, and samples every region once. With no
    /// chance there is one region, and this is the paper's step.
    pub fn resample(&self, now: &mut Analysis, chance: f64, random: &mut Random) -> Tally {
        let mut tally = Tally::default();
        let pins = Pins::draw(now, chance, random);
        let mut spans = [Vec::new(), Vec::new()];
        let mut aligned = Vec::new();
        for top in std::iter::once(None).chain(pins.nodes.iter().map(Some)) {
            let [(source, source_tree), (target, target_tree)] = [0, 1].map(|side| {
                let is_pinned = |node| pins.nodes.iter().any(|pin| pin[side] == node);
                Region::cut(&now.trees[side], top.map(|top| top[side]), is_pinned)
            });
            let regions = [source, target];
            let (trees, alignments) =
                self.step(&regions, [source_tree, target_tree], &pins, &mut tally, random);
            let span = |side: usize, node: usize| regions[side].words(trees[side].0[node]);
            for (side, spans) in spans.iter_mut().enumerate() {
                spans.extend((0..trees[side].0.len()).map(|node| span(side, node)));
            }
            aligned
                .extend(alignments.sample(random).iter().map(|&[s, t]| [span(0, s), span(1, t)]));
        }
        *now = assemble(spans, &aligned);
        tally
    }

    /// One step of Metropolis-Hastings on the trees over a region's leaves.
    fn step(
        &self,
        regions: &[Region; 2],
        trees: [Bracketing; 2],
        pins: &Pins,
        tally: &mut Tally,
        random: &mut Random,
    ) -> ([Bracketing; 2], Alignments) {
        let proposal = [0, 1].map(|side| {
            let whole = trees[side].0[0];
            Inside::new(whole.end, |span| self.odds[side][regions[side].words(span)])
                .sample(whole, random)
        });
        let threshold = random.random::<f64>();
        let current = self.alignments(regions, &trees, pins);
        if proposal == trees {
            return (trees, current);
        }
        // The monolingual models are in both the posterior and the proposal, and cancel.
        let proposed = self.alignments(regions, &proposal, pins);
        if threshold < libm::exp(proposed.log_partition - current.log_partition) {
            tally.accepted += 1;
            (proposal, proposed)
        } else {
            tally.rejected += 1;
            (trees, current)
        }
    }

    fn alignments(
        &self,
        regions: &[Region; 2],
        trees: &[Bracketing; 2],
        pins: &Pins,
    ) -> Alignments {
        let words = |side: usize, span| regions[side].words(span);
        let pair = TreePair::new(self.corpora, self.pair, trees, self.links, words);
        self.weights.alignments(&pair, |source, target| pins.weight(source, target))
    }
}

impl Pins {
    fn draw(Analysis { trees, aligned }: &Analysis, chance: f64, random: &mut Random) -> Self {
        let partners = SpanTable::new(trees[0].0[0].end, None);
        let mut pins = Self { chance, nodes: Vec::new(), partners };
        for &[s, t] in aligned {
            let (source, target) = (trees[0].0[s], trees[1].0[t]);
            let chance = pins.chance_of(source, target);
            if chance > 0.0 && random.random_bool(chance) {
                pins.nodes.push([s, t]);
                pins.partners[source] = Some(target);
            }
        }
        pins
    }

    /// To pin two words would make no region smaller.
    fn chance_of(&self, source: Span, target: Span) -> f64 {
        if source.width() == 1 && target.width() == 1 { 0.0 } else { self.chance }
    }

    /// What the pins do to the weight of aligning two spans.
    fn weight(&self, source: Span, target: Span) -> f64 {
        if self.partners[source] == Some(target) {
            PINNED
        } else {
            1.0 - self.chance_of(source, target)
        }
    }
}

impl Region {
    /// The region under a pinned node, or else the one above all pins, and its tree as spans of
    /// leaves.
    fn cut(
        tree: &Bracketing,
        top: Option<usize>,
        is_pinned: impl Fn(usize) -> bool,
    ) -> (Self, Bracketing) {
        let whole = tree.0[top.unwrap_or(0)];
        let mut edges = vec![whole.start];
        let mut spans = Vec::new();
        let mut node = top.unwrap_or(0);
        while edges.last() != Some(&whole.end) {
            let span = tree.0[node];
            spans.push(span);
            if span.width() == 1 || top != Some(node) && is_pinned(node) {
                edges.push(span.end);
                node += 2 * span.width() - 1;
            } else {
                node += 1;
            }
        }
        let leaf = |edge| edges.partition_point(|&other| other < edge);
        let leaves = spans.iter().map(|span| Span::new(leaf(span.start), leaf(span.end))).collect();
        (Self { edges }, Bracketing(leaves))
    }

    /// The words under a span of leaves.
    fn words(&self, leaves: Span) -> Span {
        Span::new(self.edges[leaves.start], self.edges[leaves.end])
    }
}

/// Joins the regions again. Each pinned node is in two of them.
fn assemble(mut spans: [Vec<Span>; 2], aligned: &[[Span; 2]]) -> Analysis {
    let preorder = |span: &Span| (span.start, Reverse(span.end));
    for spans in &mut spans {
        spans.sort_unstable_by_key(preorder);
        spans.dedup();
    }
    let node = |side: usize, span| spans[side].partition_point(|s| preorder(s) < preorder(span));
    let mut aligned: Vec<_> = aligned.iter().map(|[s, t]| [node(0, s), node(1, t)]).collect();
    aligned.sort_unstable();
    aligned.dedup();
    Analysis { trees: spans.map(Bracketing), aligned }
}
