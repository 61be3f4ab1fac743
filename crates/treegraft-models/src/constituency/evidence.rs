//! What is known of a sentence's tree when the tree itself is not: weighted and partial spans.
//!
//! Evidence becomes a bonus or a penalty on each span's score. Training moves the parser towards
//! its own beliefs under those potentials, as in posterior regularisation (Ganchev et al. 2010),
//! so that where the evidence is silent the parser is left to its own judgement.

use serde::{Deserialize, Serialize};

use treegraft_kernels::brackets::Chart;
use treegraft_syntax::Span;

/// The bonus of a span on which a phrase lands for certain.
const FOUND: f32 = 4.0;
/// The penalty of a span that no phrase lands on, though both its edges were in plain view.
const ABSENT: f32 = 2.5;
/// The same with an open edge, where the language may have a phrase that the evidence cannot show.
const UNSEEN: f32 = 0.75;
/// A penalty that no score outweighs.
const FORBIDDEN: f32 = 25.0;
/// The parser's posterior never counts as less than this, so it cannot overrule good evidence.
const MIN_PRIOR: f32 = 0.01;
/// The chart has no posterior for a single word.
const WORD_PRIOR: f32 = 0.5;

/// A phrase that the sentence probably has, though its edges may be in doubt.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Phrase {
    /// Its categories, outermost first; none if they are unknown.
    pub labels: Vec<String>,
    /// The belief that it exists, from 0 to 1.
    pub confidence: f32,
    /// Where it may lie, best first, with likelihoods relative to the best.
    pub places: Vec<(Span, f32)>,
}

/// What it says against a bracket with no evidence that a given word is its first or last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Edge {
    /// The evidence covers the word, and would have shown the bracket.
    Known,
    /// The evidence says little of the word.
    Open,
    /// No bracket but the whole sentence starts or ends with the word.
    Barred,
}

/// Evidence about the tree of one sentence.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Evidence")]
pub struct SpanEvidence {
    /// What speaks for brackets.
    pub phrases: Vec<Phrase>,
    /// What speaks against the others: one for each word, or none if nothing does.
    pub edges: Vec<Edge>,
}

impl Phrase {
    /// Shares the confidence among the places, by their likelihood and the parser's `prior`.
    pub(super) fn shares(&self, prior: &Chart) -> impl Iterator<Item = (Span, f32)> {
        let weigh = |&(span, likelihood): &(Span, f32)| {
            let prior = if span.width() == 1 { WORD_PRIOR } else { prior[span] };
            (span, likelihood * (prior + MIN_PRIOR))
        };
        let total: f32 = self.places.iter().map(weigh).map(|(_, weight)| weight).sum();
        self.places.iter().map(weigh).map(move |(span, w)| (span, self.confidence * w / total))
    }
}

impl SpanEvidence {
    /// The parser's `scores` with the evidence added. `prior` holds the posteriors of `scores`.
    pub(super) fn rescore(&self, scores: &Chart, prior: &Chart) -> Chart {
        let mut support = Chart::new(scores.words());
        for (span, share) in self.phrases.iter().flat_map(|phrase| phrase.shares(prior)) {
            support[span] += share;
        }
        let mut rescored = scores.clone();
        for span in scores.spans() {
            let support = support[span].min(1.0);
            rescored[span] += FOUND * support - (1.0 - support) * self.penalty(span);
        }
        let whole = Span::new(0, scores.words());
        rescored[whole] = scores[whole] + FORBIDDEN;
        rescored
    }

    fn penalty(&self, span: Span) -> f32 {
        match self.edges.get(span.start).max(self.edges.get(span.end - 1)) {
            None => 0.0,
            Some(Edge::Known) => ABSENT,
            Some(Edge::Open) => UNSEEN,
            Some(Edge::Barred) => FORBIDDEN,
        }
    }
}
