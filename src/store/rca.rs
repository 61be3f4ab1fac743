//! The tables of relaxed projection: candidate constituents, symbols and rules.

use std::ops::Range;

use rusqlite::params;
use rusqlite::types::{Value, ValueRef};
use serde::{Deserialize, Serialize};

use super::blob::Versioned;
use super::models::Product;
use super::packed::{Packable, unpack};
use super::row_function::{RowFunction, Rows};
use super::{Db, PairId, StageId, execute};
use crate::Result;
use treegraft_papers::rca::{Candidates, Grammar, RuleCounts, TreeletMasses};

impl Packable for Candidates {
    const TABLE: &'static str = "packed_candidates";
}

impl Product for TreeletMasses {}

impl Product for RuleCounts {}

/// A grammar whose examples give pair ids, not places among the counted pairs.
#[derive(Serialize, Deserialize)]
pub struct StoredGrammar(pub Grammar);

impl StoredGrammar {
    /// Names the examples of a grammar that was counted on `pairs`.
    pub fn new(mut grammar: Grammar, pairs: &[PairId]) -> Self {
        let of_symbols = grammar.symbols.iter_mut().map(|symbol| &mut symbol.example);
        for example in of_symbols.chain(grammar.rules.iter_mut().map(|rule| &mut rule.example)) {
            example.pair = pairs[example.pair];
        }
        Self(grammar)
    }
}

impl Versioned for StoredGrammar {
    const KIND: &'static str = "grammar";
}

impl Product for StoredGrammar {
    fn tabulate(&self, db: &Db, stage: StageId) -> Result<()> {
        let Grammar { nonterminals, symbols, rules } = &self.0;
        for (index, symbol) in symbols.iter().enumerate() {
            let kind = if index < *nonterminals { "treelet" } else { "tag" };
            let (pair, span) = (symbol.example.pair, symbol.example.span);
            let row = params![stage, symbol.name, kind, symbol.count, pair, span.start, span.end];
            execute(db, "INSERT INTO symbols VALUES (?, ?, ?, ?, ?, ?, ?)", row)?;
        }
        for rule in rules {
            let [parent, left, right] =
                [rule.parent, rule.left, rule.right].map(|at| &symbols[at].name);
            let (pair, span) = (rule.example.pair, rule.example.span);
            let row = params![
                stage,
                parent,
                left,
                right,
                rule.count,
                rule.probability,
                pair,
                span.start,
                span.end
            ];
            execute(db, "INSERT INTO rules VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)?;
        }
        Ok(())
    }
}

/// `candidate_spans(data)`: the candidate constituents in a row of `packed_candidates`.
pub(super) const CANDIDATE_SPANS: RowFunction = RowFunction {
    name: c"candidate_spans",
    columns: &["start", "end", "treelet", "count"],
    arguments: 1,
    rows: candidate_rows,
};

fn candidate_rows(arguments: &[ValueRef<'_>]) -> Result<Rows> {
    let candidates: Candidates = unpack(arguments[0])?;
    let rows = candidates.list().map(|candidate| {
        let [start, end] =
            [candidate.span.start, candidate.span.end].map(|at| Value::Integer(at as i64));
        vec![start, end, candidate.treelet.into(), candidate.count.into()]
    });
    Ok(rows.collect())
}

/// Copies the packed candidates of some pairs into the plain table, and counts the new rows.
pub fn unpack_candidates(db: &Db, stage: StageId, pairs: &Range<PairId>) -> Result<usize> {
    let sql = "INSERT OR IGNORE INTO candidates
               SELECT stage, pair, span.start, span.end, treelet, count
               FROM packed_candidates, candidate_spans(data) AS span
               WHERE stage = ? AND pair >= ? AND pair < ?";
    Ok(db.execute(sql, params![stage, pairs.start, pairs.end])?)
}
