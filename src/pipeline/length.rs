//! The stage that skips the pairs over the length limit.

use crate::Result;
use crate::job::LengthLimit;
use crate::store::corpora::Corpus;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::plan::{self, Plan};
use crate::store::{Db, skips};

/// A corpus's current layers, and one that skips the pairs that are too long.
pub(super) fn limited(db: &Db, mut corpus: Corpus, limit: LengthLimit) -> Result<Layers> {
    corpus.max_length = limit.max_length.unwrap_or(corpus.max_length);
    let mut layers = layers::reaching(db, &corpus, corpus.max_length)?;
    let mut plan = Plan::new(Kind::Length)
        .setting("max_length", &corpus.max_length)
        .after(layers.get(Layer::Words));
    plan.corpus = Some(corpus.id);
    let stage = plan::complete(db, &plan, corpus.pairs.len(), |stage| {
        skips::skip_longer(db, stage, &corpus.pairs, corpus.max_length)
    })?;
    // So that `status` and `export` show the corpus as the last command saw it.
    layers::bind(db, corpus.id, Layer::Length, stage.id, None)?;
    layers.set(Layer::Length, stage);
    Ok(layers)
}
