//! Parses new text with an induced constituent-context model. It needs no translation.

use serde::{Deserialize, Serialize};

use super::Cues;
use super::bracketing::Bracketing;
use super::classes::WordClasses;
use super::edges::Edges;
use super::features::{KINDS, Tags};
use treegraft_syntax::{Sentence, Span, SpanTable, Tree};

/// Log odds are kept as integers in these units, so that ties break alike everywhere.
const UNITS_PER_NAT: f64 = 512.0;

/// A longer sentence is parsed in pieces of this many words, since time grows with the cube.
const LONGEST_PIECE: usize = 250;

/// An unlabelled constituency parser for one language.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CcmParser {
    classes: Option<WordClasses>,
    /// Present if punctuation is a cue.
    edges: Option<Edges>,
    /// Each feature's hash and its log odds of being a constituent's, sorted.
    #[serde(with = "treegraft_kernels::tensor::pairs")]
    log_odds: Vec<(u64, i16)>,
}

impl CcmParser {
    pub(super) fn new(
        classes: Option<WordClasses>,
        edges: Option<Edges>,
        odds: impl Iterator<Item = (u64, f64)>,
    ) -> Self {
        let mut log_odds: Vec<_> = odds.map(|(hash, odds)| (hash, scaled_log(odds))).collect();
        log_odds.sort_unstable();
        Self { classes, edges, log_odds }
    }

    /// Checks a parser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let is_sound = self.log_odds.is_sorted() && self.edges.iter().all(Edges::is_sound);
        if is_sound { Ok(()) } else { Err("the odds of its induced grammar are damaged".into()) }
    }

    /// The most probable binary tree over the words, with every phrase labelled `X`. Punctuation
    /// hangs from the lowest phrase that has words on both sides of it, or else from the top.
    ///
    /// The tree comes with the geometric mean of its phrases' odds.
    pub fn parse(&self, sentence: &Sentence) -> (Tree, f64) {
        let cues = if self.edges.is_some() { Cues::Punctuation } else { Cues::Tags };
        let tags = Tags::of(sentence, self.classes.as_ref(), cues);
        let prior = self.edges.as_ref().map(|edges| edges.odds(&tags));
        let score = |span| {
            self.score(&tags, span) + prior.as_ref().map_or(0, |odds| scaled_log(odds(span)).into())
        };
        let piece = |start| Span::new(start, tags.length().min(start + LONGEST_PIECE));
        let pieces = (0..tags.length()).step_by(LONGEST_PIECE).map(piece);
        let phrases: Vec<Span> = pieces.flat_map(|piece| best_phrases(piece, score)).collect();
        let total: f64 = phrases.iter().map(|&span| f64::from(score(span))).sum();
        let mean = total / phrases.len().max(1) as f64 / UNITS_PER_NAT;
        (tags.tree(phrases.into_iter()), libm::exp(mean))
    }

    fn score(&self, tags: &Tags, span: Span) -> i32 {
        let log_odds = |&kind| {
            let found =
                self.log_odds.binary_search_by_key(&tags.feature(kind, span), |entry| entry.0);
            found.map_or(0, |index| i32::from(self.log_odds[index].1))
        };
        KINDS.iter().map(log_odds).sum()
    }
}

/// Viterbi CKY over the words of `piece`. Ties go to the leftmost split.
fn best_phrases(piece: Span, score: impl Fn(Span) -> i32) -> impl Iterator<Item = Span> {
    let placed = move |span: Span| Span::new(piece.start + span.start, piece.start + span.end);
    let mut best = SpanTable::new(piece.width(), 0);
    let mut split = SpanTable::new(piece.width(), 0);
    for span in Span::phrases(piece.width()) {
        let mut below = i32::MIN;
        for (left, right) in span.splits() {
            if best[left] + best[right] > below {
                (below, split[span]) = (best[left] + best[right], left.end);
            }
        }
        best[span] = below + score(placed(span));
    }
    let tree = Bracketing::top_down(Span::new(0, piece.width()), |span| split[span]);
    tree.0.into_iter().filter(|span| span.width() > 1).map(placed)
}

fn scaled_log(odds: f64) -> i16 {
    (libm::log(odds) * UNITS_PER_NAT).round() as i16
}
