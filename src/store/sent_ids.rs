//! What exports call a sentence. Only a person changes an id, and no two sentences of a project share one.

use std::ops::Range;

use rusqlite::params;

use super::corpora::Corpus;
use super::corrections::CorrectionId;
use super::{Db, PairId, corrected_pairs, execute, pairs, select};
use crate::Result;

/// The pairs with this id. Only corpora from before ids were kept apart give several.
pub fn pairs_with(db: &Db, sent_id: &str) -> Result<Vec<PairId>> {
    let sql = "SELECT id FROM stored_pairs WHERE sent_id = ?1 UNION ALL
               SELECT id FROM stored_pairs WHERE id = ?1 AND sent_id IS NULL AND id || '' = ?1";
    select(db, sql, [sent_id], |row| Ok(row.get(0)?))
}

/// The corrections with this id.
pub fn corrections_with(db: &Db, sent_id: &str) -> Result<Vec<CorrectionId>> {
    select(db, "SELECT id FROM corrections WHERE sent_id = ?", [sent_id], |row| Ok(row.get(0)?))
}

/// The id of a corrected sentence, for as long as no pair has that sentence.
pub fn of_correction(db: &Db, correction: CorrectionId) -> Result<String> {
    let sql = "SELECT sent_id FROM corrections WHERE id = ?";
    Ok(db.prepare_cached(sql)?.query_one([correction], |row| row.get(0))?)
}

/// Gives a new correction the id of its pair, or else its `own` if that is free.
pub fn name_correction(
    db: &Db,
    correction: CorrectionId,
    pair: Option<PairId>,
    own: Option<&str>,
) -> Result<()> {
    let sent_id = match (pair, own) {
        (Some(pair), _) => pairs::origin(db, pair)?.sent_id.unwrap_or_else(|| pair.to_string()),
        (None, Some(own)) if is_free(db, own)? => own.into(),
        (None, _) => {
            let mut sent_id = format!("correction-{correction}");
            while !is_free(db, &sent_id)? {
                sent_id += "-2";
            }
            sent_id
        }
    };
    execute(db, "UPDATE corrections SET sent_id = ? WHERE id = ?", params![sent_id, correction])
}

/// What exports call a corrected sentence now.
pub fn current(db: &Db, correction: CorrectionId) -> Result<String> {
    let sql = "SELECT coalesce(pairs.sent_id, own.sent_id) FROM corrections AS own
               LEFT JOIN pairs ON pairs.id = pair WHERE own.id = ?";
    Ok(db.prepare_cached(sql)?.query_one([correction], |row| row.get(0))?)
}

/// Gives a corrected sentence, and its pair, the id that a person chose.
pub fn rename(db: &Db, correction: CorrectionId, sent_id: &str) -> Result<()> {
    let sql = "UPDATE stored_pairs SET sent_id = nullif(?2, id || '')
               WHERE id = (SELECT pair FROM corrections WHERE id = ?1)";
    execute(db, sql, params![correction, sent_id])?;
    execute(db, "UPDATE corrections SET sent_id = ?2 WHERE id = ?1", params![correction, sent_id])
}

/// Whether no sentence has this id.
pub fn is_free(db: &Db, sent_id: &str) -> Result<bool> {
    Ok(pairs_with(db, sent_id)?.is_empty() && corrections_with(db, sent_id)?.is_empty())
}

/// Settles the ids of the `new` pairs, which are to be those of `corpus`.
///
/// A pair has the id that its file gave, or else that of its correction, or else its number. The
/// corpus's name goes before one that is taken. Returns the ids from the file that were so changed.
pub fn name_pairs(db: &Db, new: &Range<PairId>, corpus: &Corpus) -> Result<Vec<String>> {
    // The new pairs repeat a corpus that the project has, and only bring their ids to it.
    let is_twin = corpus.pairs != *new;
    if !is_twin {
        corrected_pairs::adopt(db, new)?;
    }
    let sql = "SELECT id, sent_id, corrected FROM (
            SELECT id, sent_id, (
                SELECT sent_id FROM corrections WHERE pair = stored_pairs.id - ?1 + ?3
                ORDER BY kind LIMIT 1) AS corrected
            FROM stored_pairs WHERE id >= ?1 AND id < ?2) AS new
        WHERE coalesce(sent_id, corrected) NOT NULL
           OR EXISTS (SELECT 1 FROM stored_pairs WHERE sent_id = new.id || '')
           OR EXISTS (SELECT 1 FROM corrections WHERE sent_id = new.id || '')";
    let unsettled: Vec<(PairId, Option<String>, Option<String>)> =
        select(db, sql, [new.start, new.end, corpus.pairs.start], |row| Ok(row.try_into()?))?;
    let prefix = corpus.name.replace(char::is_whitespace, "_");
    let mut changed = Vec::new();
    for (pair, given, corrected) in unsettled {
        if is_twin && given.is_none() {
            continue;
        }
        let is_rival = |other: &PairId| *other < pair && !(is_twin && corpus.pairs.contains(other));
        let wanted = given.clone().unwrap_or_else(|| pair.to_string());
        let inherited = corrected.clone().filter(|_| given.is_none());
        let plain = [wanted.clone(), format!("{prefix}-{wanted}")];
        let numbered = (pair..).map(|number| format!("{prefix}-{wanted}-{number}"));
        for sent_id in inherited.into_iter().chain(plain).chain(numbered) {
            let is_reserved =
                corrected.as_ref() != Some(&sent_id) && !corrections_with(db, &sent_id)?.is_empty();
            let is_taken = pairs_with(db, &sent_id)?.iter().any(is_rival);
            if is_taken || (is_reserved && given.is_none()) {
                continue;
            }
            // The user has changed the text that was corrected under this id, and added it again.
            if is_reserved {
                let sql = "UPDATE corrections SET sent_id = 'correction-' || id WHERE sent_id = ?";
                execute(db, sql, [&sent_id])?;
            }
            execute(
                db,
                "UPDATE stored_pairs SET sent_id = ? WHERE id = ?",
                params![sent_id, pair],
            )?;
            if given.is_some_and(|given| given != sent_id) {
                changed.push(sent_id);
            }
            break;
        }
    }
    Ok(changed)
}
