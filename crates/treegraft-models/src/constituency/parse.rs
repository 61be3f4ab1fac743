//! Parsing, from the words alone or with evidence about the tree.

use rayon::prelude::*;

use super::{LONGEST, SpanEvidence, SpanParser, decoder};
use crate::neural::Token;
use treegraft_kernels::brackets::posteriors;
use treegraft_syntax::{Bracket, Sentence, Span, Tree};

/// How many sentences of about one length are encoded together.
const GROUP: usize = 12;
/// The posterior that a bracket must pass. F1 is highest at about half its own value.
const THRESHOLD: f32 = 0.4;

/// A sentence, or part of a very long one.
struct Piece<'a> {
    sentence: usize,
    offset: usize,
    tokens: &'a [Token],
    evidence: Option<&'a SpanEvidence>,
}

impl SpanParser {
    /// Parses tagged sentences on all threads. A tree does not depend on the other sentences.
    pub fn parse(&self, sentences: &[Sentence]) -> Vec<Tree> {
        self.parse_scored(sentences).into_iter().map(|(tree, _)| tree).collect()
    }

    /// The same, each tree with the F1 that it is expected to have.
    pub fn parse_scored(&self, sentences: &[Sentence]) -> Vec<(Tree, f32)> {
        self.analyse(&Vec::from_iter(sentences.iter().map(|sentence| (sentence, None))))
    }

    /// Parses in the light of evidence. Each tree comes with the F1 that it is expected to have.
    pub fn complete(&self, sentences: &[(Sentence, SpanEvidence)]) -> Vec<(Tree, f32)> {
        let inputs = sentences.iter().map(|(sentence, evidence)| (sentence, Some(evidence)));
        self.analyse(&inputs.collect::<Vec<_>>())
    }

    fn analyse(&self, inputs: &[(&Sentence, Option<&SpanEvidence>)]) -> Vec<(Tree, f32)> {
        let tokens: Vec<_> = inputs.par_iter().map(|input| self.encoder.tokens(input.0)).collect();
        let mut pieces = Vec::new();
        for (sentence, tokens) in tokens.iter().enumerate() {
            let evidence = inputs[sentence].1.filter(|_| tokens.len() <= LONGEST);
            for (tokens, offset) in tokens.chunks(LONGEST).zip((0..).step_by(LONGEST)) {
                pieces.push(Piece { sentence, offset, tokens, evidence });
            }
        }
        pieces.sort_by_key(|piece| piece.tokens.len());
        let groups = pieces.par_chunks(GROUP).with_max_len(1);
        let parsed: Vec<_> = groups.flat_map_iter(|group| self.bracket(group)).collect();
        let mut results = vec![(Vec::new(), 0.0); inputs.len()];
        for (piece, (brackets, confidence)) in pieces.iter().zip(parsed) {
            let (all_brackets, tree_confidence) = &mut results[piece.sentence];
            all_brackets.extend(brackets);
            // A sentence that was cut gets no confidence.
            if tokens[piece.sentence].len() <= LONGEST {
                *tree_confidence = confidence;
            }
        }
        results
            .into_iter()
            .map(|(brackets, confidence)| (Tree::new(brackets), confidence))
            .collect()
    }

    fn bracket(&self, pieces: &[Piece]) -> Vec<(Vec<Bracket>, f32)> {
        let scorer = &self.scorers[self.scorers.len() - 1];
        let tokens: Vec<_> = pieces.iter().map(|piece| piece.tokens).collect();
        let encoding = self.encoder.forward(&self.weights, &tokens, None);
        let edges = scorer.forward(&self.weights, &encoding);
        let bracket = |(index, piece): (usize, &Piece)| {
            let fences = edges.fences(index);
            let scores = scorer.scores(&self.weights, fences);
            let mut beliefs = posteriors(&scores).1;
            if let Some(evidence) = piece.evidence {
                beliefs = posteriors(&evidence.rescore(&scores, &beliefs)).1;
            }
            let mut spans = decoder::most_expected(&beliefs, THRESHOLD);
            let confidence = decoder::expected_f1(&beliefs, &spans);
            spans.extend((0..piece.tokens.len()).map(Span::word));
            let mut brackets = scorer.label(&self.weights, fences, &spans);
            for Bracket { span, .. } in &mut brackets {
                *span = Span::new(span.start + piece.offset, span.end + piece.offset);
            }
            (brackets, confidence)
        };
        pieces.iter().enumerate().map(bracket).collect()
    }
}
