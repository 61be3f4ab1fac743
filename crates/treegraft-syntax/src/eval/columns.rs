//! Scores lemmas and features, and counts the cells that a person would have to change.

use super::{Counts, Metric, Score, Scorer, SentenceScore};
use crate::{Arcs, Column, Head, Sentence};

/// The columns in which edits are counted. They are the labels of that score.
pub const EDITED_COLUMNS: [&str; 5] = ["upos", "head", "deprel", "lemma", "feats"];

/// The features that the CoNLL 2018 shared task scores.
const UNIVERSAL_FEATURES: [&str; 21] = [
    "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender",
    "Mood", "NumType", "Number", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex",
    "Tense", "VerbForm", "Voice",
];

/// A sentence and one of its words.
pub(super) type Place<'a> = (&'a Sentence, usize);

/// Whether a guess has the gold word's lemma or universal features, as `metric` asks. Any lemma
/// is right for a word that has none.
pub(super) fn agrees(metric: Metric, gold: Place, guess: Place) -> bool {
    if metric == Metric::Lemmas {
        let [gold, guess] =
            [gold, guess].map(|(sentence, word)| sentence.cell(Column::Lemma, word));
        return gold.is_none() || gold == guess;
    }
    let is_universal = |feature: &&str| {
        UNIVERSAL_FEATURES.contains(&feature.split_once('=').map_or(*feature, |(name, _)| name))
    };
    features(gold)
        .into_iter()
        .filter(is_universal)
        .eq(features(guess).into_iter().filter(is_universal))
}

fn features<'a>((sentence, word): Place<'a>) -> Vec<&'a str> {
    let cell = sentence.cell(Column::Features, word);
    let mut features: Vec<&str> = cell.into_iter().flat_map(|cell| cell.split('|')).collect();
    features.sort_unstable();
    features
}

impl Scorer<'_> {
    /// The accuracy of the lemmas and of the features, over all words and by gold tag.
    pub fn morphology(&self, guesses: &[&Sentence]) -> [Score; 2] {
        [Metric::Lemmas, Metric::Features].map(|metric| {
            let mut score = Score::new(metric, self.max_length);
            for (index, gold) in self.sentences() {
                let guess = guesses[index];
                let is_right =
                    |word| !guess.is_empty() && agrees(metric, (gold, word), (guess, word));
                let verdicts = (0..gold.len()).map(|word| (gold.category(word), is_right(word)));
                score.add(index, gold.len(), &Vec::from_iter(verdicts), gold.len());
            }
            score
        })
    }

    /// One edit for each wrong tag, head, relation with its subtype, lemma and cell of features,
    /// among the words that are not punctuation. What the gold leaves open costs none.
    pub fn edits(&self, trees: &[Arcs], guesses: &[&Sentence], arcs: &[Option<&Arcs>]) -> Score {
        let mut score = Score::new(Metric::Edits, self.max_length);
        let nothing = Arcs::default();
        for (index, gold) in self.sentences() {
            let words = (0..gold.len()).filter(|&word| !self.punctuation.covers(gold, word));
            let length = words.clone().count();
            if self.max_length.is_some_and(|most| length > most) {
                continue;
            }
            let (guess, tree, arcs) =
                (guesses[index], &trees[index], arcs[index].unwrap_or(&nothing));
            let mut edits = 0;
            for word in words {
                let is_attached = tree.heads[word] != Head::Word(word);
                let wrong = [
                    gold.is_tagged() && gold.tag(word) != guess.tag(word),
                    is_attached && tree.heads.get(word) != arcs.heads.get(word),
                    is_attached && tree.relations.get(word) != arcs.relations.get(word),
                    !agrees(Metric::Lemmas, (gold, word), (guess, word)),
                    features((gold, word)) != features((guess, word)),
                ];
                for (column, is_wrong) in EDITED_COLUMNS.into_iter().zip(wrong) {
                    let counts = score.labels.entry(column.into()).or_default();
                    counts.gold += 1;
                    counts.matched += usize::from(!is_wrong);
                    edits += usize::from(is_wrong);
                }
            }
            let counts = Counts { matched: edits, gold: length, guessed: length };
            score.sentences.push(SentenceScore { number: index + 1, length, counts });
        }
        score
    }
}

impl Score {
    /// For a score of edits: those in each column, for each 100 words.
    pub fn edits_by_column(&self) -> [(&'static str, f64); 5] {
        let edits = |column| self.labels.get(column).map_or(0.0, |it| 100.0 - it.recall());
        EDITED_COLUMNS.map(|column| (column, edits(column)))
    }
}
