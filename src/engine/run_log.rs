//! Keeping the record of a run while its stages go by.
//!
//! A finished run never changes. When its name is used for other settings or other pairs, it
//! moves aside to `NAME.1` or `NAME.previous`, and a new run takes the name.

use crate::store::kind::Kind;
use crate::store::layers::Layer;
use crate::store::plan::Plan;
use crate::store::runs::{self, Request, Run};
use crate::store::stages::{self, Stage};
use crate::store::{Db, RunId, StageId, Store};
use crate::{Error, Result};

/// The state of one `run` command.
pub struct RunLog {
    name: String,
    request: Request,
    row: Row,
    visited: Vec<(StageId, Option<Layer>)>,
    /// The stages that `--keep-grammar` reuses, whatever pairs have come since.
    kept: Option<Vec<Stage>>,
}

enum Row {
    /// Nothing is recorded yet, so a command that fails early leaves no trace.
    Missing,
    /// The run exists, and only grows.
    Open(RunId),
    /// The run had finished with these stages, and no other has come up so far.
    Finished(RunId, Vec<StageId>),
}

impl RunLog {
    /// Goes on with the run `name` if it has this request.
    pub fn open(db: &Db, name: String, request: Request) -> Result<Self> {
        let row = match runs::find(db, &name)?.filter(|run| run.request == request) {
            None => Row::Missing,
            Some(Run { id, finished: None, .. }) => Row::Open(id),
            Some(Run { id, .. }) => {
                Row::Finished(id, runs::stages(db, id)?.iter().map(|stage| stage.id).collect())
            }
        };
        Ok(Self { name, request, row, visited: Vec::new(), kept: None })
    }

    /// Reuses all that the last finished run of this name learnt from its corpora as a whole.
    pub fn keep_grammar(&mut self, db: &Db) -> Result<()> {
        for name in [self.name.clone(), runs::previous_name(&self.name)] {
            let run = runs::find(db, &name)?;
            if let Some(run) =
                run.filter(|run| run.finished.is_some() && run.request == self.request)
            {
                self.kept = Some(runs::stages(db, run.id)?);
                return Ok(());
            }
        }
        let name = &self.name;
        Err(Error::Failed(format!(
            "--keep-grammar needs a finished run `{name}` with the same settings"
        )))
    }

    /// The stage that `--keep-grammar` puts in the place of this one, if any.
    pub fn stand_in(&self, plan: &Plan) -> Result<Option<Stage>> {
        // New pairs still have to be aligned, and by an aligner that knows their words.
        if plan.corpus.is_some() || plan.kind == Kind::Aligner {
            return Ok(None);
        }
        let matches = |stage: &&Stage| {
            let is_alike = stage.kind == plan.kind && stage.settings == plan.settings();
            is_alike && stage.finished && stage.is_current()
        };
        let Some(kept) = &self.kept else { return Ok(None) };
        match kept.iter().rfind(matches) {
            None if plan.kind != Kind::Tagger => Err(Error::Failed(format!(
                "--keep-grammar cannot keep the stage `{}`: it is damaged, an earlier release made it, or its treebank or the corrections have changed",
                plan.kind
            ))),
            found => Ok(found.cloned()),
        }
    }

    /// Makes stages part of the run. Returns a note if an older run had to move aside.
    pub fn record(
        &mut self,
        store: &Store,
        new: &[(StageId, Option<Layer>)],
    ) -> Result<Option<String>> {
        self.visited.extend(new);
        if new.is_empty() {
            return Ok(None);
        }
        match &self.row {
            Row::Finished(_, old) if new.iter().all(|(stage, _)| old.contains(stage)) => Ok(None),
            Row::Open(run) => store.write(|db| runs::add_stages(db, *run, new)).map(|()| None),
            Row::Missing | Row::Finished(..) => store.write(|db| {
                let note = self.make_room(db)?;
                let run = runs::insert(db, &self.name, &self.request)?;
                self.row = Row::Open(run);
                runs::add_stages(db, run, &self.visited).map(|()| note)
            }),
        }
    }

    /// The stages that have given the run this layer so far, in order.
    pub fn giving(&self, layer: Layer) -> impl Iterator<Item = StageId> {
        self.visited.iter().filter(move |(_, given)| *given == Some(layer)).map(|(stage, _)| *stage)
    }

    /// Records the run's model, and clears away what it has made obsolete.
    pub fn finish(&self, db: &Db, parser: StageId, tagger: Option<StageId>) -> Result<()> {
        let run = match self.row {
            Row::Missing => return Ok(()),
            Row::Finished(run, _) => {
                let is_same =
                    |old: &Run| old.id == run && old.parser == Some(parser) && old.tagger == tagger;
                if runs::all(db)?.iter().any(is_same) {
                    return runs::finish(db, run, parser, tagger);
                }
                // With its last correction gone, a run needs only a part of its old stages.
                self.make_room(db)?;
                runs::insert(db, &self.name, &self.request)?
            }
            Row::Open(run) => run,
        };
        let visited: Vec<StageId> = self.visited.iter().map(|(stage, _)| *stage).collect();
        let mut all = self.visited.clone();
        all.extend(stages::ancestors(db, &visited)?.iter().map(|stage| (stage.id, None)));
        runs::set_stages(db, run, &all)?;
        runs::finish(db, run, parser, tagger)?;
        self.delete_superseded(db, parser)?;
        stages::delete_unused(db)
    }

    /// Deletes each run `NAME.1`, `NAME.2`, … that has this request, and this parser or none yet.
    fn delete_superseded(&self, db: &Db, parser: StageId) -> Result<()> {
        for other in runs::all(db)? {
            let number =
                other.name.strip_prefix(&self.name).and_then(|rest| rest.strip_prefix('.'));
            let was_moved_aside = number.is_some_and(|number| number.parse::<usize>().is_ok());
            if was_moved_aside
                && other.request == self.request
                && other.parser.is_none_or(|own| own == parser)
            {
                runs::delete(db, other.id)?;
            }
        }
        Ok(())
    }

    /// Moves aside any run that has the name, and says so in a note.
    fn make_room(&self, db: &Db) -> Result<Option<String>> {
        let Some(old) = runs::find(db, &self.name)? else { return Ok(None) };
        let (aside, why) = if old.request == self.request {
            let name = runs::previous_name(&self.name);
            if let Some(older) = runs::find(db, &name)? {
                runs::delete(db, older.id)?;
            }
            (name, "other inputs")
        } else {
            let taken: Vec<String> = runs::all(db)?.into_iter().map(|run| run.name).collect();
            let mut names = (1..).map(|number| format!("{}.{number}", self.name));
            (names.find(|name| !taken.contains(name)).unwrap_or_default(), "other settings")
        };
        runs::rename(db, old.id, &aside)?;
        Ok(Some(format!("the earlier run `{}` had {why}; it is kept as `{aside}`", self.name)))
    }
}
