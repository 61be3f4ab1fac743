//! What ties two trees together (Snyder et al. 2009, section 3.3): ω, which learns the yields that
//! translate each other, and the distributions of link scores, which the paper calls Giza-scores.

use rustc_hash::FxHashMap;

use super::alignment::Alignments;
use super::bracketing::Bracketing;
use super::corpus::Corpus;
use super::features::Tags;
use super::{CouplingSettings, polya};
use treegraft_syntax::{Link, Span};

/// The word links of one pair, summed so that those between any two spans are counted at once.
pub struct LinkSums {
    width: usize,
    /// How many links join the first `s` source words to the first `t` target words.
    sums: Vec<u8>,
}

impl LinkSums {
    /// Keeps the links between words that have no other link. The paper takes the intersection of
    /// two directions, which is one-to-one as well.
    pub fn new(links: &[Link], [source, target]: [&Tags; 2]) -> Self {
        let word = |tags: &Tags, token| tags.positions.binary_search(&token).ok();
        let words = |link: &Link| Some((word(source, link.source)?, word(target, link.target)?));
        let links: Vec<_> = links.iter().filter_map(words).collect();
        let width = target.length() + 1;
        let mut sums = vec![0; (source.length() + 1) * width];
        for &(s, t) in &links {
            if links.iter().filter(|other| other.0 == s || other.1 == t).count() == 1 {
                for row in sums.chunks_mut(width).skip(s + 1) {
                    row[t + 1..].iter_mut().for_each(|sum| *sum += 1);
                }
            }
        }
        Self { width, sums }
    }

    fn between(&self, source: Span, target: Span) -> isize {
        let sum = |s: usize, t: usize| isize::from(self.sums[s * self.width + t]);
        sum(source.end, target.end) + sum(source.start, target.start)
            - sum(source.start, target.end)
            - sum(source.end, target.start)
    }

    /// How many links a span of one side has.
    fn touching(&self, side: usize, span: Span) -> isize {
        match side {
            0 => self.between(span, Span::new(0, self.width - 1)),
            _ => self.between(Span::new(0, self.sums.len() / self.width - 1), span),
        }
    }
}

/// Two trees over a pair, as the coupling sees them.
pub struct TreePair<'a> {
    trees: &'a [Bracketing; 2],
    links: &'a LinkSums,
    nodes: [Vec<Node>; 2],
}

#[derive(Clone, Copy)]
struct Node {
    span: Span,
    tags: u32,
    links: isize,
}

impl<'a> TreePair<'a> {
    /// `words` gives the words under a span of one side's tree, whose leaves may be phrases.
    pub fn new(
        corpora: &[Corpus; 2],
        pair: usize,
        trees: &'a [Bracketing; 2],
        links: &'a LinkSums,
        words: impl Fn(usize, Span) -> Span,
    ) -> Self {
        let nodes = [0, 1].map(|side| {
            let node = |&leaves: &Span| {
                let span = words(side, leaves);
                let tags = corpora[side].yield_of(pair, span);
                Node { span, tags, links: links.touching(side, span) }
            };
            trees[side].0.iter().map(node).collect()
        });
        Self { trees, links, nodes }
    }

    /// The links that join two nodes, less those that touch only one of them.
    fn link_score(&self, source: Node, target: Node) -> isize {
        3 * self.links.between(source.span, target.span) - source.links - target.links
    }
}

/// The yields of two nodes as one key.
fn yields(source: Node, target: Node) -> u64 {
    u64::from(source.tags) << 32 | u64::from(target.tags)
}

/// A distribution over link scores, which are cut off at its ends.
struct LinkScores {
    lowest: isize,
    priors: Vec<f64>,
    counts: Vec<u32>,
}

impl LinkScores {
    /// Scores from `agreeing` up get the larger pseudo-count.
    fn new(lowest: isize, agreeing: isize, highest: isize, settings: &CouplingSettings) -> Self {
        let prior = |score| {
            if score >= agreeing { settings.agreement_prior } else { settings.disagreement_prior }
        };
        let priors: Vec<f64> = (lowest..=highest).map(prior).collect();
        Self { lowest, counts: vec![0; priors.len()], priors }
    }

    fn index(&self, score: isize) -> usize {
        ((score - self.lowest).max(0) as usize).min(self.counts.len() - 1)
    }

    fn count(&mut self, score: isize, change: i32) {
        let index = self.index(score);
        self.counts[index] = self.counts[index].strict_add_signed(change);
    }

    fn probabilities(&self) -> Vec<f64> {
        let smoothed = self.priors.iter().zip(&self.counts).map(|(p, &count)| p + f64::from(count));
        let total: f64 = smoothed.clone().sum();
        smoothed.map(|count| count / total).collect()
    }

    fn log_likelihood(&self) -> f64 {
        let counts = self.counts.iter().map(|&count| count as usize);
        let each = self.priors.iter().zip(counts.clone()).map(|(&p, n)| polya::log_rising(p, n));
        each.sum::<f64>() - polya::log_rising(self.priors.iter().sum(), counts.sum())
    }
}

/// The counts of the current node alignments.
pub struct Coupling {
    prior: f64,
    /// How often each source yield is aligned with each target yield.
    yields: FxHashMap<u64, u32>,
    aligned: LinkScores,
    unaligned: LinkScores,
}

impl Coupling {
    /// The coupling before any alignment is counted.
    pub fn new(settings: &CouplingSettings) -> Self {
        let cap = settings.link_score_cap as isize;
        Self {
            prior: settings.coupling_prior,
            yields: FxHashMap::default(),
            aligned: LinkScores::new(-cap, 1, cap, settings),
            unaligned: LinkScores::new(-cap, 0, 0, settings),
        }
    }

    /// Counts two trees with their aligned nodes (`change` is 1), or takes them out again (-1).
    pub fn count(&mut self, pair: &TreePair, aligned: &[[usize; 2]], change: i32) {
        let mut unaligned = pair.nodes.each_ref().map(|nodes| vec![true; nodes.len()]);
        for &[s, t] in aligned {
            (unaligned[0][s], unaligned[1][t]) = (false, false);
            let (source, target) = (pair.nodes[0][s], pair.nodes[1][t]);
            self.aligned.count(pair.link_score(source, target), change);
            let count = self.yields.entry(yields(source, target)).or_default();
            *count = count.strict_add_signed(change);
            if *count == 0 {
                self.yields.remove(&yields(source, target));
            }
        }
        let nodes = pair.nodes.iter().flatten().zip(unaligned.iter().flatten());
        for (node, _) in nodes.filter(|&(_, &is_unaligned)| is_unaligned) {
            self.unaligned.count(-node.links, change);
        }
    }

    /// The weights that the counts give now.
    pub fn weights(&self) -> Weights<'_> {
        let unaligned = self.unaligned.probabilities();
        let log_unaligned = unaligned.iter().map(|&probability| libm::log(probability)).collect();
        Weights { coupling: self, aligned: self.aligned.probabilities(), unaligned, log_unaligned }
    }

    /// What the alignments add to the log likelihood of the two monolingual models.
    pub fn log_likelihood(&self) -> f64 {
        let pairs: u32 = self.aligned.counts.iter().sum();
        polya::log_rising_sum(self.prior, self.yields.values().copied())
            - f64::from(pairs) * libm::log(self.prior)
            + self.aligned.log_likelihood()
            + self.unaligned.log_likelihood()
    }
}

/// A coupling with the probability of each link score worked out.
pub struct Weights<'a> {
    coupling: &'a Coupling,
    aligned: Vec<f64>,
    unaligned: Vec<f64>,
    log_unaligned: Vec<f64>,
}

impl Weights<'_> {
    /// Weighs the alignment trees of two trees that are not counted, with a further `factor` for
    /// each aligned pair of spans.
    ///
    /// Beside the two monolingual models, an aligned pair brings ω/Z from equation 1. Z is held at
    /// its value under the prior, where ω is uniform, which leaves `1 + count / prior`.
    pub fn alignments(&self, pair: &TreePair, factor: impl Fn(Span, Span) -> f64) -> Alignments {
        let Coupling { prior, yields: counts, aligned, unaligned } = self.coupling;
        let alone = |node: &Node| self.unaligned[unaligned.index(-node.links)];
        let per_count = 1.0 / prior;
        // Start with every node unaligned; aligning two nodes then trades in their weights.
        let traded: [Vec<f64>; 2] =
            pair.nodes.each_ref().map(|nodes| nodes.iter().map(|node| 1.0 / alone(node)).collect());
        let mut weights = Vec::with_capacity(traded[0].len() * traded[1].len());
        for (&source, first) in pair.nodes[0].iter().zip(&traded[0]) {
            weights.extend(pair.nodes[1].iter().zip(&traded[1]).map(|(&target, second)| {
                let seen = counts.get(&yields(source, target)).unwrap_or(&0);
                let links = self.aligned[aligned.index(pair.link_score(source, target))];
                let weight = (1.0 + f64::from(*seen) * per_count) * links * first * second;
                weight * factor(source.span, target.span)
            }));
        }
        let mut alignments = Alignments::new(pair.trees, weights);
        let log_alone = |node: &Node| self.log_unaligned[unaligned.index(-node.links)];
        alignments.log_partition += pair.nodes.iter().flatten().map(log_alone).sum::<f64>();
        alignments
    }
}
