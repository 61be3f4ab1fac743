//! The one door: all that the command line, the pages and other programs may use.

pub mod browse;
mod builders;
mod corrections;
mod files;
mod model;
mod parsing;
mod project;
mod reading;
mod results;
mod scoring;
mod search;
mod training;

pub use builders::{Corpus, Run};
pub use corrections::{
    Agreement, AnnotatedTree, BrokenRule, Cell, CellConfidences, Checked, Comparison, Correct,
    Corrected, CorrectedSentence, Correction, CorrectionState, CorrectionSummary, Difference,
    Disagreement, Estimate, LearntCorrections, PastCorrection, Suggest, Undone,
};
pub use files::{OutputFile, is_standard_stream, refuse_shared_stdin};
pub use model::{Model, Parse};
pub use project::{Added, Project};
pub use scoring::{AnyGold, Gold, GoldLinks, LinkScore};
pub use search::{
    Found, Hit, Match, MatchGroup, Place, Rewrite, Rewritten, Search, Slip, SlipKind,
};
pub use training::train;

// What a caller asks for.
pub use crate::engine::controls::{Controls, Observer};
pub use crate::job::{
    AlignmentFlags, AnnotatorFlags, Arity, Choice, EPOCHS, Group, HeldOut, Inputs, Job,
    LengthLimit, Setting, Settings, Task,
};
pub use crate::pipeline::train::{ModelKind, Request as TrainingJob};
pub use crate::results::evaluate::links::LinkScoring;
pub use crate::results::evaluate::{Baseline, Scoring};
pub use crate::results::export::{Export, Item};
pub use crate::results::parse::Reading;
pub use crate::results::sweep::{Axis, Point};
pub use crate::store::Access;
pub use crate::store::query::{Named as NamedQuery, Parameter, Query, Rows, Table};
pub use crate::workbench::release::Release;
pub use treegraft_align::Symmetrization;
pub use treegraft_induction::{Cues, InitialTrees, Proposals};
pub use treegraft_kernels::learn::Training;
pub use treegraft_papers::rca::Best;

// What it gets back.
pub use crate::pipeline::run::Summary;
pub use crate::results::evaluate::Evaluation;
pub use crate::store::PairId;
pub use crate::store::check::{Damage, Findings};
pub use crate::store::inspection::Warning;
pub use crate::store::skips::{SkipCount, Usage};
pub use crate::store::status::{CorpusStatus, RunStatus, StageStatus, Status};
pub use crate::workbench::release::{Registry, Released, ReleasedPart};
pub use treegraft_formats::Columns;
pub use treegraft_formats::glossed::Tiers;
pub use treegraft_models::{Analysis, Structure};
pub use treegraft_syntax::{
    Arcs, Bracket, Column, Head, Language, Link, Sentence, Side, Span, Tree, eval, ud,
};
