//! Which of the source's bracketing habits a target treebank shares.
//!
//! A few gold trees are too few to count on, and have no translation. So a parser that has learnt
//! their style parses the bitext, and we count how often it brackets each kind of projected phrase.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Projection, Role};
use treegraft_models::constituency::{Phrase, SpanEvidence};
use treegraft_syntax::{Span, Tree};

/// A kind of phrase counts for nothing if the parser has less than this share of them.
const FOREIGN: f32 = 0.4;
/// It counts in full if the parser has this share: no parser has them all.
const SHARED: f32 = 0.8;
/// Phrases that are counted as unconfirmed beforehand, so that a rare kind is not trusted.
const DOUBT: f32 = 5.0;
/// A place with this likelihood is as good as the best.
const LIKELY: f32 = 0.5;

/// For each kind of phrase, how often a parser agrees with it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trust(#[serde(with = "treegraft_kernels::tensor::entries")] BTreeMap<Role, Tally>);

/// Sums of confidences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Tally {
    projected: f32,
    confirmed: f32,
}

impl Tally {
    fn weight(self) -> f32 {
        let share = self.confirmed / (self.projected + DOUBT);
        ((share - FOREIGN) / (SHARED - FOREIGN)).clamp(0.0, 1.0)
    }
}

impl Trust {
    /// Counts projections against the trees that the parser gave their sentences.
    pub fn add(&mut self, parsed: &[(Projection, Tree)]) {
        for (projection, tree) in parsed {
            let is_bracket = |span: Span| tree.brackets().iter().any(|b| b.span == span);
            for (origin, phrase) in projection.phrases().filter(|p| p.1.places[0].0.width() > 1) {
                let tally = self.0.entry(origin.role.clone()).or_default();
                tally.projected += phrase.confidence;
                if phrase.places.iter().any(|&(span, odds)| odds > LIKELY && is_bracket(span)) {
                    tally.confirmed += phrase.confidence;
                }
            }
        }
    }

    /// The evidence of a projection for trees in the treebank's style. Nothing speaks against a
    /// bracket, as the treebank may have phrases that the source has not.
    pub fn weigh(&self, projection: &Projection) -> SpanEvidence {
        let phrases = projection.phrases().filter_map(|(origin, phrase)| {
            let confidence = phrase.confidence * self.0.get(&origin.role)?.weight();
            Some(Phrase { confidence, ..phrase.clone() })
        });
        SpanEvidence { phrases: phrases.collect(), edges: Vec::new() }
    }

    /// Each kind of phrase with how many were projected and confirmed, and the weight that it gets.
    pub fn rows(&self) -> impl Iterator<Item = (&Role, [f32; 3])> {
        self.0
            .iter()
            .map(|(role, tally)| (role, [tally.projected, tally.confirmed, tally.weight()]))
    }
}
