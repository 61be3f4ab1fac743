//! What the parser minimises: the negative log-likelihood of the brackets, and of their labels.

use super::labels::{NO_PHRASE, chains};
use super::scorer::Labelled;
use super::{SpanEvidence, SpanParser};
use crate::neural::{DropoutRates, Gradient, Network, Token, Weights};
use treegraft_kernels::brackets::{Chart, posteriors};
use treegraft_kernels::learn::Random;
use treegraft_syntax::{Sentence, Span, Tree};

/// A place learns the label of a phrase if it has this share of it.
const LABELLED_SHARE: f32 = 0.3;
/// How much a label from evidence counts beside one from a tree.
const EVIDENCE_LABEL_WEIGHT: f32 = 0.5;

/// A sentence to train on.
pub struct Example {
    tokens: Vec<Token>,
    /// The scorer that learns from it.
    scorer: usize,
    answer: Answer,
}

/// What is known of a tree, with the scorer's label, if it has one, for each span or phrase.
enum Answer {
    Tree(Vec<(Span, Option<usize>)>),
    Evidence(SpanEvidence, Vec<Option<usize>>),
}

impl SpanParser {
    /// A whole tree, for the scorer that parses.
    pub(super) fn tree_example(&self, (sentence, tree): &(Sentence, Tree)) -> Example {
        let scorer = self.scorers.len() - 1;
        let spans =
            chains(tree).map(|(span, chain)| (span, self.scorers[scorer].labels.find(&chain)));
        Example {
            tokens: self.encoder.tokens(sentence),
            scorer,
            answer: Answer::Tree(spans.collect()),
        }
    }

    /// Evidence, for the first scorer.
    pub(super) fn evidence_example(
        &self,
        (sentence, evidence): (Sentence, SpanEvidence),
    ) -> Example {
        let labels =
            evidence.phrases.iter().map(|phrase| self.scorers[0].labels.find(&phrase.labels));
        let labels = labels.collect();
        Example {
            tokens: self.encoder.tokens(&sentence),
            scorer: 0,
            answer: Answer::Evidence(evidence, labels),
        }
    }
}

impl Answer {
    /// The loss of the brackets, its gradient with respect to `scores`, and the labels to learn.
    fn compare(&self, scores: &Chart) -> (f32, Chart, Vec<Labelled>) {
        let (mut loss, mut d_scores) = posteriors(scores);
        let mut labelled = Vec::new();
        let word_weight = match self {
            Self::Tree(spans) => {
                for &(span, label) in spans {
                    labelled.extend(label.map(|label| Labelled { span, label, weight: 1.0 }));
                    if span.width() > 1 {
                        loss -= scores[span];
                        d_scores[span] -= 1.0;
                    }
                }
                1.0
            }
            Self::Evidence(evidence, labels) => {
                let prior = &d_scores;
                for (phrase, label) in evidence.phrases.iter().zip(labels) {
                    for (span, share) in phrase.shares(prior).filter(|s| s.1 > LABELLED_SHARE) {
                        let weight = share * EVIDENCE_LABEL_WEIGHT;
                        labelled.extend(label.map(|label| Labelled { span, label, weight }));
                    }
                }
                let (log_weight, informed) = posteriors(&evidence.rescore(scores, prior));
                loss -= log_weight;
                informed.spans().for_each(|span| d_scores[span] -= informed[span]);
                EVIDENCE_LABEL_WEIGHT
            }
        };
        label_bare_words(&mut labelled, scores.words(), word_weight);
        (loss, d_scores, labelled)
    }
}

/// Labels as no phrase each word that has no label of its own.
fn label_bare_words(labelled: &mut Vec<Labelled>, words: usize, weight: f32) {
    let mut is_bare = vec![true; words];
    for Labelled { span, .. } in labelled.iter() {
        is_bare[span.start] &= span.width() > 1;
    }
    let bare = (0..words).filter(|&word| is_bare[word]).map(Span::word);
    labelled.extend(bare.map(|span| Labelled { span, label: NO_PHRASE, weight }));
}

impl Network for SpanParser {
    type Example = Example;

    fn length(example: &Example) -> usize {
        example.tokens.len()
    }

    fn weights_mut(&mut self) -> &mut Weights {
        &mut self.weights
    }

    fn loss(
        &self,
        examples: &[&Example],
        dropout: DropoutRates,
        random: &mut Random,
        gradient: &mut Gradient,
    ) -> f32 {
        // The examples of a shard come from one corpus, and so are all for one scorer.
        let (weights, scorer) = (&self.weights, &self.scorers[examples[0].scorer]);
        let tokens: Vec<_> = examples.iter().map(|example| &example.tokens[..]).collect();
        let encoding = self.encoder.forward(weights, &tokens, Some((dropout, random)));
        let edges = scorer.forward(weights, &encoding);
        let (mut loss, mut d_vectors) = (0.0, edges.zeros());
        for (index, example) in examples.iter().enumerate() {
            let fences = edges.fences(index);
            let d_fences = &mut d_vectors.values_mut()[edges.place(index)];
            let (bracket_loss, d_scores, labelled) =
                example.answer.compare(&scorer.scores(weights, fences));
            scorer.scores_backward(weights, fences, &d_scores, d_fences, gradient);
            loss += bracket_loss;
            loss += scorer.label_loss(weights, fences, &labelled, d_fences, gradient);
        }
        let d_states = scorer.backward(weights, &edges, &d_vectors, gradient);
        self.encoder.backward(weights, encoding, d_states, gradient);
        loss
    }
}
