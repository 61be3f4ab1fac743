//! The settings of a job, typed and by name.
//!
//! A new setting is a field of [`Job`] or of one of its parts, and a row in `table.rs`, `corpus.rs`
//! or `papers.rs`. The row makes it a flag, a name for [`Job::set`] and an entry of [`Job::flags`],
//! all with one check.

mod by_name;
mod corpus;
mod field;
mod group;
mod papers;
mod setting;
mod table;

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

pub use field::Arity;
pub use group::{Group, Task};
pub use setting::Setting;
pub use table::EPOCHS;

#[cfg(doc)]
use super::job::Job;
use super::length::LengthLimit;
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

/// `--treebank` is the one setting that has two fields.
impl field::Field for Settings {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        match self.treebank {
            None => self.treebank.set(text),
            Some(_) => self.more_treebanks.set(text),
        }
    }

    fn values(&self) -> Vec<OsString> {
        self.treebanks().map(OsString::from).collect()
    }

    fn arity(&self) -> Arity {
        Arity::Many
    }
}
