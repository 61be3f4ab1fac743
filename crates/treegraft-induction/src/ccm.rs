//! The Bayesian constituent-context model of one language (Snyder et al. 2009, section 3.2).
//!
//! Every span generates its features, as a constituent if it is in the tree and as a distituent if
//! not. So a tree weighs the product, over its phrases, of each feature's odds of being a
//! constituent's. All binary trees over a sentence have equally many phrases, which lets the
//! normalising constants drop out.

use super::bracketing::Bracketing;
use super::corpus::Corpus;
use super::{CcmParser, ModelSettings, polya};
use treegraft_syntax::{Span, SpanTable};

/// How often each feature is seen in the current trees: by kind, then by number.
pub struct Ccm([Vec<Count>; 2]);

#[derive(Clone, Copy, Default)]
struct Count {
    spans: u32,
    constituents: u32,
}

impl Count {
    fn distituents(self) -> u32 {
        self.spans - self.constituents
    }

    /// The odds of a constituent, scaled to be 1 for a feature that was never seen.
    fn odds(self, settings: &ModelSettings) -> f64 {
        let ModelSettings { constituent_prior, distituent_prior, .. } = *settings;
        (f64::from(self.constituents) + constituent_prior) * distituent_prior
            / ((f64::from(self.distituents()) + distituent_prior) * constituent_prior)
    }
}

impl Ccm {
    /// The model before any tree is counted.
    pub fn new(corpus: &Corpus) -> Self {
        Self(corpus.kinds.each_ref().map(|kind| vec![Count::default(); kind.hashes.len()]))
    }

    /// Counts a sentence with its tree (`change` is 1), or takes it out again (-1).
    pub fn count(&mut self, corpus: &Corpus, sentence: usize, tree: &Bracketing, change: i32) {
        for (counts, kind) in self.0.iter_mut().zip(&corpus.kinds) {
            let features = &kind.of_sentence[sentence];
            for &feature in features {
                let count = &mut counts[feature as usize].spans;
                *count = count.strict_add_signed(change);
            }
            for span in &tree.0 {
                let count = &mut counts[features[span.place()] as usize].constituents;
                *count = count.strict_add_signed(change);
            }
        }
    }

    /// The odds that each span of a sentence is a phrase. The sentence is not counted.
    pub fn odds(
        &self,
        corpus: &Corpus,
        sentence: usize,
        settings: &ModelSettings,
    ) -> SpanTable<f64> {
        let tags = &corpus.sentences[sentence];
        let prior = corpus.edges.as_ref().map(|edges| edges.odds(tags));
        let features = corpus.kinds.each_ref().map(|kind| &kind.of_sentence[sentence][..]);
        let mut table = SpanTable::new(tags.length(), 1.0);
        for span in Span::phrases(tags.length()) {
            let odds =
                |kind: usize| self.0[kind][features[kind][span.place()] as usize].odds(settings);
            table[span] = odds(0) * odds(1) * prior.as_ref().map_or(1.0, |prior| prior(span));
        }
        table
    }

    /// The log probability of all the features, given the trees.
    pub fn log_likelihood(&self, settings: &ModelSettings) -> f64 {
        let of_kind = |counts: &Vec<Count>| {
            let counts = counts.iter();
            polya::log_probability(
                settings.constituent_prior,
                counts.clone().map(|c| c.constituents),
            ) + polya::log_probability(settings.distituent_prior, counts.map(|c| c.distituents()))
        };
        self.0.iter().map(of_kind).sum()
    }

    /// A parser with the smoothed counts. Features seen once, which are most yields, are left out.
    pub fn parser(&self, corpus: &Corpus, settings: &ModelSettings) -> CcmParser {
        let features =
            corpus.kinds.iter().flat_map(|kind| &kind.hashes).zip(self.0.iter().flatten());
        let odds = features.filter(|(_, count)| count.spans > 1);
        let odds = odds.map(|(&hash, count)| (hash, count.odds(settings)));
        CcmParser::new(corpus.classes.clone(), corpus.edges.clone(), odds)
    }
}
