//! Parsing the source and tagging the target with what the user brings: a model, a treebank or a
//! command.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::add::Added;
use super::length::LengthLimit;
use super::source_command::SourceCommand;
use super::source_treebank::SourceTreebank;
use super::tagging::{self, Tagging};
use super::warnings::Frequencies;
use super::{Project, encoder};
use crate::engine::Engine;
use crate::engine::controls::Controls;
use crate::engine::selection::{Batch, CHUNK};
use crate::store::annotations::{ArcsRow, TreeRow};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::store::records::Output;
use crate::store::skips::Skip;
use crate::store::{Db, PairId, StageId, annotations, model_file, pairs};
use crate::{Error, Result};
use treegraft_models::{Analysis, Model, Structure};
use treegraft_syntax::{Sentence, Side};

/// The flags that name them.
#[derive(Clone, Debug, Default)]
pub struct AnnotatorFlags {
    /// Parse a plain-text source with this model
    pub source_parser: Option<PathBuf>,
    /// Train the source parser on this file of trees, or on the UD treebank of this name
    pub source_treebank: Option<PathBuf>,
    /// Parse it with this shell command: tokenised lines in, brackets or CoNLL-U out
    pub source_command: Option<String>,
    /// Give up on --source-command when one batch takes longer than this [default: 1800]
    pub source_timeout: Option<u32>,
    /// Tag an untagged target with this model. Without it, tags are projected from the source
    pub tagger: Option<PathBuf>,
}

/// Long enough for a neural parser to load and do a batch on one core.
const TIMEOUT_SECONDS: u32 = 1800;

/// The models and the command, loaded and checked before anything is written.
pub struct Annotators {
    parser: Option<(Model, String)>,
    treebank: Option<SourceTreebank>,
    command: Option<SourceCommand>,
    tagger: Option<(Tagging, String)>,
    /// Nobody named the source parser for this command, so it replaces no trees.
    is_inherited: bool,
}

impl AnnotatorFlags {
    /// Loads the models and the treebank.
    pub fn load(&self, encoding: Option<&str>, controls: &Controls) -> Result<Annotators> {
        let lacks =
            |path: &Path, what| Error::in_file(path.display(), format!("this model has no {what}"));
        let parser = |path: &Path| match model_file::read(path)? {
            (model, digest) if model.parser.is_some() => Ok((encoder::attach(model)?, digest)),
            _ => {
                Err(lacks(path, "parser; `treegraft train constituency` or `dependency` makes one"))
            }
        };
        let tagger = |path: &Path| match model_file::read(path)? {
            (Model { tagger: Some(tagger), retags, .. }, digest) => {
                Ok((Tagging { tagger, is_projected: retags }, digest))
            }
            _ => Err(lacks(path, "tagger; `treegraft train tagger` makes one")),
        };
        let treebank = |argument: &Path| SourceTreebank::read(argument, encoding, controls);
        let timeout = Duration::from_secs(self.source_timeout.unwrap_or(TIMEOUT_SECONDS).into());
        Ok(Annotators {
            parser: self.source_parser.as_deref().map(parser).transpose()?,
            treebank: self.source_treebank.as_deref().map(treebank).transpose()?,
            command: self.source_command.clone().map(|command| SourceCommand { command, timeout }),
            tagger: self.tagger.as_deref().map(tagger).transpose()?,
            is_inherited: false,
        })
    }
}

impl Annotators {
    /// Takes the source parser of `other`, for the corpora that have no source trees.
    pub(super) fn inherit_parser(&mut self, other: Self) {
        self.parser = other.parser;
        self.treebank = other.treebank;
        self.is_inherited = true;
    }

    /// The words that the source parser knows, or will once it is trained.
    pub(super) fn source_words(&self) -> Option<Box<Frequencies<'_>>> {
        if let Some(treebank) = &self.treebank {
            let words = treebank.words();
            return Some(Box::new(move |word| words.frequency(word)));
        }
        let (model, _) = self.parser.as_ref()?;
        Some(Box::new(model.parser.as_ref()?.word_frequencies()?))
    }
}

impl Project {
    /// Trains the source parser and parses nothing, for `--until source-parser`.
    pub(super) fn train_source_parser(&self, annotators: &Annotators) -> Result<()> {
        if let Some(treebank) = &annotators.treebank {
            treebank.model(&self.engine())?;
        }
        Ok(())
    }

    /// Parses and tags the corpus just added, and any other that lacks trees or tags. With no
    /// corpus just added, it does so for all. What came from a file is never replaced.
    ///
    /// Returns the layer that the source parser gave.
    pub fn annotate(
        &self,
        annotators: Annotators,
        added: Option<&Added>,
        limit: LengthLimit,
    ) -> Result<Option<Layer>> {
        let engine = self.engine();
        let mut corpora = self.corpora(limit)?;
        let is_due = |layers: &Layers, layer| {
            let is_named = added.is_none_or(|added| added.corpus.id == layers.corpus.id);
            let replaces = is_named && (layer == Layer::TargetTags || !annotators.is_inherited);
            !layers.is_given(layer) && (replaces || !layers.has(layer))
        };
        let mut parser = annotators
            .parser
            .map(|(model, digest)| (model, Plan::new(Kind::Parse).setting("model", &digest)));
        let mut parsed = None;
        if let Some(treebank) = &annotators.treebank {
            let layer = treebank.layer();
            if corpora.iter().any(|layers| is_due(layers, layer)) {
                let (model, stage) = treebank.model(&engine)?;
                parser = Some((model, Plan::new(Kind::Parse).after([&stage])));
            } else {
                self.controls.note("the source came with trees, so --source-treebank is not used");
            }
            parsed = Some(layer);
        }
        for layers in &mut corpora {
            if let Some((model, plan)) = &parser {
                let layer = if model.gives_arcs() { Layer::SourceArcs } else { Layer::SourceTrees };
                if is_due(layers, layer) {
                    let parse = |sentences| {
                        Ok(model.analyse(sentences, false).into_iter().map(Ok).collect())
                    };
                    parse_source(&engine, plan.clone(), layers, CHUNK, parse)?;
                }
                parsed = Some(layer);
            } else if let Some(command) = &annotators.command
                && is_due(layers, Layer::SourceTrees)
                && is_due(layers, Layer::SourceArcs)
            {
                // One call for a whole batch, since a parser may take long to start.
                let plan = Plan::new(Kind::Parse).setting("command", &command.command);
                let parse = |sentences| command.parse(sentences, &self.controls.interrupt);
                parsed = Some(parse_source(&engine, plan, layers, usize::MAX, parse)?);
            }
        }
        if let Some((tagging, digest)) = annotators.tagger {
            let tagger = engine
                .produce(Plan::new(Kind::ImportTagger).setting("model", &digest), |_| {
                    Ok(tagging)
                })?;
            for layers in corpora.iter_mut().filter(|layers| is_due(layers, Layer::TargetTags)) {
                tagging::tag(&engine, &tagger, layers)?;
            }
        }
        Ok(parsed)
    }
}

/// Parses the source side of one corpus, and returns the layer that this gave it.
fn parse_source(
    engine: &Engine<'_>,
    plan: Plan,
    layers: &mut Layers,
    chunk: usize,
    parse: impl Fn(Vec<Sentence>) -> Result<Vec<Result<Analysis, Skip>>> + Sync,
) -> Result<Layer> {
    let parse_batch = |batch: &Batch<'_>| {
        let sentences = batch
            .each(|id| Ok(Sentence::untagged(pairs::words(batch.db, id, Side::Source)?.words)))?;
        Ok(parse(sentences)?.into_iter().map(|parse| parse.and_then(SourceParse::new)).collect())
    };
    let words = layers.only(&[]).without(Layer::Split);
    let stage = engine.work_through(plan, &words, None, chunk, parse_batch)?;
    let layer = match annotations::kinds_of_tree(&*engine.store.read()?, stage.id)? {
        (true, true) => {
            return Err(Error::Failed("--source-command gave both brackets and CoNLL-U".into()));
        }
        (_, true) => Layer::SourceArcs,
        _ => Layer::SourceTrees,
    };
    engine.bind(layers, layer, stage).map(|()| layer)
}

enum SourceParse {
    Tree(TreeRow),
    Arcs(ArcsRow),
}

impl SourceParse {
    fn new(Analysis { sentence, structure }: Analysis) -> Result<Self, Skip> {
        match structure {
            Some(Structure::Tree(tree)) => Ok(Self::Tree(TreeRow::source(&sentence, &tree))),
            Some(Structure::Arcs(arcs)) => {
                Ok(Self::Arcs(ArcsRow { tags: sentence.tags, arcs, confidence: None }))
            }
            None => Err(Skip {
                reason: "failed parse".into(),
                detail: "the source parser gave no tree".into(),
            }),
        }
    }
}

impl Output for SourceParse {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        match self {
            Self::Tree(tree) => tree.insert(db, stage, pair),
            Self::Arcs(arcs) => arcs.insert(db, stage, pair),
        }
    }
}
