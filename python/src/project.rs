//! A project's calls. Each opens the file and closes it, as a command does, so that a notebook
//! that is left open locks nobody out.

use std::io::Write;
use std::path::PathBuf;

use pyo3::prelude::*;
use serde_json::json;
use treegraft::browse::Annotated;
use treegraft::{Access, PairId, Picture, Query, Result, Scoring, Suggest};

use crate::call::{Call, watch};
use crate::error::catching;
use crate::flags::{self, Flags};
use crate::model::{Model, Parse};

/// Plain data goes to Python as JSON.
type Json = String;

#[pyclass(frozen)]
pub struct Project(PathBuf);

impl Project {
    pub fn open<T: Send + 'static>(
        &self,
        call: &Bound<'_, Call>,
        access: Access,
        work: impl FnOnce(&treegraft::Project) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let path = self.0.clone();
        watch(call, move |controls| {
            work(&treegraft::Project::open_with(path, access, controls.clone())?)
        })
    }
}

#[pymethods]
impl Project {
    #[new]
    fn new(call: &Bound<'_, Call>, path: PathBuf) -> PyResult<Self> {
        let is_started = path.metadata().is_ok_and(|file| file.len() > 0);
        let project = Self(path);
        project.open(call, if is_started { Access::Read } else { Access::Create }, |_| Ok(()))?;
        Ok(project)
    }

    fn add(&self, call: &Bound<'_, Call>, flags: Flags) -> PyResult<Json> {
        self.open(call, Access::Write, |project| {
            let added = project.add_job(&flags::job(flags)?)?;
            let mut report = json!(added.usage);
            report["corpus"] = added.corpus.into();
            report["is_new"] = added.is_new.into();
            Ok(report.to_string())
        })
    }

    fn align(&self, call: &Bound<'_, Call>, flags: Flags) -> PyResult<Json> {
        self.open(call, Access::Write, |project| {
            Ok(json!(project.align(&flags::job(flags)?)?).to_string())
        })
    }

    fn run(
        &self,
        call: &Bound<'_, Call>,
        flags: Flags,
        gold: Option<PathBuf>,
    ) -> PyResult<Option<Model>> {
        self.open(call, Access::Write, |project| {
            let is_bare = flags.is_empty() && gold.is_none();
            let latest = if is_bare { project.latest_job()? } else { None };
            let mut job = latest.unwrap_or(flags::job(flags)?);
            let encoding = job.inputs.encoding.as_deref();
            let gold = gold.map(|path| treegraft::Gold::read(path, encoding)).transpose()?;
            job.held_out = gold.as_ref().map(treegraft::Gold::held_out);
            let Some(name) = project.run_job(&job)?.finished else { return Ok(None) };
            if let Some(gold) = gold {
                let evaluation = gold.score_run(project, Some(&name), Scoring::default())?;
                evaluation.notes.iter().for_each(|note| project.controls().note(note));
                for score in evaluation.scores.iter().filter(|score| score.metric.is_main()) {
                    let line = format!("{} {:.2}", score.metric.name(), score.counts().f1());
                    project.controls().note(&line);
                }
            }
            Ok(Some(project.model(&name)?.into()))
        })
    }

    fn model(&self, call: &Bound<'_, Call>, run: Option<String>) -> PyResult<Model> {
        let model = self.open(call, Access::Read, |project| match run {
            Some(run) => project.model(&run),
            None => project.latest_model(),
        });
        model.map(Model::from)
    }

    fn query(
        &self,
        call: &Bound<'_, Call>,
        text: String,
        arguments: Vec<(String, String)>,
    ) -> PyResult<Json> {
        self.open(call, Access::Read, move |project| {
            let mut query = Query::new(&text)?;
            for (name, value) in arguments {
                query = query.with(&name, value);
            }
            let table = project.query(&query)?;
            Ok(json!([table.columns, table.rows]).to_string())
        })
    }

    fn status(&self, call: &Bound<'_, Call>) -> PyResult<Json> {
        self.open(call, Access::Read, |project| Ok(json!(project.status()?).to_string()))
    }

    fn check(&self, call: &Bound<'_, Call>, repair: bool) -> PyResult<Vec<String>> {
        match repair {
            true => self.open(call, Access::Write, |project| Ok(project.repair_all()?.messages())),
            false => self.open(call, Access::Read, |project| Ok(project.check()?.messages())),
        }
    }

    /// Writes to `path`, or else returns the text.
    fn export(
        &self,
        call: &Bound<'_, Call>,
        item: String,
        flags: Flags,
        path: Option<PathBuf>,
    ) -> PyResult<Option<String>> {
        self.open(call, Access::Read, move |project| {
            let export = flags::export(&item, flags)?;
            let mut text = Vec::new();
            let mut file = path.map(|path| project.output(path)).transpose()?;
            let out: &mut dyn Write = match &mut file {
                Some(file) => file,
                None => &mut text,
            };
            project.export(&export, out)?;
            match file {
                Some(file) => file.commit().map(|()| None),
                None => Ok(Some(String::from_utf8_lossy(&text).into_owned())),
            }
        })
    }

    fn suggest(
        &self,
        call: &Bound<'_, Call>,
        count: usize,
        corpus: Option<String>,
        run: Option<String>,
    ) -> PyResult<Vec<Parse>> {
        let mut request = Suggest::new(count);
        request.corpus = corpus;
        request.run = run;
        self.open(call, Access::Read, move |project| {
            let mut out = Vec::new();
            project.write_suggestions(&request, &mut out)?;
            Parse::read_back(&out)
        })
    }

    fn correct(
        &self,
        call: &Bound<'_, Call>,
        file: PathBuf,
        encoding: Option<String>,
        annotator: Option<String>,
        as_is: bool,
        settle: bool,
    ) -> PyResult<Json> {
        let mut request = treegraft::Correct::new(file);
        (request.encoding, request.as_is, request.settle) = (encoding, as_is, settle);
        let path = self.0.clone();
        watch(call, move |controls| {
            let mut project = treegraft::Project::open_with(path, Access::Read, controls.clone())?;
            if let Some(name) = annotator {
                project = project.with_annotator(&name)?;
            }
            let done = project.correct_with(&request)?;
            for rule in &done.broken {
                let (message, name) = (&rule.violation.message, &rule.violation.rule);
                controls.note(&format!(
                    "sentence {} is kept as a draft: {message} ({name})",
                    rule.sentence
                ));
            }
            let report = json!({
                "stored": done.stored,
                "new": done.new,
                "changed": done.changed,
                "unchanged": done.unchanged,
                "outdated": done.outdated,
                "untouched": done.untouched,
                "new_sentences": done.new_sentences,
                "partial": done.partial,
                "as_guessed": done.as_guessed,
                "mended": done.mended,
                "drafts": done.drafts,
                "disagreements": done.disagreements,
                "settled": done.settled,
            });
            Ok(report.to_string())
        })
    }

    fn undo(&self, call: &Bound<'_, Call>) -> PyResult<Json> {
        let undone = self.open(call, Access::Read, treegraft::Project::undo_corrections)?;
        let treegraft::Undone { command, stored_at, restored, kept, .. } = undone;
        let report =
            json!({"command": command, "stored_at": stored_at, "restored": restored, "kept": kept});
        Ok(report.to_string())
    }

    fn annotators(&self, call: &Bound<'_, Call>) -> PyResult<Vec<String>> {
        self.open(call, Access::Read, treegraft::Project::annotators)
    }

    fn compare(&self, call: &Bound<'_, Call>, first: String, second: String) -> PyResult<Json> {
        self.open(call, Access::Read, move |project| {
            Ok(json!(project.compare(&first, &second)?).to_string())
        })
    }

    fn learnt_corrections(
        &self,
        call: &Bound<'_, Call>,
        run: Option<String>,
    ) -> PyResult<Option<(usize, usize)>> {
        self.open(call, Access::Read, move |project| {
            Ok(project.learnt_corrections(run.as_deref())?.map(|it| (it.learnt, it.too_late)))
        })
    }

    fn correction_summary(&self, call: &Bound<'_, Call>) -> PyResult<Json> {
        let summary = self.open(call, Access::Read, treegraft::Project::correction_summary)?;
        let estimate = summary.estimate.map(|estimate| {
            json!({
                "las": estimate.las,
                "interval": estimate.interval,
                "sentences": estimate.sentences,
            })
        });
        let report =
            json!({"accepted": summary.accepted, "drafts": summary.drafts, "estimate": estimate});
        Ok(report.to_string())
    }

    fn remove_corpus(&self, call: &Bound<'_, Call>, name: String) -> PyResult<Vec<String>> {
        self.open(call, Access::Write, move |project| project.remove_corpus(&name))
    }

    fn remove_run(&self, call: &Bound<'_, Call>, name: String) -> PyResult<()> {
        self.open(call, Access::Write, move |project| project.remove_run(&name))
    }

    fn remove_correction(&self, call: &Bound<'_, Call>, sentence: String) -> PyResult<()> {
        self.open(call, Access::Read, move |project| project.remove_corrections(&sentence))
    }

    /// The pairs with these numbers, or all.
    fn pairs(
        &self,
        call: &Bound<'_, Call>,
        ids: Option<Vec<PairId>>,
        run: Option<String>,
    ) -> PyResult<Vec<Pair>> {
        self.open(call, Access::Read, move |project| {
            project.snapshot(|snapshot| {
                let scope = snapshot.scope(run.as_deref())?;
                let mut pairs = Vec::new();
                for id in ids.unwrap_or_else(|| scope.ids().collect()) {
                    project.controls().check_interrupt()?;
                    pairs.push(Pair(snapshot.pair(&scope, id)?));
                }
                Ok(pairs)
            })
        })
    }
}

#[pyclass(frozen)]
pub struct Pair(Annotated);

#[pymethods]
impl Pair {
    fn fields(&self) -> Json {
        let Annotated { id, corpus, reference, pair, confidence, skip, .. } = &self.0;
        let links: Vec<_> = pair.links.iter().map(|link| (link.source, link.target)).collect();
        let fields = json!({
            "id": id,
            "corpus": corpus,
            "reference": reference,
            "source": pair.source.words,
            "target": pair.target.words,
            "links": links,
            "confidence": confidence,
            "skipped": skip.as_ref().map(|skip| &skip.reason),
        });
        fields.to_string()
    }

    fn svg(&self) -> PyResult<String> {
        catching(|| Ok(Picture::of_pair(&self.0).svg_file()))
    }

    fn draw(&self, width: usize) -> PyResult<String> {
        catching(|| Ok(Picture::of_pair(&self.0).terminal(width)))
    }
}
