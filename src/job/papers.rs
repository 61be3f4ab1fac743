//! The settings of the methods that follow a paper.

use super::choice::Choice;
use super::setting::Allowed::{self, Any, OneOf, Real, Whole};
use super::setting::Setting;
use treegraft_induction::{Cues, InitialTrees, Proposals};
use treegraft_papers::rca::MAX_LAMBDA;
use treegraft_syntax::Side;

/// A share or a probability.
const FRACTION: Allowed = Real(0.0..=1.0);
/// The pseudo-count of a Dirichlet distribution.
const PRIOR: Allowed = Real(0.01..=1e9);

pub(super) const RCA: &[Setting] = &[
    Setting {
        name: "lambda",
        placeholder: "X",
        help: "The reward for a production that the source tree suggests, from 0 to 20",
        allowed: Real(0.0..=MAX_LAMBDA),
        field: |job| &mut job.settings.rca.lambda,
    },
    Setting {
        name: "nonterminals",
        placeholder: "N",
        help: "How many of the most frequent treelets become nonterminals, up to 1024",
        allowed: Whole(1..=1024),
        field: |job| &mut job.settings.rca.nonterminals,
    },
    Setting {
        name: "rule-threshold",
        placeholder: "X",
        help: "Keep the rules whose count is above this",
        allowed: Real(0.0..=f64::INFINITY),
        field: |job| &mut job.settings.rca.rule_threshold,
    },
    Setting {
        name: "best",
        placeholder: "AMOUNT",
        help: "Train on the best trees only: a count (10000) or a share (0.5, 50%, 2/3)",
        allowed: Any,
        field: |job| &mut job.settings.rca.best,
    },
];

pub(super) const DPA: &[Setting] = &[
    Setting {
        name: "rules",
        placeholder: "FILE|zh|es|none",
        help: "Correction rules for the target language: a file, or one of zh, es and none",
        allowed: Any,
        field: |job| &mut job.settings.dpa.rules,
    },
    Setting {
        name: "max-unlinked-source",
        placeholder: "SHARE",
        help: "Drop a pair if a larger share of its source words has no link",
        allowed: FRACTION,
        field: |job| &mut job.settings.dpa.filters.max_unlinked_source,
    },
    Setting {
        name: "max-unlinked-target",
        placeholder: "SHARE",
        help: "Drop a pair if a larger share of its target words has no link",
        allowed: FRACTION,
        field: |job| &mut job.settings.dpa.filters.max_unlinked_target,
    },
    Setting {
        name: "max-links",
        placeholder: "N",
        help: "Drop a pair if one source word has more links",
        allowed: Any,
        field: |job| &mut job.settings.dpa.filters.max_links,
    },
    Setting {
        name: "max-crossing",
        placeholder: "SHARE",
        help: "Drop a pair if a larger share of its words has an arc that crosses another",
        allowed: FRACTION,
        field: |job| &mut job.settings.dpa.filters.max_crossing,
    },
    Setting {
        name: "max-unattached",
        placeholder: "SHARE",
        help: "Drop a pair if a larger share of its words has no head after the rules",
        allowed: FRACTION,
        field: |job| &mut job.settings.dpa.filters.max_unattached,
    },
    Setting {
        name: "max-untagged",
        placeholder: "SHARE",
        help: "Drop a pair if a larger share of its words has the tag X, or none",
        allowed: FRACTION,
        field: |job| &mut job.settings.dpa.filters.max_untagged,
    },
];

pub(super) const SOFT: &[Setting] = &[
    Setting {
        name: "prune",
        placeholder: "P",
        help: "Drop a projected arc that the baseline parser gives a lower probability",
        allowed: FRACTION,
        field: |job| &mut job.settings.soft.prune,
    },
    Setting {
        name: "supplement",
        placeholder: "P",
        help: "Beside a projected head, allow one that the baseline parser gives a higher probability",
        allowed: FRACTION,
        field: |job| &mut job.settings.soft.supplement,
    },
    Setting {
        name: "self-training",
        placeholder: "BOOL",
        help: "The paper's control: ignore the source, and train on the baseline parser's own trees",
        allowed: Any,
        field: |job| &mut job.settings.soft.self_training,
    },
    Setting {
        name: "ambiguous-self-training",
        placeholder: "BOOL",
        help: "Its other control: ignore the source, and allow every head that --prune would keep",
        allowed: Any,
        field: |job| &mut job.settings.soft.ambiguous_self_training,
    },
];

pub(super) const CCM: &[Setting] = &[
    Setting {
        name: "side",
        placeholder: "SIDE",
        help: "The language that the run's parser is for",
        allowed: OneOf(Side::listing),
        field: |job| &mut job.settings.induction.side,
    },
    Setting {
        name: "train-length",
        placeholder: "N",
        help: "Learn from pairs with at most so many words a side, punctuation aside; up to 60",
        allowed: Whole(2..=60),
        field: |job| &mut job.settings.induction.model.train_length,
    },
    Setting {
        name: "sweeps",
        placeholder: "N",
        help: "How often every tree is sampled again",
        allowed: Whole(1..=1_000_000),
        field: |job| &mut job.settings.induction.model.sweeps,
    },
    Setting {
        name: "cues",
        placeholder: "CUES",
        help: "What the model sees of a span",
        allowed: OneOf(Cues::listing),
        field: |job| &mut job.settings.induction.model.cues,
    },
    Setting {
        name: "word-classes",
        placeholder: "N",
        help: "How many word classes to induce for a side without tags",
        allowed: Whole(2..=256),
        field: |job| &mut job.settings.induction.model.word_classes,
    },
    Setting {
        name: "constituent-prior",
        placeholder: "X",
        help: "The pseudo-count of each yield and context as a constituent",
        allowed: PRIOR,
        field: |job| &mut job.settings.induction.model.constituent_prior,
    },
    Setting {
        name: "distituent-prior",
        placeholder: "X",
        help: "The pseudo-count of each yield and context as a distituent",
        allowed: PRIOR,
        field: |job| &mut job.settings.induction.model.distituent_prior,
    },
    Setting {
        name: "initial-trees",
        placeholder: "SHAPE",
        help: "The trees that sampling starts from",
        allowed: OneOf(InitialTrees::listing),
        field: |job| &mut job.settings.induction.model.initial_trees,
    },
];

pub(super) const BICCM: &[Setting] = &[
    Setting {
        name: "coupling-prior",
        placeholder: "X",
        help: "The pseudo-count of each pair of aligned yields",
        allowed: PRIOR,
        field: |job| &mut job.settings.induction.coupling.coupling_prior,
    },
    Setting {
        name: "agreement-prior",
        placeholder: "X",
        help: "The pseudo-count of each link score that agrees with the node alignment",
        allowed: PRIOR,
        field: |job| &mut job.settings.induction.coupling.agreement_prior,
    },
    Setting {
        name: "disagreement-prior",
        placeholder: "X",
        help: "The pseudo-count of each other link score",
        allowed: PRIOR,
        field: |job| &mut job.settings.induction.coupling.disagreement_prior,
    },
    Setting {
        name: "link-score-cap",
        placeholder: "N",
        help: "The largest link score, up or down",
        allowed: Whole(1..=60),
        field: |job| &mut job.settings.induction.coupling.link_score_cap,
    },
    Setting {
        name: "proposals",
        placeholder: "KIND",
        help: "What the sampler proposes to change at once",
        allowed: OneOf(Proposals::listing),
        field: |job| &mut job.settings.induction.coupling.proposals,
    },
];
