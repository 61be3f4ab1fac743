//! Scores a guess that split the text itself, against the words of a CoNLL-U file.

use super::gold::{Gold, Syntax};
use super::{Evaluation, mismatch};
use crate::{Error, Result};
use treegraft_formats::conllu::Block;
use treegraft_models::{Model, Structure};
use treegraft_syntax::Sentence;
use treegraft_syntax::eval::arcs::Convention;
use treegraft_syntax::eval::{AlignedScorer, TextMismatch};
use treegraft_syntax::ud::UdSentence;

impl Gold {
    /// Scores what a model makes of the gold sentences' text.
    pub(super) fn score_raw(&self, model: &Model, max_length: Option<usize>) -> Result<Evaluation> {
        if self.blocks.is_empty() {
            let cause = "has no raw text; --raw needs CoNLL-U, with its `# text` lines";
            return Err(Error::in_file(&self.name, cause));
        }
        let gold = self.whole();
        let mut guess: Vec<UdSentence> =
            gold.iter().map(|gold| UdSentence::of_text(&gold.text(), &model.tokenizer)).collect();
        let words = guess.iter().map(|guess| Sentence::untagged(guess.forms())).collect();
        let mut tagged = Vec::new();
        for (whole, analysis) in guess.iter_mut().zip(model.analyse(words, true)) {
            match (&analysis.structure, &self.syntax) {
                (Some(Structure::Arcs(arcs)), _) => whole.set_arcs(arcs),
                (Some(Structure::Tree(_)), Syntax::Arcs(_)) => {
                    return Err(mismatch(&self.name, "dependency", "the model", "phrase"));
                }
                _ => {}
            }
            tagged.push(analysis.sentence);
        }
        let evaluation = self.score_aligned(&guess, &tagged, max_length).map_err(|fault| {
            let cause = format!(
                "`# text` has \"{}\" where the tokens have \"{}\"",
                fault.guess, fault.gold
            );
            Error::at_line(&self.name, self.blocks[fault.sentence].line, cause)
        })?;
        Ok(Evaluation { retagged: true, ..self.unless_empty(evaluation)? })
    }

    /// Scores a CoNLL-U file with the same characters in other words or sentences. `None` if the
    /// characters differ too.
    pub(super) fn score_resplit(&self, guess: &Gold, limit: Option<usize>) -> Option<Evaluation> {
        if self.blocks.is_empty() || guess.blocks.is_empty() {
            return None;
        }
        self.score_aligned(&guess.whole(), &guess.sentences, limit).ok()
    }

    /// `tagged` has the words of `guess` with the tags to score.
    fn score_aligned(
        &self,
        guess: &[UdSentence],
        tagged: &[Sentence],
        max_length: Option<usize>,
    ) -> Result<Evaluation, TextMismatch> {
        let gold = self.whole();
        let scorer = AlignedScorer::new(&gold, guess, max_length)?;
        let mut scores = Vec::new();
        let mut words = guess.iter().flat_map(|sentence| &sentence.words);
        let has_arcs = words.any(|word| word.head.is_some() && !word.is_placeholder());
        if has_arcs && matches!(self.syntax, Syntax::Arcs(_)) {
            scores.extend(scorer.arcs(&self.sentences, Convention::NoPunctuation));
            scores.extend(scorer.arcs(&self.sentences, Convention::Conll2018));
        }
        let guessed_tags: Vec<&Sentence> = tagged.iter().collect();
        if let Some(gold_tags) = self.tags_like(&guessed_tags, scores.is_empty()) {
            scores.push(scorer.tags(&gold_tags, tagged));
        }
        scores.push(scorer.words(&self.sentences));
        if self.scores_morphology(has_arcs, tagged.iter()) {
            scores.extend(scorer.morphology(&self.sentences, tagged));
        }
        let notes = self.notes.clone();
        Ok(Evaluation { scores, retagged: false, notes, warnings: Vec::new() })
    }

    fn whole(&self) -> Vec<UdSentence> {
        self.blocks.iter().map(Block::whole).collect()
    }
}
