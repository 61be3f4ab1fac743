//! Corpora: named runs of consecutive pairs.

use std::ops::Range;
use std::sync::Arc;

use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::failure::damaged;
use super::json::{from_json, to_json};
use super::records::text;
use super::{CorpusId, Db, PairId, execute, select};
use crate::{Error, Result};
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::{Language, Side};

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
    pub tokenizers: Arc<Tokenizers>,
    /// Whether its sentences have a source side.
    pub is_translated: bool,
    /// The language of that side, if it was named for this corpus alone.
    pub source_language: Option<Language>,
}

impl Corpus {
    /// What messages call its pairs.
    pub fn unit(&self) -> &'static str {
        if self.is_translated { "pairs" } else { "sentences" }
    }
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
    matching(db, "ORDER BY id", [])
}

/// The corpus with this id.
pub fn get(db: &Db, id: CorpusId) -> Result<Corpus> {
    let corpus = matching(db, "WHERE id = ?", [id])?.pop();
    corpus.ok_or_else(|| damaged(format_args!("corpus {id} is missing")))
}

/// The corpus with this name, or an error that lists the names there are.
pub fn named(db: &Db, name: &str) -> Result<Corpus> {
    match matching(db, "WHERE name = ?", [name])?.pop() {
        Some(corpus) => Ok(corpus),
        None => Err(no_such("corpus", name, &Vec::from_iter(all(db)?.iter().map(|it| &*it.name)))),
    }
}

fn matching(db: &Db, clause: &str, parameters: impl rusqlite::Params) -> Result<Vec<Corpus>> {
    let sql = format!(
        "SELECT id, name, first_pair, first_pair + pairs, max_length, tokenizers, translated,
                source_language FROM corpora {clause}"
    );
    // Most corpora have the tokenisers of the one before, and those are slow to read.
    let mut last: Option<(String, Arc<Tokenizers>)> = None;
    select(db, &sql, parameters, |row| {
        let json = text(row, 5)?;
        let tokenizers = match &last {
            Some((known, tokenizers)) if known == json => tokenizers.clone(),
            _ => {
                let tokenizers: Arc<Tokenizers> = Arc::new(from_json(json)?);
                last = Some((json.into(), tokenizers.clone()));
                tokenizers
            }
        };
        Ok(Corpus {
            id: row.get(0)?,
            name: row.get(1)?,
            pairs: row.get(2)?..row.get(3)?,
            max_length: row.get(4)?,
            tokenizers,
            is_translated: row.get(6)?,
            source_language: text(row, 7).ok().and_then(|code| code.parse().ok()),
        })
    })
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
    let Corpus { id, name, pairs, max_length, tokenizers, is_translated, .. } = corpus;
    let tokenizers = to_json(&**tokenizers).to_string();
    let row = params![id, name, pairs.start, pairs.len(), max_length, tokenizers, is_translated];
    execute(db, "INSERT INTO corpora VALUES (?, ?, ?, ?, ?, ?, ?, NULL)", row)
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
