//! A softmax over the tags of each word, for a network that tags as it parses.

use serde::{Deserialize, Serialize};

use super::{Gradient, Linear, Weights, cross_entropy};
use crate::tagger::TagNumbers;
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::Sentence;

/// The layer and its tag set.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TagLayer {
    layer: Linear,
    tags: Vec<String>,
}

impl TagLayer {
    /// A random layer over states of `inputs` values, for the tags of `sentences`.
    pub fn new<'a>(
        weights: &mut Weights,
        inputs: usize,
        sentences: impl Iterator<Item = &'a Sentence>,
        random: &mut Random,
    ) -> Self {
        let mut tags = TagNumbers::count(sentences.flat_map(|sentence| &sentence.tags)).names();
        if tags.is_empty() {
            tags.push("X".into());
        }
        Self { layer: Linear::new(weights, inputs, tags.len(), random), tags }
    }

    /// Learns of the tags in more `sentences`.
    pub fn extend<'a>(
        &mut self,
        weights: &mut Weights,
        sentences: impl Iterator<Item = &'a Sentence>,
    ) {
        let mut outputs: Vec<_> = (0..self.tags.len()).map(Some).collect();
        for tag in TagNumbers::count(sentences.flat_map(|sentence| &sentence.tags)).names() {
            if !self.tags.contains(&tag) {
                self.tags.push(tag);
                outputs.push(None);
            }
        }
        self.layer.select_outputs(weights, &outputs);
    }

    /// The tag set, in the order of the scores.
    pub fn tags(&self) -> &[String] {
        &self.tags
    }

    /// The number of each word's tag, where the layer knows it.
    pub fn answers(&self, sentence: &Sentence) -> Vec<Option<usize>> {
        let number = |word| self.tags.iter().position(|tag| tag == sentence.tag(word));
        (0..sentence.len()).map(number).collect()
    }

    /// `[rows of states, tags]`
    pub fn scores(&self, weights: &Weights, states: &Matrix) -> Matrix {
        self.layer.forward(weights, states)
    }

    /// The tag with the highest of one word's `scores`.
    pub fn best(&self, scores: &[f32]) -> &str {
        &self.tags[position_of_max(scores.iter().copied())]
    }

    /// The cross-entropy of one answer, or none, for each row of `states`. Adds to `d_states`.
    pub fn loss(
        &self,
        weights: &Weights,
        states: &Matrix,
        answers: impl Iterator<Item = Option<usize>>,
        d_states: &mut Matrix,
        gradient: &mut Gradient,
    ) -> f32 {
        let mut d_scores = self.scores(weights, states);
        let weighted = answers.map(|answer| answer.map_or((0, 0.0), |tag| (tag, 1.0)));
        let loss = cross_entropy(&mut d_scores, weighted);
        d_states.add(&self.layer.backward(weights, states, &d_scores, gradient));
        loss
    }

    /// Checks that the layer fits its tags, `weights`, and states of `inputs` values.
    pub fn check(&self, weights: &Weights, inputs: usize) -> Result<(), String> {
        let fits = self.layer.check(weights, inputs)? == self.tags.len();
        if fits { Ok(()) } else { Err("the parser's tags do not fit its layers".into()) }
    }
}
