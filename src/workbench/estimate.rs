//! How good the trees are, judged by what a person had to change in them.

use crate::Result;
use crate::project::Project;
use crate::store::corrections::{self, CorrectionState, TreeKind};
use treegraft_syntax::eval::{Counts, bootstrap};
use treegraft_syntax::ud::{UdSentence, Word};
use treegraft_syntax::{is_punctuation, relations};

/// Fewer sentences give an interval that means nothing.
const MIN_SENTENCES: usize = 5;
/// The guesses of earlier runs count only until there are this many.
const ENOUGH_SENTENCES: usize = 20;

/// The LAS of the most recent guesses that were then corrected.
///
/// No parser had learnt from a sentence when it guessed it. Suggested sentences are the doubtful
/// ones, and a run that has learnt from them is better still, so this errs on the low side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// From 0 to 100, without punctuation and subtypes. A word that was split wrongly is wrong.
    pub las: f64,
    /// Its 95% interval.
    pub interval: (f64, f64),
    /// How many sentences it rests on.
    pub sentences: usize,
}

/// How far the correcting has got.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CorrectionSummary {
    /// How many corrections are accepted, of either kind of tree.
    pub accepted: usize,
    /// How many are drafts.
    pub drafts: usize,
    /// There is one from five whole dependency trees on.
    pub estimate: Option<Estimate>,
}

impl Project {
    /// Counts the corrections, and estimates LAS from them.
    pub fn correction_summary(&self) -> Result<CorrectionSummary> {
        self.store.snapshot(|db| {
            let accepted = corrections::in_state(db, TreeKind::Arcs, CorrectionState::Accepted)?;
            let mut judged = Vec::new();
            for revision in &accepted {
                let sentence = &revision.annotation.sentence;
                let origin = corrections::origin(db, revision.correction, TreeKind::Arcs)?;
                // A person who marks only some arcs marks the wrong ones.
                if let Some((guess, run)) = origin.guess.filter(|_| sentence.arcs().is_some()) {
                    judged.push((run, labelled_attachments(sentence, &guess.sentence)));
                }
            }
            judged.sort_by_key(|(run, _)| std::cmp::Reverse(*run));
            let oldest = judged.get(ENOUGH_SENTENCES - 1).map_or(0, |(run, _)| *run);
            let counts: Vec<Counts> = judged
                .iter()
                .filter(|(run, _)| *run >= oldest)
                .map(|(_, counts)| *counts)
                .collect();
            let phrases = corrections::in_state(db, TreeKind::Phrases, CorrectionState::Accepted)?;
            Ok(CorrectionSummary {
                accepted: accepted.len() + phrases.len(),
                drafts: corrections::in_state(db, TreeKind::Arcs, CorrectionState::Draft)?.len(),
                estimate: (counts.len() >= MIN_SENTENCES).then(|| Estimate {
                    las: counts.iter().copied().sum::<Counts>().f1(),
                    interval: bootstrap::interval(&counts),
                    sentences: counts.len(),
                }),
            })
        })
    }
}

/// How many words of `gold` have the same head and relation in `guess`.
fn labelled_attachments(gold: &UdSentence, guess: &UdSentence) -> Counts {
    fn relation(word: &Word) -> Option<&str> {
        word.deprel.as_deref().map(relations::main)
    }
    let same = gold.same_words(guess);
    let is_right = |word: &Word, guessed: &Word| {
        let has_head = match word.head.and_then(|head| head.word()) {
            Some(head) => {
                same[head].is_some() && same[head] == guessed.head.and_then(|it| it.word())
            }
            None => guessed.head == word.head,
        };
        has_head && relation(word) == relation(guessed)
    };
    let (mut words, mut matched) = (0, 0);
    for (word, guessed) in gold.words.iter().zip(&same) {
        if !word.upos.as_ref().map_or(is_punctuation(&word.form), |tag| tag == "PUNCT") {
            words += 1;
            matched += usize::from(guessed.is_some_and(|at| is_right(word, &guess.words[at])));
        }
    }
    Counts { matched, gold: words, guessed: words }
}
