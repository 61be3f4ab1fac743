//! The history of each correction. Rows are only added, and an annotator's last one is their tree.

use rusqlite::{Row, params};

use super::batches::{BatchId, Command};
use super::correctable::{Annotation, CorrectionId, CorrectionState, TreeKind};
use super::records::text;
use super::{Db, execute, select};
use crate::Result;

/// One state that an annotator's tree has had.
#[derive(Clone, Debug)]
pub struct Revision {
    /// The correction that it is a state of.
    pub correction: CorrectionId,
    /// Counts from 1, over all annotators.
    pub number: usize,
    /// Whose tree it is.
    pub annotator: String,
    /// Whether the annotator was recorded, and is not only taken to be the user.
    pub is_signed: bool,
    /// Whether it is a draft, accepted or removed.
    pub state: CorrectionState,
    /// Whether its annotator accepted it, but another tree counts.
    pub is_overruled: bool,
    /// Empty after a removal.
    pub annotation: Annotation,
    /// The revision that undo brings back, if there is one; 0 stands for the guess.
    pub undoes_to: Option<usize>,
    /// The call that stored it with others, unless that was taken back.
    pub batch: Option<(BatchId, Command)>,
    /// The `sent_id` that the sentence had, if this revision gave it another.
    pub renamed_from: Option<String>,
    /// In UTC, as in `2024-05-01T12:00:00Z`.
    pub stored_at: String,
}

impl Revision {
    /// One that is yet to be stored.
    pub fn new(
        correction: CorrectionId,
        annotator: &str,
        state: CorrectionState,
        annotation: Annotation,
    ) -> Self {
        Self {
            correction,
            number: 0,
            annotator: annotator.into(),
            is_signed: true,
            state,
            is_overruled: false,
            annotation,
            undoes_to: None,
            batch: None,
            renamed_from: None,
            stored_at: String::new(),
        }
    }

    /// Whether it is accepted and not overruled.
    pub fn counts(&self) -> bool {
        self.state == CorrectionState::Accepted && !self.is_overruled
    }
}

/// What the trees of a sentence come to.
#[derive(Clone, Copy, Debug)]
pub enum Verdict<'a> {
    /// Nobody has one.
    Uncorrected,
    /// None is accepted, and this is the latest.
    Draft(&'a Revision),
    /// The accepted ones agree, and this says the most.
    Accepted(&'a Revision),
    /// The accepted ones differ.
    Disputed,
}

/// The annotator of trees that name none: whoever is logged in.
pub fn default_annotator() -> String {
    let names = ["USER", "USERNAME"].into_iter().filter_map(|name| std::env::var(name).ok());
    names.into_iter().find(|name| !name.is_empty()).unwrap_or_else(|| "me".into())
}

const REVISION: &str = "
    SELECT correction, past.revision, annotator, past.state, content, undoes_to, batch.id, command,
           renamed_from, past.stored_at
    FROM correction_history AS past
    LEFT JOIN correction_batches AS batch ON batch.id = past.batch AND NOT undone";

/// Adds to a correction's history.
pub fn append(db: &Db, revision: &Revision) -> Result<()> {
    let Revision { correction, annotator, undoes_to, batch, renamed_from, .. } = revision;
    let is_removal = revision.state == CorrectionState::Uncorrected;
    let state =
        if revision.is_overruled && !is_removal { "overruled" } else { name(revision.state) };
    let content = if is_removal { String::new() } else { revision.annotation.content() };
    let sql = "INSERT INTO correction_history
                   (correction, revision, state, content, undoes_to, annotator, batch, renamed_from)
               SELECT ?1, coalesce(max(revision), 0) + 1, ?2, ?3, ?4, ?5, ?6, ?7
               FROM correction_history WHERE correction = ?1";
    let batch = batch.map(|(id, _)| id);
    execute(db, sql, params![correction, state, content, undoes_to, annotator, batch, renamed_from])
}

/// Records what the trees of a sentence come to.
pub fn set_verdict(db: &Db, id: CorrectionId, verdict: Verdict<'_>) -> Result<()> {
    let (state, number) = match verdict {
        Verdict::Uncorrected => ("removed", None),
        Verdict::Disputed => ("disputed", None),
        Verdict::Draft(tree) | Verdict::Accepted(tree) => (name(tree.state), Some(tree.number)),
    };
    let sql = "UPDATE corrections SET state = ?, revision = ? WHERE id = ?";
    execute(db, sql, params![state, number, id])
}

/// Every revision of a correction, the oldest first.
pub fn history(db: &Db, id: CorrectionId, kind: TreeKind) -> Result<Vec<Revision>> {
    let sql = format!("{REVISION} WHERE correction = ? ORDER BY past.revision");
    select(db, &sql, [id], |row| revision(row, kind))
}

/// The revision that counts, of each correction that is now in this state, in the order of
/// beginning. A disputed one is in none.
pub fn in_state(db: &Db, kind: TreeKind, state: CorrectionState) -> Result<Vec<Revision>> {
    let sql = format!(
        "{REVISION} JOIN corrections ON corrections.id = correction AND corrections.revision = past.revision
         WHERE kind = ? AND corrections.state = ? ORDER BY correction"
    );
    select(db, &sql, [kind.name(), name(state)], |row| revision(row, kind))
}

fn name(state: CorrectionState) -> &'static str {
    match state {
        CorrectionState::Draft => "draft",
        CorrectionState::Accepted => "accepted",
        CorrectionState::Uncorrected => "removed",
    }
}

fn revision(row: &Row<'_>, kind: TreeKind) -> Result<Revision> {
    let state = match text(row, 3)? {
        "draft" => CorrectionState::Draft,
        "accepted" | "overruled" => CorrectionState::Accepted,
        _ => CorrectionState::Uncorrected,
    };
    Ok(Revision {
        correction: row.get(0)?,
        number: row.get(1)?,
        annotator: row.get::<_, Option<String>>(2)?.unwrap_or_else(default_annotator),
        is_signed: text(row, 2).is_ok(),
        state,
        is_overruled: text(row, 3)? == "overruled",
        annotation: Annotation::from_content(text(row, 4)?, kind)?,
        undoes_to: row.get(5)?,
        batch: row.get::<_, Option<BatchId>>(6)?.zip(text(row, 7).ok().and_then(Command::named)),
        renamed_from: row.get(8)?,
        stored_at: row.get(9)?,
    })
}
