//! Gives each word a vector that knows its context: summed feature embeddings under a stack of
//! bidirectional LSTMs (Kiperwasser and Goldberg 2016), with a shortcut round each upper layer.

use std::ops::Range;

use rand::RngExt;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::lstm::{Lstm, Trace};
use super::pretrained::{Pretrained, Projection};
use super::vocabulary::{SPELT, TAG, Token, Vocabulary};
use super::{Dropout, Gradient, Slot, Weights};
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::add;
use treegraft_syntax::Sentence;

/// The share of the glossed sentences that training reads without their glosses, so that text which
/// has none can be parsed too.
const UNGLOSSED: f32 = 0.2;

/// The dimensions of an [`Encoder`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EncoderSize {
    /// The length of an embedding.
    pub embedding: usize,
    /// The LSTM cells in each direction; a multiple of 16.
    pub cells: usize,
    /// The number of LSTM layers; at least one.
    pub layers: usize,
}

/// What training hides from the encoder, so that it does not lean on any one thing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DropoutRates {
    /// The share of units dropped below, between and above the layers.
    pub units: f32,
    /// The share of tags dropped.
    pub tags: f32,
    /// A word or affix seen `n` times is dropped with probability `rare / (rare + n)`.
    pub rare: f32,
}

/// The vocabulary and the layers. Their numbers are in the network's [`Weights`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Encoder {
    vocabulary: Vocabulary,
    /// A row for each feature, then one each for the start and the end of a sentence.
    embeddings: Slot,
    layers: Vec<[Lstm; 2]>,
    cells: usize,
    #[serde(default)]
    projection: Option<Projection>,
}

/// Some sentences, encoded.
pub struct Encoding {
    /// One row for each word: the forward state, then the backward state.
    pub states: Matrix,
    /// The rows of each sentence: a start marker, its words, and an end marker.
    pub sentences: Vec<Range<usize>>,
    /// Which row of the embedding table went into which row of the first layer's input.
    features: Vec<(usize, usize)>,
    /// The pretrained vectors of those rows; empty without a projection.
    vectors: Matrix,
    embedding_mask: Dropout,
    passes: Vec<Pass>,
}

/// What one layer leaves for the way back.
struct Pass {
    input: Matrix,
    traces: [Trace; 2],
    output_mask: Dropout,
}

impl Encoder {
    /// A random encoder that knows the words and tags of `sentences`, added to `weights`.
    pub fn new<'a>(
        weights: &mut Weights,
        sentences: impl IntoIterator<Item = &'a Sentence>,
        size: EncoderSize,
        random: &mut Random,
    ) -> Self {
        let vocabulary = Vocabulary::new(sentences);
        // Embeddings start small, so that a feature that is seldom trained says little.
        let small = || random.random_range(-0.05..0.05);
        let table = Matrix::from_fn(vocabulary.len() + 2, size.embedding, small);
        let embeddings = weights.add_table(table);
        let layer = |depth| {
            let shape = (if depth == 0 { size.embedding } else { 2 * size.cells }, size.cells);
            [false, true].map(|is_backward| Lstm::new(weights, shape, is_backward, random))
        };
        let layers = (0..size.layers).map(layer).collect();
        Self { vocabulary, embeddings, layers, cells: size.cells, projection: None }
    }

    /// Makes it read pretrained vectors too.
    pub fn add_pretrained(
        &mut self,
        weights: &mut Weights,
        input: Pretrained,
        random: &mut Random,
    ) {
        let embedding = weights.matrix(self.embeddings).columns();
        self.projection = Some(Projection::new(weights, input, embedding, random));
    }

    /// The pretrained vectors that it reads, if any.
    pub fn pretrained(&self) -> Option<&Pretrained> {
        self.projection.as_ref().map(|projection| &projection.pretrained)
    }

    /// The same, to attach a source to.
    pub fn pretrained_mut(&mut self) -> Option<&mut Pretrained> {
        self.projection.as_mut().map(|projection| &mut projection.pretrained)
    }

    /// How often its training text had a word, given in lower case, as a share of the tokens.
    pub fn word_frequencies(&self) -> impl Fn(&str) -> f64 {
        self.vocabulary.word_frequencies()
    }

    /// Learns of the words and tags in more `sentences`. Their embeddings start at zero, so no
    /// encoding changes, but tokens must be looked up again.
    pub fn extend<'a>(
        &mut self,
        weights: &mut Weights,
        sentences: impl IntoIterator<Item = &'a Sentence>,
    ) {
        let markers = [0, 1].map(|marker| Some(self.vocabulary.len() + marker));
        let more = if self.vocabulary.reads_glosses() {
            Vocabulary::new(sentences)
        } else {
            let bare = |it: &Sentence| Sentence::tagged(it.words.clone(), it.tags.clone());
            Vocabulary::new(&Vec::from_iter(sentences.into_iter().map(bare)))
        };
        let old_rows = self.vocabulary.merge(&more);
        let old = weights.matrix(self.embeddings);
        let mut table = Matrix::zeros(old_rows.len() + markers.len(), old.columns());
        for (row, old_row) in old_rows.into_iter().chain(markers).enumerate() {
            if let Some(old_row) = old_row {
                table.row_mut(row).copy_from_slice(old.row(old_row));
            }
        }
        weights.replace(self.embeddings, table);
    }

    /// The length of a word's vector.
    pub fn width(&self) -> usize {
        2 * self.cells
    }

    /// Looks up the words of a sentence.
    pub fn tokens(&self, sentence: &Sentence) -> Vec<Token> {
        let mut tokens = self.vocabulary.tokens(sentence);
        let Some(pretrained) = self.pretrained() else { return tokens };
        let vectors = pretrained.vectors(&[&sentence.words]).pop().flatten().unwrap_or_default();
        for (token, vector) in tokens.iter_mut().zip(vectors) {
            token.vector = Some(vector);
        }
        tokens
    }

    /// Encodes sentences, fastest if they are several of about one length. Without `dropout`, the
    /// vectors of a sentence do not depend on the others.
    pub fn forward(
        &self,
        weights: &Weights,
        tokens: &[&[Token]],
        mut dropout: Option<(DropoutRates, &mut Random)>,
    ) -> Encoding {
        let (sentences, features) = self.lay_out(tokens, &mut dropout);
        let table = weights.matrix(self.embeddings);
        let rows = sentences.last().map_or(0, |last| last.end);
        let mut states = Matrix::zeros(rows, table.columns());
        features.iter().for_each(|&(feature, row)| add(states.row_mut(row), table.row(feature)));
        let mut vectors = Matrix::default();
        if let Some(projection) = &self.projection {
            let random = dropout.as_mut().map(|(_, random)| &mut **random);
            vectors = projection.forward(weights, tokens, &mut states, random);
        }
        let mut drop_units = |values: &mut Matrix| match &mut dropout {
            Some((dropout, random)) => Dropout::draw(values, dropout.units, random),
            None => Dropout::default(),
        };
        let embedding_mask = drop_units(&mut states);
        let mut passes = Vec::new();
        for (depth, layer) in self.layers.iter().enumerate() {
            let input = states;
            states = if depth == 0 { Matrix::zeros(rows, self.width()) } else { input.clone() };
            let read = |direction: usize| layer[direction].forward(weights, &input, &sentences);
            let traces: [Trace; 2] = rayon::join(|| read(0), || read(1)).into();
            for (lstm, trace) in layer.iter().zip(&traces) {
                lstm.add_states(trace, &mut states);
            }
            passes.push(Pass { input, traces, output_mask: drop_units(&mut states) });
        }
        Encoding { states, sentences, features, vectors, embedding_mask, passes }
    }

    /// The rows of each sentence, and the features that survive the dropout with their rows.
    fn lay_out(
        &self,
        sentences: &[&[Token]],
        dropout: &mut Option<(DropoutRates, &mut Random)>,
    ) -> (Vec<Range<usize>>, Vec<(usize, usize)>) {
        let (mut ranges, mut features, mut start) = (Vec::new(), Vec::new(), 0);
        for tokens in sentences {
            let end = start + tokens.len() + 2;
            features.extend([(self.vocabulary.len(), start), (self.vocabulary.len() + 1, end - 1)]);
            let hides_glosses = tokens.iter().any(Token::has_gloss)
                && dropout.as_mut().is_some_and(|(_, random)| random.random::<f32>() < UNGLOSSED);
            let mut is_kept = |&(position, feature): &(usize, usize)| {
                let Some((dropout, random)) = dropout else { return true };
                let rarity = dropout.rare / (dropout.rare + self.vocabulary.count(feature) as f32);
                let rate = if position == TAG { dropout.tags } else { rarity };
                let is_hidden_gloss = hides_glosses && position >= SPELT;
                random.random::<f32>() >= rate && !is_hidden_gloss
            };
            for (token, row) in tokens.iter().zip(start + 1..) {
                let kept = token.features().filter(&mut is_kept);
                features.extend(kept.map(|(_, feature)| (feature, row)));
            }
            ranges.push(start..end);
            start = end;
        }
        (ranges, features)
    }

    /// Adds the encoder's gradient to `gradient`, given that of the `encoding`'s states.
    pub fn backward(
        &self,
        weights: &Weights,
        encoding: Encoding,
        mut d_states: Matrix,
        gradient: &mut Gradient,
    ) {
        for (depth, (layer, mut pass)) in self.layers.iter().zip(encoding.passes).enumerate().rev()
        {
            pass.output_mask.apply(&mut d_states);
            let mut d_input = match depth {
                0 => Matrix::zeros(pass.input.rows(), pass.input.columns()),
                _ => d_states.clone(),
            };
            layer.par_iter().zip(&mut pass.traces).for_each(|(lstm, trace)| {
                lstm.unroll(weights, trace, &encoding.sentences, &d_states);
            });
            for (lstm, trace) in layer.iter().zip(pass.traces) {
                d_input.add(&lstm.backward(weights, &pass.input, trace, gradient));
            }
            d_states = d_input;
        }
        encoding.embedding_mask.apply(&mut d_states);
        if let Some(projection) = &self.projection {
            projection.backward(encoding.vectors, &d_states, gradient);
        }
        for (feature, row) in encoding.features {
            gradient.add_to_row(self.embeddings, feature, d_states.row(row));
        }
    }

    /// Checks that the layers fit each other and `weights`.
    pub fn check(&self, weights: &Weights) -> Result<(), String> {
        if !(1..=8).contains(&self.layers.len()) {
            return Err("the encoder has no layers, or too many".into());
        }
        let mut inputs = weights.check(self.embeddings, self.vocabulary.len() + 2)?;
        self.projection.iter().try_for_each(|projection| projection.check(weights, inputs))?;
        for layer in &self.layers {
            layer.iter().try_for_each(|lstm| lstm.check(weights, inputs, self.cells))?;
            inputs = self.width();
        }
        Ok(())
    }
}
