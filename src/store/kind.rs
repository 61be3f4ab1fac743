//! What a stage does.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::failure::damaged;
use super::json::to_json;
use crate::Result;

/// What a stage does. Its name is stored and is part of the stage's key, so it never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// The words of a corpus, from its files.
    Import,
    /// Its source phrase trees, from a file.
    ImportTrees,
    /// Its source dependency trees, from a file.
    ImportArcs,
    /// Its source tags, from a file.
    ImportSourceTags,
    /// Its target tags, from a file.
    ImportTags,
    /// Its word links, from a file.
    ImportLinks,
    /// Its morphemes and glosses, from a file.
    ImportGlosses,
    /// The tagger of `--tagger`.
    ImportTagger,
    /// Skips the pairs that are untranslated or out of step.
    Screen,
    /// Skips the pairs that are too long.
    Length,
    /// Trains the source's tagger on `--source-treebank`.
    SourceTagger,
    /// Trains the source's parser on it.
    SourceParser,
    /// Parses the source.
    Parse,
    /// Learns how to split the target into words.
    Tokenizer,
    /// Splits raw targets by it.
    Split,
    /// Learns which differences in the target's spelling tell words apart.
    Spelling,
    /// Adds the letters that the text has to that spelling.
    Alphabet,
    /// Learns the affixes by which the target's words come from those of `--lexicon`.
    Lexicon,
    /// Trains the aligner.
    Aligner,
    /// Links the words of each pair.
    Align,
    /// Learns what the glosses stand for.
    Glossary,
    /// Finds the target's word order and function words.
    Sketch,
    /// Trains a tagger.
    Tagger,
    /// Tags the target.
    Tag,
    /// Tags a glossed target by its glosses.
    GlossTag,
    /// Chooses the pairs to encode, and tests whether `--encoder` knows their languages.
    Choose,
    /// Tests that encoder on the gold trees.
    Vet,
    /// Links the words of the encoded pairs again, with their vectors.
    Relink,
    /// Finds the pairs whose target is in `--treebank`.
    Match,
    /// Teaches the tagger their tags.
    Retagger,
    /// Tags each gold tree with a tagger that has not seen it.
    Jackknife,
    /// Tags the target with the taught tagger.
    Retag,
    /// Tags a glossed target as the gold trees tag its glosses.
    GlossRetag,
    /// Finds the spans that a source phrase may project to.
    Candidates,
    /// Weighs the treelets of those spans.
    Treelets,
    /// Counts the rules over them.
    Rules,
    /// Makes a grammar of the counts.
    Grammar,
    /// Counts how the corpus as a whole attaches its words.
    Priors,
    /// Trains a parser on gold trees alone.
    Baseline,
    /// Induces trees by sampling.
    Sample,
    /// Carries the source's structure over to the target.
    Project,
    /// Gives words their vectors from `--encoder`.
    Encode,
    /// Trains a parser on the vectors of other languages' treebanks.
    Transfer,
    /// Decides how far to believe that parser.
    Belief,
    /// Trains the parser.
    Train,
    /// Teaches the parser a treebank's style.
    Adapt,
    /// Measures which projected phrases or arcs that style has.
    Trust,
    /// Trains the parser on its own trees in that style.
    Retrain,
    /// Makes a whole tree of what was projected.
    Complete,
    /// Makes that tree again, in the style of gold trees.
    Revise,
    /// Parses the sentences that have no translation.
    ParseText,
    /// Counts the target's word forms, with their affixes and translations.
    WordList,
    /// Learns lemmas and features.
    Morphology,
    /// Gives them to the words of each tree.
    Lemmatize,
}

impl Kind {
    /// The kinds that hold a part of a corpus as its files gave it.
    pub const GIVEN: &[Self] = &[
        Self::Import,
        Self::ImportTrees,
        Self::ImportArcs,
        Self::ImportSourceTags,
        Self::ImportTags,
        Self::ImportLinks,
        Self::ImportGlosses,
    ];

    /// Whether only the corpus's files can give its results again.
    pub fn is_given(self) -> bool {
        Self::GIVEN.contains(&self)
    }

    /// The version of the code that computes it, unless it only holds what a file gave. It is part
    /// of the key: raise it with any change to the result, and projects compute that stage and
    /// what follows afresh.
    pub fn version(self) -> Option<u32> {
        match self {
            _ if self.is_given() => None,
            Self::ImportTagger => None,
            Self::SourceParser | Self::Tokenizer | Self::Baseline => Some(2),
            Self::WordList | Self::Morphology => Some(2),
            Self::Adapt => Some(3),
            Self::Aligner | Self::Sketch | Self::Train => Some(2),
            Self::Retagger | Self::Jackknife | Self::Retrain => Some(2),
            _ => Some(1),
        }
    }

    /// Its name in the database, in `status` and after `--until`.
    pub fn name(self) -> String {
        to_json(&self).as_str().unwrap_or_default().into()
    }

    pub(super) fn from_name(name: String) -> Result<Self> {
        serde_json::from_value(name.into()).map_err(damaged)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.name())
    }
}
