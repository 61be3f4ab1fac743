//! What a command asks for, as typed fields and by the names of its flags.
//!
//! A new setting is a field of [`Job`] or of one of its parts, and a row in `table.rs`, `corpus.rs`
//! or `papers.rs`. The row makes it a flag, a name for [`Job::set`] and an entry of [`Job::flags`],
//! all with one check.

mod by_name;
mod choice;
mod corpus;
mod field;
mod group;
mod inputs;
mod knowledge;
mod method;
mod papers;
mod repeat;
mod setting;
mod settings;
mod table;

use std::path::PathBuf;

pub use choice::Choice;
pub use field::Arity;
pub use group::{Group, Task};
pub use inputs::Inputs;
pub use method::Method;
pub use setting::Setting;
pub use settings::{LengthLimit, Settings};
pub use table::EPOCHS;

use crate::store::kind::Kind;
use treegraft_align::Symmetrization;

/// All that a `run` command asks for.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// A name for the run [default: its method]
    pub name: Option<String>,
    /// Stop after this stage, such as align or project; `status` shows their names
    pub until: Option<String>,
    /// Project only the pairs added since the run finished, with its grammar and parser unchanged
    pub keep_grammar: bool,
    /// Forget what the project was told by these flags, such as hints
    pub without: Vec<String>,
    /// Files to add first.
    pub inputs: Inputs,
    /// What parses the source and tags the target.
    pub annotators: AnnotatorFlags,
    /// How missing links are made.
    pub alignment: AlignmentFlags,
    /// The method and its settings.
    pub settings: Settings,
    /// The sentences that the run will be scored on. It warns if it would learn from them.
    pub held_out: Option<HeldOut>,
}

/// How missing links are made.
#[derive(Clone, Debug, Default)]
pub struct AlignmentFlags {
    /// How to combine the two directions. Links that were combined another way are made again
    pub symmetrize: Option<Symmetrization>,
    /// Train the aligner afresh on all corpora, and replace every link that did not come from a file
    pub realign: bool,
}

/// What parses the source and tags the target.
#[derive(Clone, Debug, Default)]
pub struct AnnotatorFlags {
    /// Parse a plain-text source with this model
    pub source_parser: Option<PathBuf>,
    /// Train the source parser on this file of trees, or on the UD treebank of this name
    pub source_treebank: Option<PathBuf>,
    /// Parse it with this shell command: tokenised lines in, brackets or CoNLL-U out
    pub source_command: Option<String>,
    /// Give up on --source-command when one batch takes longer than this [default: 1800]
    pub source_timeout: Option<u32>,
    /// Tag an untagged target with this model. Without it, tags are projected from the source
    pub tagger: Option<PathBuf>,
}

/// The sentences of a gold file, as far as it takes to know them again.
#[derive(Clone, Debug)]
pub struct HeldOut {
    pub(crate) file: String,
    /// The line of each sentence, and the fingerprints of its words and of its text.
    pub(crate) sentences: Vec<(usize, [Option<u64>; 2])>,
}

impl Job {
    /// A run with these settings on the corpora that the project has.
    pub fn new(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Whether `--until` names this stage.
    pub(crate) fn stops_after(&self, stage: Kind) -> bool {
        self.until == Some(stage.name())
    }

    /// The method that `--method` names.
    pub(crate) fn named_method(&self) -> Option<Method> {
        Method::named(self.settings.method.as_deref()?)
    }
}

impl AnnotatorFlags {
    /// Whether they say how to parse the source.
    pub(crate) fn names_source_parser(&self) -> bool {
        self.name_source_model() || self.source_command.is_some()
    }

    fn name_source_model(&self) -> bool {
        self.source_treebank.is_some() || self.source_parser.is_some()
    }
}
