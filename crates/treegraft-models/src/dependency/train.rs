//! How long and on what a parser is trained.

use rayon::prelude::*;

use super::crossing::lift_crossing_arcs;
use super::{ArcParser, Forest, MAX_RELATIONS, MAX_WORDS, Supervision};
use crate::neural::{Corpus, DropoutRates, Pretrained, Schedule, Trainer};
use treegraft_kernels::learn::{Training, commonest, random};
use treegraft_syntax::{PartialArcs, Sentence};

/// By default, the most words that training reads of each kind of corpus, repeats included.
const GOLD_WORDS: f32 = 3e6;
const PROJECTED_WORDS: f32 = 6e5;
/// A treebank is read only until so many words are, but at least so often. On GUM, twice the words
/// add a tenth of a point.
const ENOUGH_GOLD_WORDS: f32 = 1.4e6;
const MIN_GOLD_PASSES: f32 = 6.0;
/// By default, the most passes over each kind of corpus.
const GOLD_PASSES: f32 = 40.0;
const PROJECTED_PASSES: f32 = 12.0;
/// Evidence is read this often, or if there is little, until this many words are.
const EVIDENCE_PASSES: f32 = 2.0;
const MIN_EVIDENCE_WORDS: f32 = 100_000.0;
/// A tiny treebank gets up to ten times its passes, so that this many words are read.
const MIN_GOLD_WORDS: f32 = 15_000.0;
/// The share of the training after which a treebank is left alone to set the conventions.
const PROJECTED_UNTIL: f32 = 0.5;
/// Minibatches are small enough for about this many steps, within the two limits.
const STEPS: f32 = 3000.0;
const MIN_BATCH: f32 = 200.0;
const MAX_BATCH: f32 = 800.0;
const RATE: f32 = 0.006;
/// Dropout without a treebank, with one that is read many times, and with a large one.
const PROJECTED_DROPOUT: f32 = 0.1;
const GOLD_DROPOUT: f32 = 0.3;
const LARGE_DROPOUT: f32 = 0.2;
const LARGE_WORDS: f32 = 1e5;
const TAG_DROPOUT: f32 = 0.03;
const RARE: f32 = 2.0;
/// Beside pretrained vectors, a parser should lean less on the projected words themselves.
const PRETRAINED_DROPOUT: DropoutRates = DropoutRates { units: 0.25, tags: 0.0, rare: 30.0 };

/// A sentence with what is known of its tree.
pub type Supervised = (Sentence, Box<dyn Supervision>);

/// How projected sentences are mixed with a treebank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mix {
    /// Each corpus has its own number of passes, and training ends on the treebank alone.
    ProjectedFirst,
    /// The same for sentences whose evidence scores every arc, which teaches in fewer passes.
    Evidence,
    /// Each pass over the treebank comes with this many projected sentences for each of its own
    /// (Li et al. 2014, section 4).
    Ratio(f32),
}

impl ArcParser {
    /// Plans the training of a parser on a treebank, whose trees may be partial.
    pub fn trainer(treebank: &[(Sentence, PartialArcs)], training: Training) -> Trainer<Self> {
        Self::mixed_trainer(treebank, Vec::new(), Mix::ProjectedFirst, training)
    }

    /// The same with projected sentences, beside a treebank that may be empty.
    pub fn mixed_trainer(
        treebank: &[(Sentence, PartialArcs)],
        projected: Vec<Supervised>,
        mix: Mix,
        training: Training,
    ) -> Trainer<Self> {
        Self::plan(treebank, projected, mix, None, training)
    }

    /// The same for a parser that reads `pretrained` vectors, and learns the sentences' tags.
    pub fn pretrained_trainer(
        treebank: &[(Sentence, PartialArcs)],
        projected: Vec<Supervised>,
        pretrained: Pretrained,
        training: Training,
    ) -> Trainer<Self> {
        Self::plan(treebank, projected, Mix::ProjectedFirst, Some(pretrained), training)
    }

    fn plan(
        treebank: &[(Sentence, PartialArcs)],
        projected: Vec<Supervised>,
        mix: Mix,
        pretrained: Option<Pretrained>,
        training: Training,
    ) -> Trainer<Self> {
        let supervised = |(sentence, tree): &(Sentence, PartialArcs)| -> Supervised {
            (sentence.clone(), Box::new(Forest::of_partial_tree(tree)))
        };
        let mut corpora = [treebank.iter().map(supervised).collect(), projected];
        for corpus in &mut corpora {
            corpus.retain(|(sentence, _)| (1..=MAX_WORDS).contains(&sentence.len()));
        }
        let corpora = corpora.map(lift_crossing_arcs);
        let [gold_passes, projected_passes] = passes(&corpora, mix, training);
        let [gold_words, projected_words] = corpora.each_ref().map(|corpus| words(corpus));
        let read = gold_passes * gold_words + projected_passes * projected_words;
        let units = match gold_words {
            _ if treebank.is_empty() => PROJECTED_DROPOUT,
            LARGE_WORDS.. => LARGE_DROPOUT,
            _ => GOLD_DROPOUT,
        };
        let dropout = match pretrained {
            Some(_) if treebank.is_empty() => PRETRAINED_DROPOUT,
            _ => DropoutRates { units, tags: TAG_DROPOUT, rare: RARE },
        };
        let schedule = Schedule {
            rate: RATE,
            batch_words: (read / STEPS).clamp(MIN_BATCH, MAX_BATCH) as usize,
            dropout,
            seed: training.seed,
        };

        let sentences = corpora.iter().flatten().map(|(sentence, _)| sentence);
        let relations = relations(corpora.iter().flatten());
        let parser = Self::new(sentences, relations, pretrained, &mut random(training.seed, &[]));
        let example = |(sentence, supervision): Supervised| parser.example(&sentence, supervision);
        let [gold, projected] =
            corpora.map(|examples| examples.into_par_iter().map(example).collect());
        let until = if matches!(mix, Mix::Ratio(_)) { 1.0 } else { PROJECTED_UNTIL };
        let projected =
            Corpus { examples: projected, passes: projected_passes, during: 0.0..until };
        Trainer::new(parser, vec![Corpus::new(gold, gold_passes), projected], schedule)
    }
}

/// The size of a corpus; at least 1, so that it can be divided by.
fn words(corpus: &[Supervised]) -> f32 {
    corpus.iter().map(|(sentence, _)| sentence.len()).sum::<usize>().max(1) as f32
}

/// How often the gold and the projected corpus are read.
fn passes([gold, projected]: &[Vec<Supervised>; 2], mix: Mix, training: Training) -> [f32; 2] {
    let passes = |most: f32, affordable| training.passes_or(most.min(affordable));
    let gold_passes = (MIN_GOLD_WORDS / words(gold)).clamp(GOLD_PASSES, 10.0 * GOLD_PASSES);
    let enough = (ENOUGH_GOLD_WORDS / words(gold)).max(MIN_GOLD_PASSES);
    let projected_passes = match mix {
        Mix::Evidence => {
            (MIN_EVIDENCE_WORDS / words(projected)).clamp(EVIDENCE_PASSES, PROJECTED_PASSES)
        }
        _ => PROJECTED_PASSES,
    };
    match mix {
        Mix::ProjectedFirst | Mix::Evidence => [
            passes(gold_passes.min(enough), GOLD_WORDS / words(gold)),
            passes(projected_passes, PROJECTED_WORDS / words(projected)),
        ],
        Mix::Ratio(ratio) => {
            let share = ratio * gold.len() as f32 / projected.len().max(1) as f32;
            let pass = words(gold) + share * words(projected);
            let passes = passes(gold_passes, (GOLD_WORDS + PROJECTED_WORDS) / pass);
            [passes, passes * share]
        }
    }
}

/// The most frequent relations, sorted by name; `dep` if there are none.
fn relations<'a>(examples: impl Iterator<Item = &'a Supervised>) -> Vec<String> {
    let used = examples.flat_map(|(_, supervision)| supervision.relations());
    let mut names: Vec<String> =
        commonest(used, MAX_RELATIONS).into_iter().map(|(name, _)| name.into()).collect();
    names.sort_unstable();
    if names.is_empty() { vec!["dep".into()] } else { names }
}
