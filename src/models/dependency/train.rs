//! How long and on what a parser is trained.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::network::Lesson;
use super::{ArcParser, Forest, MAX_WORDS, Supervision};
use crate::learn::random;
use crate::models::neural::{Corpus, Noise, Schedule, Trainer};
use crate::syntax::{Arcs, Sentence};

/// By default, the most words that training reads of each kind of corpus, repeats included.
const GOLD_WORDS: f32 = 3e6;
const PROJECTED_WORDS: f32 = 2e6;
/// By default, the most passes over each kind of corpus.
const GOLD_PASSES: f32 = 60.0;
const PROJECTED_PASSES: f32 = 12.0;
/// Minibatches are small enough for about this many steps, within the two limits.
const STEPS: f32 = 3000.0;
const LEAST_BATCH: f32 = 200.0;
const MOST_BATCH: f32 = 800.0;
const RATE: f32 = 0.006;
/// Dropout is for corpora that are read many times.
const LEAST_DROPOUT: f32 = 0.1;
const MOST_DROPOUT: f32 = 0.3;
const TAG_DROPOUT: f32 = 0.03;
const RARE: f32 = 2.0;
const MOST_RELATIONS: usize = 256;

/// A sentence with what is known of its tree.
pub type Example = (Sentence, Box<dyn Supervision>);

impl ArcParser {
    /// Plans the training of a parser on a treebank. `epochs` replaces the default number of passes.
    pub fn learner(
        treebank: &[(Sentence, Arcs)],
        seed: u64,
        epochs: Option<usize>,
    ) -> Trainer<Self> {
        Self::mixed_learner(treebank, Vec::new(), None, seed, epochs)
    }

    /// Plans the training of a parser on projected sentences, beside a treebank that may be empty.
    ///
    /// With a `ratio`, each pass over the treebank comes with that many projected sentences for
    /// each of its own (Li et al. 2014, section 4). Without, each corpus has its own passes.
    pub fn mixed_learner(
        treebank: &[(Sentence, Arcs)],
        projected: Vec<Example>,
        ratio: Option<f32>,
        seed: u64,
        epochs: Option<usize>,
    ) -> Trainer<Self> {
        let example = |(sentence, tree): &(Sentence, Arcs)| -> Example {
            (sentence.clone(), Box::new(Forest::of_tree(tree)))
        };
        let mut corpora = [treebank.iter().map(example).collect(), projected];
        for corpus in &mut corpora {
            corpus.retain(|(sentence, _)| (1..=MAX_WORDS).contains(&sentence.len()));
        }
        let [gold_words, projected_words] = corpora.each_ref().map(|corpus| {
            corpus.iter().map(|(sentence, _)| sentence.len()).sum::<usize>().max(1) as f32
        });
        let passes_or = |default| epochs.map_or(default, |epochs| epochs as f32);
        let passes = match ratio {
            Some(ratio) => {
                let share = ratio * corpora[0].len() as f32 / corpora[1].len().max(1) as f32;
                let pass = gold_words + share * projected_words;
                let passes = passes_or(GOLD_PASSES.min((GOLD_WORDS + PROJECTED_WORDS) / pass));
                [passes, passes * share]
            }
            None => [
                passes_or(GOLD_PASSES.min(GOLD_WORDS / gold_words)),
                passes_or(PROJECTED_PASSES.min(PROJECTED_WORDS / projected_words)),
            ],
        };
        let read = passes[0] * gold_words + passes[1] * projected_words;
        let repeats = read / (gold_words + projected_words);
        let schedule = Schedule {
            rate: RATE,
            batch_words: (read / STEPS).clamp(LEAST_BATCH, MOST_BATCH) as usize,
            noise: Noise {
                units: (repeats / 100.0).clamp(LEAST_DROPOUT, MOST_DROPOUT),
                tags: TAG_DROPOUT,
                rare: RARE,
            },
            seed,
        };

        let sentences = corpora.iter().flatten().map(|(sentence, _)| sentence);
        let relations = relations(corpora.iter().flatten());
        let parser = Self::new(sentences, relations, &mut random(seed, &[]));
        let lesson = |(sentence, supervision): Example| Lesson {
            tokens: parser.encoder.tokens(&sentence),
            supervision,
        };
        let corpus = |(examples, passes): (Vec<Example>, f32)| {
            Corpus::new(examples.into_iter().map(lesson).collect(), passes)
        };
        let corpora = corpora.into_iter().zip(passes).map(corpus).collect();
        Trainer::new(parser, corpora, schedule)
    }
}

/// The most frequent relations, sorted by name; `dep` if there are none.
fn relations<'a>(examples: impl Iterator<Item = &'a Example>) -> Vec<String> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for relation in examples.flat_map(|(_, supervision)| supervision.relations()) {
        *counts.entry(relation).or_default() += 1;
    }
    let mut names: Vec<_> = counts.keys().copied().collect();
    names.sort_by_key(|name| Reverse(counts[name]));
    names.truncate(MOST_RELATIONS);
    names.sort_unstable();
    if names.is_empty() {
        vec!["dep".into()]
    } else {
        names.into_iter().map(String::from).collect()
    }
}
