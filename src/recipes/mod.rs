//! What stages make up importing, aligning, tagging and each method.
//!
//! [`run`] takes a project through the stages that all methods share, and then through one of the
//! [`methods`].

pub mod add;
pub mod alignment;
pub mod annotators;
pub mod choice;
pub mod corrections;
pub mod encoder;
pub mod evaluate;
pub mod export;
mod guesses;
pub mod inputs;
pub mod job;
pub mod length;
pub mod methods;
pub mod parse;
pub mod run;
pub mod settings;
pub mod sweep;
pub mod train;
pub mod upkeep;
pub mod warnings;

mod cache;
mod download;
mod import;
mod lessons;
mod output;
mod repeat;
mod retagging;
mod source_command;
mod source_treebank;
mod splitting;
mod tagging;
mod treebank;
mod ud_release;

use std::path::Path;

use crate::engine::Engine;
use crate::engine::controls::Controls;
use length::LengthLimit;
use tagging::Tagging;

use crate::store::layers::{self, Layer, Layers};
use crate::store::{Access, Store, corpora, inspection, models, runs, splits};
use crate::{Error, Result};
use treegraft_models::Model;
use treegraft_syntax::Side;

/// An open project file, and how work on it is watched.
pub struct Project {
    /// The file.
    pub store: Store,
    /// Progress, pace and Ctrl-C.
    pub controls: Controls,
}

impl Project {
    /// Opens the project at `path`.
    pub fn open(path: &Path, access: Access, controls: Controls) -> Result<Self> {
        Ok(Self { store: Store::open(path, access)?, controls })
    }

    /// The model of the run with this name, or of the latest to finish.
    pub fn model(&self, run: Option<&str>) -> Result<Model> {
        encoder::attach(self.stored_model(run)?)
    }

    /// The same without its encoder, so only fit to be written.
    fn stored_model(&self, run: Option<&str>) -> Result<Model> {
        self.store.snapshot(|db| {
            let run = runs::chosen(db, run)?;
            let unfinished = || {
                Error::Failed(format!(
                    "the run `{}` has no parser yet; repeat its command to finish it",
                    run.name
                ))
            };
            let parser = models::load(db, run.parser.ok_or_else(unfinished)?)?;
            let tagging = run.tagger.map(|stage| models::load::<Tagging>(db, stage)).transpose()?;
            let corpora = layers::of_run(db, run.id)?;
            let side = run.request.side;
            let learnt = splits::tokenizer(db, run.id)?.filter(|_| side == Side::Target);
            let tokenizer = learnt.or_else(|| {
                corpora.first().map(|layers| layers.corpus.tokenizers.side(side).clone())
            });
            Ok(Model {
                tokenizer: tokenizer.unwrap_or_default(),
                retags: tagging.as_ref().is_some_and(|tagging| tagging.is_projected),
                tagger: tagging.map(|tagging| tagging.tagger),
                parser: Some(parser),
                learnt: inspection::gold_fingerprints(db, run.id)?,
            })
        })
    }

    /// The corpora as the run with this name saw them, or without a name as they are now; or just
    /// the one named `corpus`.
    fn layers_for(&self, run: Option<&str>, corpus: Option<&str>) -> Result<Vec<Layers>> {
        self.store.snapshot(|db| {
            let mut all = match run {
                Some(name) => layers::of_run(db, runs::chosen(db, Some(name))?.id)?,
                None => layers::of_project(db)?,
            };
            if let Some(name) = corpus {
                let id = corpora::named(db, name)?.id;
                all.retain(|layers| layers.corpus.id == id);
                if all.is_empty() {
                    return Err(Error::Failed(format!(
                        "the corpus `{name}` was added after this run"
                    )));
                }
            }
            Ok(all)
        })
    }

    /// An engine for stages that belong to no run.
    fn engine(&self) -> Engine<'_> {
        Engine::new(&self.store, &self.controls, None)
    }

    /// Every corpus with its current layers, under `limit` or else its own length limit.
    fn corpora(&self, limit: LengthLimit) -> Result<Vec<Layers>> {
        let all = self.store.write(|db| {
            let all = corpora::all(db)?.into_iter();
            all.map(|corpus| length::limited(db, corpus, limit)).collect::<Result<Vec<_>>>()
        })?;
        if all.is_empty() {
            let advice = "name one with --source and --target, or with --bitext";
            return Err(Error::Failed(format!("the project has no corpus; {advice}")));
        }
        Ok(all)
    }
}

/// The first of these source layers that every corpus has, so that all have one set of tags.
fn common_layer(corpora: &[Layers], preferred: &[Layer]) -> Option<Layer> {
    preferred.iter().copied().find(|&layer| corpora.iter().all(|layers| layers.has(layer)))
}

/// The layers that give the source trees, in the order in which the word order is read from them.
const SOURCE_TREES: [Layer; 2] = [Layer::SourceArcs, Layer::SourceTrees];

/// The same corpora with only these layers.
fn narrowed(corpora: &[Layers], wanted: &[Layer]) -> Vec<Layers> {
    corpora.iter().map(|layers| layers.only(wanted)).collect()
}
