//! Correcting trees. All of this works beside a run, even on a project that was opened for reading:
//! each change is a short transaction of its own, and is on the disk when the call returns.

use std::io::Write;
use std::path::Path;

use super::ud::UdSentence;
use super::{PairId, Project};
use crate::Result;
use crate::workbench::edit::Edit;

pub use crate::store::checked::Checked;
pub use crate::store::corrections::CorrectionState;
pub use crate::workbench::edit::{Correction, PastCorrection};
pub use crate::workbench::estimate::{CorrectionSummary, Estimate};
pub use crate::workbench::file::Corrected;
pub use crate::workbench::suggest::Suggest;

impl Project {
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
        self.inner.correct(file.as_ref(), encoding)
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
    /// pair's text. Only a draft may have a cycle or several roots.
    pub fn save_correction(
        &self,
        pair: PairId,
        revision: usize,
        sentence: &UdSentence,
        state: CorrectionState,
    ) -> Result<Correction> {
        self.inner.edit_correction(pair, revision, Edit::Save(sentence, state))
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
