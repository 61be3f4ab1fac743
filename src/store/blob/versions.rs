//! The kinds of model and checkpoint, each with a version of its own.
//!
//! A new field needs no new version: append it with `#[serde(default)]`. Old files then open, and
//! an older release refuses a file with a field that it does not know. Raise a version when the
//! same fields come to mean something else.

use serde::Serialize;
use serde::de::DeserializeOwned;

use treegraft_align::{Aligner, AlignerState};
use treegraft_induction::Chain;
use treegraft_models::dependency::transfer::TransferParser;
use treegraft_models::neural::{EncoderName, Network, TrainingState};
use treegraft_models::tagger::TaggerState;
use treegraft_models::{Model, Parser};
use treegraft_papers::rca::{RuleCounts, TreeletMasses};
use treegraft_projection::arcs::Priors;
use treegraft_projection::spans::Trust;

/// A value that is stored whole, as a configuration and tensors.
pub trait Versioned: Serialize + DeserializeOwned {
    /// What it is. It is stored, so it never changes.
    const KIND: &'static str;
    /// The version that is written, and the latest that is read. Version 1 was postcard.
    const VERSION: u32 = 2;
}

impl Versioned for Model {
    const KIND: &'static str = "model";
}

impl Versioned for Parser {
    const KIND: &'static str = "parser";
}

impl Versioned for TransferParser {
    const KIND: &'static str = "transfer parser";
}

impl Versioned for EncoderName {
    const KIND: &'static str = "encoder name";
}

impl Versioned for Aligner {
    const KIND: &'static str = "aligner";
}

impl Versioned for Priors {
    const KIND: &'static str = "priors";
}

impl Versioned for TreeletMasses {
    const KIND: &'static str = "treelet masses";
}

impl Versioned for RuleCounts {
    const KIND: &'static str = "rule counts";
}

impl Versioned for Trust {
    const KIND: &'static str = "trust";
}

impl Versioned for AlignerState {
    const KIND: &'static str = "aligner checkpoint";
}

impl Versioned for TaggerState {
    const KIND: &'static str = "tagger checkpoint";
}

impl<N: Network> Versioned for TrainingState<N> {
    const KIND: &'static str = "network checkpoint";
}

impl Versioned for Chain {
    const KIND: &'static str = "sampler checkpoint";
}
