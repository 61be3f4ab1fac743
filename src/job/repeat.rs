//! Remembering the flags of a run, so that a bare `treegraft run` can repeat it.

use std::ffi::OsStr;
use std::path::Path;

use super::{AnnotatorFlags, Choice, Job, Method, Setting};
use crate::Result;
use crate::project::Project;
use crate::store::latest_run::{self, LatestRun};
use crate::store::layers;
use crate::store::runs::Request;

impl Project {
    /// The job that repeats the latest run from any working directory, if there was one. Settings
    /// that are changed in it go on from that run's method and source trees.
    pub fn latest_job(&self) -> Result<Option<Job>> {
        self.store.snapshot(|db| {
            let Some(latest) = latest_run::get(db)? else { return Ok(None) };
            let mut job = Job::from_flags(latest.flags)?;
            // While every corpus has its source trees, the files that made them need not exist.
            let mut corpora = layers::of_project(db)?;
            corpora.retain(|layers| layers.corpus.is_translated);
            if let Some(method) = job.named_method()
                && latest.settings.is_some()
                && layers::common(&corpora, method.sources()).is_some()
            {
                job.annotators = AnnotatorFlags::default();
            }
            Ok(Some(job))
        })
    }

    /// The latest run as it was given, with its source parser.
    pub fn remembered(&self) -> Result<Job> {
        let latest = latest_run::get(&*self.store.read()?)?;
        Job::from_flags(latest.map(|run| run.flags).unwrap_or_default())
    }

    /// Remembers a job that is about to train or apply a source parser, which may take long.
    pub fn remember_early(&self, job: &Job) -> Result<()> {
        if !job.annotators.name_source_model() {
            return Ok(());
        }
        let flags = flags(&lasting(job));
        self.store.write(|db| match latest_run::get(db)? {
            Some(latest) if latest.flags == flags => Ok(()),
            _ => latest_run::set(db, &LatestRun { flags, settings: None }),
        })
    }

    /// Remembers a job with its method, and returns what its run is to be recorded as.
    pub fn remember(&self, job: &Job, method: Method) -> Result<Request> {
        let request = method.request(&job.settings);
        let mut kept = lasting(job);
        kept.settings.method = Some(method.name().into());
        self.store.write(|db| {
            let latest = latest_run::get(db)?;
            if let Some(latest) = &latest
                && !job.annotators.names_source_parser()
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
pub(super) fn from_anywhere(name: &str, value: &OsStr) -> String {
    let path = Path::new(value);
    if Setting::named(name).is_some_and(|setting| setting.takes_as_path(value))
        && is_on_disk(path)
        && let Ok(absolute) = std::path::absolute(path)
    {
        return absolute.display().to_string();
    }
    path.display().to_string()
}

/// Whether `path` is a file, a folder or a member of an archive, whose path goes through a file.
pub(super) fn is_on_disk(path: &Path) -> bool {
    path.is_dir() || path.ancestors().any(Path::is_file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_member_of_an_archive_is_remembered_by_its_absolute_path() {
        // Any file will do for the archive.
        let member = from_anywhere("lexicon", "Cargo.toml/words.lift".as_ref());
        assert!(Path::new(&member).is_absolute());
        assert_eq!(from_anywhere("treebank", "UD_Wolof-WTB".as_ref()), "UD_Wolof-WTB");
    }
}
