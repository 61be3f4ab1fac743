//! Corpora: named runs of consecutive pairs.

use std::ops::Range;

use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::failure::damaged;
use super::json::{from_json, to_json};
use super::records::text;
use super::{CorpusId, Db, PairId, execute, select};
use crate::{Error, Result};
use treegraft_syntax::Side;
use treegraft_syntax::tokenize::Tokenizer;

/// A named run of consecutive pairs.
#[derive(Clone, Debug)]
pub struct Corpus {
    /// Its row.
    pub id: CorpusId,
    /// The user's name for it.
    pub name: String,
    /// The ids of its pairs.
    pub pairs: Range<PairId>,
    /// The length limit of a run that names none.
    pub max_length: usize,
    /// How its raw text is split.
    pub tokenizers: Tokenizers,
    /// Whether its sentences have a source side.
    pub is_translated: bool,
}

/// A tokeniser for each side.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tokenizers {
    /// For the source.
    pub source: Tokenizer,
    /// For the target.
    pub target: Tokenizer,
}

impl Tokenizers {
    /// The tokeniser of one side.
    pub fn side(&self, side: Side) -> &Tokenizer {
        match side {
            Side::Source => &self.source,
            Side::Target => &self.target,
        }
    }
}

/// Every corpus, in the order of adding.
pub fn all(db: &Db) -> Result<Vec<Corpus>> {
    let sql = "SELECT id, name, first_pair, first_pair + pairs, max_length, tokenizers, translated
               FROM corpora ORDER BY id";
    select(db, sql, [], |row| {
        let (id, name, pairs) = (row.get(0)?, row.get(1)?, row.get(2)?..row.get(3)?);
        Ok(Corpus {
            id,
            name,
            pairs,
            max_length: row.get(4)?,
            tokenizers: from_json(text(row, 5)?)?,
            is_translated: row.get(6)?,
        })
    })
}

/// The corpus with this id.
pub fn get(db: &Db, id: CorpusId) -> Result<Corpus> {
    let corpus = all(db)?.into_iter().find(|corpus| corpus.id == id);
    corpus.ok_or_else(|| damaged(format_args!("corpus {id} is missing")))
}

/// The corpus with this name, or an error that lists the names there are.
pub fn named(db: &Db, name: &str) -> Result<Corpus> {
    let corpora = all(db)?;
    let names: Vec<&str> = corpora.iter().map(|corpus| corpus.name.as_str()).collect();
    let found = corpora.iter().find(|corpus| corpus.name == name);
    found.cloned().ok_or_else(|| no_such("corpus", name, &names))
}

pub(super) fn no_such(what: &str, name: &str, known: &[&str]) -> Error {
    let known = if known.is_empty() { "none".into() } else { known.join(", ") };
    Error::Failed(format!("no {what} is named `{name}`; the project has: {known}"))
}

/// The ids that the next corpus and its first pair will get.
pub fn next_ids(db: &Db) -> Result<(CorpusId, PairId)> {
    let sql = "SELECT coalesce(max(id), 0) + 1, coalesce(max(first_pair + pairs), 1) FROM corpora";
    Ok(db.query_row(sql, [], |row| row.try_into())?)
}

/// Records a corpus whose pairs are in place.
pub fn insert(db: &Db, corpus: &Corpus) -> Result<()> {
    let Corpus { id, name, pairs, max_length, tokenizers, is_translated } = corpus;
    let tokenizers = to_json(tokenizers).to_string();
    let row = params![id, name, pairs.start, pairs.len(), max_length, tokenizers, is_translated];
    execute(db, "INSERT INTO corpora VALUES (?, ?, ?, ?, ?, ?, ?)", row)
}

/// Changes a corpus's length limit.
pub fn set_max_length(db: &Db, corpus: CorpusId, limit: usize) -> Result<()> {
    let sql = "UPDATE corpora SET max_length = ?1 WHERE id = ?2 AND max_length <> ?1";
    execute(db, sql, params![limit, corpus])
}

/// Whether some corpus has rows of raw text that were not cut into sentences.
pub fn any_is_uncut(db: &Db) -> Result<bool> {
    Ok(db.prepare_cached("SELECT 1 FROM uncut_corpora")?.exists([])?)
}

/// Records that a corpus's rows were not cut into sentences.
pub fn mark_uncut(db: &Db, corpus: CorpusId) -> Result<()> {
    execute(db, "INSERT INTO uncut_corpora VALUES (?)", [corpus])
}
