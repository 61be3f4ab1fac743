//! The languages of a project.

use rusqlite::params;

use super::records::text;
use super::text::split_words;
use super::{CorpusId, Db, execute, select};
use crate::Result;
use treegraft_syntax::{Language, Side};

/// How many pairs a guess at the source language reads.
const SAMPLE_PAIRS: usize = 200;

/// The language that the user named for one side.
pub fn named(db: &Db, side: Side) -> Result<Option<Language>> {
    let sql = "SELECT code FROM languages WHERE side = ?";
    let code = select(db, sql, [side.name()], |row| Ok(text(row, 0)?.parse().ok()))?.pop();
    Ok(code.flatten())
}

/// Names the language of one side.
pub fn set(db: &Db, side: Side, language: &Language) -> Result<()> {
    execute(db, "INSERT OR REPLACE INTO languages VALUES (?, ?)", [side.name(), language.as_str()])
}

/// Names the source language of one corpus.
pub fn set_source_of(db: &Db, corpus: CorpusId, language: &Language) -> Result<()> {
    let sql = "UPDATE corpora SET source_language = ?1 WHERE id = ?2 AND source_language IS NOT ?1";
    execute(db, sql, params![language.as_str(), corpus])
}

/// The source language of the corpora that name none: the project's, or else a guess.
pub fn source(db: &Db) -> Result<Language> {
    if let Some(language) = named(db, Side::Source)? {
        return Ok(language);
    }
    let sql = "SELECT source FROM corpora CROSS JOIN stored_pairs
               ON stored_pairs.id >= first_pair AND stored_pairs.id < first_pair + corpora.pairs
               WHERE translated AND source_language IS NULL ORDER BY corpora.id LIMIT ?";
    let sample = select(db, sql, [SAMPLE_PAIRS], |row| Ok(split_words(text(row, 0)?)))?;
    Ok(Language::guess(&sample.concat()))
}
