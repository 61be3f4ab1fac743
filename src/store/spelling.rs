//! The spelling of a run, and the ways in which a project writes a word.

use std::collections::{BTreeSet, HashSet};

use super::blob::Versioned;
use super::kind::Kind;
use super::models::{self, Product};
use super::records::text;
use super::text::split_words;
use super::{Db, RunId, runs, select};
use crate::Result;
use treegraft_syntax::Spelling;

impl Versioned for Spelling {
    const KIND: &'static str = "spelling";
}

impl Product for Spelling {}

/// The spelling by which the models of a run know words, if it has learnt one.
pub fn of_run(db: &Db, run: RunId) -> Result<Option<Spelling>> {
    models::of_run(db, run, Kind::Alphabet)
}

/// The spelling that a search goes by: that of the run with this name, or of the latest.
pub fn for_search(db: &Db, run: Option<&str>) -> Result<Spelling> {
    let learnt = runs::chosen(db, run).ok().map(|run| of_run(db, run.id)).transpose()?;
    Ok(learnt.flatten().unwrap_or_else(Spelling::usual))
}

/// Every different word of the targets, however they were split.
pub fn written_words(db: &Db) -> Result<BTreeSet<String>> {
    let mut words = HashSet::new();
    select(db, "SELECT target FROM stored_pairs UNION ALL SELECT words FROM splits", [], |row| {
        words.extend(split_words(text(row, 0)?));
        Ok(())
    })?;
    Ok(words.into_iter().collect())
}
