//! The kinds of annotation that pairs can have.

use serde::{Deserialize, Serialize};

use super::failure::damaged;
use super::json::to_json;
use crate::Result;

/// One kind of annotation on the pairs of a corpus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layer {
    /// The words of both sides.
    Words,
    /// The screen for unsound pairs, if it skips any.
    Screen,
    /// The length limit, which only skips pairs.
    Length,
    /// The target's words, where they are not those of the import.
    Split,
    /// The tokeniser that a run learnt. It belongs to no corpus.
    Tokenizer,
    /// The spelling by which a run looks words up. It belongs to no corpus.
    Spelling,
    /// The source's phrase trees, with their tags.
    SourceTrees,
    /// The source's dependency trees, with their tags.
    SourceArcs,
    /// The tags of a source without trees.
    SourceTags,
    /// The target's tags.
    TargetTags,
    /// The morphemes and glosses that the target came with.
    Glosses,
    /// The word links.
    Links,
    /// The phrase trees that a run made.
    Trees,
    /// The dependency trees that a run made.
    Arcs,
    /// The trees that a run's treebank has for these pairs.
    Treebank,
    /// The lemmas and features that go with a run's dependency trees.
    Morphology,
}

impl Layer {
    /// Those that give the source trees, in the order in which the word order is read from them.
    pub const SOURCE_TREES: [Self; 2] = [Self::SourceArcs, Self::SourceTrees];
    /// Those that give the source tags, the most universal first.
    pub const SOURCE_TAGS: [Self; 3] = [Self::SourceArcs, Self::SourceTags, Self::SourceTrees];

    /// Whether it annotates nothing, and only leaves pairs out.
    pub fn only_skips(self) -> bool {
        matches!(self, Self::Screen | Self::Length)
    }

    /// The layer's name in the database.
    pub fn name(self) -> String {
        to_json(&self).as_str().unwrap_or_default().into()
    }

    pub(super) fn from_name(name: String) -> Result<Self> {
        serde_json::from_value(name.into()).map_err(damaged)
    }
}
