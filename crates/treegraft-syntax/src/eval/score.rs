//! Every score that a guess can get on a treebank, kept by sentence and by gold label.

use std::collections::{BTreeMap, BTreeSet};

use super::{Counts, Punctuation, arcs, brackets};
use crate::{Arcs, Sentence, Tree};

/// What is measured, and by which convention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// Bracket F1.
    Brackets(brackets::Convention),
    /// The share of words with the right head.
    Uas(arcs::Convention),
    /// The share of words with the right head and relation.
    Las(arcs::Convention),
    /// The share of words with the right tag.
    Tags,
    /// The F1 of the split into words.
    Words,
    /// The share of words with the right lemma.
    Lemmas,
    /// The share of words whose universal features are all right.
    Features,
    /// The cells that a person must change, for each 100 words. Here `matched` counts those cells.
    Edits,
}

impl Metric {
    /// Whether this is one of the usual scores of a parser that learnt from projected trees.
    pub fn is_main(self) -> bool {
        use arcs::Convention::NoPunctuation;
        use brackets::Convention::Unlabelled;
        matches!(
            self,
            Self::Brackets(Unlabelled) | Self::Uas(NoPunctuation) | Self::Las(NoPunctuation)
        )
    }

    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Brackets(brackets::Convention::Unlabelled) => "f1",
            Self::Brackets(brackets::Convention::Evalb) => "labelled_f1",
            Self::Uas(arcs::Convention::NoPunctuation) => "uas",
            Self::Las(arcs::Convention::NoPunctuation) => "las",
            Self::Uas(arcs::Convention::Conll2018) => "uas_conll18",
            Self::Las(arcs::Convention::Conll2018) => "las_conll18",
            Self::Tags => "tags",
            Self::Words => "words",
            Self::Lemmas => "lemmas",
            Self::Features => "features",
            Self::Edits => "edits",
        }
    }
}

/// One sentence's share of a score.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SentenceScore {
    /// Its place in the gold file, from 1.
    pub number: usize,
    /// Its length, as the convention counts it.
    pub length: usize,
    /// Its counts.
    pub counts: Counts,
}

/// One metric over a treebank.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    /// What was measured.
    pub metric: Metric,
    /// Whether the guess split the text into words itself.
    pub is_raw: bool,
    /// Longer sentences were left out.
    pub max_length: Option<usize>,
    /// The sentences that count.
    pub sentences: Vec<SentenceScore>,
    /// How many items with each gold label were found.
    pub labels: BTreeMap<String, Counts>,
}

impl Score {
    pub(super) fn new(metric: Metric, max_length: Option<usize>) -> Self {
        Self { metric, is_raw: false, max_length, sentences: Vec::new(), labels: BTreeMap::new() }
    }

    /// Its name in the store, where scores on raw text stand beside those on gold words.
    pub fn stored_name(&self) -> String {
        let prefix = if self.is_raw { "raw_" } else { "" };
        format!("{prefix}{}", self.metric.name())
    }

    /// The sum over all sentences.
    pub fn counts(&self) -> Counts {
        self.sentences.iter().map(|sentence| sentence.counts).sum()
    }

    /// Adds a sentence whose gold items have these labels, and were found or not.
    pub(super) fn add(
        &mut self,
        index: usize,
        length: usize,
        gold: &[(&str, bool)],
        guessed: usize,
    ) {
        if self.max_length.is_some_and(|most| length > most) {
            return;
        }
        for &(label, found) in gold {
            let counts = self.labels.entry(label.to_owned()).or_default();
            counts.gold += 1;
            counts.matched += usize::from(found);
        }
        let matched = gold.iter().filter(|(_, found)| *found).count();
        let counts = Counts { matched, gold: gold.len(), guessed };
        self.sentences.push(SentenceScore { number: index + 1, length, counts });
    }
}

/// A gold treebank, and the length limit that the user set for it.
pub struct Scorer<'a> {
    gold: &'a [Sentence],
    pub(super) punctuation: Punctuation,
    pub(super) max_length: Option<usize>,
}

impl<'a> Scorer<'a> {
    /// Sentences without words, which are failed parses, are never scored.
    pub fn new(gold: &'a [Sentence], max_length: Option<usize>) -> Self {
        Self { gold, punctuation: Punctuation::of(gold), max_length }
    }

    pub(super) fn sentences(&self) -> impl Iterator<Item = (usize, &Sentence)> {
        self.gold.iter().enumerate().filter(|(_, sentence)| !sentence.is_empty())
    }

    /// Bracket F1. A sentence without a guess misses all of its gold brackets.
    pub fn brackets(
        &self,
        gold: &[Tree],
        guesses: &[Option<&Tree>],
        convention: brackets::Convention,
    ) -> Score {
        let max_length = self.max_length.or(convention.max_length());
        let mut score = Score::new(Metric::Brackets(convention), max_length);
        for (index, sentence) in self.sentences() {
            let compared = brackets::compare(
                sentence,
                &gold[index],
                guesses[index],
                convention,
                &self.punctuation,
            );
            score.add(index, compared.length, &compared.gold, compared.guessed);
        }
        score
    }

    /// UAS and LAS. A sentence without a guess has every head wrong.
    pub fn arcs(
        &self,
        gold: &[Arcs],
        guesses: &[Option<&Arcs>],
        convention: arcs::Convention,
    ) -> [Score; 2] {
        let mut uas = Score::new(Metric::Uas(convention), self.max_length);
        let mut las = Score::new(Metric::Las(convention), self.max_length);
        let nothing = Arcs::default();
        for (index, sentence) in self.sentences() {
            let guess = guesses[index].unwrap_or(&nothing);
            let words = arcs::compare(sentence, &gold[index], guess, convention, &self.punctuation);
            let attached: Vec<_> =
                words.iter().map(|word| (word.relation, word.attached)).collect();
            let labelled: Vec<_> =
                words.iter().map(|word| (word.relation, word.labelled)).collect();
            uas.add(index, words.len(), &attached, words.len());
            las.add(index, words.len(), &labelled, words.len());
        }
        [uas, las]
    }

    /// Tagging accuracy, punctuation included.
    pub fn tags(&self, guesses: &[&Sentence]) -> Score {
        let mut score = Score::new(Metric::Tags, self.max_length);
        for (index, sentence) in self.sentences() {
            let guessed = &guesses[index].tags;
            let tags = sentence.tags.iter().enumerate();
            let verdicts: Vec<_> =
                tags.map(|(word, tag)| (&**tag, guessed.get(word) == Some(tag))).collect();
            score.add(index, sentence.len(), &verdicts, verdicts.len());
        }
        score
    }
}

/// Whether two thirds of the `used` tags are among the `known` ones, as if from one tag set.
pub fn share_tag_set<'a>(
    used: impl IntoIterator<Item = &'a String>,
    known: impl IntoIterator<Item = &'a String>,
) -> bool {
    let known: BTreeSet<_> = known.into_iter().collect();
    let (shared, foreign): (Vec<_>, Vec<_>) = used.into_iter().partition(|tag| known.contains(tag));
    shared.len() >= 2 * foreign.len()
}
