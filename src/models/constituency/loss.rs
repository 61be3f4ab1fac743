//! What the parser minimises: the negative log-likelihood of the brackets, and of their labels.

use super::SpanParser;
use super::head::Labelled;
use super::labels::{Labels, NO_PHRASE, chains};
use crate::kernels::brackets::{Chart, posteriors};
use crate::learn::Random;
use crate::models::neural::{Gradient, Network, Noise, Token, Weights};
use crate::syntax::{Span, Tree};

/// A sentence to train on.
pub struct Example {
    tokens: Vec<Token>,
    /// The head that learns from it.
    head: usize,
    brackets: Vec<Span>,
    labels: Vec<Labelled>,
}

impl Example {
    pub(super) fn of_tree(tokens: Vec<Token>, tree: &Tree, head: usize, known: &Labels) -> Self {
        let (mut brackets, mut labels) = (Vec::new(), Vec::new());
        let mut words = vec![Some(NO_PHRASE); tokens.len()];
        for (span, chain) in chains(tree) {
            let label = known.find(&chain);
            if span.width() == 1 {
                words[span.start] = label;
            } else {
                brackets.push(span);
                labels.extend(label.map(|label| Labelled { span, label, weight: 1.0 }));
            }
        }
        for (word, label) in words.into_iter().enumerate() {
            let span = Span::new(word, word + 1);
            labels.extend(label.map(|label| Labelled { span, label, weight: 1.0 }));
        }
        Self { tokens, head, brackets, labels }
    }

    /// The loss of the brackets, and its gradient with respect to the `scores`.
    fn bracket_loss(&self, scores: &Chart) -> (f32, Chart) {
        let (mut loss, mut d_scores) = posteriors(scores);
        for &span in &self.brackets {
            loss -= scores[span];
            d_scores[span] -= 1.0;
        }
        (loss, d_scores)
    }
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
        noise: Noise,
        random: &mut Random,
        gradient: &mut Gradient,
    ) -> f32 {
        // The examples of a shard come from one corpus, and so are all for one head.
        let (weights, head) = (&self.weights, &self.heads[examples[0].head]);
        let tokens: Vec<_> = examples.iter().map(|example| &example.tokens[..]).collect();
        let encoding = self.encoder.forward(weights, &tokens, Some((noise, random)));
        let edges = head.forward(weights, &encoding);
        let (mut loss, mut d_vectors) = (0.0, edges.zeros());
        for (index, example) in examples.iter().enumerate() {
            let fences = edges.fences(index);
            let d_fences = &mut d_vectors.values_mut()[edges.place(index)];
            let (bracket_loss, d_scores) = example.bracket_loss(&head.scores(weights, fences));
            head.scores_backward(weights, fences, &d_scores, d_fences, gradient);
            loss += bracket_loss;
            loss += head.label_loss(weights, fences, &example.labels, d_fences, gradient);
        }
        let d_states = head.backward(weights, &edges, &d_vectors, gradient);
        self.encoder.backward(weights, encoding, d_states, gradient);
        loss
    }
}
