//! Equation 7 of Jiang et al. (2011) by textbook CKY (Younger 1967): the oracle of the tests and
//! the baseline of the benchmark.

use super::chart::{IMPOSSIBLE, Score, relative};
use super::cky::raise;
use super::projector::{Cky, score_of};
use treegraft_kernels::max_plus::{FLOOR, LANES};
use treegraft_syntax::{Span, SpanTable};

impl Cky<'_> {
    /// At every split point, tries the rules of every left child that can be derived there.
    pub(super) fn fill_plainly(&mut self) {
        let grammar = &self.projector.grammar;
        let symbols = grammar.symbols.len();
        let mut by_left = vec![Vec::new(); symbols];
        for rule in &grammar.rules {
            by_left[rule.left].push((rule.parent, rule.right, score_of(rule)));
        }
        let mut scores = SpanTable::new(self.length, Vec::new());
        for word in (0..self.length).map(Span::word) {
            scores[word] = (0..symbols).map(|symbol| self.score(word, symbol)).collect();
        }
        for span in Span::phrases(self.length) {
            let mut best = vec![IMPOSSIBLE; symbols];
            for (left, right) in span.splits() {
                let candidate = [span, left, right].map(|span| self.suggested[span]);
                let (left, right) = (&scores[left], &scores[right]);
                for b in (0..symbols).filter(|&b| left[b] > IMPOSSIBLE) {
                    for &(a, c, score) in
                        by_left[b].iter().filter(|rule| right[rule.1] > IMPOSSIBLE)
                    {
                        let is_candidate = candidate == [Some(a), Some(b), Some(c)];
                        let reward = if is_candidate { self.projector.reward } else { 0 };
                        best[a] = best[a].max(score + reward + left[b] + right[c]);
                    }
                }
            }
            self.store_plainly(span, &best[..grammar.nonterminals]);
            scores[span] = best;
        }
    }

    /// Copies a span's scores into the chart that trees are read from.
    fn store_plainly(&mut self, span: Span, scores: &[Score]) {
        let Some(&base) = scores.iter().max().filter(|&&base| base > IMPOSSIBLE) else { return };
        let mut parents = vec![[FLOOR; LANES]; self.projector.matrices.blocks];
        for (parent, &score) in scores.iter().enumerate() {
            raise(&mut parents, parent, relative(score, base));
        }
        self.chart.store(span, base, &parents);
    }
}
