//! Opening a project, and all that changes it.

use std::ops::Range;
use std::path::Path;

use super::{
    Access, Controls, Corpus, Damage, Gold, Job, Model, PairId, Point, Run, Summary, Task, Usage,
};
use crate::{Error, Result};
use treegraft_syntax::eval::Score;

/// A project file. Unless it is opened for reading, this value is its one writer until dropped.
///
/// Work runs on rayon's current thread pool, and prints nothing.
pub struct Project {
    pub(super) inner: crate::project::Project,
    access: Access,
}

/// What became of the files of a corpus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Added {
    /// The name of the corpus that holds their pairs.
    pub corpus: String,
    /// Whether the project lacked it before.
    pub is_new: bool,
    /// Its pairs, and those that cannot be used.
    pub usage: Usage,
}

impl Project {
    /// Opens the project at `path`, and creates it if no file is there.
    ///
    /// Fails if the file is not a project, comes from a newer release, or has another writer.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, Access::Create, Controls::default())
    }

    /// Opens a project that exists, beside any writer. What would change its corpora or runs fails
    /// with [`Error::ReadOnly`].
    pub fn open_read_only(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, Access::Read, Controls::default())
    }

    /// Opens a project whose work is watched and cancelled through `controls`.
    pub fn open_with(path: impl AsRef<Path>, access: Access, controls: Controls) -> Result<Self> {
        controls.check()?;
        Ok(Self { inner: crate::project::Project::open(path.as_ref(), access, controls)?, access })
    }

    /// The file, as it was named.
    pub fn path(&self) -> &Path {
        self.inner.store.path()
    }

    /// How its work is watched and cancelled.
    pub fn controls(&self) -> &Controls {
        &self.inner.controls
    }

    /// Closes the project, and deletes its file if this value created it and it has no corpus.
    pub fn abandon(self) {
        if self.inner.store.is_new() {
            self.inner.store.delete_if_empty();
        }
    }

    /// Lets another writer ask for the project, which [`is_wanted`](Self::is_wanted) then tells. That
    /// writer waits until this value is dropped, where it would have been refused.
    pub fn offer_to_give_way(&self) -> Result<()> {
        self.writer()?.store.offer_lock()
    }

    /// Whether another writer is waiting.
    pub fn is_wanted(&self) -> bool {
        self.inner.store.is_lock_wanted()
    }

    /// Adds a corpus, whole or not at all. Adding the same files again changes nothing.
    pub fn add(&self, corpus: &Corpus) -> Result<()> {
        self.add_job(&corpus.0).map(drop)
    }

    /// The same with every setting of `treegraft add`.
    pub fn add_job(&self, job: &Job) -> Result<Added> {
        job.check(Task::Add)?;
        if job.inputs.is_empty() {
            let advice =
                "name the corpus with --source and --target, with --bitext, --glossed or --text";
            return Err(Error::Usage(advice.into()));
        }
        let added = self.writer()?.add(job)?;
        self.follow_added_text(job)?;
        Ok(Added { corpus: added.corpus.name, is_new: added.is_new, usage: added.usage })
    }

    /// Adds the job's files, if it names any, and aligns the corpora that have no links.
    pub fn align(&self, job: &Job) -> Result<Usage> {
        job.check(Task::Align)?;
        let usage = self.writer()?.align(job)?;
        self.follow_added_text(job)?;
        Ok(usage)
    }

    /// Does whatever work is missing for `run`, and returns its model.
    pub fn run(&self, run: &Run) -> Result<Model> {
        let job = run.job()?;
        if job.until.is_some() {
            return Err(Error::Usage("a run with --until gives no model; use run_job".into()));
        }
        self.inner.model(self.run_job(&job)?.finished.as_deref()).map(Model)
    }

    /// Does what `treegraft run` does: adds the job's files, and then whatever work is missing.
    pub fn run_job(&self, job: &Job) -> Result<Summary> {
        job.check(Task::Run)?;
        let summary = self.writer()?.run(job, Task::Run)?;
        self.follow_added_text(job)?;
        Ok(summary)
    }

    /// The job that a bare `treegraft run` does: the latest run again, from any working directory.
    /// With a setting changed, it goes on from that run's method and source trees.
    pub fn latest_job(&self) -> Result<Option<Job>> {
        self.inner.latest_job()
    }

    /// Adds the job's files, finishes the run of each point, and gives its main score on `gold`.
    pub fn sweep(&self, job: &Job, points: &[Point], gold: &Gold) -> Result<Vec<Score>> {
        job.check(Task::Sweep)?;
        let scores = self.writer()?.sweep(&job.inputs, points, &gold.sentences)?;
        self.follow_added_text(job)?;
        Ok(scores)
    }

    /// Takes out a corpus and all that read it. Returns the names of the runs that went with it.
    pub fn remove_corpus(&self, name: &str) -> Result<Vec<String>> {
        let runs = self.writer()?.remove_corpus(name)?;
        self.inner.follow_mended_text().map(|()| runs)
    }

    /// Takes out a run and the work that no other run shares.
    pub fn remove_run(&self, name: &str) -> Result<()> {
        self.writer()?.remove_run(name)
    }

    /// Clears a stage that [`check`](Self::check) found damaged, so that the next run redoes it.
    pub fn repair(&self, damage: &Damage) -> Result<()> {
        self.writer()?.repair(damage)
    }

    /// Mends all that [`check`](Self::check) finds and that can be mended, and returns the rest.
    pub fn repair_all(&self) -> Result<super::Findings> {
        self.writer()?.repair_all()
    }

    /// Writes an rca run's candidates to the plain table `candidates`, and counts the new rows.
    pub fn unpack(&self, run: Option<&str>, pairs: Range<PairId>) -> Result<usize> {
        self.writer()?.unpack(run, &pairs)
    }

    /// The job's files may mend a typing error in a sentence that has a correction.
    fn follow_added_text(&self, job: &Job) -> Result<()> {
        if job.inputs.is_empty() { Ok(()) } else { self.inner.follow_mended_text() }
    }

    fn writer(&self) -> Result<&crate::project::Project> {
        if self.access == Access::Read {
            return Err(Error::ReadOnly { file: self.path().display().to_string() });
        }
        Ok(&self.inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_follows_its_sentence_when_align_adds_the_mended_text() {
        let folder = tempfile::tempdir().unwrap();
        let file = |name: &str, text: &str| {
            std::fs::write(folder.path().join(name), text).unwrap();
            folder.path().join(name)
        };
        let project = Project::open(folder.path().join("es.db")).unwrap();
        project
            .add(&Corpus::bitext(file("old.tsv", "happy birthday\tfeliz cumpleanos\n")))
            .unwrap();
        let tree = "1\tfeliz\t_\tADJ\t_\t_\t2\tamod\t_\t_\n\
                    2\tcumpleanos\t_\tNOUN\t_\t_\t0\troot\t_\t_\n\n";
        project.correct(file("tree.conllu", tree), None).unwrap();
        project.remove_corpus("old").unwrap();

        let mended = Corpus::bitext(file("new.tsv", "happy birthday\tfeliz cumpleaños\n"));
        project.align(&mended.0).unwrap();
        let checked = project.checked_sentences().unwrap();
        assert_eq!(checked[0].sentence.forms(), ["feliz", "cumpleaños"]);
    }
}
