//! The CKY chart: the best score of each nonterminal over each span.
//!
//! Scores are integers, so every processor finds the same tree. A span keeps its best score in
//! 32 bits and each nonterminal's distance from it in 16, so that 32 fill a register or two.
//! A nonterminal that falls 128 nats behind is dropped.

use treegraft_kernels::max_plus::{Block, FLOOR, LANES};
use treegraft_syntax::Span;

/// A natural logarithm, in units of 1/128.
pub type Score = i32;

/// How many units of a [`Score`] make one nat.
pub const UNITS_PER_NAT: f64 = 128.0;

/// The score of what cannot be derived. A few of them can be added without overflow.
pub const IMPOSSIBLE: Score = Score::MIN / 8;

/// The scores of the spans of two or more words.
pub struct Chart {
    blocks: usize,
    stride: usize,
    /// A symmetric matrix by start and end, so that both sides of all splits lie in rows.
    best: Vec<Score>,
    behind: Vec<Block>,
}

impl Chart {
    /// A chart in which nothing is derived, with room for `blocks` × 32 nonterminals.
    pub fn new(length: usize, blocks: usize) -> Self {
        let behind = vec![[FLOOR; LANES]; length * (length + 1) / 2 * blocks];
        let stride = length + 1;
        let mut chart = Self { blocks, stride, best: vec![IMPOSSIBLE; stride * stride], behind };
        (0..length).for_each(|word| chart.set_best(Span::word(word), 0));
        chart
    }

    /// The best score of any nonterminal over the span. A word costs nothing.
    pub fn best(&self, span: Span) -> Score {
        self.best[span.start * self.stride + span.end]
    }

    /// For each split point of a span, the sum of the best scores on its two sides.
    #[inline(always)]
    pub fn sum_splits(&self, span: Span, sums: &mut [Score]) {
        let lefts = &self.best[span.start * self.stride..][span.start + 1..span.end];
        let rights = &self.best[span.end * self.stride..][span.start + 1..span.end];
        for ((sum, left), right) in sums.iter_mut().zip(lefts).zip(rights) {
            *sum = left + right;
        }
    }

    fn set_best(&mut self, span: Span, score: Score) {
        self.best[span.start * self.stride + span.end] = score;
        self.best[span.end * self.stride + span.start] = score;
    }

    /// The score of one nonterminal over the span.
    #[inline]
    pub fn score(&self, span: Span, nonterminal: usize) -> Score {
        match self.behind(span).as_flattened()[nonterminal] {
            FLOOR => IMPOSSIBLE,
            behind => self.best(span) + Score::from(behind),
        }
    }

    /// Each nonterminal's score less the best.
    #[inline]
    pub fn behind(&self, span: Span) -> &[Block] {
        &self.behind[span.place() * self.blocks..][..self.blocks]
    }

    /// Stores scores that are given relative to `base`.
    #[inline(always)]
    pub fn store(&mut self, span: Span, base: Score, scores: &[Block]) {
        let mut top = FLOOR;
        for block in scores {
            top = block.iter().fold(top, |top, &score| top.max(score));
        }
        if top == FLOOR {
            return;
        }
        self.set_best(span, base + Score::from(top));
        for (stored, block) in self.behind[span.place() * self.blocks..].iter_mut().zip(scores) {
            for (stored, &score) in stored.iter_mut().zip(block) {
                *stored = if score == FLOOR { FLOOR } else { FLOOR.max(score - top) };
            }
        }
    }
}

/// A score as its distance from `base`, cut off at the floor.
pub fn relative(score: Score, base: Score) -> i16 {
    (score - base).max(FLOOR.into()) as i16
}
