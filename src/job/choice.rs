//! The names by which a user chooses among a few values.

use treegraft_align::Symmetrization;
use treegraft_induction::{Cues, InitialTrees, Proposals};
use treegraft_syntax::Side;

/// A type with a few values, each with a name.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    /// Each value, its name and a line of help.
    const ALL: &[(Self, &str, &str)];

    /// The value with this name.
    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|&&(_, known, _)| known == name).map(|&(value, ..)| value)
    }

    /// The name of this value.
    fn name(self) -> &'static str {
        Self::ALL.iter().find(|&&(value, ..)| value == self).map_or("", |&(_, name, _)| name)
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
