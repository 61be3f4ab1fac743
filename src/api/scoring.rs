//! Scoring files, models and runs against gold data.

use std::path::Path;

use super::{Baseline, Evaluation, HeldOut, LinkScoring, Model, Project, Scoring};
use crate::Result;
use crate::results::evaluate::{self, links::Alignments};
use treegraft_formats::{Format, Input, links};
use treegraft_syntax::eval::links::LinkCounts;

/// Gold trees or tags, read once and scored against any number of times.
pub struct Gold {
    pub(super) sentences: evaluate::Gold,
    encoding: Option<String>,
}

/// Gold word links.
pub struct GoldLinks {
    links: Alignments,
    scoring: LinkScoring,
    encoding: Option<String>,
}

/// Gold data of whichever kind a file holds.
pub enum AnyGold {
    /// Brackets or CoNLL-U.
    Sentences(Gold),
    /// Word links.
    Links(GoldLinks),
}

/// How good some links are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkScore {
    /// The counts, which give the error rate, precision and recall.
    pub counts: LinkCounts,
    /// The number of pairs that were scored.
    pub pairs: usize,
    /// How the files were read, where that is not the usual way.
    pub notes: Vec<String>,
}

impl AnyGold {
    /// Reads a file once, so that it may be a pipe. `scoring` matters only if it has links.
    pub fn read(
        path: impl AsRef<Path>,
        encoding: Option<&str>,
        scoring: LinkScoring,
    ) -> Result<Self> {
        let input = Input::open(path.as_ref(), encoding)?;
        match input.format() {
            // A table may have the links beside the sentences.
            Format::Links | Format::Text if links::Layout::of(input.head()).is_some() => {
                GoldLinks::of(input, encoding, scoring).map(Self::Links)
            }
            _ => Gold::of(input, encoding).map(Self::Sentences),
        }
    }
}

impl Gold {
    /// Reads brackets or CoNLL-U. `encoding` is for a file that is not UTF-8.
    pub fn read(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self> {
        let sentences = evaluate::Gold::read(path.as_ref(), encoding)?;
        Ok(Self { sentences, encoding: encoding.map(String::from) })
    }

    fn of(input: Input, encoding: Option<&str>) -> Result<Self> {
        Ok(Self { sentences: evaluate::Gold::of(input)?, encoding: encoding.map(String::from) })
    }

    /// Scores a file with the same text, on the sentences of at most `max_length` words.
    pub fn score_file(
        &self,
        guess: impl AsRef<Path>,
        max_length: Option<usize>,
    ) -> Result<Evaluation> {
        let guess = evaluate::Gold::read(guess.as_ref(), self.encoding.as_deref())?;
        self.sentences.score_file(guess, max_length)
    }

    /// Scores the trees that need no parser, on the sentences of at most `max_length` words.
    pub fn score_baseline(
        &self,
        baseline: Baseline,
        max_length: Option<usize>,
    ) -> Result<Evaluation> {
        self.sentences.score_baseline(baseline, max_length)
    }

    /// What [`Job::held_out`](super::Job::held_out) takes, so that a run warns before it trains
    /// on these sentences.
    pub fn held_out(&self) -> HeldOut {
        self.sentences.held_out()
    }

    /// Scores what a model makes of these sentences.
    pub fn score_model(&self, model: &Model, scoring: Scoring) -> Result<Evaluation> {
        self.sentences.score_model(&model.0, scoring)
    }

    /// Scores the run with this name, or the latest to finish. The scores are kept with the run,
    /// even by a project that was opened for reading, if its file can be written.
    pub fn score_run(
        &self,
        project: &Project,
        run: Option<&str>,
        scoring: Scoring,
    ) -> Result<Evaluation> {
        project.inner.evaluate(run, &self.sentences, scoring)
    }
}

impl GoldLinks {
    /// Reads a file of links, one line a pair.
    pub fn read(path: impl AsRef<Path>, scoring: LinkScoring) -> Result<Self> {
        Self::of(Input::open(path.as_ref(), None)?, None, scoring)
    }

    fn of(input: Input, encoding: Option<&str>, scoring: LinkScoring) -> Result<Self> {
        let links = Alignments::read(input, &scoring)?;
        Ok(Self { links, scoring, encoding: encoding.map(String::from) })
    }

    /// Scores a file of links for the same pairs.
    pub fn score_file(&self, guess: impl AsRef<Path>) -> Result<LinkScore> {
        let input = Input::open(guess.as_ref(), self.encoding.as_deref())?;
        self.score(&Alignments::read(input, &self.scoring)?)
    }

    /// Scores a project's links: as the run with this name saw them, or as they are now.
    pub fn score_project(&self, project: &Project, run: Option<&str>) -> Result<LinkScore> {
        self.score(&project.inner.links_for(&self.links, self.scoring.corpus.as_deref(), run)?)
    }

    fn score(&self, guess: &Alignments) -> Result<LinkScore> {
        let (counts, pairs) = self.links.score(guess, &self.scoring)?;
        let notes = self.links.note().into_iter().chain(guess.note()).collect();
        Ok(LinkScore { counts, pairs, notes })
    }
}
