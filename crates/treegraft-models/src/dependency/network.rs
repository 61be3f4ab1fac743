//! The parts of the parser put together, and its loss.

use std::collections::BTreeSet;
use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::biaffine::WIDTH;
use super::crossing::unmarked;
use super::scorer::{Labelled, Scorer};
use super::{Subtypes, Supervision, crf};
use crate::neural::{
    DropoutRates, Encoder, EncoderSize, Gradient, Network, Pretrained, TagLayer, Token, Weights,
};
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::{Head, Sentence, relations};

const EMBEDDING: usize = 64;
/// Pretrained vectors need more room than words and affixes.
const PRETRAINED_EMBEDDING: usize = 128;
const CELLS: usize = 64;
const LAYERS: usize = 2;

/// A labelled graph-based CRF parser with arc and adjacent-sibling parts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ArcParser {
    pub(super) weights: Weights,
    pub(crate) encoder: Encoder,
    pub(super) scorer: Scorer,
    /// Whether its trees are made to keep the rules of UD. The first release's were not.
    #[serde(default)]
    pub(super) is_ud: bool,
    /// Only a parser that reads pretrained vectors has one.
    #[serde(default)]
    pub(super) tagger: Option<TagLayer>,
    /// Those of the gold trees that it was adapted to.
    #[serde(default)]
    pub(super) subtypes: Subtypes,
    /// The words, in lower case, whose tags its own tagger leaves alone.
    #[serde(default)]
    pub(super) kept_tags: BTreeSet<String>,
}

/// A training sentence as the network reads it.
pub struct Example {
    pub(super) tokens: Vec<Token>,
    pub(super) supervision: Box<dyn Supervision>,
    /// What the parser's own tagger should say; empty if it has none.
    tags: Vec<Option<usize>>,
}

impl ArcParser {
    /// An untrained parser that knows the words of `sentences`.
    pub(super) fn new<'a>(
        sentences: impl Iterator<Item = &'a Sentence> + Clone,
        relations: Vec<String>,
        pretrained: Option<Pretrained>,
        random: &mut Random,
    ) -> Self {
        let mut weights = Weights::default();
        let embedding = if pretrained.is_some() { PRETRAINED_EMBEDDING } else { EMBEDDING };
        let size = EncoderSize { embedding, cells: CELLS, layers: LAYERS };
        let mut encoder = Encoder::new(&mut weights, sentences.clone(), size, random);
        let mut tagger = None;
        if let Some(pretrained) = pretrained {
            encoder.add_pretrained(&mut weights, pretrained, random);
            tagger = Some(TagLayer::new(&mut weights, encoder.width(), sentences, random));
        }
        let is_ud = are_mostly_ud(relations.iter().map(String::as_str));
        let scorer = Scorer::new(&mut weights, encoder.width(), relations, random);
        let (subtypes, kept_tags) = Default::default();
        Self { weights, encoder, scorer, is_ud, tagger, subtypes, kept_tags }
    }

    pub(super) fn example(
        &self,
        sentence: &Sentence,
        supervision: Box<dyn Supervision>,
    ) -> Example {
        self.example_of(self.tokens(sentence), sentence, supervision)
    }

    pub(super) fn example_of(
        &self,
        tokens: Vec<Token>,
        sentence: &Sentence,
        supervision: Box<dyn Supervision>,
    ) -> Example {
        let tags = self.tagger.as_ref().map(|tagger| tagger.answers(sentence)).unwrap_or_default();
        Example { tokens, supervision, tags }
    }

    /// A parser that tags does not read tags.
    pub(super) fn tokens(&self, sentence: &Sentence) -> Vec<Token> {
        match self.tagger {
            Some(_) => self.encoder.tokens(&Sentence::untagged(sentence.words.clone())),
            None => self.encoder.tokens(sentence),
        }
    }

    /// Checks that a parser read from a file is safe to run.
    pub fn check(&self) -> Result<(), String> {
        self.encoder.check(&self.weights)?;
        self.tagger.iter().try_for_each(|tags| tags.check(&self.weights, self.encoder.width()))?;
        self.subtypes.check()?;
        self.scorer.check(&self.weights, self.encoder.width())
    }
}

/// Whether at most a quarter of the relations are unknown to UD. Only another scheme turns off its
/// rules, and a few odd labels do not.
pub(super) fn are_mostly_ud<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    let (mut all, mut odd) = (0, 0);
    for name in names {
        all += 1;
        odd += usize::from(relations::index(unmarked(name)).is_none());
    }
    4 * odd <= all
}

impl Network for ArcParser {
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
        let Self { weights, encoder, scorer, tagger, .. } = self;
        let tokens: Vec<_> = examples.iter().map(|example| &example.tokens[..]).collect();
        let encoding = encoder.forward(weights, &tokens, Some((dropout, random)));
        let scored = scorer.forward(weights, &encoding.states, Some((dropout.units, random)));
        let mut d_vectors = Matrix::zeros(scored.vectors.rows(), WIDTH);
        let words = scored.vectors.values().as_chunks().0;
        let d_words = d_vectors.values_mut().as_chunks_mut().0;

        // The first and the last row of a sentence are its markers.
        let inner = |rows: &Range<usize>| rows.start + 1..rows.end - 1;
        let mut rest = &mut *d_words;
        let mut slopes = Vec::new();
        for rows in &encoding.sentences {
            let (own, after) = rest.split_at_mut(rows.len());
            slopes.push(&mut own[1..rows.len() - 1]);
            rest = after;
        }
        let trees: Vec<_> = (examples, &encoding.sentences, slopes)
            .into_par_iter()
            .map(|(example, rows, slopes)| {
                crf::loss(&words[inner(rows)], &*example.supervision, slopes)
            })
            .collect();

        let mut loss = 0.0;
        let mut labelled = Vec::new();
        for (index, (tree_loss, arcs)) in trees.into_iter().enumerate() {
            let supervision = &examples[index].supervision;
            let first = inner(&encoding.sentences[index]).start;
            loss += tree_loss;
            // Each word learns the relation to its likeliest head, as far as that head is likely.
            for word in 0..arcs.words() {
                let likeliest = position_of_max(arcs.heads_of(word).iter().copied());
                if let Head::Word(head) = Head::from_column(likeliest, word)
                    && let Some(name) = supervision.relation(head, word)
                    && let Some(relation) = scorer.relation(name)
                {
                    let weight = arcs[(head, word)];
                    labelled.push(Labelled {
                        head: first + head,
                        dependent: first + word,
                        relation,
                        weight,
                    });
                }
            }
        }
        loss += scorer.relation_loss(weights, words, &labelled, d_words, gradient);

        let mut d_states =
            scorer.backward(weights, &encoding.states, &scored, &d_vectors, gradient);
        if let Some(tagger) = tagger {
            let marked = |example: &&Example| [&[None], &example.tags[..], &[None]].concat();
            let answers = examples.iter().flat_map(marked);
            loss += tagger.loss(weights, &encoding.states, answers, &mut d_states, gradient);
        }
        encoder.backward(weights, encoding, d_states, gradient);
        loss
    }
}
