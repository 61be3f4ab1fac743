//! Parses new text with an induced constituent-context model. It needs no translation.

use serde::{Deserialize, Serialize};

use super::Cues;
use super::bracketing::Bracketing;
use super::classes::WordClasses;
use super::edges::Edges;
use super::features::{KINDS, Tags};
use crate::syntax::{Sentence, Span, SpanTable, Tree};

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

    /// Whether it reads a sentence's tags. If not, it has word classes of its own.
    pub fn needs_tags(&self) -> bool {
        self.classes.is_none()
    }

    /// Checks a parser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let is_sound = self.log_odds.is_sorted() && self.edges.iter().all(Edges::is_sound);
        if is_sound { Ok(()) } else { Err("the odds of its induced grammar are damaged".into()) }
    }

    /// The most probable binary tree over the words, with every phrase labelled `X`. Punctuation
    /// hangs from the lowest phrase that has words on both sides of it, or else from the top.
    pub fn parse(&self, sentence: &Sentence) -> Tree {
        let cues = if self.edges.is_some() { Cues::Punctuation } else { Cues::Tags };
        let tags = Tags::of(sentence, self.classes.as_ref(), cues);
        let piece = |start| Span::new(start, tags.length().min(start + LONGEST_PIECE));
        let pieces = (0..tags.length()).step_by(LONGEST_PIECE).map(piece);
        tags.tree(pieces.flat_map(|piece| self.best_spans(&tags, piece)))
    }

    /// Viterbi CKY. Ties go to the leftmost split.
    fn best_spans(&self, tags: &Tags, piece: Span) -> impl Iterator<Item = Span> {
        let placed = move |span: Span| Span::new(piece.start + span.start, piece.start + span.end);
        let prior = self.edges.as_ref().map(|edges| edges.odds(tags));
        let prior = |span| prior.as_ref().map_or(0, |odds| i32::from(scaled_log(odds(span))));
        let mut best = SpanTable::new(piece.width(), 0);
        let mut split = SpanTable::new(piece.width(), 0);
        for span in Span::phrases(piece.width()) {
            best[span] = i32::MIN;
            let own = self.score(tags, placed(span)) + prior(placed(span));
            for (left, right) in span.splits() {
                let score = own + best[left] + best[right];
                if score > best[span] {
                    (best[span], split[span]) = (score, left.end);
                }
            }
        }
        Bracketing::top_down(Span::new(0, piece.width()), |span| split[span])
            .0
            .into_iter()
            .map(placed)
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

fn scaled_log(odds: f64) -> i16 {
    (libm::log(odds) * UNITS_PER_NAT).round() as i16
}
