//! Changing the trees of a sentence, and working out what they then come to.

use super::{Guesses, analysis};
use crate::Result;
use crate::store::batches::{self, BatchId, Command};
use crate::store::checked::{self, CheckedTree};
use crate::store::corrections::{
    self, Annotation, CorrectionId, CorrectionState, Origin, TreeKind,
};
use crate::store::revisions::{self, Revision, Verdict};
use crate::store::{Db, PairId, corrected_pairs, sent_ids};
use treegraft_syntax::ud::spelling;

/// Every revision of one sentence, the oldest first.
#[derive(Default)]
pub struct History(pub Vec<Revision>);

impl History {
    /// That of a correction, or an empty one.
    pub fn of(db: &Db, id: Option<CorrectionId>, kind: TreeKind) -> Result<Self> {
        id.map_or(Ok(Self::default()), |id| revisions::history(db, id, kind).map(Self))
    }

    /// The number of the last revision.
    pub fn number(&self) -> usize {
        self.0.last().map_or(0, |last| last.number)
    }

    /// An annotator's last revision, which may be a removal.
    pub fn last_of(&self, annotator: &str) -> Option<&Revision> {
        self.0.iter().rfind(|revision| revision.annotator == annotator)
    }

    /// The tree that each annotator has now, the oldest first.
    pub fn trees(&self) -> impl Iterator<Item = &Revision> {
        self.0.iter().filter(|revision| {
            revision.state != CorrectionState::Uncorrected
                && self.last_of(&revision.annotator).is_some_and(|it| it.number == revision.number)
        })
    }

    /// The tree that one annotator has now.
    pub fn tree_of(&self, annotator: &str) -> Option<&Revision> {
        self.trees().find(|tree| tree.annotator == annotator)
    }

    /// The trees that are accepted and not overruled.
    pub fn counting(&self) -> impl Iterator<Item = &Revision> {
        self.trees().filter(|tree| tree.counts())
    }

    /// What the trees come to.
    pub fn verdict(&self) -> Verdict<'_> {
        let trees: Vec<_> = self.counting().collect();
        let agrees = |one: &&Revision| {
            trees.iter().all(|other| analysis::agree(&one.annotation, &other.annotation))
        };
        if !trees.iter().all(agrees) {
            return Verdict::Disputed;
        }
        let fullest = trees.into_iter().max_by_key(|tree| analysis::filled(&tree.annotation));
        let draft = self.trees().filter(|tree| tree.state == CorrectionState::Draft).last();
        fullest.map(Verdict::Accepted).or(draft.map(Verdict::Draft)).unwrap_or(Verdict::Uncorrected)
    }
}

/// Writes revisions, inside one transaction.
pub struct Reviser<'a> {
    db: &'a Db,
    guesses: &'a Guesses,
    batch: Option<(BatchId, Command)>,
}

impl<'a> Reviser<'a> {
    /// With a `command`, all that it writes is one batch.
    pub fn new(db: &'a Db, guesses: &'a Guesses, command: Option<Command>) -> Result<Self> {
        let batch = command.map(|command| batches::begin(db, command)).transpose()?;
        Ok(Self { db, guesses, batch: batch.zip(command) })
    }

    /// Starts the record of a sentence, which `first` is about to correct.
    pub fn begin(
        &self,
        pair: Option<PairId>,
        first: &Annotation,
        origin: &Origin,
    ) -> Result<CorrectionId> {
        let (db, kind) = (self.db, first.kind());
        let id = corrections::insert(db, kind, origin)?;
        sent_ids::name_correction(db, id, pair, first.sentence.comment("sent_id"))?;
        if let Some(pair) = pair {
            corrected_pairs::attach(db, id, pair)?;
            corrected_pairs::add_spelling_of(db, id, pair, kind)?;
        }
        // These find the sentence if it is added in another form.
        for spelling in [origin.text.replace(' ', ""), spelling(&origin.text)] {
            corrections::add_spelling(db, id, &spelling, kind)?;
        }
        Ok(id)
    }

    /// Makes `tree` its annotator's, so that undo leads to the one that they had.
    pub fn save(&self, mut tree: Revision) -> Result<()> {
        let (id, kind) = (tree.correction, corrections::kind(self.db, tree.correction)?);
        let history = History::of(self.db, Some(id), kind)?;
        tree.undoes_to = Some(history.last_of(&tree.annotator).map_or(0, |last| last.number));
        if tree.state != CorrectionState::Uncorrected {
            corrections::add_spelling(
                self.db,
                id,
                &tree.annotation.sentence.token_spelling(),
                kind,
            )?;
        }
        self.append(tree, kind)
    }

    /// Takes away a tree. Its history stays.
    pub fn remove(&self, tree: &Revision) -> Result<()> {
        let state = CorrectionState::Uncorrected;
        self.save(Revision::new(tree.correction, &tree.annotator, state, Annotation::default()))
    }

    /// Overrules every tree of the sentence that contradicts `chosen`.
    pub fn overrule(&self, id: CorrectionId, chosen: &Annotation) -> Result<usize> {
        let history = History::of(self.db, Some(id), chosen.kind())?;
        let mut overruled = 0;
        for tree in history.counting().filter(|tree| !analysis::agree(&tree.annotation, chosen)) {
            self.save(Revision { is_overruled: true, renamed_from: None, ..tree.clone() })?;
            overruled += 1;
        }
        Ok(overruled)
    }

    /// Brings back what its annotator had before `revision`.
    pub fn undo(&self, history: &History, revision: &Revision) -> Result<()> {
        let Revision { correction, annotator, undoes_to, renamed_from, .. } = revision;
        let nothing = Revision::new(
            *correction,
            annotator,
            CorrectionState::Uncorrected,
            Annotation::default(),
        );
        let earlier = history.0.iter().find(|earlier| Some(earlier.number) == *undoes_to);
        if let Some(sent_id) = renamed_from
            && sent_ids::is_free(self.db, sent_id)?
        {
            sent_ids::rename(self.db, *correction, sent_id)?;
        }
        self.append(earlier.cloned().unwrap_or(nothing), corrections::kind(self.db, *correction)?)
    }

    /// Adds a revision, and lets exports and views follow.
    fn append(&self, revision: Revision, kind: TreeKind) -> Result<()> {
        let (db, id) = (self.db, revision.correction);
        revisions::append(db, &Revision { batch: self.batch, ..revision })?;
        let history = History::of(db, Some(id), kind)?;
        let verdict = history.verdict();
        revisions::set_verdict(db, id, verdict)?;
        let Verdict::Accepted(Revision { annotation, .. }) = verdict else {
            return checked::set_corrected(db, id, None);
        };
        let guess = match corrections::pair(db, id)? {
            _ if annotation.is_whole() => None,
            Some(pair) => self.guesses.get(db, pair, kind)?,
            None => corrections::origin(db, id, kind)?.guess,
        };
        let guess = guess.map(|(guess, _)| guess.sentence).unwrap_or_default();
        checked::set_corrected(db, id, Some(&CheckedTree::new(annotation, &guess)))
    }
}
