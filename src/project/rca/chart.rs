//! The CKY chart: the best score of each nonterminal over each span.
//!
//! Scores are integers, so every processor finds the same tree. A span keeps its best score in
//! 32 bits and each nonterminal's distance from it in 16, which puts 32 of them in a cache line.
//! A nonterminal that falls 128 nats behind is dropped.

use crate::kernels::max_plus::{FLOOR, LANES, Scores};
use crate::syntax::{Span, SpanTable};

/// A natural logarithm, in units of 1/128.
pub type Score = i32;

/// How many units of a [`Score`] make one nat.
pub const UNITS_PER_NAT: f64 = 128.0;

/// The score of what cannot be derived. A few of them can be added without overflow.
pub const IMPOSSIBLE: Score = Score::MIN / 8;

/// The scores of the spans of two or more words.
pub struct Chart {
    blocks: usize,
    best: SpanTable<Score>,
    behind: Vec<Scores>,
}

impl Chart {
    /// A chart in which nothing is derived, with room for `blocks` × 32 nonterminals.
    pub fn new(length: usize, blocks: usize) -> Self {
        let behind = vec![Scores::NONE; length * (length + 1) / 2 * blocks];
        Self { blocks, best: SpanTable::new(length, IMPOSSIBLE), behind }
    }

    /// The best score of any nonterminal over the span.
    pub fn best(&self, span: Span) -> Score {
        self.best[span]
    }

    /// The score of one nonterminal over the span.
    pub fn score(&self, span: Span, nonterminal: usize) -> Score {
        match self.behind(span)[nonterminal / LANES].0[nonterminal % LANES] {
            FLOOR => IMPOSSIBLE,
            behind => self.best[span] + Score::from(behind),
        }
    }

    /// Each nonterminal's score less the best.
    pub fn behind(&self, span: Span) -> &[Scores] {
        &self.behind[span.place() * self.blocks..][..self.blocks]
    }

    /// Stores scores that are given relative to `base`.
    pub fn store(&mut self, span: Span, base: Score, scores: &[Scores]) {
        let top = scores.iter().fold(FLOOR, |top, block| block.0.into_iter().fold(top, i16::max));
        if top == FLOOR {
            return;
        }
        self.best[span] = base + Score::from(top);
        for (stored, block) in self.behind[span.place() * self.blocks..].iter_mut().zip(scores) {
            stored.0 =
                block.0.map(|score| if score == FLOOR { FLOOR } else { FLOOR.max(score - top) });
        }
    }
}

/// A score as its distance from `base`, cut off at the floor.
pub fn relative(score: Score, base: Score) -> i16 {
    (score - base).max(FLOOR.into()) as i16
}
