//! The names by which a user chooses among a few values.

use super::export::Item;
use super::train::ModelKind;
use treegraft_align::Symmetrization;
use treegraft_induction::{Cues, InitialTrees, Proposals};
use treegraft_syntax::Side;

/// A type with a few values, each with a name.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    /// Each value, its name and a line of help.
    const ALL: &[(Self, &str, &str)];

    /// The value with this name.
    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// The name of this value.
    fn name(self) -> &'static str {
        Self::ALL.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// Each name with its line of help.
    fn listing() -> Vec<(&'static str, &'static str)> {
        Self::ALL.iter().map(|&(_, name, help)| (name, help)).collect()
    }
}

impl Choice for Symmetrization {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Posterior, "posterior", "Links that the two directions believe in, on average"),
        (Self::Intersect, "intersect", "Links that both directions choose"),
        (Self::Union, "union", "Links that either direction chooses"),
        (
            Self::GrowDiag,
            "grow-diag",
            "The intersection, grown into neighbouring links of the union",
        ),
        (
            Self::GrowDiagFinal,
            "grow-diag-final",
            "Then also links of the union with one word still unlinked",
        ),
        (
            Self::GrowDiagFinalAnd,
            "grow-diag-final-and",
            "Then also links of the union with both words still unlinked",
        ),
        (Self::Forward, "forward", "At most one link for each target word"),
        (Self::Reverse, "reverse", "At most one link for each source word"),
    ];
}

impl Choice for Side {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Source, "source", "The well-parsed language"),
        (Self::Target, "target", "The language that needs a parser"),
    ];
}

impl Choice for Cues {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Tags, "tags", "Its tags, and the tag on either side, as in the paper"),
        (
            Self::Punctuation,
            "punctuation",
            "Also punctuation, and which tags tend to open and close the stretches between marks",
        ),
    ];
}

impl Choice for InitialTrees {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Random, "random", "Split at random, from the top down"),
        (Self::Right, "right", "Branching to the right"),
        (Self::Left, "left", "Branching to the left"),
    ];
}

impl Choice for Proposals {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Regions, "regions", "A small region of both trees, between aligned nodes"),
        (Self::Whole, "whole", "Both whole trees, as in the paper"),
    ];
}

impl Choice for ModelKind {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Tagger, "tagger", "A part-of-speech tagger, from brackets or CoNLL-U"),
        (Self::Constituency, "constituency", "A phrase-structure parser, from brackets"),
        (Self::Dependency, "dependency", "A dependency parser, from CoNLL-U"),
    ];
}

impl Choice for Item {
    const ALL: &[(Self, &str, &str)] = &[
        (
            Self::Trees,
            "trees",
            "A run's trees, as brackets or CoNLL-U; pairs without one are left out",
        ),
        (Self::Links, "links", "Word links, one line a pair"),
        (Self::Grammar, "grammar", "The rules of an rca run, with their probabilities"),
        (Self::Model, "model", "A run's tokeniser, tagger and parser, for `--model`"),
        (Self::Source, "source", "The source's words, one line a pair"),
        (Self::Target, "target", "The target's words, one line a pair"),
        (Self::SourceTrees, "source-trees", "The source's trees, as brackets or CoNLL-U"),
        (Self::Tags, "tags", "The target's words and tags, as CoNLL-U"),
        (Self::Hints, "hints", "What an arcs run guessed of the target's grammar, for `--hints`"),
        (Self::Corrections, "corrections", "The accepted corrections, as CoNLL-U or brackets"),
    ];
}
