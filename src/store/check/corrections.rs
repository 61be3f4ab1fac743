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
        "SELECT id, coalesce(sent_id, CAST(id AS TEXT)), kind = 'trees', guess, checked, tree,
                      forms, heads
               FROM corrections LEFT JOIN corrected_trees ON correction = id ORDER BY id";
    select(db, sql, [], |row| {
        let (id, is_phrases) = (row.get(0)?, row.get(2)?);
        let has = |column| row.get_ref(column).map(|value| value != ValueRef::Null);
        let sql =
            "SELECT past.revision, own.state = 'accepted' AND past.revision = own.revision, content
                   FROM correction_history AS past JOIN corrections AS own ON id = correction
                   WHERE correction = ? ORDER BY past.revision DESC";
        let revisions = select(db, sql, [id], |row| {
            let tree = read_tree(row, 2, is_phrases);
            Ok(Revision { number: row.get(0)?, counts: row.get(1)?, tree })
        })?;
        Ok(Copies {
            id,
            name: text(row, 1).unwrap_or("?").into(),
            standing: has(5)?.then(|| read_standing(row, is_phrases)),
            is_whole: row.get(4).unwrap_or(false),
            guess: has(3)?.then(|| read_tree(row, 3, is_phrases)),
            revisions,
        })
    })
}

/// The tree of `corrected_trees`, unless the columns that the views read say something else.
fn read_standing(row: &Row<'_>, is_phrases: bool) -> Result<Annotation> {
    let tree = read_tree(row, 5, is_phrases)?;
    let heads = tree.sentence.arcs().filter(|_| !is_phrases).map(|arcs| join(&arcs.heads));
    if text(row, 6)? != join_words(&tree.sentence.forms())
        || row.get::<_, Option<String>>(7)? != heads
    {
        return Err(damaged("the columns of a correction differ from its tree"));
    }
    Ok(tree)
}

/// The CoNLL-U or brackets in a column.
pub fn read_tree(row: &Row<'_>, column: usize, is_phrases: bool) -> Result<Annotation> {
    let kind = if is_phrases { TreeKind::Phrases } else { TreeKind::Arcs };
    let content = text(row, column)?;
    let tree = Annotation::from_content(content, kind)?;
    if tree.sentence.words.is_empty() && !content.is_empty() {
        return Err(damaged("a tree has no words"));
    }
    tree.sentence.check_heads().map_err(damaged)?;
    Ok(tree)
}
