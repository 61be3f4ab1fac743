//! The sentences that a person has corrected. These rows outlive every stage, run and corpus.

use rusqlite::params;

pub use super::correctable::{Annotation, CorrectionId, CorrectionState, TreeKind};
use super::failure::damaged;
use super::records::text;
pub use super::revisions::in_state;
use super::{Db, PairId, RunId, execute, select};
use crate::Result;

/// What a sentence was before it was first corrected.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The text of the sentence.
    pub text: String,
    /// How it was parsed, and by which run.
    pub guess: Option<(Annotation, RunId)>,
}

/// The corrections that are known by this spelling, each with its pair if it has one.
pub fn with_spelling(
    db: &Db,
    spelling: &str,
    kind: TreeKind,
) -> Result<Vec<(CorrectionId, Option<PairId>)>> {
    let sql =
        "SELECT id, pair FROM correction_spellings AS known JOIN corrections ON id = correction
               WHERE spelling = ? AND known.kind = ? ORDER BY id";
    select(db, sql, [spelling, kind.name()], |row| Ok(row.try_into()?))
}

/// The correction of a pair's target.
pub fn of_pair(db: &Db, pair: PairId, kind: TreeKind) -> Result<Option<CorrectionId>> {
    let sql = "SELECT correction FROM pair_corrections WHERE pair = ? AND kind = ?";
    Ok(select(db, sql, params![pair, kind.name()], |row| Ok(row.get(0)?))?.pop())
}

/// The pair of a correction, while a corpus has its sentence.
pub fn pair(db: &Db, id: CorrectionId) -> Result<Option<PairId>> {
    Ok(db
        .prepare_cached("SELECT pair FROM corrections WHERE id = ?")?
        .query_one([id], |row| row.get(0))?)
}

/// The kind of tree that a correction has.
pub fn kind(db: &Db, id: CorrectionId) -> Result<TreeKind> {
    let sql = "SELECT kind = 'arcs' FROM corrections WHERE id = ?";
    let has_arcs = db.prepare_cached(sql)?.query_one([id], |row| row.get(0))?;
    Ok(if has_arcs { TreeKind::Arcs } else { TreeKind::Phrases })
}

/// Every pair whose correction is accepted, in order.
pub fn accepted_pairs(db: &Db, kind: TreeKind) -> Result<Vec<(PairId, CorrectionId)>> {
    let sql = "SELECT pair, id FROM corrections
               WHERE kind = ? AND state = 'accepted' AND pair NOT NULL ORDER BY pair";
    select(db, sql, [kind.name()], |row| Ok(row.try_into()?))
}

/// The corrections on which annotators disagree.
pub fn disputed(db: &Db, kind: TreeKind) -> Result<Vec<CorrectionId>> {
    let sql = "SELECT id FROM corrections WHERE kind = ? AND state = 'disputed' ORDER BY id";
    select(db, sql, [kind.name()], |row| Ok(row.get(0)?))
}

/// Every correction in the order of the text, with its pair. The later parts of a sentence that was
/// split come after the first, and sentences in no corpus last.
pub fn in_order(db: &Db, kind: TreeKind) -> Result<Vec<(CorrectionId, Option<PairId>)>> {
    let sql = "SELECT own.id, own.pair FROM corrections AS own
               JOIN corrections AS first ON first.id = coalesce(own.follows, own.id)
               WHERE own.kind = ? ORDER BY first.pair NULLS LAST, first.id, own.follows NOT NULL, own.id";
    select(db, sql, [kind.name()], |row| Ok(row.try_into()?))
}

/// The later parts of a sentence that was split, in order.
pub fn later_parts(db: &Db, first: CorrectionId) -> Result<Vec<CorrectionId>> {
    let sql = "SELECT id FROM corrections WHERE follows = ? ORDER BY id";
    select(db, sql, [first], |row| Ok(row.get(0)?))
}

/// Makes a correction a later part of the sentence that `first` begins.
pub fn set_first_part(db: &Db, id: CorrectionId, first: CorrectionId) -> Result<()> {
    let sql = "UPDATE corrections SET follows = (SELECT coalesce(follows, id) FROM corrections WHERE id = ?2)
               WHERE id = ?1 AND id <> ?2";
    execute(db, sql, [id, first])
}

/// Starts the record of a sentence.
pub fn insert(db: &Db, kind: TreeKind, origin: &Origin) -> Result<CorrectionId> {
    let (guess, run) = origin.guess.as_ref().map(|(guess, run)| (guess.content(), run)).unzip();
    let sql = "INSERT INTO corrections (kind, text, guess, guess_run) VALUES (?, ?, ?, ?)";
    execute(db, sql, params![kind.name(), origin.text, guess, run])?;
    Ok(db.last_insert_rowid())
}

/// Makes a correction known by one more spelling.
pub fn add_spelling(db: &Db, id: CorrectionId, spelling: &str, kind: TreeKind) -> Result<()> {
    let sql = "INSERT OR IGNORE INTO correction_spellings VALUES (?, ?, ?)";
    execute(db, sql, params![spelling, kind.name(), id])
}

/// What the sentence was before it was first corrected.
pub fn origin(db: &Db, id: CorrectionId, kind: TreeKind) -> Result<Origin> {
    let sql = "SELECT text, guess, guess_run FROM corrections WHERE id = ?";
    let found = select(db, sql, [id], |row| {
        let guess = match row.get::<_, Option<String>>(1)? {
            Some(guess) => Some((Annotation::from_content(&guess, kind)?, row.get(2)?)),
            None => None,
        };
        Ok(Origin { text: row.get(0)?, guess })
    });
    found?.pop().ok_or_else(|| damaged(format_args!("correction {id} is missing")))
}

/// The words of a pair's target, its raw text, and the CoNLL-U that it came as.
pub type Target<'a> = (&'a str, Option<&'a str>, Option<&'a str>);

/// Shows `visit` the target of every pair, in order.
pub fn each_target(db: &Db, mut visit: impl FnMut(PairId, Target<'_>)) -> Result<()> {
    let sql = "SELECT id, target, target_text, conllu
               FROM pairs LEFT JOIN given_sentences ON pair = id AND side = 'target' ORDER BY id";
    select(db, sql, [], |row| {
        visit(row.get(0)?, (text(row, 1)?, text(row, 2).ok(), text(row, 3).ok()));
        Ok(())
    })
    .map(drop)
}
