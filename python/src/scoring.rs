//! Scoring files, models and runs against gold data.

use std::path::PathBuf;

use pyo3::prelude::*;
use treegraft::{Access, AnyGold, Controls, Error, Evaluation, LinkScore, LinkScoring};
use treegraft::{Result, Scoring};

use crate::call::{Call, watch};
use crate::model::Model;
use crate::project::Project;

/// Under the names that `eval --json` gives them.
type Scores = Vec<(&'static str, f64)>;

/// A gold file, and how to score against it.
#[pyclass(frozen, skip_from_py_object)]
#[derive(Clone)]
pub struct Gold {
    path: PathBuf,
    encoding: Option<String>,
    scoring: Scoring,
    links: LinkScoring,
}

#[pymethods]
impl Gold {
    #[new]
    #[pyo3(signature = (path, *, encoding=None, max_length=None, retag=false, raw=false,
                        corpus=None, links_base=0, links_reversed=false))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords")]
    fn new(
        path: PathBuf,
        encoding: Option<String>,
        max_length: Option<usize>,
        retag: bool,
        raw: bool,
        corpus: Option<String>,
        links_base: usize,
        links_reversed: bool,
    ) -> Self {
        let mut gold =
            Self { path, encoding, scoring: Scoring::default(), links: LinkScoring::default() };
        gold.scoring.max_length = max_length;
        gold.scoring.retag = retag;
        gold.scoring.raw = raw;
        gold.links.corpus = corpus;
        gold.links.links_base = links_base;
        gold.links.links_reversed = links_reversed;
        gold
    }

    fn score_file(&self, call: &Bound<'_, Call>, guess: PathBuf) -> PyResult<Scores> {
        let gold = self.clone();
        watch(call, move |controls| match gold.read()? {
            AnyGold::Links(links) => Ok(of_links(&links.score_file(guess)?, controls)),
            AnyGold::Sentences(sentences) => {
                Ok(of_sentences(&sentences.score_file(guess, gold.scoring.max_length)?, controls))
            }
        })
    }

    fn score_model(&self, call: &Bound<'_, Call>, model: &Model) -> PyResult<Scores> {
        let (gold, model) = (self.clone(), model.0.clone());
        watch(call, move |controls| match gold.read()? {
            AnyGold::Links(_) => Err(Error::Usage("a model makes no links to score".into())),
            AnyGold::Sentences(sentences) => {
                Ok(of_sentences(&sentences.score_model(&model, gold.scoring)?, controls))
            }
        })
    }

    fn score_run(
        &self,
        call: &Bound<'_, Call>,
        project: &Project,
        run: Option<String>,
    ) -> PyResult<Scores> {
        let gold = self.clone();
        project.open(call, Access::Read, move |project| match gold.read()? {
            AnyGold::Links(links) => {
                Ok(of_links(&links.score_project(project, run.as_deref())?, project.controls()))
            }
            AnyGold::Sentences(sentences) => {
                let evaluation = sentences.score_run(project, run.as_deref(), gold.scoring)?;
                Ok(of_sentences(&evaluation, project.controls()))
            }
        })
    }
}

impl Gold {
    fn read(&self) -> Result<AnyGold> {
        if self.links.links_base > 1 {
            return Err(Error::Usage("links_base must be 0 or 1".into()));
        }
        let gold = AnyGold::read(&self.path, self.encoding.as_deref(), self.links.clone())?;
        let Scoring { max_length, retag, raw, .. } = self.scoring;
        if matches!(gold, AnyGold::Links(_)) && (max_length.is_some() || retag || raw) {
            return Err(Error::Usage("max_length, retag and raw do not apply to links".into()));
        }
        Ok(gold)
    }
}

fn of_sentences(evaluation: &Evaluation, controls: &Controls) -> Scores {
    evaluation.notes.iter().for_each(|note| controls.note(note));
    evaluation.warnings.iter().for_each(|warning| controls.warn(warning));
    evaluation.scores.iter().map(|score| (score.metric.name(), score.counts().f1())).collect()
}

fn of_links(LinkScore { counts, notes, .. }: &LinkScore, controls: &Controls) -> Scores {
    notes.iter().for_each(|note| controls.note(note));
    vec![("aer", counts.aer()), ("precision", counts.precision()), ("recall", counts.recall())]
}
