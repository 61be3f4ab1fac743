//! What a stage stores for one pair, and how it is read back.

use std::marker::PhantomData;

use rusqlite::types::{Value, ValueRef};
use rusqlite::{Row, params};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::failure::damaged;
use super::layers::Layer;
use super::row_function::{RowFunction, Rows};
use super::text::{items, join, join_words, number, split_numbers, split_words};
use super::{Db, PairId, StageId, blob, execute, select};
use crate::formats::brackets;
use crate::syntax::{Arcs, Link, Sentence, Tree};
use crate::{Error, Result};

/// A stage's result for one pair. Workers build it, so whatever is slow belongs in its
/// constructor; the one writer only inserts it.
pub trait Output: Send {
    /// The layer that the stage gives to its run, if this is the run's tree for the pair.
    const LAYER: Option<Layer> = None;

    /// Writes the rows.
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()>;
}

/// A result that later stages read.
pub trait Record: Sized {
    /// Reads what `stage` wrote for `pair`.
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self>;
}

impl<A: Output, B: Output> Output for (A, B) {
    const LAYER: Option<Layer> = if A::LAYER.is_some() { A::LAYER } else { B::LAYER };

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        self.0.insert(db, stage, pair)?;
        self.1.insert(db, stage, pair)
    }
}

/// Reads `columns FROM table` for one stage and pair.
pub(super) fn select_one<T>(
    db: &Db,
    columns_from_table: &str,
    (stage, pair): (StageId, PairId),
    convert: impl FnMut(&Row<'_>) -> Result<T>,
) -> Result<T> {
    let sql = format!("SELECT {columns_from_table} WHERE stage = ? AND pair = ?");
    let found = select(db, &sql, params![stage, pair], convert)?.pop();
    found.ok_or_else(|| damaged(format_args!("stage {stage} has no row for pair {pair}")))
}

/// A text column, without a copy.
pub(super) fn text<'a>(row: &'a Row<'_>, column: usize) -> Result<&'a str> {
    row.get_ref(column)?.as_str().map_err(damaged)
}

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
        let links = join(self.iter().map(|link| format!("{}-{}", link.source, link.target)));
        // Three decimals are all that an aligner knows, and they read well.
        let rounded = self.iter().map(|link| (link.posterior * 1000.0).round() / 1000.0);
        let posteriors = self.iter().any(|link| link.posterior < 1.0).then(|| join(rounded));
        execute(
            db,
            "INSERT INTO links VALUES (?, ?, ?, ?)",
            params![stage, pair, links, posteriors],
        )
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
        select_one(
            db,
            "tags, heads, relations, confidence FROM dependencies",
            (stage, pair),
            |row| {
                let arcs = Arcs {
                    heads: split_numbers(text(row, 1)?)?,
                    relations: split_words(text(row, 2)?),
                };
                arcs.check().map_err(damaged)?;
                Ok(Self { tags: split_words(text(row, 0)?), arcs, confidence: row.get(3)? })
            },
        )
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

/// Bulky data for one pair, kept as a blob in a table of `(stage, pair, data)`.
pub trait Packable: Serialize + DeserializeOwned {
    /// The table.
    const TABLE: &'static str;
}

/// A [`Packable`] value, compressed and ready to insert.
pub struct Packed<T>(Vec<u8>, PhantomData<fn(T)>);

impl<T: Packable> Packed<T> {
    /// Compresses `value`.
    pub fn new(value: &T) -> Result<Self> {
        Ok(Self(blob::encode(value)?, PhantomData))
    }
}

impl<T: Packable> Output for Packed<T> {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        execute(
            db,
            &format!("INSERT INTO {} VALUES (?, ?, ?)", T::TABLE),
            params![stage, pair, self.0],
        )
    }
}

impl<T: Packable> Record for T {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        select_one(db, &format!("data FROM {}", T::TABLE), (stage, pair), |row| {
            unpack(row.get_ref(0)?)
        })
    }
}

/// The value in a blob column.
pub(super) fn unpack<T: Packable>(data: ValueRef<'_>) -> Result<T> {
    blob::decode(data.as_blob().map_err(damaged)?).map_err(damaged)
}

/// `brackets(tree)`: the phrases of a bracketed tree, in preorder.
pub(super) const BRACKETS: RowFunction = RowFunction {
    name: c"brackets",
    columns: &["start", "end", "label", "words"],
    arguments: 1,
    rows: bracket_rows,
};

fn bracket_rows(arguments: &[ValueRef<'_>]) -> Result<Rows> {
    let parsed = brackets::parse(arguments[0].as_str().unwrap_or_default());
    let (sentence, tree) =
        parsed.map_err(|fault| Error::Failed(format!("brackets() needs a tree: {fault}")))?;
    let rows = tree.brackets().iter().map(|bracket| {
        let (start, end) = (bracket.span.start, bracket.span.end);
        let words = sentence.words[start..end].join(" ");
        vec![
            Value::Integer(start as i64),
            Value::Integer(end as i64),
            bracket.label.clone().into(),
            words.into(),
        ]
    });
    Ok(rows.collect())
}
