//! The settings that decide the result of a run.

use std::path::PathBuf;

use treegraft_kernels::learn::Training;
use treegraft_papers::{dpa, rca, soft};

/// Everything but the pairs that decides the result of a run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How to get trees. The default is the best method for the source's kind of tree.
    pub method: Option<String>,
    /// Gold target trees to train on beside the projected ones.
    pub treebank: Option<PathBuf>,
    /// More files of them.
    pub more_treebanks: Vec<PathBuf>,
    /// A file of facts about the target's grammar.
    pub hints: Option<PathBuf>,
    /// A dictionary of the target: LIFT, Toolbox or a table.
    pub lexicon: Option<PathBuf>,
    /// A pretrained multilingual encoder for `arcs`, `spans` and the aligner: a folder, or a name on the Hugging Face hub.
    pub encoder: Option<PathBuf>,
    /// Treebanks of other languages for the encoder to learn from: files, or names in UD.
    pub related_treebanks: Vec<PathBuf>,
    /// The most target words to encode.
    pub encoder_words: Option<usize>,
    /// The length limit.
    pub limit: LengthLimit,
    /// How parsers are trained.
    pub training: Training,
    /// Relaxed projection.
    pub rca: rca::Settings,
    /// Direct projection.
    pub dpa: dpa::Settings,
    /// Soft projection.
    pub soft: soft::Settings,
    /// Grammar induction.
    pub induction: treegraft_induction::Settings,
}

impl Settings {
    /// Every file of `--treebank`.
    pub fn treebanks(&self) -> impl Iterator<Item = &PathBuf> {
        self.treebank.iter().chain(&self.more_treebanks)
    }
}

/// The limit on the length of a pair.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LengthLimit {
    /// Skip pairs with more words than this on a side, up to 1000 [default: 100]
    pub max_length: Option<usize>,
}

impl LengthLimit {
    /// Parsing is cubic, and a longer pair is seldom one sentence.
    pub const DEFAULT: usize = 100;
}
