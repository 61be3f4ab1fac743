//! Scores a guess that split the text into words itself. Each score is then an F1, in which a
//! word that the other file lacks is wrong.

use super::arcs::Convention;
use super::columns::agrees;
use super::words::{Alignment, TextMismatch};
use super::{Metric, Punctuation, Score};
use crate::ud::{UdSentence, Word};
use crate::{Head, Sentence, is_punctuation};

/// A gold treebank and a guess with the same characters, aligned word by word.
pub struct AlignedScorer<'a> {
    gold: &'a [UdSentence],
    guess: &'a [UdSentence],
    /// For each gold word, the sentence and the index of the guessed word that is the same.
    partners: Vec<Vec<Option<(usize, usize)>>>,
    /// For each gold sentence, the guessed words in its text that are no gold word.
    spurious: Vec<Vec<&'a Word>>,
    max_length: Option<usize>,
}

/// A gold word and the guessed word that is the same, each as its sentence and its index there.
type Match = [(usize, usize); 2];

impl<'a> AlignedScorer<'a> {
    /// Aligns the words. `max_length` is a limit on gold sentences.
    pub fn new(
        gold: &'a [UdSentence],
        guess: &'a [UdSentence],
        max_length: Option<usize>,
    ) -> Result<Self, TextMismatch> {
        let alignment = Alignment::new(gold, guess)?;
        let mut partners: Vec<_> = gold.iter().map(|gold| vec![None; gold.words.len()]).collect();
        let mut spurious = vec![Vec::new(); gold.len()];
        for (word, partner) in alignment.guess.iter().zip(alignment.gold_of) {
            if let Some(partner) = partner.map(|at| &alignment.gold[at]) {
                partners[partner.sentence][partner.index] = Some((word.sentence, word.index));
                continue;
            }
            let at = alignment.gold.partition_point(|gold| gold.span.end <= word.span.start);
            if let Some(near) = alignment.gold.get(at).or(alignment.gold.last()) {
                spurious[near.sentence].push(&guess[word.sentence].words[word.index]);
            }
        }
        Ok(Self { gold, guess, partners, spurious, max_length })
    }

    /// How well the text was split into words. `gold` has the gold words with their tags.
    pub fn words(&self, gold: &[Sentence]) -> Score {
        self.score(Metric::Words, None, |sentence, word| gold[sentence].category(word), |_| true)
    }

    /// The F1 of words with their tags, which are those of these two lists.
    pub fn tags(&self, gold: &[Sentence], guess: &[Sentence]) -> Score {
        self.score(
            Metric::Tags,
            None,
            |sentence, word| gold[sentence].category(word),
            |[ours, theirs]| gold[ours.0].tag(ours.1) == guess[theirs.0].tag(theirs.1),
        )
    }

    /// The F1 of words with their lemmas, and with their universal features.
    pub fn morphology(&self, gold: &[Sentence], guess: &[Sentence]) -> [Score; 2] {
        [Metric::Lemmas, Metric::Features].map(|metric| {
            self.score(
                metric,
                None,
                |sentence, word| gold[sentence].category(word),
                |[ours, theirs]| {
                    agrees(metric, (&gold[ours.0], ours.1), (&guess[theirs.0], theirs.1))
                },
            )
        })
    }

    /// UAS and LAS. The tags of `gold` tell punctuation; a spurious word goes by its spelling.
    /// A word that the gold tree leaves open does not count.
    pub fn arcs(&self, gold: &[Sentence], convention: Convention) -> [Score; 2] {
        let punctuation = Punctuation::of(gold);
        let ignored = (convention == Convention::NoPunctuation).then_some((&punctuation, gold));
        let label = |sentence: usize, word: usize| relation(&self.gold[sentence].words[word]);
        let uas = self.score(Metric::Uas(convention), ignored, label, |it| self.is_attached(it));
        let las = self.score(Metric::Las(convention), ignored, label, |it| self.is_labelled(it));
        [uas, las]
    }

    fn is_attached(&self, [ours, theirs]: Match) -> bool {
        match (self.gold[ours.0].words[ours.1].head, self.guess[theirs.0].words[theirs.1].head) {
            (Some(Head::Root), Some(Head::Root)) => true,
            (Some(Head::Word(gold)), Some(Head::Word(guess))) => {
                self.partners[ours.0].get(gold) == Some(&Some((theirs.0, guess)))
            }
            _ => false,
        }
    }

    fn is_labelled(&self, [ours, theirs]: Match) -> bool {
        let gold = relation(&self.gold[ours.0].words[ours.1]);
        self.is_attached([ours, theirs]) && gold == relation(&self.guess[theirs.0].words[theirs.1])
    }

    fn score<'l>(
        &self,
        metric: Metric,
        ignored: Option<(&Punctuation, &[Sentence])>,
        label: impl Fn(usize, usize) -> &'l str,
        is_right: impl Fn(Match) -> bool,
    ) -> Score {
        let mut score = Score { is_raw: true, ..Score::new(metric, self.max_length) };
        let needs_head = matches!(metric, Metric::Uas(_) | Metric::Las(_));
        for (sentence, partners) in self.partners.iter().enumerate() {
            let spurious = self.spurious[sentence].iter();
            let mut guessed =
                spurious.filter(|word| ignored.is_none() || !is_punctuation(&word.form)).count();
            let mut verdicts = Vec::new();
            for (word, partner) in partners.iter().enumerate() {
                let is_open = needs_head && self.gold[sentence].words[word].head.is_none();
                if is_open
                    || ignored.is_some_and(|(marks, gold)| marks.covers(&gold[sentence], word))
                {
                    continue;
                }
                guessed += usize::from(partner.is_some());
                let found = partner.is_some_and(|partner| is_right([(sentence, word), partner]));
                verdicts.push((label(sentence, word), found));
            }
            if !partners.is_empty() {
                score.add(sentence, verdicts.len(), &verdicts, guessed);
            }
        }
        score
    }
}

/// A word's relation without its subtype.
fn relation(word: &Word) -> &str {
    word.deprel.as_deref().map_or("dep", crate::relations::main)
}
