//! A tagged sentence as the features of heads and relations see it.

use crate::base::{Base, Opinion};
use crate::hashes;
use treegraft_kernels::eisner::best_tree;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::{Arcs, Head, Sentence};

/// The parts of one word that features are made of, each hashed.
#[derive(Clone, Copy, Default)]
pub struct Word {
    pub form: u64,
    pub prefix: u64,
    pub short_suffix: u64,
    pub suffix: u64,
    pub tag: u64,
    pub tag_before: u64,
    pub tag_after: u64,
    /// Its relation in the run's tree.
    pub relation: u64,
}

/// The words, and the run's opinion of them.
pub struct View<'a> {
    pub words: Vec<Word>,
    pub opinion: Opinion<'a>,
    /// The heads of the run's tree.
    pub heads: Vec<Head>,
}

impl<'a> View<'a> {
    /// `relations` are those that may be given, sorted.
    pub fn new(
        base: &'a Base,
        sentence: &Sentence,
        projected: Option<&'a Arcs>,
        relations: &[String],
    ) -> Self {
        let opinion = base.opinion(sentence, projected);
        let heads = best_tree(&opinion.arcs);
        let tag = |word: usize| sentence.tags.get(word).map_or(0, |tag| hashes::of(tag));
        let word = |(word, form): (usize, &String)| {
            let form = form.to_lowercase();
            let starts = || form.char_indices().map(|(start, _)| start);
            let suffix = |letters: usize| &form[starts().nth_back(letters - 1).unwrap_or(0)..];
            let relation = heads[word].word().map_or(0, |head| {
                1 + position_of_max(opinion.relations(head, word, relations).into_iter())
            });
            Word {
                form: hashes::of(&form),
                prefix: hashes::of(&form[..starts().nth(2).unwrap_or(form.len())]),
                short_suffix: hashes::of(suffix(1)),
                suffix: hashes::of(suffix(2)),
                tag: tag(word),
                tag_before: tag(word.wrapping_sub(1)),
                tag_after: tag(word + 1),
                relation: relation as u64,
            }
        };
        let words = sentence.words.iter().enumerate().map(word).collect();
        Self { words, opinion, heads }
    }

    /// What `head` is to `word` in the run's tree: its head, grandparent, dependent or sibling, or
    /// none of these, which is 0.
    pub fn kinship(&self, head: usize, word: usize) -> u64 {
        let above = self.heads[word];
        let is_kin = [
            above == Head::from_column(head, word),
            above.word().is_some_and(|above| self.heads[above] == Head::from_column(head, word)),
            self.heads[head] == Head::Word(word),
            head != word && self.heads[head] == above,
        ];
        is_kin.iter().position(|&is| is).map_or(0, |kind| kind as u64 + 1)
    }
}

/// 0 for the root, which is written as a word's arc to itself; else 1 or 2 for the head's side.
pub fn side(head: usize, word: usize) -> u64 {
    u64::from(head != word) + u64::from(head > word)
}

/// The class of an arc's length and direction.
pub fn distance(head: usize, word: usize) -> u64 {
    const CLASSES: [u64; 11] = [0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 6];
    3 * CLASSES[head.abs_diff(word).min(10)] + side(head, word)
}
