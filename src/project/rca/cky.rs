//! Fills the chart for equation 7 of Jiang et al. (2011), in the fast way and in the plain way.
//!
//! Plain CKY tries every rule at every split point. The fast way first finds, for each pair of
//! child nonterminals, their best split point, and then applies the grammar once a span. Both
//! steps are max-plus products. The reward λ can go to only one rule at each split point, so those
//! few productions are tried on their own afterwards.

use pulp::Arch;

use super::Grammar;
use super::chart::{Chart, IMPOSSIBLE, Score, relative};
use super::projector::{Parse, score_of};
use crate::kernels::max_plus::{self, LANES, Scores, SparseMatrix};
use crate::syntax::Span;

/// The rules with at least one nonterminal child, as matrices from children to parents. There is
/// one matrix for each block of 32 parents.
pub struct RuleMatrices {
    blocks: usize,
    /// The blocks of left and right children that some rule joins.
    tiles: Vec<(usize, usize)>,
    /// From a tile and a left and a right child in it.
    two_phrases: Vec<SparseMatrix>,
    /// By the tag of the first word, from the right child.
    word_first: Vec<Vec<SparseMatrix>>,
    /// By the tag of the last word, from the left child.
    word_last: Vec<Vec<SparseMatrix>>,
}

impl RuleMatrices {
    pub fn new(grammar: &Grammar) -> Self {
        let blocks = grammar.nonterminals.div_ceil(LANES);
        let empty = vec![SparseMatrix::default(); blocks];
        let mut word_first = vec![empty.clone(); grammar.symbols.len()];
        let (mut word_last, mut two_phrases, mut tiles) = (word_first.clone(), empty, Vec::new());
        for rule in &grammar.rules {
            let is_phrase = |symbol| symbol < grammar.nonterminals;
            let (matrices, input) = match (is_phrase(rule.left), is_phrase(rule.right)) {
                (false, false) => continue,
                (false, true) => (&mut word_first[rule.left], rule.right),
                (true, false) => (&mut word_last[rule.right], rule.left),
                (true, true) => {
                    let tile = (rule.left / LANES, rule.right / LANES);
                    let index =
                        tiles.iter().position(|&known| known == tile).unwrap_or_else(|| {
                            tiles.push(tile);
                            tiles.len() - 1
                        });
                    let row = index * LANES + rule.left % LANES;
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
    /// A pair of children for each split point.
    children: Vec<(Scores, Scores)>,
    /// The best sum of each left and each right nonterminal, over the split points.
    joined: Vec<Scores>,
    parents: Vec<Scores>,
}

impl Parse<'_> {
    /// Fills the chart with vector instructions.
    pub(super) fn fill(&mut self, arch: Arch) {
        let matrices = &self.projector.matrices;
        let mut scratch = Scratch::default();
        scratch.joined.resize(matrices.tiles.len() * LANES, Scores::NONE);
        scratch.parents.resize(matrices.blocks, Scores::NONE);
        for span in Span::phrases(self.length) {
            let sums = span.splits().map(|(left, right)| self.best(left) + self.best(right));
            let Some(base) = sums.max().filter(|&base| base > IMPOSSIBLE / 2) else { continue };
            scratch.parents.fill(Scores::NONE);
            if span.width() == 2 {
                self.join_words(span, &mut scratch.parents);
            } else {
                self.join_word_and_phrase(arch, span, base, &mut scratch.parents);
                self.join_phrases(arch, span, base, &mut scratch);
            }
            self.reward(span, base, &mut scratch.parents);
            self.chart.store(span, base, &scratch.parents);
        }
    }

    fn join_words(&self, span: Span, parents: &mut [Scores]) {
        let (Some(left), Some(right)) = (self.tag(span.start), self.tag(span.start + 1)) else {
            return;
        };
        for &(parent, score) in self.projector.parents_of(left, right) {
            raise(parents, parent, relative(score, 0));
        }
    }

    fn join_word_and_phrase(&self, arch: Arch, span: Span, base: Score, parents: &mut [Scores]) {
        let RuleMatrices { word_first, word_last, .. } = &self.projector.matrices;
        for (by_tag, word, rest) in [
            (word_first, span.start, Span::new(span.start + 1, span.end)),
            (word_last, span.end - 1, Span::new(span.start, span.end - 1)),
        ] {
            let Some(tag) = self.tag(word) else { continue };
            let offset = relative(self.chart.best(rest), base);
            for (matrix, block) in by_tag[tag].iter().zip(&mut *parents) {
                matrix.apply(arch, self.chart.behind(rest), offset, block);
            }
        }
    }

    fn join_phrases(&self, arch: Arch, span: Span, base: Score, scratch: &mut Scratch) {
        let RuleMatrices { tiles, two_phrases, .. } = &self.projector.matrices;
        if span.width() < 4 {
            return;
        }
        for (&(left_block, right_block), joined) in
            tiles.iter().zip(scratch.joined.as_chunks_mut().0)
        {
            let children = span.splits().skip(1).take(span.width() - 3).map(|(left, right)| {
                let offset = relative(self.chart.best(left) + self.chart.best(right), base);
                (
                    &self.chart.behind(left)[left_block],
                    &self.chart.behind(right)[right_block],
                    offset,
                )
            });
            max_plus::outer_product(arch, children, &mut scratch.children, joined);
        }
        for (matrix, block) in two_phrases.iter().zip(&mut scratch.parents) {
            matrix.apply(arch, &scratch.joined, 0, block);
        }
    }

    /// Tries the span's candidate productions again, with their reward.
    fn reward(&self, span: Span, base: Score, parents: &mut [Scores]) {
        let Some(parent) = self.suggested[span] else { return };
        for (left, right) in span.splits() {
            if let Some(score) = self.rewarded(parent, left, right) {
                raise(parents, parent, relative(score, base));
            }
        }
    }

    /// Fills the chart as the textbook does: the oracle of the tests and the benchmark's baseline.
    #[cfg(any(test, feature = "internals"))]
    pub(super) fn fill_plainly(&mut self) {
        let grammar = self.projector.grammar;
        let rules: Vec<_> =
            grammar.rules.iter().map(|r| (r.parent, r.left, r.right, score_of(r))).collect();
        let mut scores = crate::syntax::SpanTable::new(self.length, Vec::new());
        for word in (0..self.length).map(Span::word) {
            scores[word] = (0..grammar.symbols.len()).map(|tag| self.score(word, tag)).collect();
        }
        for span in Span::phrases(self.length) {
            let mut best = vec![IMPOSSIBLE; grammar.symbols.len()];
            for (left, right) in span.splits() {
                let candidate = [span, left, right].map(|span| self.suggested[span]);
                let (left, right) = (&scores[left], &scores[right]);
                for &(a, b, c, score) in &rules {
                    if left[b] > IMPOSSIBLE && right[c] > IMPOSSIBLE {
                        let is_candidate = candidate == [Some(a), Some(b), Some(c)];
                        let reward = if is_candidate { self.projector.reward } else { 0 };
                        best[a] = best[a].max(score + reward + left[b] + right[c]);
                    }
                }
            }
            if let Some(&base) = best.iter().max().filter(|&&base| base > IMPOSSIBLE) {
                let mut parents = vec![Scores::NONE; self.projector.matrices.blocks];
                for (parent, &score) in best[..grammar.nonterminals].iter().enumerate() {
                    raise(&mut parents, parent, relative(score, base));
                }
                self.chart.store(span, base, &parents);
            }
            scores[span] = best;
        }
    }
}

fn raise(parents: &mut [Scores], parent: usize, score: i16) {
    let best = &mut parents[parent / LANES].0[parent % LANES];
    *best = score.max(*best);
}
