//! A person's trees. An accepted one is stored twice, in its history and as the tree that stands
//! for it, so either mends the other.

use rusqlite::types::ValueRef;
use rusqlite::{Row, params};

use crate::Result;
use crate::store::checked::{self, CheckedTree};
use crate::store::corrections::{Annotation, CorrectionId, TreeKind};
use crate::store::failure::damaged;
use crate::store::records::text;
use crate::store::text::{join, join_words};
use crate::store::{Db, execute, select};

/// One correction, with each of its trees that can be read.
struct Copies {
    id: CorrectionId,
    name: String,
    /// The tree in `corrected_trees`, if it has a row there.
    standing: Option<Result<Annotation>>,
    /// Whether that tree is all a person's.
    is_whole: bool,
    guess: Option<Result<Annotation>>,
    /// The latest first.
    revisions: Vec<Revision>,
}

struct Revision {
    number: usize,
    /// Whether it is the one that the standing tree was made from.
    counts: bool,
    tree: Result<Annotation>,
}

/// A line for each correction that has a tree which cannot be read.
pub fn faults(db: &Db) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for Copies { name, standing, guess, revisions, .. } in all(db)? {
        let revision = revisions.iter().find(|revision| revision.tree.is_err());
        let part = match revision {
            Some(revision) => format!("revision {} of its history", revision.number),
            None if matches!(standing, Some(Err(_))) => "its tree".into(),
            None if matches!(guess, Some(Err(_))) => "the guess that it began from".into(),
            None => continue,
        };
        faults.push(format!("The correction of sentence {name} is damaged: {part} cannot be read"));
    }
    Ok(faults)
}

/// Restores each damaged tree that has a second copy, and forgets damaged guesses.
pub fn mend(db: &Db) -> Result<()> {
    for Copies { id, standing, is_whole, guess, revisions, .. } in all(db)? {
        if matches!(guess, Some(Err(_))) {
            execute(db, "UPDATE corrections SET guess = NULL WHERE id = ?", [id])?;
        }
        let Some(original) = revisions.iter().find(|revision| revision.counts) else { continue };
        match (standing, &original.tree) {
            (Some(Err(_)), Ok(given)) => {
                let guess = guess.and_then(Result::ok).unwrap_or_else(|| given.clone());
                checked::set_corrected(db, id, Some(&CheckedTree::new(given, &guess.sentence)))?;
            }
            (Some(Ok(tree)), Err(_)) if is_whole => {
                let sql = "UPDATE correction_history SET content = ?
                           WHERE correction = ? AND revision = ?";
                execute(db, sql, params![tree.content(), id, original.number])?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn all(db: &Db) -> Result<Vec<Copies>> {
    let sql =
        "SELECT id, coalesce(sent_id, CAST(id AS TEXT)) AS name, kind = 'trees' AS is_phrases,
                      guess, checked, tree, forms, heads
               FROM corrections LEFT JOIN corrected_trees ON correction = id ORDER BY id";
    select(db, sql, [], |row| {
        let (id, kind) = (row.get("id")?, kind_of(row)?);
        let has = |column: &str| row.get_ref(column).map(|value| value != ValueRef::Null);
        Ok(Copies {
            id,
            name: text(row, "name").unwrap_or("?").into(),
            standing: has("tree")?.then(|| read_standing(row, kind)),
            is_whole: row.get("checked").unwrap_or(false),
            guess: has("guess")?.then(|| read_tree(row, "guess", kind)),
            revisions: revisions(db, id, kind)?,
        })
    })
}

fn revisions(db: &Db, id: CorrectionId, kind: TreeKind) -> Result<Vec<Revision>> {
    let sql =
        "SELECT past.revision, own.state = 'accepted' AND past.revision = own.revision, content
               FROM correction_history AS past JOIN corrections AS own ON id = correction
               WHERE correction = ? ORDER BY past.revision DESC";
    select(db, sql, [id], |row| {
        let tree = read_tree(row, "content", kind);
        Ok(Revision { number: row.get(0)?, counts: row.get(1)?, tree })
    })
}

/// The tree of `corrected_trees`, unless the columns that the views read say something else.
fn read_standing(row: &Row<'_>, kind: TreeKind) -> Result<Annotation> {
    let tree = read_tree(row, "tree", kind)?;
    let arcs = tree.sentence.arcs().filter(|_| kind == TreeKind::Arcs);
    let heads = arcs.map(|arcs| join(&arcs.heads));
    if text(row, "forms")? != join_words(&tree.sentence.forms())
        || row.get::<_, Option<String>>("heads")? != heads
    {
        return Err(damaged("the columns of a correction differ from its tree"));
    }
    Ok(tree)
}

/// The kind of tree in a row that has the column `is_phrases`.
pub fn kind_of(row: &Row<'_>) -> Result<TreeKind> {
    Ok(if row.get("is_phrases")? { TreeKind::Phrases } else { TreeKind::Arcs })
}

/// The CoNLL-U or brackets in a column.
pub fn read_tree(row: &Row<'_>, column: &str, kind: TreeKind) -> Result<Annotation> {
    let content = text(row, column)?;
    let tree = Annotation::from_content(content, kind)?;
    if tree.sentence.words.is_empty() && !content.is_empty() {
        return Err(damaged("a tree has no words"));
    }
    tree.sentence.check_heads().map_err(damaged)?;
    Ok(tree)
}
