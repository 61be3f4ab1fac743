//! The stages that `--encoder` adds to a run.

pub mod belief;
mod relink;
pub mod transfer;
pub mod vet;

use super::context::Context;
use super::encoded::Chosen;
use crate::Result;
use crate::engine::controls::Controls;
use crate::engine::selection::Selection;
use crate::job::{Job, Method};
use crate::resources::encoder;

/// Finds what is wrong with the encoder and the treebanks that a job names, before any work.
pub fn check(job: &Job, controls: &Controls) -> Result<()> {
    let is_read = job.named_method().is_none_or(Method::reads_vectors);
    let Some(argument) = job.settings.encoder.as_ref().filter(|_| is_read) else { return Ok(()) };
    for treebank in &job.settings.related_treebanks {
        transfer::read(treebank, job.inputs.encoding.as_deref(), controls)?;
    }
    encoder::fetch(argument, controls).map(drop)
}

/// Chooses the pairs to encode, and tests the encoder on their links.
pub fn choose(context: &mut Context<'_>) -> Result<()> {
    context.chosen = Chosen::new(&context.engine, &context.corpora, &context.job.settings)?;
    if let Some(Chosen { choice, vectors, .. }) = &context.chosen
        && !vet::decides(context)
    {
        context.engine.controls.note(&choice.explanation(&vectors.encoder().name));
    }
    Ok(())
}

/// Encodes those pairs and the gold trees, and links the pairs again. The links are this run's
/// alone, so that one without the encoder is not changed by them. If the encoder has failed its
/// test, this step and its later ones do nothing.
pub fn relink(context: &mut Context<'_>) -> Result<()> {
    let Some(chosen) = context.chosen.take().filter(|it| it.is_believed) else { return Ok(()) };
    let (encoded, all) =
        (chosen.choice.pairs.len(), Selection::all(context.engine.store, &context.corpora)?.len());
    if encoded < all {
        context.engine.controls.note(&format!(
            "{encoded} of {all} pairs are encoded, and the others do without the encoder; \
             --encoder-words raises the limit"
        ));
    }
    relink::relink(&context.engine, &chosen, &mut context.corpora)?;
    context.encoded = Some(chosen.encode(&context.engine, &context.corpora, &context.treebank)?);
    Ok(())
}
