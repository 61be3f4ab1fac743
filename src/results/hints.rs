//! `export hints`: what a run guessed of the target's grammar.

use std::io::Write;

use crate::project::Project;
use crate::store::kind::Kind;
use crate::store::{models, runs, splits};
use crate::{Error, Result};
use treegraft_projection::arcs::Priors;
use treegraft_projection::grammar::Grammar;

impl Project {
    pub(super) fn export_hints(&self, run: Option<&str>, out: &mut impl Write) -> Result<()> {
        let sheet = self.store.snapshot(|db| {
            let run = runs::chosen(db, run)?;
            let mut stages = runs::stages(db, run.id)?.into_iter();
            let stage = stages.rfind(|stage| stage.kind == Kind::Priors && stage.finished);
            let priors = stage.map(|stage| models::load::<Priors>(db, stage.id)).transpose()?;
            match priors.as_ref().map(Priors::grammar) {
                Some(grammar) if *grammar != Grammar::default() => {
                    Ok(grammar.sheet(&splits::tokenizer(db, run.id)?.unwrap_or_default()))
                }
                _ => Err(Error::Failed(format!(
                    "the run `{}` holds no guesses about the grammar; `run --method arcs` makes them",
                    run.name
                ))),
            }
        })?;
        Ok(write!(out, "{sheet}")?)
    }
}
