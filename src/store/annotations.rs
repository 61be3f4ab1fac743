//! The tables that every method shares: tags, links, phrase trees and dependency trees.

use rusqlite::params;

use super::failure::damaged;
use super::layers::Layer;
use super::records::{Output, Record, select_one, text};
use super::text::{items, join, join_words, number, split_numbers, split_words};
use super::{Db, PairId, StageId, execute, select};
use crate::Result;
use treegraft_formats::{brackets, links};
use treegraft_syntax::{Arcs, Link, Sentence, Tree};

/// The tags of one side.
pub struct Tags(pub Vec<String>);

impl Output for Tags {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        execute(db, "INSERT INTO tags VALUES (?, ?, ?)", params![stage, pair, join_words(&self.0)])
    }
}

impl Record for Tags {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        select_one(db, "tags FROM tags", (stage, pair), |row| Ok(Self(split_words(text(row, 0)?))))
    }
}

impl Output for Vec<Link> {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        // Three decimals are all that an aligner knows, and they read well.
        let rounded = self.iter().map(|link| (link.posterior * 1000.0).round() / 1000.0);
        let posteriors = self.iter().any(|link| link.posterior < 1.0).then(|| join(rounded));
        let row = params![stage, pair, links::format(self), posteriors];
        execute(db, "INSERT INTO links VALUES (?, ?, ?, ?)", row)
    }
}

impl Record for Vec<Link> {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        select_one(db, "links, coalesce(posteriors, '') FROM links", (stage, pair), |row| {
            let mut posteriors = items(text(row, 1)?);
            let link = |item: &str| {
                let (source, target) = item.split_once('-').unwrap_or((item, ""));
                let posterior = posteriors.next().map_or(Ok(1.0), number)?;
                Ok(Link { source: number(source)?, target: number(target)?, posterior })
            };
            items(text(row, 0)?).map(link).collect()
        })
    }
}

/// A phrase tree on its way into `trees`.
pub struct TreeRow {
    text: String,
    confidence: Option<f64>,
}

impl TreeRow {
    /// A source tree.
    pub fn source(sentence: &Sentence, tree: &Tree) -> Self {
        Self { text: brackets::format(sentence, tree), confidence: None }
    }

    /// A run's tree. The most confident ones are exported and trained on first.
    pub fn projected(sentence: &Sentence, tree: &Tree, confidence: f64) -> Self {
        Self { confidence: Some(confidence), ..Self::source(sentence, tree) }
    }
}

impl Output for TreeRow {
    const LAYER: Option<Layer> = Some(Layer::Trees);

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let row = params![stage, pair, self.confidence, self.text];
        execute(db, "INSERT INTO trees VALUES (?, ?, ?, ?)", row)
    }
}

impl Record for (Sentence, Tree) {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        select_one(db, "tree FROM trees", (stage, pair), |row| {
            brackets::parse(text(row, 0)?).map_err(damaged)
        })
    }
}

/// A dependency tree in `dependencies`.
pub struct ArcsRow {
    /// The tags that go with it.
    pub tags: Vec<String>,
    /// The tree.
    pub arcs: Arcs,
    /// How far a run trusts it; none for a source tree.
    pub confidence: Option<f64>,
}

impl Output for ArcsRow {
    const LAYER: Option<Layer> = Some(Layer::Arcs);

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let (tags, heads) = (join_words(&self.tags), join(&self.arcs.heads));
        let row =
            params![stage, pair, self.confidence, tags, heads, join_words(&self.arcs.relations)];
        execute(db, "INSERT INTO dependencies VALUES (?, ?, ?, ?, ?, ?)", row)
    }
}

impl Record for ArcsRow {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        let columns = "tags, heads, relations, confidence FROM dependencies";
        select_one(db, columns, (stage, pair), |row| {
            let (heads, relations) = (split_numbers(text(row, 1)?)?, split_words(text(row, 2)?));
            let arcs = Arcs { heads, relations };
            arcs.check().map_err(damaged)?;
            Ok(Self { tags: split_words(text(row, 0)?), arcs, confidence: row.get(3)? })
        })
    }
}

/// The confidence of each tree that a stage made, of either kind.
pub fn confidences(db: &Db, stage: StageId) -> Result<Vec<(PairId, f64)>> {
    let sql = "SELECT pair, coalesce(confidence, 0) FROM trees WHERE stage = ?1
               UNION ALL SELECT pair, coalesce(confidence, 0) FROM dependencies WHERE stage = ?1";
    select(db, sql, [stage], |row| Ok(row.try_into()?))
}

/// Whether a stage made any phrase tree, and whether it made any dependency tree.
pub fn kinds_of_tree(db: &Db, stage: StageId) -> Result<(bool, bool)> {
    let sql = "SELECT EXISTS (SELECT 1 FROM trees WHERE stage = ?1),
                      EXISTS (SELECT 1 FROM dependencies WHERE stage = ?1)";
    Ok(db.query_row(sql, [stage], |row| row.try_into())?)
}
