//! The words of raw targets that a run has split anew.
//!
//! The words of an import never change. A split stage has a row for each pair in which it differs.

use std::ops::Range;

use rusqlite::params;

use super::blob::Versioned;
use super::corpora::{self, Corpus};
use super::failure::damaged;
use super::json::{from_json, to_json};
use super::layers::{self, Layer, Layers};
use super::models::{self, Product};
use super::records::{Output, text};
use super::text::{join_words, split_words};
use super::{Db, PairId, RunId, StageId, execute, select};
use crate::Result;
use treegraft_syntax::tokenize::{Token, Tokenizer};

impl Versioned for Tokenizer {
    const KIND: &'static str = "tokenizer";
}

impl Product for Tokenizer {}

/// The tokens of a target, if its words are not those of the import.
pub struct Split(pub Option<Vec<Token>>);

impl Output for Split {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let Some(tokens) = &self.0 else { return Ok(()) };
        let words: Vec<String> = tokens.iter().flat_map(|token| token.words.clone()).collect();
        let places: Vec<[usize; 3]> =
            tokens.iter().map(|it| [it.range.start, it.range.end, it.words.len()]).collect();
        let row =
            params![stage, pair, words.len(), join_words(&words), to_json(&places).to_string()];
        execute(db, "INSERT INTO splits VALUES (?, ?, ?, ?, ?)", row)
    }
}

/// The tokens of a pair's visible text `raw`, if `layers` has split it anew.
pub fn tokens(db: &Db, layers: &Layers, pair: PairId, raw: &str) -> Result<Option<Vec<Token>>> {
    let sql = "SELECT words, tokens FROM splits WHERE stage = ? AND pair = ?";
    let found = select(db, sql, params![layers.id(Layer::Split), pair], |row| {
        let mut words = split_words(text(row, 0)?).into_iter();
        let mut tokens = Vec::new();
        for [start, end, length] in from_json::<Vec<[usize; 3]>>(text(row, 1)?)? {
            let words: Vec<String> = words.by_ref().take(length).collect();
            if words.is_empty() || raw.get(start..end).is_none() {
                return Err(damaged(format_args!("the tokens of pair {pair} do not fit its text")));
            }
            tokens.push(Token { range: start..end, words });
        }
        Ok(tokens)
    });
    Ok(found?.pop())
}

/// The tokeniser that a run learnt for its target, if it learnt one.
pub fn tokenizer(db: &Db, run: RunId) -> Result<Option<Tokenizer>> {
    // A split that came out the same is kept, so the run may hold an older tokeniser too.
    let sql = "SELECT stage FROM run_stages WHERE run = ? AND layer = ?";
    let stage =
        select(db, sql, params![run, Layer::Tokenizer.name()], |row| Ok(row.get(0)?))?.pop();
    stage.map(|stage| models::load(db, stage)).transpose()
}

/// Whether two split stages give the same words. `None` leaves those of the import.
pub fn are_same(db: &Db, one: Option<StageId>, other: Option<StageId>) -> Result<bool> {
    let sql = "SELECT NOT EXISTS (SELECT 1 FROM splits WHERE stage IN (?, ?)
                                  GROUP BY pair, words, tokens HAVING count(*) = 1)";
    Ok(one == other || db.query_row(sql, params![one, other], |row| row.get(0))?)
}

/// Gives a corpus the words of `split`, or those of its import. The links and tags that treegraft
/// made for other words are set aside.
pub fn bind(db: &Db, corpus: &Corpus, split: Option<StageId>) -> Result<()> {
    let current = layers::current(db, corpus)?;
    for layer in [Layer::Links, Layer::TargetTags, Layer::Split] {
        if !current.is_given(layer) {
            layers::unbind(db, corpus.id, layer)?;
        }
    }
    // An unfinished run would mix its layers of before and after. It finds its stages again.
    let release = "UPDATE run_stages SET layer = NULL
        WHERE layer IN ('split', 'links', 'target-tags', 'trees', 'arcs')
          AND run IN (SELECT id FROM runs WHERE finished IS NULL)
          AND stage IN (SELECT id FROM stages WHERE corpus = ?)";
    execute(db, release, [corpus.id])?;
    split.map_or(Ok(()), |stage| layers::bind(db, corpus.id, Layer::Split, stage, None))
}

/// The corpus that has been split anew into the very words of these pairs, if any.
pub fn twin(db: &Db, pairs: &Range<PairId>) -> Result<Option<Corpus>> {
    let sql = "SELECT id FROM corpora JOIN layers ON corpus = id AND layer = 'split'
        WHERE corpora.pairs = ?2 - ?1 AND NOT EXISTS (
            SELECT 1 FROM stored_pairs AS new JOIN pairs AS old ON old.id = new.id - ?1 + first_pair
            WHERE new.id >= ?1 AND new.id < ?2 AND (new.source, new.target) <> (old.source, old.target))";
    let found = select(db, sql, [pairs.start, pairs.end], |row| Ok(row.get(0)?))?.pop();
    found.map(|id| corpora::get(db, id)).transpose()
}

/// Keeps the words of the pairs from `from` on for their import `stage`, where they are not those
/// that `twin` came with.
pub fn keep_imported(db: &Db, stage: StageId, from: PairId, twin: &Corpus) -> Result<()> {
    let sql = "INSERT INTO splits SELECT ?1, old.id, new.target_length, new.target, NULL
        FROM stored_pairs AS new JOIN stored_pairs AS old ON old.id = new.id - ?2 + ?3
        WHERE new.id >= ?2 AND new.target <> old.target";
    execute(db, sql, params![stage, from, twin.pairs.start])
}
