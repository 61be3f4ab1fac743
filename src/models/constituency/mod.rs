//! The constituency parser: a CRF over bracketings, with span scores from a BiLSTM.
//!
//! As in Zhang, Zhou and Li (2020), brackets are found first and labelled afterwards. Here the CRF
//! ranges over trees of any arity, so a tree is as flat as its training data.

mod decode;
mod head;
mod labels;
mod loss;
#[cfg(test)]
mod tests;
mod training;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::head::Head;
pub use self::training::Effort;
use super::neural::{Encoder, Token, Weights};
use crate::kernels::brackets::posteriors;
use crate::syntax::{Bracket, Sentence, Span, Tree};

/// Time is cubic in length, so a longer sentence is parsed in pieces and is not trained on.
const LONGEST: usize = 200;
/// How many sentences of about one length are encoded together.
const GROUP: usize = 12;

/// A trained constituency parser.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SpanParser {
    weights: Weights,
    encoder: Encoder,
    /// One for each style of tree that was trained on. The last one parses.
    heads: Vec<Head>,
    /// The posterior that a bracket must pass.
    threshold: f32,
}

/// Part of a sentence, or all of it.
struct Piece<'a> {
    sentence: usize,
    offset: usize,
    tokens: &'a [Token],
}

impl SpanParser {
    /// Parses tagged sentences on all threads. A tree does not depend on the other sentences.
    pub fn parse(&self, sentences: &[Sentence]) -> Vec<Tree> {
        let tokens: Vec<_> = sentences.par_iter().map(|words| self.encoder.tokens(words)).collect();
        let mut pieces = Vec::new();
        for (sentence, tokens) in tokens.iter().enumerate() {
            let parts = tokens.chunks(LONGEST).zip((0..).step_by(LONGEST));
            pieces.extend(parts.map(|(tokens, offset)| Piece { sentence, offset, tokens }));
        }
        pieces.sort_by_key(|piece| piece.tokens.len());
        let parsed: Vec<_> = pieces.par_chunks(GROUP).flat_map_iter(|g| self.bracket(g)).collect();
        let mut brackets = vec![Vec::new(); sentences.len()];
        for (piece, found) in pieces.iter().zip(parsed) {
            brackets[piece.sentence].extend(found);
        }
        brackets.into_iter().map(Tree::new).collect()
    }

    fn bracket(&self, pieces: &[Piece]) -> Vec<Vec<Bracket>> {
        let head = &self.heads[self.heads.len() - 1];
        let tokens: Vec<_> = pieces.iter().map(|piece| piece.tokens).collect();
        let encoding = self.encoder.forward(&self.weights, &tokens, None);
        let edges = head.forward(&self.weights, &encoding);
        let bracket = |(index, piece): (usize, &Piece)| {
            let fences = edges.fences(index);
            let posteriors = posteriors(&head.scores(&self.weights, fences)).1;
            let mut spans = decode::most_expected(&posteriors, self.threshold);
            spans.extend((0..piece.tokens.len()).map(|word| Span::new(word, word + 1)));
            let mut brackets = head.label(&self.weights, fences, &spans);
            for Bracket { span, .. } in &mut brackets {
                *span = Span::new(span.start + piece.offset, span.end + piece.offset);
            }
            brackets
        };
        pieces.iter().enumerate().map(bracket).collect()
    }

    /// Checks the sizes and indices of a parser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        self.encoder.check(&self.weights)?;
        if !(1..=2).contains(&self.heads.len()) {
            return Err("the parser has no output layer, or too many".into());
        }
        self.heads.iter().try_for_each(|head| head.check(&self.weights, self.encoder.width()))
    }
}
