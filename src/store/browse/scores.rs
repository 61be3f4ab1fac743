//! A run's stored scores, with the counts of each sentence for resampling.

use rusqlite::params;

use crate::Result;
use crate::store::{Db, select};
use treegraft_syntax::eval::Counts;

/// One score and how it was measured.
#[derive(Clone, Debug)]
pub struct StoredScore {
    /// `f1`, `uas` and so on.
    pub metric: String,
    /// The gold treebank.
    pub gold_file: String,
    /// Longer sentences were left out.
    pub max_length: Option<usize>,
    /// Whether the parser was given its own tagger's tags.
    pub retagged: bool,
    /// Whether it had learnt from these very trees, so that the score is too high.
    pub trained_on: bool,
    /// The counts of each sentence.
    pub sentences: Vec<Counts>,
}

impl StoredScore {
    /// The score over all its sentences, from 0 to 100.
    pub fn value(&self) -> f64 {
        self.sentences.iter().copied().sum::<Counts>().f1()
    }
}

/// The last `limit` scores of a run, in the order of measuring.
pub fn latest(db: &Db, run: &str, limit: usize) -> Result<Vec<StoredScore>> {
    let sql = "SELECT * FROM (SELECT score, metric, gold_file, max_length, retagged, trained_on
                              FROM run_scores WHERE run = ? ORDER BY score DESC LIMIT ?) ORDER BY score";
    select(db, sql, params![run, limit], |row| {
        let (score, metric, gold_file, max_length, retagged, trained_on) = row.try_into()?;
        Ok(StoredScore {
            metric,
            gold_file,
            max_length,
            retagged,
            trained_on,
            sentences: sentences(db, score)?,
        })
    })
}

fn sentences(db: &Db, score: i64) -> Result<Vec<Counts>> {
    let sql =
        "SELECT matched, gold, guessed FROM sentence_scores WHERE score = ? ORDER BY sentence";
    select(db, sql, [score], |row| {
        let (matched, gold, guessed) = row.try_into()?;
        Ok(Counts { matched, gold, guessed })
    })
}
