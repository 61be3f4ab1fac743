//! Fills the chart for equation 7 of Jiang et al. (2011).
//!
//! Plain CKY tries every rule at every split point. This one first finds, for each pair of
//! child nonterminals, their best split point, and then applies the grammar once a span. Both
//! steps are max-plus products. The reward λ can go to only one rule at each split point, so those
//! few productions are tried on their own afterwards.

use std::collections::{BTreeMap, BTreeSet};

use super::Grammar;
use super::chart::{Chart, IMPOSSIBLE, Score, relative};
use super::projector::{Cky, score_of};
use treegraft_kernels::max_plus::{Block, CHAINS, FLOOR, LANES, OuterProducts, SparseMatrix};
use treegraft_kernels::vectorized;
use treegraft_syntax::Span;

/// The rules with at least one nonterminal child, as matrices from children to parents. There is
/// one matrix for each block of 32 parents.
pub struct RuleMatrices {
    pub blocks: usize,
    tiles: Vec<Tile>,
    /// From a tile and a left and a right child in it.
    two_phrases: Vec<SparseMatrix>,
    /// By the tag of the first word, from the right child.
    word_first: Vec<Vec<SparseMatrix>>,
    /// By the tag of the last word, from the left child.
    word_last: Vec<Vec<SparseMatrix>>,
}

/// A block of left children and a block of right children that some rule joins.
struct Tile {
    blocks: (usize, usize),
    /// The left children that such rules have, the last repeated to fill its group.
    lefts: Vec<[u8; CHAINS]>,
}

impl Tile {
    fn all(grammar: &Grammar) -> Vec<Self> {
        let mut lefts: BTreeMap<_, BTreeSet<u8>> = BTreeMap::new();
        for rule in grammar.rules.iter().filter(|r| r.left.max(r.right) < grammar.nonterminals) {
            let blocks = (rule.left / LANES, rule.right / LANES);
            lefts.entry(blocks).or_default().insert((rule.left % LANES) as u8);
        }
        let filled = |group: &[u8]| std::array::from_fn(|chain| group[chain.min(group.len() - 1)]);
        let tile = |(blocks, lefts)| Self {
            blocks,
            lefts: Vec::from_iter(lefts).chunks(CHAINS).map(filled).collect(),
        };
        lefts.into_iter().map(tile).collect()
    }
}

impl RuleMatrices {
    pub fn new(grammar: &Grammar) -> Self {
        let blocks = grammar.nonterminals.div_ceil(LANES);
        let empty = vec![SparseMatrix::default(); blocks];
        let mut word_first = vec![empty.clone(); grammar.symbols.len()];
        let (mut word_last, mut two_phrases) = (word_first.clone(), empty);
        let tiles = Tile::all(grammar);
        for rule in &grammar.rules {
            let is_phrase = |symbol| symbol < grammar.nonterminals;
            let (matrices, input) = match (is_phrase(rule.left), is_phrase(rule.right)) {
                (false, false) => continue,
                (false, true) => (&mut word_first[rule.left], rule.right),
                (true, false) => (&mut word_last[rule.right], rule.left),
                (true, true) => {
                    let blocks = (rule.left / LANES, rule.right / LANES);
                    let tile = tiles.partition_point(|tile| tile.blocks < blocks);
                    let row = tile * LANES + rule.left % LANES;
                    (&mut two_phrases, row * LANES + rule.right % LANES)
                }
            };
            let score = relative(score_of(rule), 0);
            matrices[rule.parent / LANES].set(input, rule.parent % LANES, score);
        }
        Self { blocks, tiles, two_phrases, word_first, word_last }
    }

    /// An empty chart of the right size.
    pub fn chart(&self, length: usize) -> Chart {
        Chart::new(length, self.blocks)
    }
}

/// Buffers that are reused from span to span.
#[derive(Default)]
struct Scratch {
    /// For each split point, the sum of the best scores on its two sides.
    sums: Vec<Score>,
    /// A pair of children for each split point.
    children: OuterProducts,
    /// The best sum of each left and each right nonterminal, over the split points.
    joined: Vec<Block>,
    parents: Vec<Block>,
}

impl Cky<'_> {
    /// Fills the chart with vector instructions.
    pub(super) fn fill(&mut self) {
        vectorized(
            #[inline(always)]
            || self.fill_spans(),
        );
    }

    #[inline(always)]
    fn fill_spans(&mut self) {
        let matrices = &self.projector.matrices;
        let mut scratch = Scratch::default();
        scratch.joined.resize(matrices.tiles.len() * LANES, [FLOOR; LANES]);
        scratch.sums.resize(self.length, 0);
        scratch.parents.resize(matrices.blocks, [FLOOR; LANES]);
        for span in Span::phrases(self.length) {
            let sums = &mut scratch.sums[..span.width() - 1];
            self.chart.sum_splits(span, sums);
            // Rules only lower a score, so the vector loops stay at or below this base.
            let base = sums.iter().fold(IMPOSSIBLE, |base, &sum| base.max(sum));
            // A rewarded side has a score above 0, which lifts an impossible sum a little.
            if base < IMPOSSIBLE / 2 {
                continue;
            }
            scratch.parents.fill([FLOOR; LANES]);
            if span.width() == 2 {
                self.join_words(span, &mut scratch.parents);
            } else {
                self.join_word_and_phrase(span, base, &mut scratch.parents);
                self.join_phrases(span, base, &mut scratch);
            }
            self.reward(span, base, &mut scratch.parents);
            self.chart.store(span, base, &scratch.parents);
        }
    }

    fn join_words(&self, span: Span, parents: &mut [Block]) {
        let (Some(left), Some(right)) = (self.tag(span.start), self.tag(span.start + 1)) else {
            return;
        };
        for &(parent, score) in self.projector.parents_of(left, right) {
            raise(parents, parent, relative(score, 0));
        }
    }

    #[inline(always)]
    fn join_word_and_phrase(&self, span: Span, base: Score, parents: &mut [Block]) {
        let RuleMatrices { word_first, word_last, .. } = &self.projector.matrices;
        for (by_tag, word, rest) in [
            (word_first, span.start, Span::new(span.start + 1, span.end)),
            (word_last, span.end - 1, Span::new(span.start, span.end - 1)),
        ] {
            let Some(tag) = self.tag(word) else { continue };
            let offset = relative(self.chart.best(rest), base);
            for (matrix, block) in by_tag[tag].iter().zip(&mut *parents) {
                matrix.apply(self.chart.behind(rest).as_flattened(), offset, block);
            }
        }
    }

    #[inline(always)]
    fn join_phrases(&self, span: Span, base: Score, scratch: &mut Scratch) {
        let RuleMatrices { tiles, two_phrases, .. } = &self.projector.matrices;
        if span.width() < 4 {
            return;
        }
        let inner_sums = &scratch.sums[1..span.width() - 2];
        for (tile, joined) in tiles.iter().zip(scratch.joined.as_chunks_mut().0) {
            scratch.children.clear();
            for (&sum, at) in inner_sums.iter().zip(span.start + 2..) {
                let left = &self.chart.behind(Span::new(span.start, at))[tile.blocks.0];
                let right = &self.chart.behind(Span::new(at, span.end))[tile.blocks.1];
                scratch.children.push(left, right, relative(sum, base));
            }
            scratch.children.maximum(&tile.lefts, joined);
        }
        for (matrix, block) in two_phrases.iter().zip(&mut scratch.parents) {
            matrix.apply(scratch.joined.as_flattened(), 0, block);
        }
    }

    /// Tries the span's candidate productions again, with their reward.
    fn reward(&self, span: Span, base: Score, parents: &mut [Block]) {
        let Some(parent) = self.suggested[span] else { return };
        for (left, right) in span.splits() {
            if let Some(score) = self.rewarded(parent, left, right) {
                raise(parents, parent, relative(score, base));
            }
        }
    }

    #[cfg(feature = "reference")]
    pub(super) fn operations(&self) -> usize {
        let RuleMatrices { tiles, two_phrases, word_first, word_last, .. } =
            &self.projector.matrices;
        let rows =
            |matrices: &[SparseMatrix]| matrices.iter().map(SparseMatrix::rows).sum::<usize>();
        let with_word =
            |by_tag: &[Vec<_>], word| self.tag(word).map_or(0, |tag| rows(&by_tag[tag]));
        let a_split: usize = tiles.iter().map(|tile| tile.lefts.len() * CHAINS + 1).sum();
        let of_span = |span: Span| {
            let words = with_word(word_first, span.start) + with_word(word_last, span.end - 1);
            match span.width() {
                2 => 0,
                3 => words,
                width => words + a_split * (width - 3) + rows(two_phrases),
            }
        };
        2 * LANES * Span::phrases(self.length).map(of_span).sum::<usize>()
    }
}

pub(super) fn raise(parents: &mut [Block], parent: usize, score: i16) {
    let best = &mut parents.as_flattened_mut()[parent];
    *best = score.max(*best);
}
