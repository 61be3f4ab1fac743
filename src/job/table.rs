//! Every setting by name, in the order of `--help`: the main job first, and the papers last.

use std::ops::RangeInclusive;

use super::corpus::{ALIGNMENT, ANNOTATORS, INPUTS};
use super::group::{Group, Part};
use super::papers::{BICCM, CCM, DPA, RCA, SOFT};
use super::setting::Allowed::{Any, NotEmpty, OneOf, Whole};
use super::setting::Setting;
use super::{choice::Choice, knowledge, method::Method};

/// The passes that a training may be asked for.
pub const EPOCHS: RangeInclusive<u64> = 1..=1000;
/// The length limits that a corpus may be given.
const MAX_LENGTH: RangeInclusive<u64> = 1..=1000;

/// The settings under their headings.
pub const GROUPS: &[Group] = &[
    Group::new(Some("Inputs"), Part::Inputs, INPUTS),
    Group::new(Some("Inputs"), Part::Annotators, ANNOTATORS),
    Group::new(Some("Settings"), Part::Method, SHARED),
    Group::new(Some("Settings"), Part::Length, LENGTH),
    Group::new(Some("A pretrained encoder"), Part::Encoder, ENCODER),
    Group::new(Some("A pretrained encoder"), Part::Method, RELATED),
    Group::new(Some("Alignment"), Part::Alignment, ALIGNMENT),
    Group::new(Some("The run"), Part::Run, RUN),
    Group::new(Some("Settings of rca"), Part::Method, RCA),
    Group::new(Some("Settings of dpa"), Part::Method, DPA),
    Group::new(Some("Settings of soft"), Part::Method, SOFT),
    Group::new(Some("Settings of ccm and biccm"), Part::Method, CCM),
    Group::new(Some("Settings of biccm"), Part::Method, BICCM),
];

/// The first of each pair needs the second.
pub(super) const REQUIREMENTS: &[(&str, &str)] = &[
    ("source", "target"),
    ("target", "source"),
    ("paragraphs", "text"),
    ("documents", "source"),
    ("tiers", "glossed"),
    ("source-timeout", "source-command"),
];

/// The two of each pair exclude each other.
pub(super) const CONFLICTS: &[(&str, &str)] = &[
    ("bitext", "source"),
    ("bitext", "target"),
    ("text", "source"),
    ("text", "target"),
    ("text", "bitext"),
    ("text", "links"),
    ("text", "columns"),
    ("text", "keep-rows"),
    ("text", "source-language"),
    ("glossed", "source"),
    ("glossed", "target"),
    ("glossed", "bitext"),
    ("glossed", "text"),
    ("glossed", "links"),
    ("glossed", "columns"),
    ("documents", "links"),
    ("documents", "tokenized"),
    ("documents", "keep-rows"),
    ("source-command", "source-parser"),
    ("source-treebank", "source-parser"),
    ("source-treebank", "source-command"),
];

const RUN: &[Setting] = &[
    Setting {
        name: "name",
        placeholder: "RUN",
        help: "A name for the run [default: its method]",
        allowed: NotEmpty,
        field: |job| &mut job.name,
    },
    Setting {
        name: "until",
        placeholder: "STAGE",
        help: "Stop after this stage, such as align or project; `status` shows their names",
        allowed: Any,
        field: |job| &mut job.until,
    },
    Setting {
        name: "without",
        placeholder: "FLAG",
        help: "Forget what the project was told by this flag; may be repeated",
        allowed: OneOf(knowledge::listing),
        field: |job| &mut job.without,
    },
    Setting {
        name: "keep-grammar",
        placeholder: "",
        help: "Project only the pairs added since the run finished, with its grammar and parser unchanged",
        allowed: Any,
        field: |job| &mut job.keep_grammar,
    },
];

const SHARED: &[Setting] = &[
    Setting {
        name: "method",
        placeholder: "METHOD",
        help: "How to get trees [default: spans for a bracketed source, arcs for CoNLL-U]",
        allowed: OneOf(Method::listing),
        field: |job| &mut job.settings.method,
    },
    Setting {
        name: "treebank",
        placeholder: "FILE|NAME",
        help: "Gold target trees, or a UD treebank, to train on beside the projected trees; may be repeated",
        allowed: Any,
        field: |job| &mut job.settings,
    },
    Setting {
        name: "hints",
        placeholder: "FILE",
        help: "Facts about the target's grammar; `export hints` writes a file to start from",
        allowed: Any,
        field: |job| &mut job.settings.hints,
    },
    Setting {
        name: "lexicon",
        placeholder: "FILE",
        help: "A dictionary of the target: LIFT, Toolbox, or a table headed lemma and upos",
        allowed: Any,
        field: |job| &mut job.settings.lexicon,
    },
    Setting {
        name: "seed",
        placeholder: "N",
        help: "Where random choices start from",
        allowed: Any,
        field: |job| &mut job.settings.training.seed,
    },
    Setting {
        name: "epochs",
        placeholder: "N",
        help: "Passes over the training trees [default: fewer for a larger corpus]",
        allowed: Whole(EPOCHS),
        field: |job| &mut job.settings.training.epochs,
    },
];

const ENCODER: &[Setting] = &[
    Setting {
        name: "encoder",
        placeholder: "NAME|FOLDER",
        help: "A pretrained multilingual encoder, such as FacebookAI/xlm-roberta-base, which is downloaded",
        allowed: Any,
        field: |job| &mut job.settings.encoder,
    },
    Setting {
        name: "encoder-words",
        placeholder: "N",
        help: "With --encoder: the most target words to encode [default: 100000]",
        allowed: Whole(100..=5_000_000),
        field: |job| &mut job.settings.encoder_words,
    },
];

const RELATED: &[Setting] = &[Setting {
    name: "related-treebank",
    placeholder: "FILE|NAME",
    help: "With --encoder and arcs: a treebank of a third language to learn from. May be repeated",
    allowed: Any,
    field: |job| &mut job.settings.related_treebanks,
}];

const LENGTH: &[Setting] = &[Setting {
    name: "max-length",
    placeholder: "N",
    help: "Skip pairs with more words than this on a side, up to 1000 [default: 100]",
    allowed: Whole(MAX_LENGTH),
    field: |job| &mut job.settings.limit.max_length,
}];
