//! Attachment scores, unlabelled (UAS) and labelled (LAS), in two conventions.

use super::Punctuation;
use crate::{Arcs, Head, Sentence};

/// Which words count. Both compare relations without their subtypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// All but punctuation.
    NoPunctuation,
    /// All, as in the CoNLL 2018 shared task (Zeman et al. 2018).
    Conll2018,
}

/// The verdict on one word that counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scored<'a> {
    /// Its gold relation, without a subtype.
    pub relation: &'a str,
    /// Whether its head is right.
    pub attached: bool,
    /// Whether its head and its relation are right.
    pub labelled: bool,
}

/// Compares two trees over the gold `sentence`. A word that the guess lacks is wrong.
/// One that the gold tree leaves open ([`crate::PartialArcs::into_scored`]) does not count.
pub fn compare<'a>(
    sentence: &Sentence,
    gold: &'a Arcs,
    guess: &Arcs,
    convention: Convention,
    punctuation: &Punctuation,
) -> Vec<Scored<'a>> {
    let counts =
        |&word: &usize| convention == Convention::Conll2018 || !punctuation.covers(sentence, word);
    let score = |word: usize| {
        let attached = guess.heads.get(word) == gold.heads.get(word);
        let relation = universal_relation(gold, word);
        Scored {
            relation,
            attached,
            labelled: attached && relation == universal_relation(guess, word),
        }
    };
    let is_attached = |&word: &usize| gold.heads.get(word) != Some(&Head::Word(word));
    (0..sentence.len()).filter(counts).filter(is_attached).map(score).collect()
}

fn universal_relation(arcs: &Arcs, word: usize) -> &str {
    arcs.relations.get(word).map_or("", |relation| crate::relations::main(relation))
}
