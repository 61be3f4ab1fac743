//! The words, links and tags that corpora keep from run to run, and when they no longer hold.

use crate::Result;
use crate::engine::Engine;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::stages::{self, Stage};
use crate::store::{CorpusId, Db};

/// What was learnt from this many pairs serves for any number.
pub const ENOUGH_PAIRS: usize = 10_000;

/// Whether something that was learnt from `seen` pairs is to be learnt again from `all`.
pub fn is_outgrown(seen: usize, all: usize) -> bool {
    seen < ENOUGH_PAIRS && 2 * seen < all
}

/// The aligners or taggers that made `layer` for these corpora, the oldest first.
pub fn models(engine: &Engine<'_>, corpora: &[Layers], layer: Layer) -> Result<Vec<Stage>> {
    let db = engine.store.read()?;
    let mut models = Vec::new();
    for stage in corpora.iter().filter_map(|layers| layers.get(layer)) {
        let mut inputs = stages::inputs(&db, stage.id)?;
        if let Some(first_links) = inputs.iter().find(|input| input.kind == Kind::Align) {
            inputs = stages::inputs(&db, first_links.id)?;
        }
        let is_model = |kind| matches!(kind, Kind::Aligner | Kind::Tagger | Kind::ImportTagger);
        models.extend(inputs.into_iter().filter(|input| is_model(input.kind)));
    }
    models.sort_by_key(|stage| stage.id);
    models.dedup();
    Ok(models)
}

/// Whether today's code made `model` from the corpora as they now are, and from enough of them.
/// With `keeps_small`, any number of pairs is enough.
pub fn holds(db: &Db, model: &Stage, corpora: &[Layers], keeps_small: bool) -> Result<bool> {
    let inputs = stages::inputs(db, model.id)?;
    let mut shared_inputs = inputs.iter().filter(|input| input.corpus.is_none());
    if !model.finished || !model.is_current() || !shared_inputs.all(Stage::is_current) {
        return Ok(false);
    }
    if !corpora.iter().all(|layers| is_unchanged(layers, &inputs)) {
        return Ok(false);
    }
    let seen = seen_corpora(db, model)?;
    let seen = corpora.iter().filter(|layers| seen.contains(&layers.corpus.id));
    let seen_pairs = seen.map(|layers| layers.corpus.pairs.len()).sum();
    Ok(keeps_small || !is_outgrown(seen_pairs, layers::size(corpora)))
}

/// Whether a corpus has the spelling of a model with these `inputs`, and still has every layer
/// that the model read of it.
fn is_unchanged(layers: &Layers, inputs: &[Stage]) -> bool {
    let spelling = inputs.iter().find(|input| input.kind == Kind::Spelling);
    if layers.id(Layer::Spelling) != spelling.map(|stage| stage.id) {
        return false;
    }
    let own = inputs.iter().filter(|input| input.corpus == Some(layers.corpus.id));
    // A lower length limit only leaves pairs out.
    let read: Vec<_> = own.filter(|it| it.kind != Kind::Length).map(|it| it.id).collect();
    let still_has = |&id| layers.stages().any(|stage| stage.id == id);
    let is_split_since = layers.id(Layer::Split).is_some_and(|split| !read.contains(&split));
    read.is_empty() || (read.iter().all(still_has) && !is_split_since)
}

/// The corpora that `model` has learnt from, itself or through an earlier one.
pub fn seen_corpora(db: &Db, model: &Stage) -> Result<Vec<CorpusId>> {
    Ok(stages::ancestors(db, &[model.id])?.iter().filter_map(|stage| stage.corpus).collect())
}

/// Takes `layer` away where treegraft made it and `is_stale` holds for its stage.
pub fn discard(corpora: &mut [Layers], layer: Layer, is_stale: impl Fn(&Stage) -> bool) {
    for layers in corpora {
        if !layers.is_given(layer) && layers.get(layer).is_some_and(&is_stale) {
            *layers = layers.without(layer);
        }
    }
}

/// A corpus with the words of its import, whatever a run has split or found too long.
pub fn as_imported(layers: &Layers) -> Layers {
    layers.only(&[]).without(Layer::Split).without(Layer::Length)
}

/// Whether links or tags came from a file. They count its words, which then must not be split anew.
pub fn has_fixed_words(layers: &Layers) -> bool {
    layers.is_given(Layer::Links) || layers.is_given(Layer::TargetTags)
}

/// A corpus with the links that it had before any encoder.
pub fn with_first_links(engine: &Engine<'_>, mut layers: Layers) -> Result<Layers> {
    if let Some(links) = layers.get(Layer::Links).filter(|links| links.kind == Kind::Relink) {
        let is_own = |input: &Stage| input.kind == Kind::Align && input.corpus == links.corpus;
        if let Some(first) = engine.ancestor(links, is_own)? {
            layers.set(Layer::Links, first);
        }
    }
    Ok(layers)
}
