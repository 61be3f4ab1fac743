//! The stage `relink`: the aligner links the encoded pairs again, with their vectors.

use super::encoded::Chosen;
use super::vectors::PairVectors;
use crate::Result;
use crate::engine::Engine;
use crate::engine::selection::{CHUNK, Selection};
use crate::recipes::{SOURCE_TREES, alignment, narrowed};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::store::stages::Stage;

/// Gives the corpora better links, but for those that came from a file. A pair that is not encoded
/// keeps its links.
pub fn relink(engine: &Engine<'_>, chosen: &Chosen<'_>, corpora: &mut [Layers]) -> Result<()> {
    if corpora.iter().all(|layers| layers.is_given(Layer::Links)) {
        return Ok(());
    }
    let bare = narrowed(corpora, &[]);
    let pairs = chosen.among(&Selection::all(engine.store, &bare)?).read(|batch| batch.pairs())?;
    let vectors = PairVectors::new(&chosen.vectors, "pairs", &pairs)?;

    for layers in corpora.iter_mut().filter(|layers| !layers.is_given(Layer::Links)) {
        let read = layers.only(&[&SOURCE_TREES[..], &[Layer::Links]].concat());
        let read = with_first_links(engine, read)?;
        let (aligner, symmetrization) = alignment::origin(engine, &read)?;
        let plan = Plan::new(Kind::Relink).setting("symmetrize", &symmetrization);
        let plan = plan.after([&chosen.stage]);
        let stage = engine.work_through(plan, &read, Some(Layer::Links), CHUNK, |batch| {
            let aligner = aligner.get()?;
            let links = batch.pairs()?.into_iter().map(|pair| match vectors.similarity(&pair) {
                Some(similarity) => aligner.align_with(&pair, Some(&similarity), symmetrization),
                None => pair.links,
            });
            Ok(links.collect())
        })?;
        layers.set(Layer::Links, stage);
    }
    Ok(())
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
