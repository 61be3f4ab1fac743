//! Bracket scores (Black et al. 1991), in two conventions.

use super::conventions::{evalb_keeps, evalb_label};
use super::{Counts, Punctuation};
use crate::syntax::{Sentence, Span, Tree};

/// Which brackets count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// As in Jiang et al. 2011 and Snyder et al. 2009: no labels, no one-word or repeated
    /// brackets, and always the whole sentence.
    Unlabelled,
    /// As evalb with COLLINS.prm: labels, and every bracket but the wrapper.
    Evalb,
}

impl Convention {
    /// The longest sentence that is scored unless the user says otherwise.
    pub fn max_length(self) -> usize {
        match self {
            Self::Unlabelled => 40,
            Self::Evalb => usize::MAX,
        }
    }
}

/// A bracket that counts, over the words that are left without punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scored<'a> {
    /// Its words.
    pub span: Span,
    /// Its label; of a unary chain scored without labels, the outermost.
    pub label: &'a str,
    /// Whether the other tree has it too.
    pub matched: bool,
}

/// The brackets of two trees over one sentence.
#[derive(Clone, Debug)]
pub struct Comparison<'a> {
    /// The length that a limit applies to: without punctuation, except as evalb counts it.
    pub length: usize,
    /// The gold tree's brackets.
    pub gold: Vec<Scored<'a>>,
    /// The guessed tree's brackets.
    pub guessed: Vec<Scored<'a>>,
}

impl Comparison<'_> {
    /// The sentence's share of the corpus score.
    pub fn counts(&self) -> Counts {
        let matched = self.gold.iter().filter(|bracket| bracket.matched).count();
        Counts { matched, gold: self.gold.len(), guessed: self.guessed.len() }
    }
}

/// Compares two trees over the gold `sentence`, whose tags say what is punctuation in both.
pub fn compare<'a>(
    sentence: &Sentence,
    gold: &'a Tree,
    guess: &'a Tree,
    convention: Convention,
    punctuation: &Punctuation,
) -> Comparison<'a> {
    let labelled = convention == Convention::Evalb;
    let mut kept_before = vec![0];
    for word in 0..sentence.len() {
        let spared = || labelled && sentence.tags.get(word).is_some_and(|tag| evalb_keeps(tag));
        let kept = !punctuation.covers(sentence, word) || spared();
        kept_before.push(kept_before[word] + usize::from(kept));
    }
    let mut gold = scored(gold, &kept_before, convention);
    let mut guessed = scored(guess, &kept_before, convention);
    for bracket in &mut gold {
        let same = |other: &&mut Scored| {
            let same_label = || !labelled || evalb_label(other.label) == evalb_label(bracket.label);
            !other.matched && other.span == bracket.span && same_label()
        };
        if let Some(other) = guessed.iter_mut().find(same) {
            (other.matched, bracket.matched) = (true, true);
        }
    }
    let length = if labelled { sentence.len() } else { kept_before[sentence.len()] };
    Comparison { length, gold, guessed }
}

fn scored<'a>(tree: &'a Tree, kept_before: &[usize], convention: Convention) -> Vec<Scored<'a>> {
    let place = |word: usize| kept_before[word.min(kept_before.len() - 1)];
    let score = |span: Span, label| Scored {
        span: Span::new(place(span.start), place(span.end)),
        label,
        matched: false,
    };
    let mut brackets: Vec<_> =
        tree.brackets().iter().map(|bracket| score(bracket.span, bracket.label.as_str())).collect();
    if convention == Convention::Evalb {
        brackets.retain(|bracket| bracket.span.width() > 0);
    } else {
        brackets.push(score(Span::new(0, usize::MAX), "ROOT"));
        brackets.retain(|bracket| bracket.span.width() > 1);
        brackets.sort_by_key(|bracket| bracket.span);
        brackets.dedup_by_key(|bracket| bracket.span);
    }
    brackets
}

/// The counts of a whole treebank, over sentences of at most `max_length` words.
pub fn score<'a>(
    gold: &[(Sentence, Tree)],
    guesses: impl IntoIterator<Item = &'a Tree>,
    convention: Convention,
    max_length: usize,
) -> Counts {
    let punctuation = Punctuation::of(gold.iter().map(|(sentence, _)| sentence));
    let counts = gold.iter().zip(guesses).filter_map(|((sentence, gold), guess)| {
        let comparison = compare(sentence, gold, guess, convention, &punctuation);
        (comparison.length <= max_length).then(|| comparison.counts())
    });
    counts.sum()
}
