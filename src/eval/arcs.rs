//! Attachment scores, unlabelled (UAS) and labelled (LAS), in two conventions.

use std::iter::Sum;

use super::{Punctuation, percent};
use crate::syntax::{Arcs, Sentence};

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

/// Counts of right heads, and of right heads with right relations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ArcCounts {
    /// The words that count.
    pub words: usize,
    /// Those with the right head.
    pub attached: usize,
    /// Those with the right head and relation.
    pub labelled: usize,
}

impl ArcCounts {
    /// The counts of the words of one sentence, or of any other choice of words.
    pub fn of(words: &[Scored]) -> Self {
        let attached = words.iter().filter(|word| word.attached).count();
        let labelled = words.iter().filter(|word| word.labelled).count();
        Self { words: words.len(), attached, labelled }
    }

    /// The unlabelled attachment score, in percent.
    pub fn uas(self) -> f64 {
        percent(self.attached, self.words)
    }

    /// The labelled attachment score, in percent.
    pub fn las(self) -> f64 {
        percent(self.labelled, self.words)
    }
}

impl Sum for ArcCounts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |sum, next| Self {
            words: sum.words + next.words,
            attached: sum.attached + next.attached,
            labelled: sum.labelled + next.labelled,
        })
    }
}

/// Compares two trees over the gold `sentence`. A word that the guess lacks is wrong.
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
    (0..sentence.len()).filter(counts).map(score).collect()
}

fn universal_relation(arcs: &Arcs, word: usize) -> &str {
    arcs.relations.get(word).and_then(|relation| relation.split(':').next()).unwrap_or_default()
}

/// The counts of a whole treebank.
pub fn score<'a>(
    gold: &[(Sentence, Arcs)],
    guesses: impl IntoIterator<Item = &'a Arcs>,
    convention: Convention,
) -> ArcCounts {
    let punctuation = Punctuation::of(gold.iter().map(|(sentence, _)| sentence));
    let counts = gold.iter().zip(guesses).map(|((sentence, gold), guess)| {
        ArcCounts::of(&compare(sentence, gold, guess, convention, &punctuation))
    });
    counts.sum()
}
