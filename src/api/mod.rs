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
mod training;

pub use builders::{Corpus, Run};
pub use corrections::{
    Checked, Corrected, Correction, CorrectionState, CorrectionSummary, Estimate, PastCorrection,
    Suggest,
};
pub use files::{OutputFile, is_standard_stream, refuse_shared_stdin};
pub use model::{Model, Parse};
pub use project::{Added, Project};
pub use scoring::{AnyGold, Gold, GoldLinks, LinkScore};
pub use training::train;

// What a caller asks for.
pub use crate::engine::controls::{Controls, Observer};
pub use crate::recipes::alignment::AlignmentFlags;
pub use crate::recipes::annotators::AnnotatorFlags;
pub use crate::recipes::choice::Choice;
pub use crate::recipes::evaluate::links::LinkScoring;
pub use crate::recipes::evaluate::{Baseline, Scoring};
pub use crate::recipes::export::{Export, Item};
pub use crate::recipes::inputs::Inputs;
pub use crate::recipes::job::Job;
pub use crate::recipes::length::LengthLimit;
pub use crate::recipes::parse::Reading;
pub use crate::recipes::settings::{Arity, EPOCHS, Group, Setting, Settings, Task};
pub use crate::recipes::sweep::{Axis, Point};
pub use crate::recipes::train::{ModelKind, Request as TrainingJob};
pub use crate::recipes::warnings::HeldOut;
pub use crate::store::Access;
pub use crate::store::query::{Named as NamedQuery, Parameter, Query, Rows, Table};
pub use treegraft_align::Symmetrization;
pub use treegraft_induction::{Cues, InitialTrees, Proposals};
pub use treegraft_kernels::learn::Training;
pub use treegraft_papers::rca::Best;

// What it gets back.
pub use crate::recipes::evaluate::Evaluation;
pub use crate::recipes::run::Summary;
pub use crate::recipes::upkeep::Findings;
pub use crate::store::PairId;
pub use crate::store::check::Damage;
pub use crate::store::skips::{SkipCount, Usage};
pub use crate::store::status::{CorpusStatus, RunStatus, StageStatus, Status};
pub use treegraft_formats::Columns;
pub use treegraft_models::{Analysis, Structure};
pub use treegraft_syntax::{
    Arcs, Bracket, Column, Head, Language, Link, Sentence, Side, Span, Tree, eval, ud,
};
