//! Training the source parser from `--source-treebank`, once for all of a user's projects.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::engine::Engine;
use crate::engine::controls::Controls;
use crate::pipeline::train::learn_parser;
use crate::resources::cache;
use crate::resources::treebank::Treebank;
use crate::store::digest::digest;
use crate::store::kind::Kind;
use crate::store::layers::Layer;
use crate::store::model_file;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use crate::store::taggers::Tagging;
use treegraft_align::inspect::{WordCounts, fingerprints};
use treegraft_kernels::learn::Training;
use treegraft_models::tagger::{Lattices, TaggerTrainer};
use treegraft_models::{Model, Parser};
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::{Sentence, Spelling};

/// Gold trees of the source language.
pub struct SourceTreebank(Treebank);

impl SourceTreebank {
    /// Reads a file of either kind of tree, or the UD treebank with this name.
    pub fn read(argument: &Path, encoding: Option<&str>, controls: &Controls) -> Result<Self> {
        let mut treebank = Treebank::named(argument, encoding, controls)?;
        treebank.respell(&Spelling::usual());
        Ok(Self(treebank))
    }

    /// The layer that its parser gives.
    pub fn layer(&self) -> Layer {
        if self.0.arcs.is_empty() { Layer::SourceTrees } else { Layer::SourceArcs }
    }

    /// How often it has each word.
    pub fn words(&self) -> WordCounts {
        WordCounts::of(self.0.sentences().flat_map(|sentence| &sentence.words))
    }

    /// The model that `treegraft train` would make of it, and the stage that holds its parser.
    ///
    /// A model from the cache goes through the same stages as one that is trained here, so a
    /// project cannot tell the two apart.
    pub fn model(&self, engine: &Engine<'_>) -> Result<(Model, Stage)> {
        // A corpus keeps its source trees from run to run, so no run's settings may decide them.
        let training = Training::default();
        let content = self.0.digest();
        let plan =
            |kind| Plan::new(kind).setting("training", &training).setting("treebank", &content);
        let keys = [Kind::SourceTagger, Kind::SourceParser].map(|kind| plan(kind).key());
        let cached = read_cache(&keys, engine.controls);
        let sentences: Vec<Sentence> = self.0.sentences().cloned().collect();

        let tagging = engine.produce(plan(Kind::SourceTagger), |work| {
            let tagger = match cached.as_ref().and_then(|model| model.tagger.clone()) {
                Some(tagger) => tagger,
                None => {
                    work.learn(&TaggerTrainer::new(Lattices::of_tagged(&sentences), training.seed))?
                }
            };
            Ok(Tagging { tagger, is_projected: false })
        })?;
        let parser =
            engine.produce(
                plan(Kind::SourceParser).after([&tagging.stage]),
                |work| match cached.as_ref().and_then(|model| model.parser.clone()) {
                    Some(parser) => {
                        engine.controls.note("the source parser is taken from the cache");
                        Ok(parser)
                    }
                    None => learn_parser(&self.0, work, training),
                },
            )?;

        let model = Model {
            tokenizer: Tokenizer::detect(sentences.iter().map(|it| it.written().join(" "))),
            tagger: Some(tagging.get()?.tagger.clone()),
            retags: false,
            parser: Some(Parser::clone(&*parser.get()?)),
            learnt: fingerprints(&sentences),
            morphology: None,
            spelling: Spelling::usual(),
        };
        if cached.is_none()
            && let Err(error) = write_cache(&keys, &model)
        {
            engine.controls.note(&cache::not_kept("the source parser", &error));
        }
        Ok((model, parser.stage))
    }
}

/// Where the model that stages with these keys make is kept.
fn cache_path(keys: &[String]) -> Result<PathBuf> {
    Ok(cache::folder("parsers")?.join(digest(keys.concat().as_bytes()) + ".model"))
}

fn read_cache(keys: &[String], controls: &Controls) -> Option<Model> {
    let path = cache_path(keys).ok().filter(|path| path.is_file())?;
    match model_file::read(&path) {
        Ok((model, _)) => Some(model),
        Err(error) => {
            controls.note(&format!("{error}; it is made again"));
            None
        }
    }
}

fn write_cache(keys: &[String], model: &Model) -> Result<()> {
    let mut file = cache::create(&cache_path(keys)?)?;
    model_file::write(model, &mut file)?;
    Ok(file.commit()?)
}
