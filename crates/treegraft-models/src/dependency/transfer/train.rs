//! The loss of the parser that carries over, and its training.

use std::sync::Arc;

use super::TransferParser;
use crate::dependency::biaffine::{self, WIDTH};
use crate::dependency::scorer::{Labelled, Scorer};
use crate::dependency::{Forest, MAX_WORDS, Supervision, crf};
use crate::neural::{
    Corpus, Dropout, DropoutRates, Gradient, Linear, Network, Schedule, TagLayer, Trainer, Weights,
    relu, relu_backward,
};
use treegraft_kernels::learn::{Random, commonest, random};
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::word_vectors::{Standardiser, Vector, VectorTable};
use treegraft_syntax::relations::main;
use treegraft_syntax::{Head, PartialArcs, Sentence};

const HIDDEN: usize = 256;
/// Longer training fits the treebanks better and other languages no better.
const PASSES: f32 = 7.0;
/// Small treebanks get up to ten times the passes, so that this many words are read.
const MIN_WORDS: f32 = 15_000.0;
const MAX_RELATIONS: usize = 255;
const SCHEDULE: Schedule = Schedule {
    rate: 0.004,
    batch_words: 400,
    dropout: DropoutRates { units: 0.2, tags: 0.0, rare: 0.0 },
    // The seed is fixed, because projects with different seeds share this parser in the cache.
    seed: 1,
};

/// Gold trees of one language, and their vectors.
pub struct EncodedTreebank {
    /// The trees.
    pub trees: Vec<(Sentence, PartialArcs)>,
    /// The vectors of their sentences.
    pub vectors: VectorTable,
}

/// A training sentence as the network reads it.
pub struct Example {
    vectors: Vec<Vector>,
    /// That of the sentence's language.
    standardiser: Arc<Standardiser>,
    tags: Vec<Option<usize>>,
    tree: Forest,
}

impl TransferParser {
    /// Plans the training of a parser on all the `treebanks` together.
    pub fn trainer(treebanks: &[EncodedTreebank]) -> Trainer<Self> {
        let (parser, examples) = Self::untrained(treebanks);
        let words = examples.iter().map(Self::length).sum::<usize>().max(1) as f32;
        let passes = (MIN_WORDS / words).clamp(PASSES, 10.0 * PASSES);
        Trainer::new(parser, vec![Corpus::new(examples, passes)], SCHEDULE)
    }

    pub(super) fn untrained(treebanks: &[EncodedTreebank]) -> (Self, Vec<Example>) {
        let standardisers: Vec<_> =
            treebanks.iter().map(|treebank| Arc::new(treebank.vectors.standardiser())).collect();
        let inputs = standardisers.iter().map(|standardiser| standardiser.width()).max();
        let inputs = inputs.unwrap_or_default();
        let trees = || treebanks.iter().flat_map(|treebank| &treebank.trees);
        let random = &mut random(SCHEDULE.seed, &[]);
        let mut weights = Weights::default();
        let hidden = Linear::new(&mut weights, inputs, HIDDEN, random);
        let tagger = TagLayer::new(&mut weights, HIDDEN, trees().map(|(words, _)| words), random);
        let relations = relations(trees().map(|(_, tree)| tree));
        let scorer = Scorer::new(&mut weights, HIDDEN, relations, random);

        let mut examples = Vec::new();
        for (treebank, standardiser) in treebanks.iter().zip(standardisers) {
            for (sentence, tree) in &treebank.trees {
                if (1..=MAX_WORDS).contains(&sentence.len())
                    && let Some(vectors) = treebank.vectors.get(&sentence.words)
                {
                    examples.push(Example {
                        vectors: vectors.into(),
                        standardiser: standardiser.clone(),
                        tags: tagger.answers(sentence),
                        tree: Forest::of_partial_tree(tree),
                    });
                }
            }
        }
        (Self { weights, inputs, hidden, tagger, scorer }, examples)
    }
}

/// The most frequent relations, sorted by name and without their subtypes, which belong to one
/// language. `dep` is always among them.
fn relations<'a>(trees: impl Iterator<Item = &'a PartialArcs>) -> Vec<String> {
    let forests: Vec<Forest> = trees.map(Forest::of_partial_tree).collect();
    let used = forests.iter().flat_map(Forest::relations).map(main);
    let used = used.filter(|name| !["", "dep"].contains(name));
    let mut names = vec!["dep".to_owned()];
    names.extend(commonest(used, MAX_RELATIONS).into_iter().map(|(name, _)| name.to_owned()));
    names.sort_unstable();
    names
}

impl Network for TransferParser {
    type Example = Example;

    fn length(example: &Example) -> usize {
        example.vectors.len()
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
        let Self { weights, inputs, hidden, tagger, scorer } = self;
        let rows = examples.iter().map(|example| example.vectors.len()).sum();
        let mut input = Matrix::zeros(rows, *inputs);
        let mut free_rows = input.values_mut().chunks_mut(*inputs);
        for example in examples {
            for (vector, row) in example.vectors.iter().zip(&mut free_rows) {
                example.standardiser.apply(vector, row);
            }
        }
        Dropout::draw(&mut input, dropout.units, random);
        let mut states = hidden.forward(weights, &input);
        relu(&mut states);
        let mask = Dropout::draw(&mut states, dropout.units, random);
        let mut scored = scorer.forward(weights, &states, None);
        biaffine::ignore_sides(scored.vectors.values_mut().as_chunks_mut().0);

        let mut d_vectors = Matrix::zeros(rows, WIDTH);
        let words = scored.vectors.values().as_chunks().0;
        let d_words = d_vectors.values_mut().as_chunks_mut().0;
        let mut loss = 0.0;
        let mut labelled = Vec::new();
        let mut first = 0;
        for example in examples {
            let end = first + example.vectors.len();
            loss += crf::loss(&words[first..end], &example.tree, &mut d_words[first..end]).0;
            for arc in &example.tree.0 {
                if let Head::Word(head) = arc.head
                    && let Some(name) = &arc.relation
                    && let Some(relation) = scorer.relation(main(name))
                {
                    let dependent = first + arc.dependent;
                    labelled.push(Labelled {
                        head: first + head,
                        dependent,
                        relation,
                        weight: 1.0,
                    });
                }
            }
            first = end;
        }
        loss += scorer.relation_loss(weights, words, &labelled, d_words, gradient);
        biaffine::ignore_sides_backward(d_words);

        let mut d_states = scorer.backward(weights, &states, &scored, &d_vectors, gradient);
        let tags = examples.iter().flat_map(|example| example.tags.iter().copied());
        loss += tagger.loss(weights, &states, tags, &mut d_states, gradient);
        mask.apply(&mut d_states);
        relu_backward(&states, &mut d_states);
        hidden.backward_to_weights(&input, &d_states, gradient);
        loss
    }
}
