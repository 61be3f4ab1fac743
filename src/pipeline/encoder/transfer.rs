//! Training the parser that carries over, once for all of a user's projects.

use std::path::Path;

use crate::engine::controls::Controls;
use crate::engine::selection::Selection;
use crate::pipeline::context::Context;
use crate::pipeline::encoded::choice;
use crate::resources::treebank::Treebank;
use crate::resources::{cache, ud_release};
use crate::store::kind::Kind;
use crate::store::layers::Layer;
use crate::store::plan::Plan;
use crate::{Error, Result};
use treegraft_models::dependency::transfer::{EncodedTreebank, TransferParser};
use treegraft_syntax::{PartialArcs, Sentence};

/// The most words that are encoded of the source treebank, and of each related one.
const SOURCE_WORDS: usize = 60_000;
const RELATED_WORDS: usize = 30_000;
/// More than enough pairs to hold that many.
const MAX_PAIRS: usize = 20_000;

type Trees = Vec<(Sentence, PartialArcs)>;

/// Trains the parser on the source's trees and the related treebanks, or takes it from the cache.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, job, encoded: Some(encoded), .. } = &*context else { return Ok(()) };
    let vectors = &encoded.chosen.vectors;
    let mut treebanks = vec![spread(source_trees(context)?, SOURCE_WORDS)];
    for argument in &job.settings.related_treebanks {
        let treebank = read(argument, job.inputs.encoding.as_deref(), engine.controls)?;
        treebanks.push(spread(treebank, RELATED_WORDS));
    }

    let plan = Plan::new(Kind::Transfer).content("treebanks", &treebanks).after([&vectors.stage]);
    let parser = cache::produce(engine, plan, "the parser that carries over", |work| {
        let mut encoded = Vec::new();
        for trees in treebanks {
            let sentences = trees.iter().map(|(sentence, _)| sentence);
            encoded.push(EncodedTreebank { vectors: vectors.of("treebank", sentences)?, trees });
        }
        work.learn(&TransferParser::trainer(&encoded))
    });
    parser.map(drop)
}

/// Reads a CoNLL-U file, or the UD treebank with this name.
pub fn read(argument: &Path, encoding: Option<&str>, controls: &Controls) -> Result<Trees> {
    let trees = Treebank::named(argument, encoding, controls)?.arcs;
    if trees.is_empty() {
        return Err(Error::at_line(
            argument.display(),
            1,
            "expected CoNLL-U, but these are brackets",
        ));
    }
    Ok(trees)
}

/// The trees of `--source-treebank` if they can be read again, or else those of the pairs.
fn source_trees(context: &Context<'_>) -> Result<Trees> {
    let Context { engine, corpora, .. } = context;
    // The run is recorded by now, with the source treebank of the run that parsed its corpora.
    let job = context.project.remembered()?;
    if !corpora.iter().all(|layers| layers.has(Layer::SourceArcs)) {
        let cause = "with --encoder, arcs needs dependency trees on the source side, not phrases";
        return Err(Error::Failed(cause.into()));
    }
    if let Some(argument) = &job.annotators.source_treebank {
        if argument.is_file() || ud_release::is_treebank(argument) {
            return read(argument, job.inputs.encoding.as_deref(), engine.controls);
        }
        engine.controls.note(&format!(
            "{} cannot be read again, so the parser that carries over learns from the pairs' source trees",
            argument.display()
        ));
    }
    Selection::all(engine.store, corpora)?.spread(MAX_PAIRS).read(|batch| {
        let pairs = batch.pairs()?.into_iter();
        Ok(pairs.filter_map(|pair| Some((pair.source, pair.arcs?.into()))).collect())
    })
}

/// Evenly spaced trees with about `limit` words, or all.
fn spread(trees: Trees, limit: usize) -> Trees {
    choice::spread(trees, limit, |(sentence, _)| sentence.len())
}
