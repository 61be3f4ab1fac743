//! The layers above the encoder: they give each word its vectors, and each arc its relation.

use serde::{Deserialize, Serialize};

use super::biaffine::{self, RELATION, WIDTH, WordVectors};
use crate::fits_in_cell;
use crate::neural::{Dropout, Gradient, Linear, Weights, cross_entropy, relu, relu_backward};
use treegraft_kernels::activation::softmax;
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::Head;
use treegraft_syntax::relations::main;

const HIDDEN: usize = 128;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scorer {
    /// `[encoder width, HIDDEN]`
    hidden: Linear,
    /// `[HIDDEN, WIDTH]`
    vectors: Linear,
    /// `[RELATION, relations]`
    labeller: Linear,
    /// Sorted, and without `root`.
    relations: Vec<String>,
}

/// What the scorer makes of an encoding, with what the way back needs.
pub struct Scored {
    /// `[rows of the encoding, WIDTH]`: each row is one [`WordVectors`].
    pub vectors: Matrix,
    hidden: Matrix,
    mask: Dropout,
}

/// An arc whose relation is to be learnt. Its words are rows of an encoding.
pub struct Labelled {
    pub head: usize,
    pub dependent: usize,
    pub relation: usize,
    pub weight: f32,
}

impl Scorer {
    /// A random scorer over states of `inputs` values, added to `weights`.
    pub fn new(
        weights: &mut Weights,
        inputs: usize,
        relations: Vec<String>,
        random: &mut Random,
    ) -> Self {
        Self {
            hidden: Linear::new(weights, inputs, HIDDEN, random),
            vectors: Linear::new(weights, HIDDEN, WIDTH, random),
            labeller: Linear::new(weights, RELATION, relations.len(), random),
            relations,
        }
    }

    /// Learns of more relations. A subtype such as `obl:tmod` starts as its plain relation.
    pub fn extend<'a>(&mut self, weights: &mut Weights, names: impl Iterator<Item = &'a str>) {
        let mut relations = self.relations.clone();
        relations.extend(names.map(String::from));
        relations.sort_unstable();
        relations.dedup();
        let old = |name: &String| self.relation(name).or(self.relation(main(name)));
        self.labeller.select_outputs(weights, &relations.iter().map(old).collect::<Vec<_>>());
        self.relations = relations;
    }

    /// Checks that the layers fit each other, `weights`, and states of `inputs` values.
    pub fn check(&self, weights: &Weights, inputs: usize) -> Result<(), String> {
        let hidden = self.hidden.check(weights, inputs)?;
        let fits = self.vectors.check(weights, hidden)? == WIDTH
            && self.labeller.check(weights, RELATION)? == self.relations.len();
        if !fits {
            return Err("the parser's layers do not fit together".into());
        }
        if self.relations.iter().any(|name| name.is_empty() || !fits_in_cell(name)) {
            return Err("the name of a relation is damaged".into());
        }
        Ok(())
    }

    /// The vectors for each row of the encoder's `states`. Training gives a rate of `dropout`.
    pub fn forward(
        &self,
        weights: &Weights,
        states: &Matrix,
        dropout: Option<(f32, &mut Random)>,
    ) -> Scored {
        let mut hidden = self.hidden.forward(weights, states);
        relu(&mut hidden);
        let mask = match dropout {
            Some((rate, random)) => Dropout::draw(&mut hidden, rate, random),
            None => Dropout::default(),
        };
        Scored { vectors: self.vectors.forward(weights, &hidden), hidden, mask }
    }

    /// Returns the gradient of the encoder's `states`, given that of the vectors.
    pub fn backward(
        &self,
        weights: &Weights,
        states: &Matrix,
        scored: &Scored,
        d_vectors: &Matrix,
        gradient: &mut Gradient,
    ) -> Matrix {
        let mut d_hidden = self.vectors.backward(weights, &scored.hidden, d_vectors, gradient);
        scored.mask.apply(&mut d_hidden);
        relu_backward(&scored.hidden, &mut d_hidden);
        self.hidden.backward(weights, states, &d_hidden, gradient)
    }

    /// The relations that the labeller knows, by their numbers.
    pub fn relation_names(&self) -> &[String] {
        &self.relations
    }

    /// `[arcs, relations]`: a row for each `(head, dependent)`.
    pub fn relation_scores(
        &self,
        weights: &Weights,
        words: &[WordVectors],
        arcs: &[(usize, usize)],
    ) -> Matrix {
        self.labeller.forward(weights, &relation_layer(words, arcs))
    }

    /// The number of a relation that the labeller knows.
    pub fn relation(&self, name: &str) -> Option<usize> {
        self.relations.binary_search_by(|known| known.as_str().cmp(name)).ok()
    }

    /// The likeliest relation of each word to its head. That of a root means nothing.
    pub fn label(&self, weights: &Weights, words: &[WordVectors], heads: &[Head]) -> Vec<&str> {
        let arcs: Vec<_> =
            heads.iter().zip(0..).map(|(head, word)| (head.column(word), word)).collect();
        let scores = self.relation_scores(weights, words, &arcs);
        (0..heads.len())
            .map(|word| self.relations[position_of_max(scores.row(word).iter().copied())].as_str())
            .collect()
    }

    /// Every relation, with its log-probability for one arc.
    pub fn relations(
        &self,
        weights: &Weights,
        words: &[WordVectors],
        head: usize,
        dependent: usize,
    ) -> Vec<(&str, f32)> {
        let scores = self.relation_scores(weights, words, &[(head, dependent)]);
        let log_partition = softmax(&mut scores.row(0).to_vec());
        let names = self.relations.iter().map(String::as_str);
        names.zip(scores.row(0).iter().map(|score| score - log_partition)).collect()
    }

    /// The weighted cross-entropy of the relations of `arcs`.
    pub fn relation_loss(
        &self,
        weights: &Weights,
        words: &[WordVectors],
        arcs: &[Labelled],
        d_words: &mut [WordVectors],
        gradient: &mut Gradient,
    ) -> f32 {
        let ends: Vec<_> = arcs.iter().map(|arc| (arc.head, arc.dependent)).collect();
        let hidden = relation_layer(words, &ends);
        let mut d_scores = self.labeller.forward(weights, &hidden);
        let loss = cross_entropy(&mut d_scores, arcs.iter().map(|arc| (arc.relation, arc.weight)));
        let mut d_hidden = self.labeller.backward(weights, &hidden, &d_scores, gradient);
        relu_backward(&hidden, &mut d_hidden);
        for (row, arc) in arcs.iter().enumerate() {
            biaffine::relation_input_backward(arc.head, arc.dependent, d_hidden.row(row), d_words);
        }
        loss
    }
}

/// The hidden layer of the labeller, `[arcs, RELATION]`: a row for each `(head, dependent)`.
fn relation_layer(words: &[WordVectors], arcs: &[(usize, usize)]) -> Matrix {
    let mut hidden = Matrix::zeros(arcs.len(), RELATION);
    for (row, &(head, dependent)) in arcs.iter().enumerate() {
        biaffine::relation_input(&words[head], &words[dependent], hidden.row_mut(row));
    }
    relu(&mut hidden);
    hidden
}
