//! The trees that stand in place of a run's guesses: corrections, and those of its treebank.

use rusqlite::params;

use super::corrections::{self, Annotation, CorrectionId, TreeKind};
use super::failure::damaged;
use super::layers::{Layer, Layers};
use super::records::{Output, text};
use super::text::{join, join_confidences, join_words, split_numbers, split_words};
use super::{Db, PairId, StageId, execute, pairs, select};
use crate::Result;
use treegraft_syntax::ud::UdSentence;

/// How much of a tree a person has checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checked {
    /// Some of it. The rest is guessed.
    Partly,
    /// Every tag, head and relation.
    Wholly,
}

/// A whole tree that rests on a person's work.
#[derive(Clone, Debug)]
pub struct CheckedTree {
    /// The tree.
    pub annotation: Annotation,
    /// How much of it a person gave.
    pub checked: Checked,
}

impl CheckedTree {
    /// What a person gave, with any gaps filled from `guess`.
    pub fn new(given: &Annotation, guess: &UdSentence) -> Self {
        let mut annotation = given.clone();
        if given.is_whole() {
            return Self { annotation, checked: Checked::Wholly };
        }
        annotation.sentence.fill_from(guess);
        Self { annotation, checked: Checked::Partly }
    }

    /// Inserts it with `sql`, whose parameters from the third on are its columns.
    fn insert(&self, db: &Db, sql: &str, owner: i64, pair: Option<PairId>) -> Result<()> {
        let sentence = &self.annotation.sentence;
        let tags: Vec<String> =
            sentence.tags().iter().map(|tag| tag.unwrap_or("X").into()).collect();
        let arcs = sentence.arcs().filter(|_| self.annotation.phrases.is_none());
        let (heads, relations) =
            arcs.map(|arcs| (join(&arcs.heads), join_words(&arcs.relations))).unzip();
        let content = self.annotation.content();
        let row = params![
            owner,
            pair,
            self.checked == Checked::Wholly,
            join_words(&sentence.forms()),
            join_words(&tags),
            heads,
            relations,
            content.trim_end()
        ];
        execute(db, sql, row)
    }
}

/// The tree that a run's treebank has for a pair, if it has one.
pub struct TreebankRow(pub Option<CheckedTree>);

impl Output for TreebankRow {
    const LAYER: Option<Layer> = Some(Layer::Treebank);

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let sql = "INSERT INTO treebank_trees VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)";
        self.0.iter().try_for_each(|tree| tree.insert(db, sql, stage, Some(pair)))
    }
}

/// How likely each head of a pair's tree is to be right.
pub struct ArcConfidences(pub Vec<f32>);

impl Output for ArcConfidences {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let rounded = join_confidences(&self.0);
        execute(db, "INSERT INTO arc_confidences VALUES (?, ?, ?)", params![stage, pair, rounded])
    }
}

/// The confidence in each word of the guess for a pair; none if there is no guess. Where only
/// the tree has one, every word has that.
pub fn word_confidences(db: &Db, layers: &Layers, pair: PairId) -> Result<Vec<f32>> {
    let sql = "SELECT confidences, coalesce(confidence, 0)
               FROM (SELECT stage, confidence FROM dependencies WHERE stage = ?1 AND pair = ?3
                     UNION ALL SELECT stage, confidence FROM trees WHERE stage = ?2 AND pair = ?3) AS made
               LEFT JOIN arc_confidences AS sure ON sure.stage = made.stage AND pair = ?3";
    let key = params![layers.id(Layer::Arcs), layers.id(Layer::Trees), pair];
    let found = select(db, sql, key, |row| {
        let mut confidences = split_numbers(text(row, 0).unwrap_or_default())?;
        confidences.resize(pairs::target_words(db, layers, pair)?.len(), row.get(1)?);
        Ok(confidences)
    });
    Ok(found?.pop().unwrap_or_default())
}

/// The relations of the first trees that a stage made.
pub fn some_relations(db: &Db, stage: StageId) -> Result<Vec<String>> {
    let sql = "SELECT relations FROM dependencies WHERE stage = ? ORDER BY pair LIMIT 30";
    Ok(select(db, sql, [stage], |row| Ok(split_words(text(row, 0)?)))?.concat())
}

/// Makes `tree` stand for a correction in exports and views, or lets the guess stand again.
pub fn set_corrected(db: &Db, id: CorrectionId, tree: Option<&CheckedTree>) -> Result<()> {
    execute(db, "DELETE FROM corrected_trees WHERE correction = ?", [id])?;
    let sql = "INSERT INTO corrected_trees VALUES (?1, ?3, ?4, ?5, ?6, ?7, ?8)";
    tree.iter().try_for_each(|tree| tree.insert(db, sql, id, None))
}

/// The tree that stands in place of the guess for a pair's target.
pub fn of_pair(
    db: &Db,
    layers: &Layers,
    pair: PairId,
    kind: TreeKind,
) -> Result<Option<CheckedTree>> {
    let sql = "SELECT tree, checked FROM corrected_trees WHERE correction = ?1
               UNION ALL SELECT tree, checked FROM treebank_trees
               WHERE stage = ?2 AND pair = ?3 AND (heads IS NULL) = ?4 LIMIT 1";
    let correction = corrections::of_pair(db, pair, kind)?;
    let key = params![correction, layers.id(Layer::Treebank), pair, kind == TreeKind::Phrases];
    let found = select(db, sql, key, |row| {
        let annotation = Annotation::from_content(text(row, 0)?, kind)?;
        annotation.sentence.check_heads().map_err(damaged)?;
        let checked = if row.get(1)? { Checked::Wholly } else { Checked::Partly };
        Ok(CheckedTree { annotation, checked })
    });
    Ok(found?.pop())
}

/// The pairs of these corpora that have such a tree, ascending.
pub fn pairs(db: &Db, corpora: &[Layers], kind: TreeKind) -> Result<Vec<PairId>> {
    let corrected = corrections::accepted_pairs(db, kind)?.into_iter().map(|(pair, _)| pair);
    let mut found: Vec<PairId> = corrected
        .filter(|pair| corpora.iter().any(|layers| layers.corpus.pairs.contains(pair)))
        .collect();
    for stage in corpora.iter().filter_map(|layers| layers.id(Layer::Treebank)) {
        let sql = "SELECT pair FROM treebank_trees WHERE stage = ?";
        found.extend(select(db, sql, [stage], |row| Ok(row.get::<_, PairId>(0)?))?);
    }
    found.sort_unstable();
    found.dedup();
    Ok(found)
}
