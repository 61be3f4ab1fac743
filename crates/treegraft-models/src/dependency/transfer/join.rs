//! What the parser that carries over makes of a target sentence: how far it agrees with the
//! projection, and the two as one piece of evidence.

use std::collections::BTreeMap;
use std::iter::Sum;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::TransferParser;
use crate::dependency::biaffine::{self, WordVectors};
use crate::dependency::{Supervision, crf};
use crate::neural::relu;
use treegraft_kernels::activation::{ln, softmax};
use treegraft_kernels::eisner::{ArcTable, best_tree};
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::position_of_max;
use treegraft_kernels::word_vectors::{Standardiser, Vector};
use treegraft_syntax::Sentence;
use treegraft_syntax::hints::Place;

/// The power of the parser's marginals, at full belief.
const ARC_WEIGHT: f32 = 0.6;
/// Added to each probability: in a foreign language the parser is surer than it should be.
const DOUBT: f32 = 0.005;
/// The logarithm of the odds that it needs, at full belief, to overrule a projected label.
const TAG_ODDS: f32 = 3.0;
const RELATION_ODDS: f32 = 3.0;
/// The agreement below which it is not believed, and from which it is believed fully. Heads alone
/// would not do: in short sentences, any parser finds many by their distance.
const HEAD_AGREEMENT: Range<f32> = 0.25..0.35;
const TAG_AGREEMENT: Range<f32> = 0.45..0.55;

/// What the parser makes of one sentence.
pub struct Opinion<'a> {
    parser: &'a TransferParser,
    words: Vec<WordVectors>,
    marginals: ArcTable,
    /// `[words, tags]`
    tag_scores: Matrix,
}

impl TransferParser {
    /// Reads the vectors of a sentence, given the `standardiser` of its language.
    pub fn opinion(&self, vectors: &[Vector], standardiser: &Standardiser) -> Opinion<'_> {
        let mut input = Matrix::zeros(vectors.len(), self.inputs);
        for (row, vector) in vectors.iter().enumerate() {
            standardiser.apply(vector, input.row_mut(row));
        }
        let mut states = self.hidden.forward(&self.weights, &input);
        relu(&mut states);
        let scored = self.scorer.forward(&self.weights, &states, None);
        let mut words = scored.vectors.values().as_chunks().0.to_vec();
        biaffine::ignore_sides(&mut words);
        let marginals = crf::marginals(&words, None);
        let tag_scores = self.tagger.scores(&self.weights, &states);
        Opinion { parser: self, words, marginals, tag_scores }
    }
}

impl Opinion<'_> {
    /// Compares it with the best tree of the `evidence` alone, and with the tags of `sentence`.
    pub fn agreement(&self, sentence: &Sentence, evidence: &dyn Supervision) -> Agreement {
        let projected = best_tree(&evidence.scores(sentence.len()));
        let own = best_tree(&self.marginals);
        let mut agreement = Agreement::default();
        for (word, form) in sentence.words.iter().enumerate() {
            // Punctuation and numbers would agree even in a language that the encoder does not know.
            if form.contains(char::is_alphabetic) {
                let tag = self.parser.tagger.best(self.tag_scores.row(word));
                agreement.words += 1;
                agreement.heads += u32::from(own[word] == projected[word]);
                agreement.tags += u32::from(tag == sentence.tag(word));
            }
        }
        agreement
    }

    /// The projected tags of `sentence`, but for those that the parser overrules. It leaves
    /// alone the words that are `settled`.
    pub fn tags(&self, sentence: &Sentence, settled: &[bool], belief: f32) -> Vec<String> {
        let names = self.parser.tagger.tags();
        let tag = |word: usize| {
            let projected = sentence.tag(word);
            let own = overrule(self.tag_scores.row(word), names, projected, TAG_ODDS / belief);
            own.filter(|_| !settled[word]).map_or(projected, |own| &names[own]).to_owned()
        };
        (0..sentence.len()).map(tag).collect()
    }

    /// Adds it to the `evidence`, as far as it is believed. `settled` words keep their relations,
    /// and it speaks for no arc that goes against the hinted `order`.
    pub fn join<S: Supervision>(
        &self,
        evidence: S,
        settled: &[bool],
        order: &BTreeMap<String, Place>,
        belief: f32,
    ) -> Joined<S> {
        Joined { view: Some(self.view(&evidence, settled, order, belief)), evidence }
    }

    fn view(
        &self,
        evidence: &dyn Supervision,
        settled: &[bool],
        order: &BTreeMap<String, Place>,
        belief: f32,
    ) -> View {
        let TransferParser { weights, scorer, .. } = self.parser;
        let words = self.words.len();
        let names = scorer.relation_names();
        let mut relations = ArcTable::filled(words, None);
        let is_misplaced = |relation: &str, head: usize, word: usize| {
            order.get(relation).is_some_and(|&place| (place == Place::Before) != (word < head))
        };
        let is_likely = |head, word| head != word && self.marginals[(head, word)] > DOUBT;
        for word in (0..words).filter(|&word| !settled[word]) {
            let heads = (0..words).filter(|&head| is_likely(head, word));
            let arcs: Vec<_> = heads.map(|head| (head, word)).collect();
            let scores = scorer.relation_scores(weights, &self.words, &arcs);
            for (row, &(head, _)) in arcs.iter().enumerate() {
                let projected = evidence.relation(head, word).unwrap_or_default();
                let own = overrule(scores.row(row), names, projected, RELATION_ODDS / belief);
                let own = own.filter(|&own| !is_misplaced(&names[own], head, word));
                relations[(head, word)] = own.map(|own| own as u8);
            }
        }
        let scores = ArcTable::from_fn(words, |head, word| {
            let is_denied = !order.is_empty()
                && is_likely(head, word)
                && relations[(head, word)].is_none()
                && evidence.relation(head, word).is_some_and(|it| is_misplaced(it, head, word));
            let marginal = if is_denied { 0.0 } else { self.marginals[(head, word)].max(0.0) };
            belief * ARC_WEIGHT * ln(marginal + DOUBT)
        });
        View { scores, relations, names: names.into() }
    }
}

/// The label that the parser prefers, if it has the `odds` against the projected one, or none was
/// projected. A label that it does not know stands.
fn overrule(scores: &[f32], names: &[String], projected: &str, odds: f32) -> Option<usize> {
    let own = position_of_max(scores.iter().copied());
    if projected.is_empty() {
        return Some(own);
    }
    let projected = names.iter().position(|name| name == projected)?;
    let mut shares = scores.to_vec();
    softmax(&mut shares);
    (ln(shares[own] / (shares[projected] + DOUBT)) > odds).then_some(own)
}

/// How often the parser and the projection say the same. They share no errors but the source
/// treebank's, so this shows without gold trees whether the encoder knows the language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Agreement {
    /// The words that were compared.
    pub words: u32,
    /// Those with the same head.
    pub heads: u32,
    /// Those with the same tag.
    pub tags: u32,
}

impl Agreement {
    /// The shares of the heads and of the tags that must agree for any belief.
    pub const NEEDED: [f32; 2] = [HEAD_AGREEMENT.start, TAG_AGREEMENT.start];

    /// How far to believe the parser, from 0 to 1.
    pub fn belief(self) -> f32 {
        let ramp = |count: u32, range: Range<f32>| {
            let share = count as f32 / self.words.max(1) as f32;
            ((share - range.start) / (range.end - range.start)).clamp(0.0, 1.0)
        };
        ramp(self.heads, HEAD_AGREEMENT).min(ramp(self.tags, TAG_AGREEMENT))
    }
}

impl Sum for Agreement {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            words: sum.words + part.words,
            heads: sum.heads + part.heads,
            tags: sum.tags + part.tags,
        })
    }
}

/// Projected evidence, with the parser's opinion where the sentence was encoded.
pub struct Joined<S> {
    evidence: S,
    view: Option<View>,
}

/// What an [`Opinion`] adds to the evidence.
struct View {
    scores: ArcTable,
    /// For each arc, the index in `names` of a relation that overrules the projected one.
    relations: ArcTable<Option<u8>>,
    names: Vec<String>,
}

impl<S> Joined<S> {
    /// The evidence of a sentence that was not encoded.
    pub fn alone(evidence: S) -> Self {
        Self { evidence, view: None }
    }
}

impl<S: Supervision> Supervision for Joined<S> {
    fn scores(&self, words: usize) -> ArcTable {
        let projected = self.evidence.scores(words);
        let Some(view) = &self.view else { return projected };
        ArcTable::from_fn(words, |head, word| projected[(head, word)] + view.scores[(head, word)])
    }

    fn relation(&self, head: usize, dependent: usize) -> Option<&str> {
        if let Some(view) = &self.view
            && let Some(own) = view.relations[(head, dependent)]
        {
            return Some(&view.names[usize::from(own)]);
        }
        self.evidence.relation(head, dependent)
    }

    fn relations(&self) -> Vec<&str> {
        let mut relations = self.evidence.relations();
        relations.extend(self.view.iter().flat_map(|view| view.names.iter().map(String::as_str)));
        relations
    }

    fn trust(&self) -> f32 {
        self.evidence.trust()
    }

    fn is_a_parse(&self) -> bool {
        self.evidence.is_a_parse()
    }
}
