//! Our constituency projection: carry over what the links support, and leave the rest open.
//!
//! Each source phrase gets a confidence and a short list of target spans where it may lie. That is
//! [`SpanEvidence`], not a tree: the parser that trains on it settles the doubtful edges, and adds the
//! phrases that only the target language has.

mod places;
#[cfg(test)]
mod tests;
mod trust;

use serde::{Deserialize, Serialize};

use self::places::Links;
pub use self::trust::Trust;
use treegraft_kernels::activation::sigmoid;
use treegraft_models::constituency::{Phrase, SpanEvidence};
use treegraft_syntax::{Pair, Span, Tree};

/// A phrase is as likely as not when this share of the links on either side agree with it.
const EVEN_AGREEMENT: f32 = 0.75;
/// How fast the odds grow with the agreement.
const STEEPNESS: f32 = 15.0;
/// What a bare source word counts for: its translation may be a phrase, or part of one.
const WORD_CONFIDENCE: f32 = 0.5;
/// A phrase below this confidence is not worth storing.
const MIN_CONFIDENCE: f32 = 0.02;

/// What one pair says about the tree of its target sentence.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Projection {
    /// The phrases, on the target side.
    pub evidence: SpanEvidence,
    /// Where each of them comes from.
    pub origins: Vec<Origin>,
}

/// A phrase or a word of the source sentence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// Its words.
    pub span: Span,
    /// Its part in the source tree.
    pub role: Role,
}

/// A kind of phrase. Treebanks differ by such kinds: in whether a verb phrase holds another, or a
/// noun phrase begins with one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Role {
    /// The phrase's outermost label, or the word's tag.
    pub label: String,
    /// The label above; empty for a word, and at the top.
    pub parent: String,
    /// Whether it starts where its parent does.
    pub is_first: bool,
}

impl Projection {
    /// Projects the source tree of a pair. Nothing but the pair decides the result.
    pub fn of(pair: &Pair) -> Self {
        let links = Links::new(pair);
        let mut projection = Self::default();
        projection.evidence.edges = links.edges();
        for (origin, labels) in source_phrases(pair) {
            let found = match origin.span.width() == pair.source.len() {
                true => Some((vec![(Span::new(0, pair.target.len()), 1.0)], 1.0)),
                false => links.places(origin.span),
            };
            let Some((places, agreement)) = found else { continue };
            let weight = if labels.is_empty() { WORD_CONFIDENCE } else { 1.0 };
            let confidence = weight * sigmoid(STEEPNESS * (agreement - EVEN_AGREEMENT));
            let says_something = !labels.is_empty() || places.iter().any(|p| p.0.width() > 1);
            if says_something && confidence >= MIN_CONFIDENCE && !pair.target.is_empty() {
                projection.evidence.phrases.push(Phrase { labels, confidence, places });
                projection.origins.push(origin);
            }
        }
        projection
    }

    /// Each projected phrase with its origin.
    pub fn phrases(&self) -> impl Iterator<Item = (&Origin, &Phrase)> {
        self.origins.iter().zip(&self.evidence.phrases)
    }
}

/// The phrases of the source with their unary chains, then the words that are not phrases.
fn source_phrases(pair: &Pair) -> Vec<(Origin, Vec<String>)> {
    let no_tree = Tree::default();
    let tree = pair.tree.as_ref().unwrap_or(&no_tree);
    let mut phrases = Vec::<(Origin, Vec<String>)>::new();
    let mut is_bare = vec![true; pair.source.len()];
    for (bracket, parent) in tree.brackets().iter().zip(tree.parents()) {
        let (span, label) = (bracket.span, bracket.label.clone());
        is_bare[span.start] &= span.width() > 1;
        match phrases.last_mut() {
            Some((above, labels)) if above.span == span => labels.push(label),
            _ => {
                let parent = parent.map(|parent| &tree.brackets()[parent]);
                let role = Role {
                    label: label.clone(),
                    parent: parent.map(|parent| parent.label.clone()).unwrap_or_default(),
                    is_first: parent.is_some_and(|parent| parent.span.start == span.start),
                };
                phrases.push((Origin { span, role }, vec![label]));
            }
        }
    }
    for (word, tag) in pair.source.tags.iter().enumerate().filter(|&(word, _)| is_bare[word]) {
        let role = Role { label: tag.clone(), parent: String::new(), is_first: false };
        phrases.push((Origin { span: Span::word(word), role }, Vec::new()));
    }
    phrases
}
