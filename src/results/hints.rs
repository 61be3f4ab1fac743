//! `export hints`: what a run guessed of the target's grammar.

use std::io::Write;

use crate::project::Project;
use crate::store::kind::Kind;
use crate::store::{models, runs, splits};
use crate::{Error, Result};
use treegraft_models::glosses::Glossary;
use treegraft_projection::arcs::Priors;
use treegraft_projection::grammar::Grammar;

impl Project {
    pub(super) fn export_hints(&self, run: Option<&str>, out: &mut impl Write) -> Result<()> {
        let sheet = self.store.snapshot(|db| {
            let run = runs::chosen(db, run)?;
            let stages = runs::stages(db, run.id)?;
            let last = |kind| stages.iter().rfind(|stage| stage.kind == kind && stage.finished);
            let priors = last(Kind::Priors).map(|it| models::load::<Priors>(db, it.id)).transpose()?;
            match priors.as_ref().map(Priors::grammar) {
                Some(grammar) if *grammar != Grammar::default() => {
                    let tokenizer = splits::tokenizer(db, run.id)?.unwrap_or_default();
                    let mut sheet = grammar.sheet(&tokenizer);
                    let same: Option<Vec<_>> = stages.iter().rev().find_map(|it| it.setting("same"));
                    sheet.spelling(tokenizer.signs(), &same.unwrap_or_default());
                    if let Some(stage) = last(Kind::Glossary) {
                        models::load::<Glossary>(db, stage.id)?.write(&mut sheet);
                    }
                    Ok(sheet)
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
