//! Parsing the source and tagging the target with what the user brings: a model, a treebank or a
//! command.

mod command;
mod shell;
mod treebank;

use std::path::Path;
use std::time::Duration;

use command::SourceCommand;
use treebank::SourceTreebank;

use crate::engine::Engine;
use crate::engine::controls::Controls;
use crate::engine::selection::Batch;
use crate::inspection::Frequencies;
use crate::job::Job;
use crate::resources::encoder;
use crate::store::annotations::{ArcsRow, TreeRow};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::store::records::Output;
use crate::store::skips::Skip;
use crate::store::taggers::Tagging;
use crate::store::{Db, PairId, StageId, annotations, model_file, pairs};
use crate::{Error, Result};
use treegraft_models::{Analysis, Model, Structure};
use treegraft_syntax::{Sentence, Side};

/// Long enough for a neural parser to load and do a batch on one core.
const TIMEOUT_SECONDS: u32 = 1800;

/// The models and the command, loaded and checked before anything is written.
pub struct Annotators {
    /// The source parser, with the plan of the stage in which it parses.
    pub parser: Option<(Model, Plan)>,
    pub treebank: Option<SourceTreebank>,
    pub command: Option<SourceCommand>,
    /// The target's tagger, with the plan of the stage that holds it.
    pub tagger: Option<(Tagging, Plan)>,
    /// Nobody named the source parser for this command, so it replaces no trees.
    pub is_inherited: bool,
}

impl Annotators {
    /// Loads the models and the treebank.
    pub fn load(job: &Job, controls: &Controls) -> Result<Self> {
        let (flags, encoding) = (&job.annotators, job.inputs.encoding.as_deref());
        let lacks =
            |path: &Path, what| Error::in_file(path.display(), format!("this model has no {what}"));
        let parser = |path: &Path| match model_file::read(path)? {
            (model, digest) if model.parser.is_some() => {
                let model = Model { morphology: None, ..model };
                Ok((encoder::attach(model)?, Plan::new(Kind::Parse).setting("model", &digest)))
            }
            _ => {
                Err(lacks(path, "parser; `treegraft train constituency` or `dependency` makes one"))
            }
        };
        let tagger = |path: &Path| match model_file::read(path)? {
            (Model { tagger: Some(tagger), retags, spelling, .. }, digest) => {
                let plan = Plan::new(Kind::ImportTagger).setting("model", &digest);
                Ok((Tagging { tagger, is_projected: retags }, plan.setting("spelling", &spelling)))
            }
            _ => Err(lacks(path, "tagger; `treegraft train tagger` makes one")),
        };
        let treebank = |argument: &Path| SourceTreebank::read(argument, encoding, controls);
        let timeout = Duration::from_secs(flags.source_timeout.unwrap_or(TIMEOUT_SECONDS).into());
        Ok(Self {
            parser: flags.source_parser.as_deref().map(parser).transpose()?,
            treebank: flags.source_treebank.as_deref().map(treebank).transpose()?,
            command: flags.source_command.clone().map(|command| SourceCommand { command, timeout }),
            tagger: flags.tagger.as_deref().map(tagger).transpose()?,
            is_inherited: false,
        })
    }

    /// Takes the source parser of `other`, for the corpora that have no source trees.
    pub fn inherit_parser(&mut self, other: Self) {
        self.parser = other.parser;
        self.treebank = other.treebank;
        self.is_inherited = true;
    }

    /// The words that the source parser knows, or will once it is trained.
    pub fn source_words(&self) -> Option<Box<Frequencies<'_>>> {
        if let Some(treebank) = &self.treebank {
            let words = treebank.words();
            return Some(Box::new(move |word| words.frequency(word)));
        }
        let (model, _) = self.parser.as_ref()?;
        Some(Box::new(model.parser.as_ref()?.word_frequencies()?))
    }
}

/// Parses the source side of these corpora. Returns the layer that this gave the last.
pub fn parse(
    engine: &Engine<'_>,
    plan: Plan,
    corpora: Vec<&mut Layers>,
    chunk: usize,
    parse: impl Fn(Vec<Sentence>) -> Result<Vec<Result<Analysis, Skip>>> + Sync,
) -> Result<Option<Layer>> {
    let parse_batch = |batch: &Batch<'_>| {
        let sentences = batch
            .each(|id| Ok(Sentence::untagged(pairs::words(batch.db, id, Side::Source)?.words)))?;
        Ok(parse(sentences)?.into_iter().map(|parse| parse.and_then(SourceParse::new)).collect())
    };
    let words: Vec<_> = corpora.iter().map(|it| it.only(&[]).without(Layer::Split)).collect();
    let stages = engine.work_through(plan, &words, None, chunk, parse_batch)?;
    let mut last = None;
    for (layers, stage) in corpora.into_iter().zip(stages) {
        let layer = match annotations::kinds_of_tree(&*engine.store.read()?, stage.id)? {
            (true, true) => {
                return Err(Error::Failed(
                    "--source-command gave both brackets and CoNLL-U".into(),
                ));
            }
            (_, true) => Layer::SourceArcs,
            _ => Layer::SourceTrees,
        };
        layers.set(layer, stage);
        engine.keep(&[layers], layer)?;
        last = Some(layer);
    }
    Ok(last)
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
