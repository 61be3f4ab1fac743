//! Training a model from treebank files, outside any project.

use std::path::PathBuf;

use super::{Controls, ModelKind, Settings, Training, TrainingJob};
use crate::{Error, Result};

impl TrainingJob {
    /// A training with the usual seed and number of passes.
    pub fn new(
        kind: ModelKind,
        files: impl IntoIterator<Item = impl Into<PathBuf>>,
        output: impl Into<PathBuf>,
    ) -> Self {
        let files = files.into_iter().map(Into::into).collect();
        Self {
            kind,
            files,
            output: output.into(),
            encoding: None,
            encoder: None,
            training: Training::default(),
        }
    }
}

/// Trains a model and writes it to `job.output`. Returns the number of sentences that it learnt
/// from. A training that was cancelled goes on from its checkpoint when it is called again.
pub fn train(job: &TrainingJob, controls: Controls) -> Result<usize> {
    if job.files.is_empty() {
        return Err(Error::Usage("name a treebank to learn from".into()));
    }
    controls.check()?;
    Settings { training: job.training, ..Settings::default() }.check()?;
    crate::pipeline::train::train(job, controls)
}
