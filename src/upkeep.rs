//! Looking after a project: removing, verifying, repairing and unpacking.

use std::ops::Range;

use crate::project::Project;
use crate::store::check::{self, Damage, Findings};
use crate::store::kind::Kind;
use crate::store::{PairId, corpora, inspection, rca, removal, runs, stages};
use crate::{Error, Result};

impl Project {
    /// Takes out a corpus and all that read it. Returns the names of the runs that went with it.
    pub fn remove_corpus(&self, name: &str) -> Result<Vec<String>> {
        self.store.write(|db| {
            let runs = removal::delete_corpus(db, &corpora::named(db, name)?)?;
            inspection::outdate(db)?;
            stages::release_space(db).map(|()| runs)
        })
    }

    /// Takes out a run and the work that no other run shares.
    pub fn remove_run(&self, name: &str) -> Result<()> {
        self.store.write(|db| {
            runs::delete(db, runs::chosen(db, Some(name))?.id)?;
            stages::delete_unused(db)?;
            stages::release_space(db)
        })
    }

    /// Reads the whole file.
    pub fn check(&self) -> Result<Findings> {
        self.store.snapshot(check::findings)
    }

    /// Mends all that can be mended, and returns what is left.
    pub fn repair_all(&self) -> Result<Findings> {
        // Rows cannot be deleted through a damaged index.
        self.store.write(check::rebuild_indexes)?;
        self.store.write(check::repair)?;
        self.check()
    }

    /// Clears the results of a damaged stage, so that the next run makes just those again.
    pub fn repair(&self, damage: &Damage) -> Result<()> {
        self.store.write(|db| check::clear(db, damage.stage.id))
    }

    /// Writes a run's packed candidate constituents to a plain table. Returns the new rows' number.
    pub fn unpack(&self, run: Option<&str>, pairs: &Range<PairId>) -> Result<usize> {
        self.store.write(|db| {
            let run = runs::chosen(db, run)?;
            let mut stages = runs::stages(db, run.id)?;
            stages.retain(|stage| stage.kind == Kind::Candidates);
            if stages.is_empty() {
                return Err(Error::Failed(format!(
                    "the run `{}` has nothing packed; only rca's candidates are",
                    run.name
                )));
            }
            stages.iter().map(|stage| rca::unpack_candidates(db, stage.id, pairs)).sum()
        })
    }
}
