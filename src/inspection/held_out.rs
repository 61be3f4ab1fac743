//! The warning of scoring a parser on sentences that it learnt from.

use std::collections::HashSet;

use super::percent;
use crate::Result;
use crate::job::HeldOut;
use crate::store::layers::Layers;
use crate::store::{Db, inspection};
use treegraft_syntax::Side;

/// Treebanks repeat a few of their sentences, and so few hardly move a score.
const MIN_SHARE: f64 = 0.02;

impl HeldOut {
    /// The warning that these sentences are among the gold trees that a model learns from.
    pub(crate) fn among_gold(&self, learnt: &[u64]) -> Option<String> {
        let overlap = self.overlap(&learnt.iter().copied().collect())?;
        Some(format!(
            "{overlap}, are among the gold trees that the model is trained on, so its score is too \
             high. Score on other sentences, or keep these out of the training trees"
        ))
    }

    /// The same, or else the warning that they are among the pairs that a run learns from.
    pub(crate) fn trained_on(
        &self,
        db: &Db,
        learnt: &[u64],
        corpora: &[Layers],
        side: Side,
    ) -> Result<Option<String>> {
        if let Some(warning) = self.among_gold(learnt) {
            return Ok(Some(warning));
        }
        let mut known = HashSet::new();
        for layers in corpora.iter().filter(|layers| layers.corpus.is_translated) {
            known.extend(inspection::corpus_fingerprints(db, &layers.corpus, side)?);
        }
        Ok(self.overlap(&known).map(|overlap| {
            format!(
                "{overlap}, are also among the project's pairs. The parser is trained on them, \
                 though not on their gold trees, and may do worse on new text. Score on other \
                 sentences, or keep these out of the corpus"
            )
        }))
    }

    /// How many of the sentences are `known`, in words, unless they are too few to matter.
    fn overlap(&self, known: &HashSet<u64>) -> Option<String> {
        let mut lines = Vec::new();
        for (line, fingerprints) in &self.sentences {
            if fingerprints.iter().flatten().any(|fingerprint| known.contains(fingerprint)) {
                lines.push(line);
            }
        }
        let (found, all, first) = (lines.len(), self.sentences.len(), lines.first()?);
        (found as f64 >= MIN_SHARE * all as f64).then(|| {
            let (file, share) = (&self.file, percent(found, all));
            format!("{file}: {found} of its {all} sentences ({share}), the first at line {first}")
        })
    }
}
