//! Scores a file of guesses, a model or a run against gold data.

mod baseline;
mod gold;
pub mod links;
mod raw;

use std::path::Path;

pub use self::baseline::Baseline;
pub use self::gold::Gold;
use self::gold::Syntax;
use super::parse::{model_input, spelling_note, tagging_note};
use crate::inspection;
use crate::project::Project;
use crate::store::{layers, runs, scores};
use crate::{Error, Result};
use treegraft_models::{Analysis, Model, Structure};
use treegraft_syntax::Sentence;
use treegraft_syntax::eval::significance::{Comparison, compare};
use treegraft_syntax::eval::{Metric, Score, Scorer, arcs, brackets};

/// Choices that change a score.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Scoring {
    /// Score only sentences of at most N words [default: 40 for unlabelled brackets, else all]
    pub max_length: Option<usize>,
    /// Give the model bare words instead of the gold tags
    pub retag: bool,
    /// Give the model the text instead of the gold words
    pub raw: bool,
}

/// How good a guess is.
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// Every score that applies, the main one first.
    pub scores: Vec<Score>,
    /// Whether a model was given bare words.
    pub retagged: bool,
    /// What the user should know beside the scores.
    pub notes: Vec<String>,
    /// Why the scores may be too high.
    pub warnings: Vec<String>,
}

impl Evaluation {
    /// Tests each score against the same score of another guess for the same gold file.
    pub fn against(&self, other: &Self) -> Vec<Comparison> {
        let compare = |ours| other.scores.iter().find_map(|theirs| compare(ours, theirs));
        self.scores.iter().filter_map(compare).collect()
    }

    /// Fails with the warnings, if there are any, as `--strict` does.
    pub fn refuse_warnings(&self) -> Result<()> {
        if self.warnings.is_empty() { Ok(()) } else { Err(inspection::refusal(&self.warnings)) }
    }
}

impl Gold {
    /// Scores a file with the same text. In CoNLL-U it may be split into other words.
    pub fn score_file(&self, guess: Gold, max_length: Option<usize>) -> Result<Evaluation> {
        if let Err(difference) = guess.check_same_words(self) {
            let mut evaluation = self.score_resplit(&guess, max_length).ok_or(difference)?;
            self.check_whole_trees()?;
            evaluation.notes.extend(guess.notes);
            evaluation.notes.push(
                "the files split the text differently, so each score is an F1 over aligned words"
                    .into(),
            );
            return self.unless_empty(evaluation);
        }
        let (name, notes, unattached) = (guess.name.clone(), guess.notes.clone(), guess.unattached);
        let mut evaluation = self.score(&name, &guess.into_guesses(self), max_length, true)?;
        evaluation.notes.extend(notes);
        if unattached > 0 {
            evaluation
                .notes
                .push(format!("guessed words without a head, which are never right: {unattached}"));
        }
        Ok(evaluation)
    }

    /// Scores what a model makes of the gold words, and of the gold tags if it can use them.
    pub fn score_model(&self, model: &Model, scoring: Scoring) -> Result<Evaluation> {
        let warnings = Vec::from_iter(self.held_out().among_gold(&model.learnt));
        let mut evaluation = Evaluation { warnings, ..self.score_analyses(model, scoring)? };
        evaluation.notes.extend(spelling_note(model, &self.sentences));
        Ok(evaluation)
    }

    fn score_analyses(&self, model: &Model, scoring: Scoring) -> Result<Evaluation> {
        if scoring.raw {
            self.check_whole_trees()?;
            return self.score_raw(model, scoring.max_length);
        }
        let asked = scoring.retag || model.parser.is_none();
        let retagged = asked || model.retags;
        let given = if self.blocks.is_empty() {
            self.sentences.clone()
        } else {
            self.blocks.iter().map(|block| model_input(block, model)).collect()
        };
        let note = tagging_note(model, &given).filter(|_| !asked);
        let guesses = model.analyse(given, asked);
        let tagged = retagged && model.tagger.is_some();
        let mut evaluation = self.score("the model", &guesses, scoring.max_length, tagged)?;
        evaluation.notes.extend(note.map(String::from));
        Ok(Evaluation { retagged, ..evaluation })
    }

    fn score(
        &self,
        guesser: &str,
        guesses: &[Analysis],
        max_length: Option<usize>,
        has_own_tags: bool,
    ) -> Result<Evaluation> {
        let scorer = Scorer::new(&self.sentences, max_length);
        let mut scores = self.score_syntax(&scorer, guesser, guesses)?;
        let mut notes = self.notes.clone();
        let guessed = self.sentences.iter().zip(guesses);
        let failed =
            guessed.filter(|(gold, guess)| !gold.is_empty() && guess.sentence.is_empty()).count();
        if failed > 0 {
            notes.push(format!("failed parses, which count as all wrong: {failed}"));
        }
        if self.unattached > 0 {
            notes.push(format!(
                "gold words without a head, which UAS and LAS leave out: {}",
                self.unattached
            ));
        }
        let tagged: Vec<_> = guesses.iter().map(|guess| &guess.sentence).collect();
        if has_own_tags && let Some(gold) = self.tags_like(&tagged, scores.is_empty()) {
            scores.push(Scorer::new(&gold, max_length).tags(&tagged));
        }
        if scores.is_empty() {
            let cause = format!("this file and {guesser} have neither trees nor tags in common");
            return Err(Error::at_line(&self.name, 1, cause));
        }
        let arcs: Vec<_> = guesses.iter().map(|guess| guess.structure.as_ref()?.arcs()).collect();
        let has_arcs = arcs.iter().any(Option::is_some);
        if self.scores_morphology(has_arcs, tagged.iter().copied()) {
            scores.extend(scorer.morphology(&tagged));
        }
        if has_arcs && let Syntax::Arcs(gold) = &self.syntax {
            scores.push(scorer.edits(gold, &tagged, &arcs));
        }
        self.unless_empty(Evaluation { scores, retagged: false, notes, warnings: Vec::new() })
    }

    /// A dependency parser answers for lemmas and features even if it gives none.
    fn scores_morphology<'a>(
        &self,
        has_arcs: bool,
        mut guesses: impl Iterator<Item = &'a Sentence>,
    ) -> bool {
        !self.blocks.is_empty()
            && (has_arcs || guesses.any(|it| !it.lemmas.is_empty() || !it.features.is_empty()))
    }

    /// CoNLL 2018 does not say how a partial tree scores against other words.
    fn check_whole_trees(&self) -> Result<()> {
        if self.unattached > 0 {
            let cause =
                "has words without a head, so it can score only a guess with the same words";
            return Err(Error::in_file(&self.name, cause));
        }
        Ok(())
    }

    /// Replaces each score that counted nothing with a note that says why.
    fn unless_empty(&self, mut evaluation: Evaluation) -> Result<Evaluation> {
        if evaluation.scores.iter().all(|score| score.sentences.is_empty()) {
            return Err(Error::in_file(&self.name, "has no sentence within the length limit"));
        }
        let reasons: Vec<String> = evaluation.scores.iter().filter_map(why_no_figure).collect();
        evaluation.scores.retain(|score| why_no_figure(score).is_none());
        if evaluation.scores.is_empty() {
            return Err(Error::in_file(&self.name, reasons.join("; ")));
        }
        evaluation.notes.extend(reasons);
        Ok(evaluation)
    }

    /// No scores if either side has only tags.
    fn score_syntax(
        &self,
        scorer: &Scorer,
        guesser: &str,
        guesses: &[Analysis],
    ) -> Result<Vec<Score>> {
        let (trees, arcs): (Vec<_>, Vec<_>) = (guesses.iter())
            .map(|guess| match &guess.structure {
                Some(Structure::Tree(tree)) => (Some(tree), None),
                Some(Structure::Arcs(arcs)) => (None, Some(arcs)),
                None => (None, None),
            })
            .unzip();
        let (has_trees, has_arcs) =
            (trees.iter().any(Option::is_some), arcs.iter().any(Option::is_some));
        let only_tags =
            !has_trees && !has_arcs && guesses.iter().any(|guess| !guess.sentence.is_empty());
        match &self.syntax {
            Syntax::Trees(_) if has_arcs => {
                Err(mismatch(&self.name, "phrase", guesser, "dependency"))
            }
            Syntax::Arcs(_) if has_trees => {
                Err(mismatch(&self.name, "dependency", guesser, "phrase"))
            }
            Syntax::Trees(gold) if !only_tags => {
                let conventions = [brackets::Convention::Unlabelled, brackets::Convention::Evalb];
                Ok(conventions.map(|convention| scorer.brackets(gold, &trees, convention)).into())
            }
            Syntax::Arcs(gold) if !only_tags => {
                let conventions = [arcs::Convention::NoPunctuation, arcs::Convention::Conll2018];
                Ok(conventions
                    .into_iter()
                    .flat_map(|convention| scorer.arcs(gold, &arcs, convention))
                    .collect())
            }
            _ => Ok(Vec::new()),
        }
    }
}

/// Why a score has no figure, if it counted nothing.
fn why_no_figure(score: &Score) -> Option<String> {
    let counts = score.counts();
    if counts.gold + counts.guessed > 0 {
        return None;
    }
    let (title, items) = match score.metric {
        Metric::Brackets(brackets::Convention::Unlabelled) => ("unlabelled F1", "bracket"),
        Metric::Brackets(brackets::Convention::Evalb) => ("labelled F1", "bracket"),
        Metric::Uas(_) => ("UAS", "word"),
        Metric::Las(_) => ("LAS", "word"),
        Metric::Tags | Metric::Words => ("score of words or tags", "word"),
        Metric::Lemmas | Metric::Features | Metric::Edits => (score.metric.name(), "word"),
    };
    Some(match score.max_length {
        Some(most) if score.sentences.is_empty() => format!(
            "no {title}: no sentence is within the length limit of {most} words; --max-length raises it"
        ),
        _ => format!("no {title}: the sentences have no {items} that counts"),
    })
}

/// The error for a guess with another kind of tree than the gold `file` has.
fn mismatch(file: &str, ours: &str, guesser: &str, theirs: &str) -> Error {
    Error::in_file(file, format!("has {ours} trees, but {guesser} gives {theirs} trees"))
}

impl Project {
    /// Scores the run with this name, or the latest to finish, and keeps the scores.
    pub fn evaluate(&self, run: Option<&str>, gold: &Gold, scoring: Scoring) -> Result<Evaluation> {
        let run = runs::chosen(&*self.store.read()?, run)?;
        let model = self.model(Some(&run.name))?;
        let mut evaluation = gold.score_analyses(&model, scoring)?;
        let held_out = gold.held_out();
        evaluation.warnings.extend(self.store.snapshot(|db| {
            let corpora = layers::of_run(db, run.id)?;
            held_out.trained_on(db, &model.learnt, &corpora, run.request.side)
        })?);
        // One file is one gold set, from whichever folder it is named.
        let path = Path::new(&gold.name).canonicalize();
        let file = path.map_or_else(|_| gold.name.clone(), |path| path.display().to_string());
        let (all, retagged) = (&evaluation.scores, evaluation.retagged);
        let trained_on = held_out.among_gold(&model.learnt).is_some();
        let conditions = scores::Conditions { gold_file: &file, retagged, trained_on };
        let kept = self.store.write(|db| {
            all.iter().try_for_each(|score| scores::record(db, &run, &conditions, score))
        });
        // A read-only project can still be scored.
        evaluation
            .notes
            .extend(kept.err().map(|error| format!("the scores were not stored: {error}")));
        Ok(evaluation)
    }
}
