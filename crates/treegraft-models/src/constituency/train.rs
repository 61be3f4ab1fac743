//! The ways to train a parser, with how large it is and how long it trains.

use rayon::prelude::*;

use super::labels::{Labels, chains};
use super::loss::Example;
use super::scorer::Scorer;
use super::{LONGEST, SpanEvidence, SpanParser};
use crate::neural::{
    Corpus, DropoutRates, Encoder, EncoderSize, Network, Pretrained, Schedule, Trainer, Weights,
};
use treegraft_kernels::learn::{Training, random};
use treegraft_syntax::{Sentence, Tree};

/// A size of parser and an amount of training.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    encoder: EncoderSize,
    /// The hidden units of the span scorer.
    units: usize,
    regime: Regime,
}

/// An amount of training, bounded whatever the size of the corpus.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Regime {
    /// Training ends after this many words or this many passes, whichever comes first.
    words: usize,
    passes: usize,
    rate: f32,
    dropout: DropoutRates,
}

impl Effort {
    /// For noisy trees, from which a small network soon learns all there is.
    pub const QUICK: Self = Self {
        encoder: EncoderSize { embedding: 48, cells: 48, layers: 1 },
        units: 64,
        regime: Regime {
            words: 800_000,
            passes: 15,
            rate: 0.01,
            dropout: DropoutRates { units: 0.1, tags: 0.05, rare: 30.0 },
        },
    };

    /// For a treebank.
    pub const THOROUGH: Self = Self {
        encoder: EncoderSize { embedding: 96, cells: 96, layers: 2 },
        units: 128,
        regime: Regime {
            words: 4_000_000,
            passes: 40,
            rate: 0.004,
            dropout: DropoutRates { units: 0.25, tags: 0.2, rare: 5.0 },
        },
    };

    /// For evidence. Rare words are mostly hidden, or the parser would learn their links' errors.
    const EVIDENCE: Self = Self {
        encoder: EncoderSize { embedding: 48, cells: 48, layers: 2 },
        units: 96,
        regime: Regime {
            words: 1_200_000,
            passes: 12,
            rate: 0.008,
            dropout: DropoutRates { units: 0.15, tags: 0.05, rare: 40.0 },
        },
    };

    /// The same with room for pretrained vectors. The words are for each of two corpora.
    const PRETRAINED: Self = Self {
        encoder: EncoderSize { embedding: 96, ..Self::EVIDENCE.encoder },
        regime: Regime { words: 600_000, ..Self::EVIDENCE.regime },
        ..Self::EVIDENCE
    };
}

/// The share of the training after which only sentences with pretrained vectors are read.
const OTHERS_UNTIL: f32 = 0.8;

/// For a treebank's own scorer, on an encoder that is already trained.
const ADAPTATION: Regime = Regime {
    words: 800_000,
    passes: 60,
    rate: 0.004,
    dropout: DropoutRates { units: 0.25, tags: 0.05, rare: 20.0 },
};

/// For the parser's own trees.
const SELF_TRAINING: Regime = Regime {
    words: 500_000,
    passes: 6,
    rate: 0.005,
    dropout: DropoutRates { units: 0.15, tags: 0.05, rare: 10.0 },
};

impl Regime {
    /// The `examples` with their passes, unless the user has asked for another number.
    fn corpus(&self, examples: Vec<Example>, training: Training) -> Corpus<Example> {
        let affordable = (self.words as f32 / words(&examples)).min(self.passes as f32);
        Corpus::new(examples, training.passes_or(affordable))
    }

    /// A short training gets small minibatches, so that it still has many steps.
    fn trainer(
        &self,
        parser: SpanParser,
        corpora: Vec<Corpus<Example>>,
        seed: u64,
    ) -> Trainer<SpanParser> {
        let batch_words = (corpora.iter().map(work).sum::<f32>() as usize / 500).clamp(128, 512);
        let schedule = Schedule { rate: self.rate, batch_words, dropout: self.dropout, seed };
        Trainer::new(parser, corpora, schedule)
    }
}

fn words(examples: &[Example]) -> f32 {
    examples.iter().map(SpanParser::length).sum::<usize>().max(1) as f32
}

/// The words that training on `corpus` reads.
fn work(corpus: &Corpus<Example>) -> f32 {
    corpus.passes * words(&corpus.examples)
}

/// Whether the sentence can be trained on.
fn is_usable<T>((sentence, _): &(Sentence, T)) -> bool {
    (1..=LONGEST).contains(&sentence.len())
}

fn usable<T>(entries: &[(Sentence, T)]) -> impl Iterator<Item = &(Sentence, T)> {
    entries.iter().filter(|entry| is_usable(entry))
}

fn sentences<T>(entries: &[(Sentence, T)]) -> impl Iterator<Item = &Sentence> {
    usable(entries).map(|(sentence, _)| sentence)
}

fn labels_of(treebank: &[(Sentence, Tree)]) -> Labels {
    Labels::new(usable(treebank).flat_map(|(_, tree)| chains(tree)).map(|(_, chain)| chain))
}

fn labels_in(evidence: &[(Sentence, SpanEvidence)]) -> Labels {
    let phrases = usable(evidence).flat_map(|(_, evidence)| &evidence.phrases);
    Labels::new(phrases.map(|phrase| phrase.labels.clone()))
}

impl SpanParser {
    /// Prepares to train a new parser on whole trees over tagged sentences.
    pub fn trainer(
        treebank: &[(Sentence, Tree)],
        effort: Effort,
        training: Training,
    ) -> Trainer<Self> {
        let parser = Self::untrained(treebank, labels_of(treebank), effort, training.seed);
        let corpus = effort.regime.corpus(parser.tree_examples(treebank), training);
        effort.regime.trainer(parser, vec![corpus], training.seed)
    }

    /// Prepares to train a new parser on partial trees and weighted spans.
    pub fn evidence_trainer(
        evidence: Vec<(Sentence, SpanEvidence)>,
        training: Training,
    ) -> Trainer<Self> {
        let effort = Effort::EVIDENCE;
        let parser = Self::untrained(&evidence, labels_in(&evidence), effort, training.seed);
        let corpus = effort.regime.corpus(parser.evidence_examples(evidence), training);
        effort.regime.trainer(parser, vec![corpus], training.seed)
    }

    /// The same for a parser that reads `pretrained` vectors, which only the `encoded` sentences
    /// have. Those are read several times, and the `others` teach it to do without.
    pub fn pretrained_trainer(
        [encoded, others]: [Vec<(Sentence, SpanEvidence)>; 2],
        pretrained: Pretrained,
        training: Training,
    ) -> Trainer<Self> {
        let mut all = encoded;
        all.retain(is_usable);
        let first_other = all.len();
        all.extend(others);
        let effort = Effort::PRETRAINED;
        let mut parser = Self::untrained(&all, labels_in(&all), effort, training.seed);
        let mut random = random(training.seed, &[1]);
        parser.encoder.add_pretrained(&mut parser.weights, pretrained, &mut random);
        let others = parser.evidence_examples(all.split_off(first_other));
        let others = Corpus { during: 0.0..OTHERS_UNTIL, ..effort.regime.corpus(others, training) };
        let encoded = effort.regime.corpus(parser.evidence_examples(all), training);
        effort.regime.trainer(parser, vec![encoded, others], training.seed)
    }

    /// Prepares to teach a parser that was trained on `evidence` the style of a `treebank`, in a
    /// scorer of its own. As many words of evidence are mixed in, so that nothing is forgotten.
    pub fn adapt(
        mut self,
        treebank: &[(Sentence, Tree)],
        evidence: Vec<(Sentence, SpanEvidence)>,
        training: Training,
    ) -> Trainer<Self> {
        self.encoder.extend(&mut self.weights, sentences(treebank));
        let (labels, mut random) = (labels_of(treebank), random(training.seed, &[]));
        self.scorers.push(self.scorers[0].branch(&mut self.weights, labels, &mut random));
        let gold = ADAPTATION.corpus(self.tree_examples(treebank), training);
        let rehearsal = Regime { words: work(&gold).min(200_000.0) as usize, ..SELF_TRAINING };
        let rehearsal = rehearsal
            .corpus(self.evidence_examples(evidence), Training { epochs: None, ..training });
        ADAPTATION.trainer(self, vec![gold, rehearsal], training.seed)
    }

    /// Prepares to train an adapted parser on the `treebank` and on trees that it has `completed`
    /// (self-training; McClosky, Charniak and Johnson 2006).
    pub fn retrain(
        self,
        treebank: &[(Sentence, Tree)],
        completed: &[(Sentence, Tree)],
        training: Training,
    ) -> Trainer<Self> {
        let gold =
            Regime { passes: 15, ..ADAPTATION }.corpus(self.tree_examples(treebank), training);
        let completed = SELF_TRAINING.corpus(self.tree_examples(completed), training);
        SELF_TRAINING.trainer(self, vec![gold, completed], training.seed)
    }

    fn untrained<T>(entries: &[(Sentence, T)], labels: Labels, effort: Effort, seed: u64) -> Self {
        let (mut weights, mut random) = (Weights::default(), random(seed, &[]));
        let encoder = Encoder::new(&mut weights, sentences(entries), effort.encoder, &mut random);
        let scorer = Scorer::new(&mut weights, encoder.width(), effort.units, labels, &mut random);
        Self { weights, encoder, scorers: vec![scorer] }
    }

    fn tree_examples(&self, treebank: &[(Sentence, Tree)]) -> Vec<Example> {
        treebank
            .par_iter()
            .filter(|entry| is_usable(entry))
            .map(|entry| self.tree_example(entry))
            .collect()
    }

    fn evidence_examples(&self, evidence: Vec<(Sentence, SpanEvidence)>) -> Vec<Example> {
        evidence
            .into_par_iter()
            .filter(is_usable)
            .map(|entry| self.evidence_example(entry))
            .collect()
    }
}
