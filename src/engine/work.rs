//! One stage in progress: the checkpointed loop, and committing results with their progress.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::controls::Controls;
use super::selection::{Batch, Selection};
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::Layers;
use crate::store::stages::{self, Advance, Stage};
use crate::store::{Db, Store, models};
use crate::{Error, Result};
use treegraft_kernels::learn::Learner;

/// Names a stage and one of its commits, as in `train:3`. The process dies with that transaction
/// written but not committed, which is how the tests break a save halfway.
const FAILURE_POINT: &str = "TREEGRAFT_DIE_AT";

/// An unfinished stage, as its computation sees it.
pub struct Work<'a> {
    store: &'a Store,
    controls: &'a Controls,
    stage: &'a Stage,
    title: String,
    ledger: Mutex<Ledger>,
}

struct Ledger {
    unit: &'static str,
    total: usize,
    commits: usize,
    last_commit: Instant,
}

impl<'a> Work<'a> {
    /// Takes up `stage`, which the observer is told of as `title`.
    pub fn new(store: &'a Store, controls: &'a Controls, stage: &'a Stage, title: String) -> Self {
        let ledger = Ledger { unit: "steps", total: 1, commits: 0, last_commit: Instant::now() };
        Self { store, controls, stage, title, ledger: Mutex::new(ledger) }
    }

    /// The pairs of these corpora that were not skipped. It is an error that there are none.
    pub fn select<'b>(&'b self, corpora: &'b [Layers]) -> Result<Selection<'b>> {
        let selection = Selection::all(self.store, corpora)?;
        if selection.is_empty() {
            let cause = "every pair was skipped, so there is nothing to learn from";
            return Err(Error::Failed(format!("{cause}; `treegraft status` gives the reasons")));
        }
        Ok(selection)
    }

    /// Takes a learner from its last checkpoint to its end. A stage has one such loop at most.
    pub fn learn<L: Learner<State: Versioned>>(&self, learner: &L) -> Result<L::Model> {
        let step = |state: &mut L::State, done| {
            learner.step(state, done);
            Ok(done + 1)
        };
        self.repeat("steps", learner.steps(), || Ok(learner.start()), step)
            .map(|state| learner.finish(state))
    }

    /// Streams pairs into an accumulator, from its last checkpoint on.
    pub fn fold<T: Send, S: Send + Versioned>(
        &self,
        pairs: &Selection<'_>,
        start: impl FnOnce() -> Result<S>,
        read: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
        add: impl Fn(&mut S, &[T]) + Sync,
    ) -> Result<S> {
        self.repeat("pairs", pairs.len(), start, |state, done| {
            let batch =
                pairs.with_ids(pairs.ids()[done..].iter().copied().take(self.controls.batch));
            add(state, &batch.read(&read)?);
            Ok(done + batch.len())
        })
    }

    fn repeat<S: Send + Versioned>(
        &self,
        unit: &'static str,
        total: usize,
        start: impl FnOnce() -> Result<S>,
        step: impl Fn(&mut S, usize) -> Result<usize> + Sync,
    ) -> Result<S> {
        let mut done = self.stage.done;
        self.begin(unit, total)?;
        let mut state = match done {
            0 => start()?,
            _ => models::load_checkpoint(&*self.store.read()?, self.stage.id)?,
        };
        let mut saved = Instant::now();
        // The loop runs on a worker, or every short step would wait for sleeping threads to wake.
        rayon::scope(|_| {
            while done < total {
                done = step(&mut state, done)?;
                self.controls.observer.advance(done);
                let is_interrupted = self.controls.is_interrupted();
                let is_due = is_interrupted || saved.elapsed() >= self.controls.checkpoint_every;
                if is_due && done < total {
                    self.commit(done, |db| models::save_checkpoint(db, self.stage.id, &state))?;
                    saved = Instant::now();
                    if is_interrupted {
                        return Err(Error::Interrupted);
                    }
                }
            }
            Ok(state)
        })
    }

    /// Announces how much there is to do, to the user and to anyone who reads the file.
    pub fn begin(&self, unit: &'static str, total: usize) -> Result<()> {
        let mut ledger = self.ledger();
        (ledger.unit, ledger.total) = (unit, total);
        let done = self.stage.done;
        self.controls.observer.begin(&self.title, unit, done, total);
        self.store.write(|db| {
            stages::advance(db, self.stage.id, Advance { unit, done, total, seconds: 0.0 })
        })
    }

    /// Commits results together with the progress that they make.
    pub fn commit(&self, done: usize, write: impl FnOnce(&Db) -> Result<()>) -> Result<()> {
        let mut ledger = self.ledger();
        ledger.commits += 1;
        self.store.write(|db| {
            write(db)?;
            let seconds =
                std::mem::replace(&mut ledger.last_commit, Instant::now()).elapsed().as_secs_f64();
            stages::advance(
                db,
                self.stage.id,
                Advance { unit: ledger.unit, done, total: ledger.total, seconds },
            )?;
            failure_point(self.stage.kind, ledger.commits);
            Ok(())
        })
    }

    /// Commits the last results, and returns the stage as it now is.
    pub fn finish(self, write: impl FnOnce(&Db) -> Result<()>) -> Result<Stage> {
        let done = self.ledger().total;
        self.commit(done, |db| write(db).and_then(|()| stages::finish(db, self.stage.id)))?;
        self.controls.observer.end();
        Ok(Stage { done, finished: true, ..self.stage.clone() })
    }

    fn ledger(&self) -> std::sync::MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Dies here if the environment names this commit of this stage.
pub fn failure_point(kind: Kind, commit: usize) {
    if std::env::var(FAILURE_POINT).is_ok_and(|point| point == format!("{kind}:{commit}")) {
        std::process::abort();
    }
}
