//! Projects a tree onto one target sentence: CKY with the projected grammar, rewarded for each
//! production that the pair's own candidates hold (Jiang et al. 2011, section 3.2).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::chart::{Chart, IMPOSSIBLE, Score, UNITS_PER_NAT};
use super::cky::RuleMatrices;
use super::grammar::Rule;
use super::treelets::Label;
use super::{Candidates, Grammar};
use treegraft_syntax::{Bracket, Span, SpanTable, Tree};

/// The label over a sentence that the grammar cannot parse.
const FALLBACK_LABEL: &str = "X";

/// A projected tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    /// A binary tree labelled with treelets. Where the grammar has no parse, it is a flat `X` over
    /// the fewest phrases and bare words that cover the sentence.
    pub tree: Tree,
    /// The geometric mean of its productions' rewarded probabilities (equation 8), or 0 where the
    /// grammar has no parse. A sentence of one word has none.
    pub quality: f64,
}

/// A grammar and a λ, laid out for parsing. Threads can share one.
pub struct Projector {
    pub(super) grammar: Grammar,
    pub(super) matrices: RuleMatrices,
    pub(super) reward: Score,
    symbol_of: FxHashMap<Label, usize>,
    /// The children and scores of a parent's rules, best first.
    by_shape: FxHashMap<Shape, Vec<(usize, usize, Score)>>,
    by_children: FxHashMap<(usize, usize), Vec<(usize, Score)>>,
}

/// A parent, and the tag of each child that is one word.
type Shape = (usize, [Option<usize>; 2]);

/// A rule's log probability.
pub(super) fn score_of(rule: &Rule) -> Score {
    (libm::log(rule.probability) * UNITS_PER_NAT).round() as Score
}

impl Projector {
    /// Prepares to parse with `grammar`, adding `lambda` for each candidate production.
    pub fn new(grammar: &Grammar, lambda: f64) -> Self {
        let mut by_shape: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut by_children: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for rule @ &Rule { parent, left, right, .. } in &grammar.rules {
            let tags = [left, right].map(|child| (child >= grammar.nonterminals).then_some(child));
            by_shape.entry((parent, tags)).or_default().push((left, right, score_of(rule)));
            by_children.entry((left, right)).or_default().push((parent, score_of(rule)));
        }
        Self {
            grammar: grammar.clone(),
            matrices: RuleMatrices::new(grammar),
            reward: (lambda * UNITS_PER_NAT).round() as Score,
            symbol_of: grammar.symbols.iter().map(|symbol| symbol.label).zip(0..).collect(),
            by_shape,
            by_children,
        }
    }

    /// The best tree for the target sentence of a pair (equation 7).
    pub fn project(&self, candidates: &Candidates) -> Projection {
        let mut parse = Cky::new(self, candidates);
        parse.fill();
        parse.projection()
    }

    /// The same tree by textbook CKY.
    #[cfg(any(test, feature = "reference"))]
    pub fn project_plainly(&self, candidates: &Candidates) -> Projection {
        let mut parse = Cky::new(self, candidates);
        parse.fill_plainly();
        parse.projection()
    }

    /// How many additions and maxima the vector loops do, at most, for a pair.
    #[cfg(feature = "reference")]
    pub fn operations(&self, candidates: &Candidates) -> usize {
        Cky::new(self, candidates).operations()
    }

    pub(super) fn parents_of(&self, left: usize, right: usize) -> &[(usize, Score)] {
        self.by_children.get(&(left, right)).map_or(&[], Vec::as_slice)
    }
}

/// One sentence being parsed.
pub(super) struct Cky<'a> {
    pub projector: &'a Projector,
    pub length: usize,
    /// Each span's own treelet or tag, where the grammar has it.
    pub suggested: SpanTable<Option<usize>>,
    pub chart: Chart,
}

impl<'a> Cky<'a> {
    fn new(projector: &'a Projector, candidates: &Candidates) -> Self {
        let symbol = |label: &Option<Label>| projector.symbol_of.get(label.as_ref()?).copied();
        let (length, suggested) = (candidates.length(), candidates.labels().map(symbol));
        Self { projector, length, suggested, chart: projector.matrices.chart(length) }
    }

    pub fn tag(&self, word: usize) -> Option<usize> {
        self.suggested[Span::word(word)]
    }

    #[inline]
    pub fn score(&self, span: Span, symbol: usize) -> Score {
        match span.width() {
            1 if self.suggested[span] == Some(symbol) => 0,
            2.. if symbol < self.projector.grammar.nonterminals => self.chart.score(span, symbol),
            _ => IMPOSSIBLE,
        }
    }

    /// The score of `parent` over the suggested labels of two spans, with the reward.
    pub fn rewarded(&self, parent: usize, left: Span, right: Span) -> Option<Score> {
        let (first, second) = (self.suggested[left]?, self.suggested[right]?);
        let &(_, rule) = self.projector.parents_of(first, second).iter().find(|r| r.0 == parent)?;
        Some(rule + self.projector.reward + self.score(left, first) + self.score(right, second))
    }

    fn projection(&self) -> Projection {
        let whole = Span::new(0, self.length);
        if self.length > 1 && self.chart.best(whole) > IMPOSSIBLE {
            let mean = f64::from(self.chart.best(whole)) / UNITS_PER_NAT / (self.length - 1) as f64;
            return Projection {
                tree: Tree::new(self.brackets(&[whole])),
                quality: libm::exp(mean),
            };
        }
        let mut brackets = self.brackets(&self.fewest_pieces());
        brackets.extend((self.length > 0).then(|| Bracket::new(FALLBACK_LABEL, 0, self.length)));
        Projection { tree: Tree::new(brackets), quality: 0.0 }
    }

    /// The fewest words and derivable spans that cover the sentence; of those, the best.
    fn fewest_pieces(&self) -> Vec<Span> {
        // For each prefix: its number of pieces, their score, and where the last one starts.
        let mut covers = vec![(0, Reverse(0), 0)];
        for end in 1..=self.length {
            let extended = covers.iter().enumerate().filter_map(|(start, &(pieces, score, _))| {
                let last = self.chart.best(Span::new(start, end));
                (last > IMPOSSIBLE).then_some((pieces + 1, Reverse(score.0 + last), start))
            });
            let best = extended.min();
            covers.extend(best);
        }
        let piece = |end: usize| (end > 0).then(|| Span::new(covers[end].2, end));
        std::iter::successors(piece(self.length), |last| piece(last.start)).collect()
    }

    /// The phrases of the best derivations of some spans.
    fn brackets(&self, tops: &[Span]) -> Vec<Bracket> {
        let grammar = &self.projector.grammar;
        let best_symbol = |&span: &Span| {
            let is_best = |&symbol: &usize| self.score(span, symbol) == self.chart.best(span);
            Some((span, (0..grammar.nonterminals).find(is_best)?))
        };
        let mut open: Vec<(Span, usize)> = tops.iter().filter_map(best_symbol).collect();
        let mut brackets = Vec::with_capacity(self.length);
        while let Some((span, symbol)) = open.pop() {
            brackets.push(Bracket { span, label: grammar.symbols[symbol].name.clone() });
            let children = self.children(span, symbol).into_iter().flatten();
            open.extend(children.filter(|(child, _)| child.width() > 1));
        }
        brackets
    }

    /// Finds the production that gave a phrase its score, which is cheaper than keeping
    /// back-pointers for the whole chart. Ties go to the leftmost split.
    fn children(&self, span: Span, parent: usize) -> Option<[(Span, usize); 2]> {
        let goal = self.score(span, parent);
        span.splits().find_map(|(left, right)| {
            if self.suggested[span] == Some(parent)
                && self.rewarded(parent, left, right) == Some(goal)
            {
                return Some([(left, self.suggested[left]?), (right, self.suggested[right]?)]);
            }
            let at_best = self.chart.best(left) + self.chart.best(right);
            let tag = |child: Span| self.suggested[child].filter(|_| child.width() == 1);
            (self.projector.by_shape.get(&(parent, [tag(left), tag(right)]))?.iter())
                .take_while(|&&(.., rule)| rule + at_best >= goal)
                .find(|&&(b, c, rule)| rule + self.score(left, b) + self.score(right, c) == goal)
                .map(|&(b, c, _)| [(left, b), (right, c)])
        })
    }
}
