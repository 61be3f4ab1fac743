//! The stages that `--encoder` adds to a run.

pub mod belief;
mod relink;
pub mod transfer;

use super::context::Context;
use super::encoded::Chosen;
use crate::Result;
use crate::engine::controls::Controls;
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

/// Chooses the pairs to encode. If the encoder fails its test on them, its other steps do nothing.
pub fn choose(context: &mut Context<'_>) -> Result<()> {
    context.chosen = Chosen::new(&context.engine, &context.corpora, &context.job.settings)?;
    Ok(())
}

/// Encodes those pairs and the gold trees, and links the pairs again. The links are this run's
/// alone, so that one without the encoder is not changed by them.
pub fn relink(context: &mut Context<'_>) -> Result<()> {
    let Some(chosen) = context.chosen.take() else { return Ok(()) };
    relink::relink(&context.engine, &chosen, &mut context.corpora)?;
    context.encoded = Some(chosen.encode(&context.engine, &context.corpora, &context.treebank)?);
    Ok(())
}
