//! Training the parser that carries over, once for all of a user's projects.

use std::path::{Path, PathBuf};

use super::vectors::Vectors;
use crate::engine::controls::Controls;
use crate::engine::selection::Selection;
use crate::engine::{Engine, Stored};
use crate::recipes::job::Job;
use crate::recipes::treebank::Treebank;
use crate::recipes::{cache, ud_release};
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::latest_run;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::{Error, Result};
use treegraft_kernels::word_vectors::Standardiser;
use treegraft_models::dependency::transfer::{EncodedTreebank, TransferParser};
use treegraft_syntax::{PartialArcs, Sentence};

/// The most words that are encoded of the source treebank, and of each related one.
const SOURCE_WORDS: usize = 60_000;
const RELATED_WORDS: usize = 30_000;
/// More than enough pairs to hold that many.
const MAX_PAIRS: usize = 20_000;

type Trees = Vec<(Sentence, PartialArcs)>;

/// Trains the parser on the source's trees and the `related` treebanks, or takes it from the cache.
pub fn parser<'a>(
    engine: &'a Engine<'a>,
    vectors: &Vectors<'_>,
    corpora: &[Layers],
    related: &[PathBuf],
) -> Result<Stored<'a, TransferParser>> {
    // The run is recorded by now, with the source treebank of the run that parsed its corpora.
    let flags = latest_run::get(&*engine.store.read()?)?.map(|run| run.flags);
    let job = Job::from_flags(flags.unwrap_or_default())?;
    let mut treebanks = vec![spread(source_trees(engine, corpora, &job)?, SOURCE_WORDS)];
    for argument in related {
        let treebank = read(argument, job.inputs.encoding.as_deref(), engine.controls)?;
        treebanks.push(spread(treebank, RELATED_WORDS));
    }

    let content = hexadecimal(hash(&treebanks));
    let plan = Plan::new(Kind::Transfer).setting("treebanks", &content);
    let plan = plan.setting("length", &Standardiser::LENGTH).after([&vectors.stage]);
    cache::produce(engine, plan, "the parser that carries over", |work| {
        let mut encoded = Vec::new();
        for trees in treebanks {
            let sentences = trees.iter().map(|(sentence, _)| sentence);
            encoded.push(EncodedTreebank { vectors: vectors.of("treebank", sentences)?, trees });
        }
        work.learn(&TransferParser::trainer(&encoded))
    })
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
fn source_trees(engine: &Engine<'_>, corpora: &[Layers], job: &Job) -> Result<Trees> {
    if !corpora.iter().all(|layers| layers.has(Layer::SourceArcs)) {
        let cause = "with --encoder, arcs needs dependency trees on the source side, not phrases";
        return Err(Error::Failed(cause.into()));
    }
    if let Some(argument) = &job.annotators.source_treebank {
        if argument.is_file() || ud_release::name(argument).is_some() {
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
    super::spread(trees, limit, |(sentence, _)| sentence.len())
}
