//! A tagger as a stage stores it.

use serde::{Deserialize, Serialize};

use super::blob::Versioned;
use super::models::Product;
use treegraft_models::tagger::Tagger;

/// A tagger, and what kind of tags it learnt.
#[derive(Serialize, Deserialize)]
pub struct Tagging {
    /// The model.
    pub tagger: Tagger,
    /// Its tags are the source's, so a target treebank's own mean nothing to the parser.
    pub is_projected: bool,
}

impl Versioned for Tagging {
    const KIND: &'static str = "tagger";
}

impl Product for Tagging {
    fn verify(&self) -> Result<(), String> {
        self.tagger.check()
    }
}
