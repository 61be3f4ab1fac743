//! Correcting trees. All of this works beside a run, even on a project that was opened for reading:
//! each change is a short transaction of its own, and is on the disk when the call returns.

use std::io::Write;
use std::path::Path;

use super::ud::UdSentence;
use super::{PairId, Project};
use crate::store::{run_inputs, runs};
use crate::workbench::edit::Edit;
use crate::workbench::lists::{self, Listed};
use crate::{Error, Result};

pub use crate::store::checked::Checked;
pub use crate::store::corrections::CorrectionState;
pub use crate::store::run_inputs::LearntCorrections;
pub use crate::workbench::batch::{BrokenRule, Corrected, Undone};
pub use crate::workbench::compare::{Agreement, Comparison, Difference};
pub use crate::workbench::edit::{Correction, PastCorrection};
pub use crate::workbench::estimate::{CorrectionSummary, Estimate};
pub use crate::workbench::file::Correct;
pub use crate::workbench::learning::cells::{Cell, CellConfidences};
pub use crate::workbench::lists::{AnnotatedTree, CorrectedSentence, Disagreement};
pub use crate::workbench::suggest::Suggest;

impl Project {
    /// Names the person whose trees are stored from now on. The default is the login name.
    pub fn with_annotator(mut self, name: &str) -> Result<Self> {
        if name.trim().is_empty() || name.contains(char::is_control) {
            return Err(Error::Usage("an annotator's name is one line of text".into()));
        }
        self.inner.annotator = Some(name.trim().into());
        Ok(self)
    }

    /// Whose trees are stored.
    pub fn annotator(&self) -> String {
        self.inner.annotator()
    }

    /// Everyone who has a tree, in alphabetical order.
    pub fn annotators(&self) -> Result<Vec<String>> {
        self.inner.annotators()
    }

    /// The pairs most worth correcting, the best first. None has an accepted correction.
    pub fn suggest(&self, request: &Suggest) -> Result<Vec<PairId>> {
        self.inner.suggest(request)
    }

    /// Writes their trees as `treegraft suggest` does, and counts them.
    pub fn write_suggestions(&self, request: &Suggest, mut out: impl Write) -> Result<usize> {
        let count = self.inner.write_suggestions(request, &mut out)?;
        out.flush()?;
        Ok(count)
    }

    /// Stores every tree of a CoNLL-U or bracket file as a correction, or none.
    pub fn correct(&self, file: impl AsRef<Path>, encoding: Option<&str>) -> Result<Corrected> {
        self.correct_with(&Correct { encoding: encoding.map(String::from), ..Correct::new(file) })
    }

    /// The same, with all the flags of `treegraft correct`.
    pub fn correct_with(&self, request: &Correct) -> Result<Corrected> {
        self.inner.correct(request)
    }

    /// Shows `change` each checked dependency tree, and stores the trees that it returns: all, or
    /// none if one is refused. They meet the checks of [`Self::correct`].
    pub fn change_checked(
        &self,
        dry_run: bool,
        change: impl FnMut(&CorrectedSentence) -> Result<Option<UdSentence>>,
    ) -> Result<Corrected> {
        self.inner.change_checked(dry_run, change)
    }

    /// Takes back the latest [`Self::correct`] or [`Self::change_checked`], whole. A tree that was
    /// changed since then stays.
    pub fn undo_corrections(&self) -> Result<Undone> {
        self.inner.undo_corrections()
    }

    /// The dependency trees that are accepted and undisputed, in the order of the text.
    pub fn checked_sentences(&self) -> Result<Vec<CorrectedSentence>> {
        self.inner.corrected_sentences(Listed::Checked)
    }

    /// Every annotator's drafts, in the order of the text.
    pub fn drafts(&self) -> Result<Vec<CorrectedSentence>> {
        self.inner.corrected_sentences(Listed::Drafts)
    }

    /// The sentences on whose dependencies annotators disagree, in the order of the text.
    pub fn disagreements(&self) -> Result<Vec<Disagreement>> {
        self.inner.disagreements()
    }

    /// How many sentences annotators disagree on, with either kind of tree.
    pub fn disagreement_count(&self) -> Result<usize> {
        self.inner.store.snapshot(lists::disputed)
    }

    /// Compares the trees that two annotators accepted. A name that is no annotator's is taken for
    /// that of a CoNLL-U file.
    pub fn compare(&self, first: &str, second: &str) -> Result<Comparison> {
        self.inner.compare([first, second])
    }

    /// How many corrections a run learnt from, and how many came too late. There is no count for a
    /// method that learns from none, or for a run of an earlier release.
    pub fn learnt_corrections(&self, run: Option<&str>) -> Result<Option<LearntCorrections>> {
        self.inner.store.snapshot(|db| run_inputs::learnt(db, runs::chosen(db, run)?.id))
    }

    /// Makes `sentence` the tree that counts for a pair, in place of any that differ.
    pub fn settle(
        &self,
        pair: PairId,
        revision: usize,
        sentence: &UdSentence,
    ) -> Result<Correction> {
        self.inner.edit_correction(pair, revision, Edit::Settle(sentence))
    }

    /// The dependency tree of a pair's target: its correction, or else the guess of the run with
    /// this name or of the latest to finish.
    pub fn correction(&self, pair: PairId, run: Option<&str>) -> Result<Correction> {
        self.inner.correction(pair, run)
    }

    /// Stores `sentence` as a pair's correction.
    ///
    /// It fails with [`Error::Stale`](crate::Error::Stale) unless `revision` is still that of the
    /// correction, and with [`Error::Usage`](crate::Error::Usage) if the tokens do not spell the
    /// pair's text, but for typing errors, or if UD has no such tag, relation or feature. Only a
    /// draft may have a cycle or several roots. A tree that breaks a rule of UD is kept as a draft.
    pub fn save_correction(
        &self,
        pair: PairId,
        revision: usize,
        sentence: &UdSentence,
        state: CorrectionState,
    ) -> Result<Correction> {
        self.inner.edit_correction(pair, revision, Edit::Save(sentence, state))
    }

    /// Stores `sentence` after one edit, in which a person chose the cells `chosen`, each with its
    /// word's index, or split or joined words.
    ///
    /// The cells that nobody has set follow: a tag brings its word's lemma, features and relation, a
    /// head its relation, and a new word gets all five. The result is a draft, unless the tree was
    /// accepted and nothing had to be guessed. It fails as [`Self::save_correction`] does.
    pub fn save_edit(
        &self,
        pair: PairId,
        revision: usize,
        sentence: &UdSentence,
        chosen: &[(usize, Cell)],
    ) -> Result<Correction> {
        self.inner.save_edit(pair, revision, sentence, chosen)
    }

    /// Loads the latest run's models and learns from the corrections now, so that the next suggestion
    /// and its guess need not wait. They are the same without this call.
    pub fn learn(&self) -> Result<()> {
        self.inner.learn()
    }

    /// Takes back the last change that is not yet taken back. That too is a new revision.
    pub fn undo_correction(&self, pair: PairId, revision: usize) -> Result<Correction> {
        self.inner.edit_correction(pair, revision, Edit::Undo)
    }

    /// Lets the guess stand again. The history stays, and this can be undone.
    pub fn remove_correction(&self, pair: PairId, revision: usize) -> Result<Correction> {
        self.inner.edit_correction(pair, revision, Edit::Remove)
    }

    /// Removes the corrections of a sentence, named by its pair's number or by its `sent_id`.
    pub fn remove_corrections(&self, sentence: &str) -> Result<()> {
        self.inner.remove_corrections(sentence)
    }

    /// Every revision of a pair's correction, the oldest first.
    pub fn correction_history(&self, pair: PairId) -> Result<Vec<PastCorrection>> {
        self.inner.correction_history(pair)
    }

    /// Counts the corrections, and estimates LAS from them.
    pub fn correction_summary(&self) -> Result<CorrectionSummary> {
        self.inner.correction_summary()
    }
}
