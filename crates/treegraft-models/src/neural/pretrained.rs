//! Pretrained vectors as an input of a network: a learnt projection, added to the embeddings.

use std::fmt;
use std::sync::Arc;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::{Dropout, Gradient, Slot, Token, Weights};
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::word_vectors::{Standardiser, Vector, VectorSource};

/// The share of the training sentences whose vectors are hidden. The network must also do without,
/// because only a part of a large corpus is encoded.
const SENTENCE_DROPOUT: f32 = 0.12;
const UNIT_DROPOUT: f32 = 0.25;

/// Which pretrained encoder a model reads. The model does not contain it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EncoderName {
    /// Its name on the hub, or its folder.
    pub name: String,
    /// A hash of its files.
    pub digest: String,
}

/// The vectors of one language, as a network reads them.
#[derive(Clone, Serialize, Deserialize)]
pub struct Pretrained {
    encoder: EncoderName,
    standardiser: Standardiser,
    /// Absent in a model that was just read, until [`Self::attach`].
    #[serde(skip)]
    source: Option<Arc<dyn VectorSource>>,
}

impl Pretrained {
    /// The vectors that `source` has from `encoder`.
    pub fn new(
        encoder: EncoderName,
        standardiser: Standardiser,
        source: Arc<dyn VectorSource>,
    ) -> Self {
        Self { encoder, standardiser, source: Some(source) }
    }

    /// The encoder that the vectors must come from.
    pub fn encoder(&self) -> &EncoderName {
        &self.encoder
    }

    /// Takes the vectors from `source` from now on.
    pub fn attach(&mut self, source: Arc<dyn VectorSource>) {
        self.source = Some(source);
    }

    /// As [`VectorSource::vectors`].
    pub fn vectors(&self, sentences: &[&[String]]) -> Vec<Option<Vec<Vector>>> {
        let source = self.source.as_ref().expect("whoever loads a model attaches its encoder");
        source.vectors(sentences)
    }
}

impl fmt::Debug for Pretrained {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.encoder.fmt(out)
    }
}

/// The layer that maps the vectors into the space of the embeddings.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Projection {
    pub pretrained: Pretrained,
    /// `[width of the vectors, embedding]`
    factor: Slot,
}

impl Projection {
    pub fn new(
        weights: &mut Weights,
        pretrained: Pretrained,
        outputs: usize,
        random: &mut Random,
    ) -> Self {
        let factor = weights.add_random(pretrained.standardiser.width(), outputs, random);
        Self { pretrained, factor }
    }

    /// Adds to `embedded`, whose rows are each sentence's words between two markers. Returns the
    /// input, for the way back.
    pub fn forward(
        &self,
        weights: &Weights,
        sentences: &[&[Token]],
        embedded: &mut Matrix,
        mut dropout: Option<&mut Random>,
    ) -> Matrix {
        let standardiser = &self.pretrained.standardiser;
        let mut input = Matrix::zeros(embedded.rows(), standardiser.width());
        let mut first = 1;
        for tokens in sentences {
            if dropout.as_mut().is_none_or(|random| random.random::<f32>() >= SENTENCE_DROPOUT) {
                for (token, row) in tokens.iter().zip(first..) {
                    if let Some(vector) = &token.vector {
                        standardiser.apply(vector, input.row_mut(row));
                    }
                }
            }
            first += tokens.len() + 2;
        }
        if let Some(random) = dropout {
            Dropout::draw(&mut input, UNIT_DROPOUT, random);
        }
        embedded.add_product(&input, weights.packed(self.factor));
        input
    }

    /// The pretrained encoder is frozen, so the gradient stops here.
    pub fn backward(&self, input: Matrix, d_embedded: &Matrix, gradient: &mut Gradient) {
        gradient.add_factors(self.factor, input, d_embedded);
    }

    pub fn check(&self, weights: &Weights, outputs: usize) -> Result<(), String> {
        weights.check_shape(self.factor, self.pretrained.standardiser.width(), outputs)
    }
}
