//! Parsing: the tree with the most expected correct arcs, and its relations.

use rayon::prelude::*;

use super::biaffine::WordVectors;
use super::crossing::{is_marked, lower, unmarked};
use super::decoder::Marginals;
use super::repair::{Belief, repair};
use super::{ArcParser, MAX_WORDS, Supervision, crf, decoder};
use treegraft_kernels::eisner::{ArcTable, TreeDistribution};
use treegraft_syntax::{Arcs, Head, Sentence};

/// How many sentences go through the encoder together. More would leave the second-level cache.
const BATCH: usize = 12;
/// A repair tries the heads with at least this probability.
const LIKELY: f32 = 0.005;

/// A tree, and how sure the parser is of it.
#[derive(Clone, Debug, PartialEq)]
pub struct ScoredTree {
    /// It has one root, and only that word has the relation `root`.
    pub tree: Arcs,
    /// The marginal of each word's arc.
    pub marginals: Vec<f32>,
    /// The same if the parser had been told nothing of the sentence.
    pub unaided: Vec<f32>,
    /// The same by what it was told alone, if that is [a parse of its own](Supervision::is_a_parse).
    pub alone: Option<Vec<f32>>,
}

impl ArcParser {
    /// One tree for each sentence.
    pub fn parse(&self, sentences: &[Sentence]) -> Vec<Arcs> {
        self.each(sentences, |index, words| self.decode(&sentences[index], words, None).tree)
    }

    /// One tree for each sentence, which weighs what is known of it against the parser's belief.
    pub fn complete<S: Supervision>(&self, sentences: &[Sentence], known: &[S]) -> Vec<ScoredTree> {
        self.each(sentences, |index, words| {
            self.decode(&sentences[index], words, Some(&known[index]))
        })
    }

    /// The probability of every arc of each sentence, among its projective trees.
    pub fn marginals(&self, sentences: &[Sentence]) -> Vec<ArcTable> {
        self.each(sentences, |_, words| crf::marginals(words, None))
    }

    /// Encodes the sentences on all threads, and does `work` with the index and the words of each.
    fn each<T: Send>(
        &self,
        sentences: &[Sentence],
        work: impl Fn(usize, &[WordVectors]) -> T + Sync,
    ) -> Vec<T> {
        let batch = |batch: &[usize]| {
            let tokens: Vec<_> =
                batch.iter().map(|&index| self.tokens(&sentences[index])).collect();
            let tokens: Vec<_> = tokens.iter().map(Vec::as_slice).collect();
            let encoding = self.encoder.forward(&self.weights, &tokens, None);
            let vectors = self.scorer.forward(&self.weights, &encoding.states, None).vectors;
            let words = vectors.values().as_chunks().0;
            let sentences = batch.iter().zip(&encoding.sentences);
            let done = sentences
                .map(|(&index, rows)| (index, work(index, &words[rows.start + 1..rows.end - 1])));
            done.collect::<Vec<_>>()
        };
        // A batch takes as many steps as its longest sentence.
        let mut by_length = Vec::from_iter(0..sentences.len());
        by_length.sort_by_key(|&index| sentences[index].len());
        let mut done: Vec<_> = by_length.par_chunks(BATCH).flat_map_iter(batch).collect();
        done.sort_by_key(|&(index, _)| index);
        done.into_iter().map(|(_, result)| result).collect()
    }

    fn decode(
        &self,
        sentence: &Sentence,
        words: &[WordVectors],
        known: Option<&dyn Supervision>,
    ) -> ScoredTree {
        let known = known.filter(|_| words.len() <= MAX_WORDS);
        let (mut heads, mut marginals) = decoder::decode(words, known);
        let guesses = self.scorer.label(&self.weights, words, &heads);
        let lifted: Vec<usize> =
            (0..heads.len()).filter(|&word| is_marked(guesses[word])).collect();
        if !lifted.is_empty() && words.len() <= MAX_WORDS {
            let lowered = lower(&heads, &lifted, &crf::scores(words, known));
            for word in lifted {
                marginals.lower(word, heads[word], lowered[word]);
            }
            heads = lowered;
        }
        let mut relations = Vec::with_capacity(heads.len());
        for (word, guess) in guesses.into_iter().enumerate() {
            let relation = match heads[word] {
                Head::Root => "root",
                Head::Word(head) => {
                    known.and_then(|known| known.relation(head, word)).unwrap_or(unmarked(guess))
                }
            };
            relations.push(relation.into());
        }
        let mut tree = Arcs { heads, relations };
        if self.is_ud {
            let opinion = Opinion { parser: self, words, marginals: &marginals, known };
            repair(sentence, &mut tree, &opinion);
        }
        self.subtypes.apply(sentence, &mut tree);
        let arcs = || tree.heads.iter().copied().zip(0..);
        let aided: Vec<f32> = arcs().map(|(head, word)| marginals.of(head, word)).collect();
        let unaided = match known {
            // Arcs alone say nearly as much as arcs with siblings, in a fraction of the time.
            Some(_) => {
                let free = TreeDistribution::new(&crf::scores(words, None)).marginals().arcs;
                arcs().map(|arc| free[arc]).collect()
            }
            None => aided.clone(),
        };
        let alone = known.filter(|known| known.is_a_parse()).map(|known| {
            let own = TreeDistribution::new(&known.scores(words.len())).marginals().arcs;
            arcs().map(|arc| own[arc]).collect()
        });
        ScoredTree { marginals: aided, unaided, alone, tree }
    }
}

/// What the parser thinks of one sentence, given what is known of it.
struct Opinion<'a> {
    parser: &'a ArcParser,
    words: &'a [WordVectors],
    marginals: &'a Marginals,
    known: Option<&'a dyn Supervision>,
}

impl Belief for Opinion<'_> {
    fn arc(&self, head: usize, word: usize) -> f32 {
        self.marginals.of(Head::Word(head), word)
    }

    fn likely_heads(&self, word: usize) -> Vec<usize> {
        self.marginals.likely_heads(word, LIKELY).collect()
    }

    fn relations(&self, head: usize, word: usize) -> Vec<(&str, f32)> {
        let ArcParser { scorer, weights, .. } = self.parser;
        let mut relations = scorer.relations(weights, self.words, head, word);
        relations.retain(|(name, _)| !is_marked(name));
        if let Some(known) = self.known.and_then(|known| known.relation(head, word)) {
            for (_, score) in relations.iter_mut().filter(|(name, _)| *name == known) {
                *score = 0.0;
            }
        }
        relations
    }
}
