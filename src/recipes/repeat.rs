//! Remembering the flags of a run, so that a bare `treegraft run` can repeat it.

use std::ffi::OsStr;
use std::path::Path;

use super::annotators::{AnnotatorFlags, Annotators};
use super::job::Job;
use super::methods::Method;
use super::settings::Setting;
use super::{Project, SOURCE_TREES, common_layer};
use crate::Result;
use crate::store::kind::Kind;
use crate::store::latest_run::{self, LatestRun};
use crate::store::layers::{self, Layers};
use crate::store::runs::Request;

/// The flags whose loss makes a parser worse without a sign.
const KNOWLEDGE: [&str; 4] = ["hints", "treebank", "encoder", "related-treebank"];

impl Project {
    /// The job that repeats the latest run from any working directory, if there was one. Settings
    /// that are changed in it go on from that run's method and source trees.
    pub fn latest_job(&self) -> Result<Option<Job>> {
        self.store.snapshot(|db| {
            let Some(latest) = latest_run::get(db)? else { return Ok(None) };
            let mut job = Job::from_flags(latest.flags)?;
            // While every corpus has its source trees, the files that made them need not exist.
            if let Some(method) = job.named_method()
                && latest.settings.is_some()
                && common_layer(&layers::of_project(db)?, method.sources).is_some()
            {
                job.annotators = AnnotatorFlags::default();
            }
            Ok(Some(job))
        })
    }

    /// The latest run's source parser, if the job names none and needs one. Its file is not read
    /// otherwise, and need not exist.
    pub(super) fn inherited_parser(&self, job: &Job) -> Result<Option<Annotators>> {
        let stops_early = job.stops_after(Kind::Import) || job.stops_after(Kind::SourceParser);
        if stops_early || names_source_parser(&job.annotators) {
            return Ok(None);
        }
        let Some(latest) = latest_run::get(&*self.store.read()?)? else { return Ok(None) };
        let corpora = self.corpora(job.settings.limit)?;
        let is_parsed = |layers: &Layers| SOURCE_TREES.iter().any(|&layer| layers.has(layer));
        let is_served = |method: &Method| common_layer(&corpora, method.sources).is_some();
        if corpora.iter().all(is_parsed) || job.named_method().is_some_and(is_served) {
            return Ok(None);
        }
        let is_parser = |name: &str| ["source-treebank", "source-parser"].contains(&name);
        let Some((name, value)) = latest.flags.iter().find(|(name, _)| is_parser(name)) else {
            return Ok(None);
        };
        self.controls.note(&format!("new pairs are parsed with the latest run's --{name} {value}"));
        let Job { annotators, inputs, .. } = Job::from_flags(latest.flags)?;
        annotators.load(inputs.encoding.as_deref(), &self.controls).map(Some)
    }

    /// Says so if a job goes without what a person gave the latest run, which is not inherited.
    pub(super) fn note_dropped_flags(&self, job: &Job) -> Result<()> {
        let Some(latest) = latest_run::get(&*self.store.read()?)? else { return Ok(()) };
        let given = job.flags();
        let is_named = job.name.is_some() || job.settings.method.is_some();
        for (name, value) in latest.flags.iter().filter(|_| !is_named) {
            if KNOWLEDGE.contains(&name.as_str()) && given.iter().all(|(other, _)| other != name) {
                self.controls.note(&format!(
                    "this run goes without the latest run's --{name} {value}; give it again to keep it"
                ));
            }
        }
        Ok(())
    }

    /// Remembers a job that is about to train or apply a source parser, which may take long.
    pub(super) fn remember_early(&self, job: &Job) -> Result<()> {
        if !names_source_model(&job.annotators) {
            return Ok(());
        }
        let flags = flags(&lasting(job));
        self.store.write(|db| match latest_run::get(db)? {
            Some(latest) if latest.flags == flags => Ok(()),
            _ => latest_run::set(db, &LatestRun { flags, settings: None }),
        })
    }

    /// Remembers a job with its method, and returns what its run is to be recorded as.
    pub(super) fn remember(&self, job: &Job, method: &Method) -> Result<Request> {
        let request = job.request(method);
        let mut kept = lasting(job);
        kept.settings.method = Some(method.name.into());
        self.store.write(|db| {
            let latest = latest_run::get(db)?;
            if let Some(latest) = &latest
                && !names_source_parser(&job.annotators)
            {
                // Corpora that are added later still need the parser that the others had.
                kept.annotators = Job::from_flags(latest.flags.clone())?.annotators;
            }
            let flags = flags(&kept);
            // A repeat is the same run, though its paths are now spelt in full.
            if let Some(settings) =
                latest.filter(|run| run.flags == flags).and_then(|run| run.settings)
            {
                return Ok(Request { settings, ..request });
            }
            latest_run::set(db, &LatestRun { flags, settings: Some(request.settings.clone()) })?;
            Ok(request)
        })
    }
}

fn names_source_model(annotators: &AnnotatorFlags) -> bool {
    annotators.source_treebank.is_some() || annotators.source_parser.is_some()
}

fn names_source_parser(annotators: &AnnotatorFlags) -> bool {
    names_source_model(annotators) || annotators.source_command.is_some()
}

/// The part of a job that a repeat does again.
///
/// Its inputs and its `--tagger` are in the project by then. `--until`, `--keep-grammar` and
/// `--realign` are meant for once. A command is left out, because a project may come from anyone.
fn lasting(job: &Job) -> Job {
    let mut kept = Job::new(job.settings.clone());
    kept.name = job.name.clone();
    kept.inputs.encoding = job.inputs.encoding.clone();
    kept.alignment.symmetrize = job.alignment.symmetrize;
    kept.annotators.source_treebank = job.annotators.source_treebank.clone();
    kept.annotators.source_parser = job.annotators.source_parser.clone();
    kept
}

fn flags(job: &Job) -> Vec<(String, String)> {
    let flags = job.flags().into_iter();
    flags.map(|(name, value)| (name.into(), from_anywhere(name, &value))).collect()
}

/// A flag's value, as an absolute path if it names a file or a folder.
fn from_anywhere(name: &str, value: &OsStr) -> String {
    let path = Path::new(value);
    if Setting::named(name).is_some_and(|setting| setting.takes_as_path(value))
        && (path.is_file() || path.is_dir())
        && let Ok(absolute) = std::path::absolute(path)
    {
        return absolute.display().to_string();
    }
    path.display().to_string()
}
