//! The words of each pair, and the whole pair put together from its layers.

use std::ops::Range;

use rusqlite::{Row, params};

use super::annotations::{ArcsRow, Tags};
use super::digest::hash;
use super::failure::damaged;
use super::json::to_json;
use super::layers::{Layer, Layers};
use super::records::{Record, text};
use super::text::{join_words, split_words};
use super::{CorpusId, Db, PairId, StageId, execute, glosses, select};
use crate::{Error, Result};
use treegraft_syntax::{Link, Pair, Sentence, Side, Tree};

/// One side of a pair as it is added.
#[derive(Debug, Default)]
pub struct Words {
    /// The tokens.
    pub words: Vec<String>,
    /// The raw text that they were split from, if treegraft split it.
    pub text: Option<String>,
}

/// Where in its files a pair stood.
#[derive(Debug)]
pub struct Origin {
    /// Its row, from 1.
    pub line: usize,
    /// The verse or the id of that row.
    pub reference: Option<String>,
    /// What exports call it, if not its number.
    pub sent_id: Option<String>,
    /// The probability that its sides translate each other, if treegraft paired them.
    pub confidence: Option<f32>,
}

/// A pair that came as raw text on both sides.
pub struct RawText {
    /// Its corpus.
    pub corpus: CorpusId,
    /// Where it stood.
    pub origin: Origin,
    /// The source and the target.
    pub texts: [String; 2],
}

/// The tables in which an import stores the annotations of a pair.
const ANNOTATIONS: [&str; 6] = ["skips", "glosses", "tags", "links", "trees", "dependencies"];

/// Adds a pair to a corpus, or to the draft of one.
pub fn insert(
    db: &Db,
    id: PairId,
    corpus: CorpusId,
    origin: &Origin,
    sides: [&Words; 2],
) -> Result<()> {
    let [source, target] = sides;
    let (source_length, target_length) = (source.words.len(), target.words.len());
    let (source_words, target_words) = (join_words(&source.words), join_words(&target.words));
    execute(
        db,
        "INSERT INTO stored_pairs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, round(?, 3))",
        params![
            id,
            corpus,
            origin.line,
            source_length,
            target_length,
            source_words,
            target_words,
            source.text,
            target.text,
            origin.reference,
            origin.sent_id,
            origin.confidence
        ],
    )
}

/// Deletes the sentences of these pairs.
pub fn delete(db: &Db, pairs: &Range<PairId>) -> Result<()> {
    let sql = "DELETE FROM given_sentences WHERE pair >= ? AND pair < ?";
    execute(db, sql, [pairs.start, pairs.end])?;
    execute(db, "DELETE FROM stored_pairs WHERE id >= ? AND id < ?", [pairs.start, pairs.end])
}

/// Moves what an import stored for the pairs from `from` on to the same lines from `to` on.
pub fn renumber(db: &Db, stage: StageId, from: PairId, to: PairId) -> Result<()> {
    ANNOTATIONS.iter().try_for_each(|table| {
        let sql = format!("UPDATE {table} SET pair = pair - ? + ? WHERE stage = ?");
        execute(db, &sql, params![from, to, stage])
    })
}

/// Takes the pairs `dropped`, which ascend, out of the `draft` of a corpus and closes the gaps.
pub fn drop_from_draft(
    db: &Db,
    draft: &Range<PairId>,
    stages: &[StageId],
    dropped: &[PairId],
) -> Result<()> {
    let of_draft = format!("stage IN (SELECT value FROM json_each('{}')) AND", to_json(&stages));
    // Each table, with a condition on its rows and its column of pair ids.
    let annotations = ANNOTATIONS.map(|table| (table, of_draft.as_str(), "pair"));
    let sentences = [("stored_pairs", "", "id"), ("given_sentences", "", "pair")];
    for (table, condition, id) in annotations.into_iter().chain(sentences) {
        let delete = format!("DELETE FROM {table} WHERE {condition} {id} = ?");
        let shift = format!("UPDATE {table} SET {id} = {id} - ? WHERE {condition} {id} = ?");
        for pair in draft.clone() {
            match dropped.binary_search(&pair) {
                Ok(_) => execute(db, &delete, [pair])?,
                Err(gaps) => execute(db, &shift, [gaps, pair])?,
            }
        }
    }
    Ok(())
}

/// A hash of the text of each of these pairs as its files had it, or nothing if it is blank.
pub fn text_hashes(db: &Db, pairs: &Range<PairId>) -> Result<Vec<Option<u128>>> {
    let sql = "SELECT coalesce(source_text, source), coalesce(target_text, target),
                      target_text IS NULL
               FROM stored_pairs WHERE id >= ? AND id < ? ORDER BY id";
    select(db, sql, [pairs.start, pairs.end], |row| {
        let (source, target, came_split): (String, String, bool) = row.try_into()?;
        let is_blank = source.is_empty() && target.is_empty();
        Ok((!is_blank).then(|| hash(&((source, target), usize::from(came_split)))))
    })
}

/// The first lines of one side of the project, each with its corpus.
pub fn first_lines(db: &Db, side: Side, count: usize) -> Result<Vec<(CorpusId, String)>> {
    let side = side.name();
    let sql = format!(
        "SELECT corpus, coalesce({side}_text, {side}) FROM pairs WHERE {side} <> '' ORDER BY id LIMIT ?"
    );
    select(db, &sql, [count], |row| Ok(row.try_into()?))
}

/// Gives the references and ids of the pairs from `from` on to the same lines from `to` on.
pub fn move_references(db: &Db, from: PairId, to: PairId) -> Result<()> {
    let sql = "UPDATE stored_pairs AS old
        SET reference = coalesce(new.reference, old.reference),
            sent_id = coalesce(new.sent_id, old.sent_id)
        FROM stored_pairs AS new
        WHERE new.id >= ?1 AND coalesce(new.reference, new.sent_id) NOT NULL
          AND old.id = new.id - ?1 + ?2";
    execute(db, sql, [from, to])
}

/// Where a pair came from.
pub fn origin(db: &Db, pair: PairId) -> Result<Origin> {
    let found =
        select(db, &format!("SELECT {ORIGIN} FROM stored_pairs WHERE id = ?"), [pair], origin_of);
    found?.pop().ok_or_else(|| missing(pair))
}

const ORIGIN: &str = "line, reference, sent_id, pairing_confidence";

fn origin_of(row: &Row<'_>) -> Result<Origin> {
    Ok(Origin {
        line: row.get(0)?,
        reference: row.get(1)?,
        sent_id: row.get(2)?,
        confidence: row.get(3)?,
    })
}

/// Every pair of the project's corpora that has raw text on both sides, in order.
pub fn raw_texts(db: &Db) -> Result<Vec<RawText>> {
    let sql = format!(
        "SELECT {ORIGIN}, corpus, source_text, target_text FROM pairs
         WHERE source_text <> '' AND target_text <> '' ORDER BY id"
    );
    select(db, &sql, [], |row| {
        Ok(RawText {
            origin: origin_of(row)?,
            corpus: row.get(4)?,
            texts: [row.get(5)?, row.get(6)?],
        })
    })
}

/// One side of a pair as it was added. A run may have other target words: see [`target_words`].
pub fn words(db: &Db, pair: PairId, side: Side) -> Result<Words> {
    let sql = match side {
        Side::Source => "SELECT source, source_text FROM stored_pairs WHERE id = ?",
        Side::Target => "SELECT target, target_text FROM stored_pairs WHERE id = ?",
    };
    let found = select(db, sql, [pair], |row| {
        Ok(Words { words: split_words(text(row, 0)?), text: row.get(1)? })
    });
    found?.pop().ok_or_else(|| missing(pair))
}

/// The target words of a pair, as `layers` has them.
pub fn target_words(db: &Db, layers: &Layers, pair: PairId) -> Result<Vec<String>> {
    let sql = "SELECT coalesce((SELECT words FROM splits WHERE stage = ?1 AND pair = ?3),
                               (SELECT words FROM splits WHERE stage = ?2 AND pair = ?3), target)
               FROM stored_pairs WHERE id = ?3";
    let key = params![layers.id(Layer::Split), layers.id(Layer::Words), pair];
    let found = select(db, sql, key, |row| Ok(split_words(text(row, 0)?)));
    found?.pop().ok_or_else(|| missing(pair))
}

/// The target sentence of a pair that was not skipped, with the spelling, tags and glosses of
/// `layers`.
pub fn target(db: &Db, layers: &Layers, pair: PairId) -> Result<Sentence> {
    let tags = layer(db, layers, Layer::TargetTags, pair)?.map(|Tags(tags)| tags);
    let mut sentence = tagged(target_words(db, layers, pair)?, tags)?;
    glosses::add_to(db, layers, pair, &mut sentence)?;
    layers.spelling().respell(&mut sentence);
    Ok(sentence)
}

/// A pair that was not skipped, with every annotation in `layers`.
///
/// The source has the tags of its dependencies if it has any, and else those of its phrases.
pub fn load(db: &Db, layers: &Layers, pair: PairId) -> Result<Pair> {
    let (leaves, tree) = layer::<(Sentence, Tree)>(db, layers, Layer::SourceTrees, pair)?.unzip();
    let arcs = layer::<ArcsRow>(db, layers, Layer::SourceArcs, pair)?;
    let (arc_tags, arcs) = arcs.map(|row| (row.tags, row.arcs)).unzip();
    let plain_tags = layer(db, layers, Layer::SourceTags, pair)?.map(|Tags(tags)| tags);
    let (leaf_words, leaf_tags) = leaves.map(|leaves| (leaves.words.len(), leaves.tags)).unzip();
    let source =
        tagged(words(db, pair, Side::Source)?.words, arc_tags.or(leaf_tags).or(plain_tags))?;
    let target = target(db, layers, pair)?;
    let links: Vec<Link> = layer(db, layers, Layer::Links, pair)?.unwrap_or_default();

    // The file is open to any SQL tool, and the algorithms index by these without looking.
    let arc_lengths = arcs.iter().flat_map(|arcs| [arcs.heads.len(), arcs.relations.len()]);
    let trees_fit = arc_lengths.chain(leaf_words).all(|length| length == source.len());
    let links_fit =
        links.iter().all(|link| link.source < source.len() && link.target < target.len());
    if !trees_fit || !links_fit {
        return Err(damaged(format_args!(
            "the trees or links of pair {pair} do not fit its words"
        )));
    }
    Ok(Pair { source, target, tree, arcs, links })
}

fn missing(pair: PairId) -> Error {
    damaged(format_args!("pair {pair} is missing"))
}

fn layer<T: Record>(db: &Db, layers: &Layers, layer: Layer, pair: PairId) -> Result<Option<T>> {
    layers.get(layer).map(|stage| T::select(db, stage.id, pair)).transpose()
}

fn tagged(words: Vec<String>, tags: Option<Vec<String>>) -> Result<Sentence> {
    let sentence = Sentence::tagged(words, tags.unwrap_or_default());
    match sentence.tags.is_empty() || sentence.is_tagged() {
        true => Ok(sentence),
        false => Err(damaged("a sentence has more or fewer tags than words")),
    }
}
