//! Taking a corpus out of a project, with all that depends on it.

use super::corpora::{self, Corpus};
use super::{Db, corrected_pairs, execute, pairs, select};
use crate::Result;

/// Deletes a corpus, every stage that read it, and every run with such a stage, whose names it
/// returns.
pub fn delete_corpus(db: &Db, corpus: &Corpus) -> Result<Vec<String>> {
    let dependents = "WITH RECURSIVE below (id) AS (
        SELECT id FROM stages WHERE corpus = ?
        UNION SELECT stage FROM stage_inputs JOIN below ON input = below.id)";
    let sql = format!(
        "{dependents} DELETE FROM runs WHERE id IN (SELECT run FROM run_stages WHERE stage IN below)
         RETURNING name"
    );
    let runs = select(db, &sql, [corpus.id], |row| Ok(row.get(0)?))?;
    execute(db, &format!("{dependents} DELETE FROM stages WHERE id IN below"), [corpus.id])?;
    execute(db, "DELETE FROM corpora WHERE id = ?", [corpus.id])?;
    pairs::delete(db, &corpus.pairs)?;
    // Another edition of the text may have been added before this one went.
    for other in corpora::all(db)? {
        corrected_pairs::adopt(db, &other.pairs)?;
    }
    Ok(runs)
}
