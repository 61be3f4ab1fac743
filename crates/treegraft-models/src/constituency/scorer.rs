//! The layers above the encoder, which score spans and label them in the style of one treebank.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::labels::{Labels, NO_PHRASE};
use crate::neural::{
    Encoding, Gradient, Linear, Slot, Weights, cross_entropy, relu, relu_backward,
};
use treegraft_kernels::brackets::Chart;
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::span_scores::Fences;
use treegraft_kernels::vector::{LANES, add};
use treegraft_syntax::{Bracket, Span};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scorer {
    /// From the encoder's states at a fence to its opening and closing vectors.
    edges: Linear,
    readout: Slot,
    labeller: Linear,
    pub labels: Labels,
}

/// The fences of some sentences. Row `r` lies between rows `r` and `r + 1` of their encoding.
pub struct Edges {
    /// The forward state of the word before, and the backward state of the word after.
    states: Matrix,
    vectors: Matrix,
    sentences: Vec<Range<usize>>,
}

impl Edges {
    /// The part of a matrix like `vectors` that belongs to a sentence.
    pub fn place(&self, sentence: usize) -> Range<usize> {
        let (rows, columns) = (&self.sentences[sentence], self.vectors.columns());
        rows.start * columns..(rows.end - 1) * columns
    }

    pub fn fences(&self, sentence: usize) -> Fences<'_> {
        let values = &self.vectors.values()[self.place(sentence)];
        Fences { values, width: self.vectors.columns() / 2 }
    }

    pub fn zeros(&self) -> Matrix {
        Matrix::zeros(self.vectors.rows(), self.vectors.columns())
    }
}

/// A label to learn, and how much it counts.
#[derive(Clone, Copy, Debug)]
pub struct Labelled {
    pub span: Span,
    pub label: usize,
    pub weight: f32,
}

impl Scorer {
    /// A random scorer with `units` hidden units over states of `inputs` values.
    pub fn new(
        weights: &mut Weights,
        inputs: usize,
        units: usize,
        labels: Labels,
        random: &mut Random,
    ) -> Self {
        Self {
            edges: Linear::new(weights, inputs, 2 * units, random),
            readout: weights.add_random(units, 1, random),
            labeller: Linear::new(weights, units, labels.len(), random),
            labels,
        }
    }

    /// A scorer for another style of tree, which starts with this one's brackets. The two keep
    /// sharing their hidden units, so a few trees need only choose among them.
    pub fn branch(&self, weights: &mut Weights, labels: Labels, random: &mut Random) -> Self {
        let readout = weights.matrix(self.readout).clone();
        let labeller = Linear::new(weights, readout.rows(), labels.len(), random);
        Self { edges: self.edges.clone(), readout: weights.add(readout), labeller, labels }
    }

    pub fn forward(&self, weights: &Weights, encoding: &Encoding) -> Edges {
        let (mut states, half) = (encoding.states.clone(), encoding.states.columns() / 2);
        for row in 1..states.rows() {
            states.row_mut(row - 1)[half..].copy_from_slice(&encoding.states.row(row)[half..]);
        }
        let vectors = self.edges.forward(weights, &states);
        Edges { states, vectors, sentences: encoding.sentences.clone() }
    }

    /// Returns the gradient of the encoder's states, given that of the fences' vectors.
    pub fn backward(
        &self,
        weights: &Weights,
        edges: &Edges,
        d_vectors: &Matrix,
        gradient: &mut Gradient,
    ) -> Matrix {
        let d_fences = self.edges.backward(weights, &edges.states, d_vectors, gradient);
        let (mut d_states, half) = (d_fences.clone(), d_fences.columns() / 2);
        d_states.row_mut(0)[half..].fill(0.0);
        for row in 1..d_states.rows() {
            d_states.row_mut(row)[half..].copy_from_slice(&d_fences.row(row - 1)[half..]);
        }
        d_states
    }

    pub fn scores(&self, weights: &Weights, fences: Fences) -> Chart {
        fences.scores(weights.matrix(self.readout).values())
    }

    pub fn scores_backward(
        &self,
        weights: &Weights,
        fences: Fences,
        d_scores: &Chart,
        d_fences: &mut [f32],
        gradient: &mut Gradient,
    ) {
        let d_readout = gradient.matrix(self.readout).values_mut();
        fences.backward(weights.matrix(self.readout).values(), d_scores, d_fences, d_readout);
    }

    /// Gives each span its best chain of brackets. Only a single word may get none.
    pub fn label(&self, weights: &Weights, fences: Fences, spans: &[Span]) -> Vec<Bracket> {
        let scores = self.labeller.forward(weights, &hidden_units(fences, spans));
        let mut brackets = Vec::new();
        for (row, &span) in spans.iter().enumerate() {
            let (scores, first) = (scores.row(row), NO_PHRASE + usize::from(span.width() > 1));
            let better = |a: usize, b: usize| if scores[b] > scores[a] { b } else { a };
            let chain = self.labels.chain((first..scores.len()).fold(first, better));
            brackets.extend(chain.iter().map(|label| Bracket { span, label: label.clone() }));
        }
        brackets
    }

    /// The cross-entropy of the `answers`. Adds its gradient to `d_fences` and `gradient`.
    pub fn label_loss(
        &self,
        weights: &Weights,
        fences: Fences,
        answers: &[Labelled],
        d_fences: &mut [f32],
        gradient: &mut Gradient,
    ) -> f32 {
        let spans: Vec<Span> = answers.iter().map(|answer| answer.span).collect();
        let units = hidden_units(fences, &spans);
        let mut d_scores = self.labeller.forward(weights, &units);
        let loss = cross_entropy(
            &mut d_scores,
            answers.iter().map(|answer| (answer.label, answer.weight)),
        );
        let mut d_units = self.labeller.backward(weights, &units, &d_scores, gradient);
        relu_backward(&units, &mut d_units);
        for (row, &span) in spans.iter().enumerate() {
            for place in fences.places(span) {
                add(&mut d_fences[place..], d_units.row(row));
            }
        }
        loss
    }

    pub fn check(&self, weights: &Weights, inputs: usize) -> Result<(), String> {
        let vectors = self.edges.check(weights, inputs)?;
        weights.check_shape(self.readout, vectors / 2, 1)?;
        let labels = self.labeller.check(weights, vectors / 2)?;
        if !vectors.is_multiple_of(2 * LANES) || labels != self.labels.len() {
            return Err("the parser's output layer has the wrong size".into());
        }
        self.labels.check()
    }
}

fn hidden_units(fences: Fences, spans: &[Span]) -> Matrix {
    let mut units = Matrix::zeros(spans.len(), fences.width);
    for (row, &span) in spans.iter().enumerate() {
        let (opening, closing) = fences.edges(span);
        units.row_mut(row).copy_from_slice(opening);
        add(units.row_mut(row), closing);
    }
    relu(&mut units);
    units
}
