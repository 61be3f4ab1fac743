//! What a user can set, with the paper's values as defaults.

use serde::{Deserialize, Serialize};

use treegraft_syntax::{Pair, Side};

/// The settings of grammar induction.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The language that the run's parser is for
    pub side: Side,
    /// Each language's own model.
    pub model: ModelSettings,
    /// What ties the two together.
    pub coupling: CouplingSettings,
}

/// What `ccm` and `biccm` share. A prior is the pseudo-count of a Dirichlet distribution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelSettings {
    /// Learn from pairs with at most so many words a side, punctuation aside; up to 60
    pub train_length: usize,
    /// How often every tree is sampled again
    pub sweeps: usize,
    /// What the model sees of a span
    pub cues: Cues,
    /// How many word classes to induce for a side without tags
    pub word_classes: usize,
    /// The pseudo-count of each yield and context as a constituent
    pub constituent_prior: f64,
    /// The pseudo-count of each yield and context as a distituent
    pub distituent_prior: f64,
    /// The trees that sampling starts from
    pub initial_trees: InitialTrees,
}

/// What only `biccm` reads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CouplingSettings {
    /// The pseudo-count of each pair of aligned yields
    pub coupling_prior: f64,
    /// The pseudo-count of each link score that agrees with the node alignment
    pub agreement_prior: f64,
    /// The pseudo-count of each other link score
    pub disagreement_prior: f64,
    /// The largest link score, up or down
    pub link_score_cap: usize,
    /// What the sampler proposes to change at once
    #[serde(default)]
    pub proposals: Proposals,
}

/// What the sampler proposes to change at once. The posterior is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Proposals {
    /// A small region of both trees, between aligned nodes
    Regions,
    /// Both whole trees, as in the paper. Stored settings that name no proposals mean these.
    #[default]
    Whole,
}

/// What the model sees of a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Cues {
    /// Its tags, and the tag on either side, as in the paper
    Tags,
    /// Also punctuation, and which tags tend to open and close the stretches between marks
    Punctuation,
}

/// The trees that sampling starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum InitialTrees {
    /// Split at random, from the top down
    Random,
    /// Branching to the right
    Right,
    /// Branching to the left
    Left,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            side: Side::Target,
            model: ModelSettings::default(),
            coupling: CouplingSettings::default(),
        }
    }
}

impl Default for ModelSettings {
    fn default() -> Self {
        Self {
            train_length: 30,
            sweeps: 100,
            cues: Cues::Tags,
            word_classes: 24,
            constituent_prior: 20.0,
            distituent_prior: 80.0,
            initial_trees: InitialTrees::Random,
        }
    }
}

impl Default for CouplingSettings {
    fn default() -> Self {
        Self {
            coupling_prior: 1.0,
            agreement_prior: 1e6,
            disagreement_prior: 1e3,
            link_score_cap: 3,
            proposals: Proposals::Regions,
        }
    }
}

impl ModelSettings {
    /// Whether the sampler learns from a pair: each side needs from one to `train_length` words.
    pub fn admits(&self, pair: &Pair) -> bool {
        [&pair.source, &pair.target].into_iter().all(|sentence| {
            (1..=self.train_length).contains(&super::features::words(sentence).count())
        })
    }
}
