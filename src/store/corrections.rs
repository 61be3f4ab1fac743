//! What a person has corrected, with its history. These rows belong to no stage, run or corpus.

use rusqlite::{Row, params};

use super::failure::damaged;
use super::records::text;
use super::{Db, PairId, RunId, execute, select};
use crate::Result;
use treegraft_formats::brackets;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Sentence, Tree};

/// A row of `corrections`.
pub type CorrectionId = i64;

/// A sentence has one correction of each kind at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeKind {
    /// Dependencies.
    Arcs,
    /// Phrases.
    Phrases,
}

impl TreeKind {
    /// The name of the layer that such trees make up.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Arcs => "arcs",
            Self::Phrases => "trees",
        }
    }
}

/// A sentence with dependencies, or with phrases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotation {
    /// The words and their columns.
    pub sentence: UdSentence,
    /// The phrases, if it is a phrase tree.
    pub phrases: Option<Tree>,
}

impl Annotation {
    /// A sentence with dependencies, which may be partial.
    pub fn of_arcs(sentence: UdSentence) -> Self {
        Self { sentence, phrases: None }
    }

    /// A phrase tree.
    pub fn of_phrases(leaves: &Sentence, tree: Tree) -> Self {
        let mut sentence = UdSentence::of_words(&leaves.words);
        sentence.set_tags(&leaves.tags);
        Self { sentence, phrases: Some(tree) }
    }

    /// Which kind of tree it is.
    pub fn kind(&self) -> TreeKind {
        if self.phrases.is_some() { TreeKind::Phrases } else { TreeKind::Arcs }
    }

    /// Whether nothing is left open.
    pub fn is_whole(&self) -> bool {
        self.phrases.is_some() || self.sentence.is_fully_annotated()
    }

    /// As CoNLL-U or a line of brackets, ready to be written.
    pub fn content(&self) -> String {
        match &self.phrases {
            Some(tree) => brackets::format(&self.sentence.sentence(), tree) + "\n",
            None => self.sentence.to_string(),
        }
    }

    pub(super) fn from_content(content: &str, kind: TreeKind) -> Result<Self> {
        if kind == TreeKind::Arcs || content.is_empty() {
            return Ok(Self::of_arcs(UdSentence::from_conllu(content)));
        }
        let (leaves, tree) = brackets::parse(content.trim_end()).map_err(damaged)?;
        Ok(Self::of_phrases(&leaves, tree))
    }
}

/// How far a person has got with a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CorrectionState {
    /// It is kept, but not exported or learnt from.
    Draft,
    /// It replaces the guess, and the next run learns from it.
    Accepted,
    /// It was never corrected, or its correction was removed.
    Uncorrected,
}

impl CorrectionState {
    fn name(self) -> &'static str {
        match self {
            Self::Draft => "draft",
            Self::Accepted => "accepted",
            Self::Uncorrected => "removed",
        }
    }
}

/// One state that a correction has had.
#[derive(Clone, Debug)]
pub struct Revision {
    /// The correction that it is a state of.
    pub correction: CorrectionId,
    /// Counts from 1.
    pub number: usize,
    /// Whether it is a draft, accepted or removed.
    pub state: CorrectionState,
    /// Empty after a removal.
    pub annotation: Annotation,
    /// The revision that undo brings back, if there is one; 0 stands for the guess.
    pub undoes_to: Option<usize>,
    /// In UTC, as in `2024-05-01T12:00:00Z`.
    pub stored_at: String,
}

/// What a sentence was before it was first corrected.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The text of the sentence.
    pub text: String,
    /// How it was parsed, and by which run.
    pub guess: Option<(Annotation, RunId)>,
}

const REVISION: &str = "correction, revision, state, content, undoes_to, stored_at
                        FROM correction_history";

/// What the views look a pair's correction up by.
pub fn pair_spelling(db: &Db, pair: PairId) -> Result<Option<String>> {
    let sql = "SELECT replace(coalesce(target_text, target), ' ', '') FROM pairs WHERE id = ?";
    Ok(select(db, sql, [pair], |row| Ok(row.get(0)?))?.pop())
}

/// The correction that is known by this spelling.
pub fn find(db: &Db, spelling: &str, kind: TreeKind) -> Result<Option<CorrectionId>> {
    let sql = "SELECT correction FROM correction_spellings WHERE spelling = ? AND kind = ?";
    Ok(select(db, sql, [spelling, kind.name()], |row| Ok(row.get(0)?))?.pop())
}

/// The correction of a pair's target.
pub fn of_pair(db: &Db, pair: PairId, kind: TreeKind) -> Result<Option<CorrectionId>> {
    let sql = "SELECT correction FROM pair_corrections WHERE pair = ? AND kind = ?";
    Ok(select(db, sql, params![pair, kind.name()], |row| Ok(row.get(0)?))?.pop())
}

/// Every pair whose correction is accepted, in order. If there is any, this reads all the pairs.
pub fn accepted_pairs(db: &Db, kind: TreeKind) -> Result<Vec<(PairId, CorrectionId)>> {
    if !db.prepare_cached("SELECT 1 FROM corrected_trees")?.exists([])? {
        return Ok(Vec::new());
    }
    let sql = "SELECT pair, correction FROM pair_corrections
               WHERE kind = ? AND correction IN (SELECT correction FROM corrected_trees)
               ORDER BY pair";
    select(db, sql, [kind.name()], |row| Ok(row.try_into()?))
}

/// Starts the record of a sentence.
pub fn insert(db: &Db, kind: TreeKind, origin: &Origin) -> Result<CorrectionId> {
    let (guess, run) = origin.guess.as_ref().map(|(guess, run)| (guess.content(), run)).unzip();
    let sql = "INSERT INTO corrections (kind, text, guess, guess_run) VALUES (?, ?, ?, ?)";
    execute(db, sql, params![kind.name(), origin.text, guess, run])?;
    Ok(db.last_insert_rowid())
}

/// Makes a correction known by one more spelling, unless another has that.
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

/// Adds to a correction's history.
pub fn append(
    db: &Db,
    id: CorrectionId,
    state: CorrectionState,
    annotation: &Annotation,
    undoes_to: Option<usize>,
) -> Result<()> {
    let is_removed = state == CorrectionState::Uncorrected;
    let content = if is_removed { String::new() } else { annotation.content() };
    let sql = "INSERT INTO correction_history (correction, revision, state, content, undoes_to)
               SELECT ?1, coalesce(max(revision), 0) + 1, ?2, ?3, ?4
               FROM correction_history WHERE correction = ?1";
    execute(db, sql, params![id, state.name(), content, undoes_to])
}

/// Every revision of a correction, the oldest first.
pub fn history(db: &Db, id: CorrectionId, kind: TreeKind) -> Result<Vec<Revision>> {
    let sql = format!("SELECT {REVISION} WHERE correction = ? ORDER BY revision");
    select(db, &sql, [id], |row| revision(row, kind))
}

/// The revision of a correction that counts.
pub fn latest(db: &Db, id: CorrectionId, kind: TreeKind) -> Result<Option<Revision>> {
    let sql = format!("SELECT {REVISION} WHERE correction = ? ORDER BY revision DESC LIMIT 1");
    Ok(select(db, &sql, [id], |row| revision(row, kind))?.pop())
}

/// The latest revision of each correction that is now in this state, in the order of beginning.
pub fn in_state(db: &Db, kind: TreeKind, state: CorrectionState) -> Result<Vec<Revision>> {
    let sql = format!(
        "SELECT {REVISION} JOIN corrections ON id = correction WHERE kind = ? AND state = ?
         AND revision = (SELECT max(revision) FROM correction_history WHERE correction = id)
         ORDER BY id"
    );
    select(db, &sql, [kind.name(), state.name()], |row| revision(row, kind))
}

fn revision(row: &Row<'_>, kind: TreeKind) -> Result<Revision> {
    let state = match text(row, 2)? {
        "draft" => CorrectionState::Draft,
        "accepted" => CorrectionState::Accepted,
        _ => CorrectionState::Uncorrected,
    };
    Ok(Revision {
        correction: row.get(0)?,
        number: row.get(1)?,
        state,
        annotation: Annotation::from_content(text(row, 3)?, kind)?,
        undoes_to: row.get(4)?,
        stored_at: row.get(5)?,
    })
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
