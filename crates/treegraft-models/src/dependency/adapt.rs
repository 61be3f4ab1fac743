//! Goes on training a parser on a few trees that are right, in two rounds.

use rand::RngExt;
use rayon::prelude::*;

use super::augment::{PhraseBank, Tree};
use super::crossing::lift_crossing_arcs;
use super::network::are_mostly_ud;
use super::{ArcParser, Forest, MAX_RELATIONS, MAX_WORDS, Subtypes, Supervised};
use crate::neural::{Corpus, DropoutRates, Schedule, Token, Trainer};
use treegraft_kernels::learn::{Training, commonest, random};
use treegraft_syntax::{PartialArcs, Sentence};

/// The passes over the gold trees, and the most words that are read of them.
const GOLD_PASSES: f32 = 40.0;
const GOLD_WORDS: f32 = 5e5;
/// A parser that reads pretrained vectors gains from more.
const PRETRAINED_PASSES: f32 = 100.0;
/// A handful of trees is read until this many words are, or this often.
const MIN_GOLD_WORDS: f32 = 4_000.0;
const MAX_PASSES: f32 = 200.0;
/// The most phrases that are swapped in one reading of a tree.
const MAX_SWAPS: usize = 8;
/// With fewer gold words than this and nothing beside them, the steps are shorter: a handful of
/// trees would soon undo what the parser knows.
const FULL_RATE_WORDS: f32 = 600.0;
/// Under this many they are shorter in both rounds, down to this share. So few trees show by mere
/// chance which relations are common.
const HANDFUL_WORDS: f32 = 200.0;
const HANDFUL_RATE: f32 = 0.35;
/// The share of the training after which the gold trees are left alone to set the conventions.
const GUESSED_UNTIL: f32 = 0.7;
const BATCH_WORDS: usize = 200;

/// How a parser learns in one round. With some tags hidden, it has to find them by the words too
/// (Xie et al. 2020).
#[derive(Clone, Copy, Debug)]
pub struct Round {
    rate: f32,
    dropout: DropoutRates,
}

impl Round {
    /// From the gold trees alone. Projected trees beside them would pull it back to their conventions.
    pub const ADAPTATION: Self =
        Self { rate: 0.005, dropout: DropoutRates { units: 0.3, tags: 0.2, rare: 15.0 } };

    /// From those and from many trees of its own.
    pub const SELF_TRAINING: Self =
        Self { rate: 0.003, dropout: DropoutRates { units: 0.1, tags: 0.2, rare: 5.0 } };
}

/// Gold trees, each as often as there are ways in which it is tagged.
pub struct Gold {
    /// All the copies.
    pub trees: Vec<(Sentence, PartialArcs)>,
    /// How many each tree has.
    pub copies: usize,
}

impl ArcParser {
    /// Plans one `round` of more training. The parser learns the words, tags and relations of `gold`,
    /// and reads the `guessed` trees once.
    pub fn adapter(
        mut self,
        Gold { mut trees, copies }: Gold,
        mut guessed: Vec<Supervised>,
        Round { mut rate, dropout }: Round,
        training: Training,
    ) -> Trainer<Self> {
        self.subtypes = Subtypes::count(trees.iter().step_by(copies));
        trees.retain(|(sentence, _)| (1..=MAX_WORDS).contains(&sentence.len()));
        guessed.retain(|(sentence, _)| (1..=MAX_WORDS).contains(&sentence.len()));
        let sentences = || trees.iter().map(|(sentence, _)| sentence);
        self.encoder.extend(&mut self.weights, sentences());
        if let Some(tagger) = &mut self.tagger {
            tagger.extend(&mut self.weights, sentences());
        }

        let words = sentences().map(Sentence::len).sum::<usize>().max(1) as f32 / copies as f32;
        if guessed.is_empty() {
            rate *= (words / FULL_RATE_WORDS).sqrt().min(1.0);
        }
        rate *= (words / HANDFUL_WORDS).clamp(HANDFUL_RATE, 1.0);
        let usual = if self.has_tagger() { PRETRAINED_PASSES } else { GOLD_PASSES };
        let passes = (MIN_GOLD_WORDS / words).clamp(usual, MAX_PASSES);
        let passes = training.passes_or(passes.min(GOLD_WORDS / words)) / copies as f32;
        let tree = |(sentence, arcs)| Tree { tokens: self.tokens(&sentence), sentence, arcs };
        let trees: Vec<_> = trees.into_par_iter().map(tree).collect();
        let wanted = passes * trees.len() as f32;
        // To bound memory, only so many trees are made, and training reads them more than once.
        let readings = wanted.min(GOLD_WORDS / words / copies as f32 * trees.len() as f32);
        let (tokens, gold): (Vec<_>, Vec<_>) =
            augmented(trees, readings as usize, training.seed).into_iter().map(supervised).unzip();
        let gold = lift_crossing_arcs(gold);

        let relations = || gold.iter().flat_map(|(_, known)| known.relations());
        self.is_ud &= are_mostly_ud(relations());
        let used = commonest(relations(), MAX_RELATIONS);
        self.scorer.extend(&mut self.weights, used.into_iter().map(|(name, _)| name));

        let passes = wanted / gold.len().max(1) as f32;
        let gold = (tokens, gold).into_par_iter();
        let gold = gold.map(|(tokens, (words, known))| self.example_of(tokens, &words, known));
        let guessed = guessed.into_par_iter().map(|(words, known)| self.example(&words, known));
        let corpora = vec![
            Corpus::new(gold.collect(), passes),
            Corpus { examples: guessed.collect(), passes: 1.0, during: 0.0..GUESSED_UNTIL },
        ];
        let schedule = Schedule { rate, batch_words: BATCH_WORDS, dropout, seed: training.seed };
        Trainer::new(self, corpora, schedule)
    }
}

/// The `trees`, and then as many with swapped phrases as make `count`.
fn augmented(mut trees: Vec<Tree<Token>>, count: usize, seed: u64) -> Vec<Tree<Token>> {
    let bank = PhraseBank::of(&trees);
    let variant = |turn: usize| {
        let mut random = random(seed, &[2, turn]);
        let mut tree = trees[turn % trees.len()].clone();
        for _ in 0..random.random_range(0..=MAX_SWAPS) {
            let swapped = bank.swap_phrase(&tree, &mut random);
            tree = swapped.filter(|swapped| swapped.sentence.len() <= MAX_WORDS).unwrap_or(tree);
        }
        tree
    };
    let more: Vec<_> = (trees.len()..count).into_par_iter().map(variant).collect();
    trees.extend(more);
    trees
}

fn supervised(Tree { sentence, arcs, tokens }: Tree<Token>) -> (Vec<Token>, Supervised) {
    (tokens, (sentence, Box::new(Forest::of_partial_tree(&arcs))))
}
