//! The stage `relink`: the aligner links the encoded pairs again, with their vectors.

use crate::engine::Engine;
use crate::engine::selection::{CHUNK, Selection};
use crate::pipeline::encoded::Chosen;
use crate::pipeline::encoded::vectors::PairVectors;
use crate::pipeline::kept::{self, with_first_links};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::plan::Plan;
use crate::{Error, Result};
use treegraft_align::{Aligner, Symmetrization};

/// Gives the corpora better links, but for those that came from a file. A pair that is not encoded
/// keeps its links.
pub fn relink(engine: &Engine<'_>, chosen: &Chosen<'_>, corpora: &mut [Layers]) -> Result<()> {
    if corpora.iter().all(|layers| layers.is_given(Layer::Links)) {
        return Ok(());
    }
    let bare = narrowed(&*corpora, &[]);
    let pairs = chosen.among(&Selection::all(engine.store, &bare)?).read(|batch| batch.pairs())?;
    let vectors = PairVectors::new(&chosen.vectors, "pairs", &pairs)?;

    for layers in corpora.iter_mut().filter(|layers| !layers.is_given(Layer::Links)) {
        let read = layers.only(&[&Layer::SOURCE_TREES[..], &[Layer::Links]].concat());
        let read = [with_first_links(engine, read)?];
        let lost = || Error::Failed("the links' aligner is lost; --realign makes another".into());
        let aligner = kept::models(engine, &read, Layer::Links)?.pop().ok_or_else(lost)?;
        let aligner = engine.stored::<Aligner>(aligner);
        let combined = read[0].get(Layer::Links).and_then(|links| links.setting("symmetrize"));
        let symmetrization: Symmetrization = combined.unwrap_or_default();
        let plan = Plan::new(Kind::Relink).setting("symmetrize", &symmetrization);
        let plan = plan.after([&chosen.stage]);
        let mut stages = engine.work_through(plan, &read, Some(Layer::Links), CHUNK, |batch| {
            let aligner = aligner.get()?;
            let links = batch.pairs()?.into_iter().map(|pair| match vectors.similarity(&pair) {
                Some(similarity) => aligner.align_with(&pair, Some(&similarity), symmetrization),
                None => pair.links,
            });
            Ok(links.collect())
        })?;
        layers.set(Layer::Links, stages.remove(0));
    }
    Ok(())
}
