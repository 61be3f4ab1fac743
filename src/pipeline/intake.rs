//! The first steps: adding the job's files, and annotating them with the models that it names.
//!
//! A named model annotates the corpus just added, and any other that lacks trees or tags. With no
//! pairs just added, it does so for all. What came from a file is never replaced.

use std::sync::atomic::{AtomicBool, Ordering};

use super::context::Context;
use super::length::limited;
use super::source::{self, Annotators};
use super::tagging;
use crate::engine::selection::CHUNK;
use crate::inspection::{self, Occasion};
use crate::job::{Method, Task};
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::plan::Plan;
use crate::store::{CorpusId, corpora};
use crate::{Error, Result};

/// Adds the job's files, and reads the layers that every corpus has.
pub fn import(context: &mut Context<'_>) -> Result<()> {
    let Context { project, job, .. } = &*context;
    let (project, limit) = (*project, job.settings.limit);
    if job.inputs.is_empty() {
        project.store.write(|db| project.name_languages(db, &job.inputs, None))?;
    } else {
        let source_words = context.annotators.source_words();
        let added = project.add_files(&job.inputs, source_words.as_deref(), limit)?;
        drop(source_words);
        context.added = Some(added);
    }
    context.brought = context.added.iter().flat_map(|added| added.layers.clone()).collect();
    read_corpora(context)?;
    if context.task == Task::Add {
        return Ok(());
    }

    inherit_source_parser(context)?;
    inspect_corpora(context)?;
    // Pairs that `--as-is` has brought back have yet to be parsed.
    read_corpora(context)?;
    if !context.annotators.is_inherited {
        inherit_source_parser(context)?;
    }
    if context.task == Task::Run {
        project.remember_early(&context.job)?;
    }
    Ok(())
}

fn read_corpora(context: &mut Context<'_>) -> Result<()> {
    let limit = context.job.settings.limit;
    let all: Vec<Layers> = context.project.store.write(|db| {
        corpora::all(db)?.into_iter().map(|corpus| limited(db, corpus, limit)).collect()
    })?;
    if all.is_empty() {
        let advice = "name one with --source and --target, with --bitext, --glossed or --text";
        return Err(Error::Failed(format!("the project has no corpus; {advice}")));
    }
    (context.corpora, context.texts) = all.into_iter().partition(|it| it.corpus.is_translated);
    Ok(())
}

/// Inspects the corpora that the project had already, and repeats their warnings.
fn inspect_corpora(context: &Context<'_>) -> Result<()> {
    let Context { project, job, annotators, corpora, texts, added, .. } = context;
    let (due, source_words) = (Due::for_source(context), annotators.source_words());
    let added = added.as_ref().map(|added| &added.corpus);
    project.store.write(|db| {
        let told = added.map_or(Ok(Vec::new()), |it| inspection::warnings(db, Some(it)))?;
        for layers in corpora.iter().chain(texts) {
            let is_due = due.may_replace(layers) || !is_parsed(layers);
            let source_words = source_words.as_deref().filter(|_| is_due);
            let as_is = job.inputs.as_is && added.is_none();
            let occasion = Occasion { source_words, is_new: false, as_is };
            inspection::inspect(db, &layers.corpus, occasion)?;
        }
        let mut warnings = inspection::warnings(db, None)?;
        warnings.retain(|warning| !told.contains(warning));
        project.report(&warnings, &job.inputs)
    })
}

fn is_parsed(layers: &Layers) -> bool {
    Layer::SOURCE_TREES.iter().any(|&layer| layers.has(layer))
}

/// Takes the latest run's source parser, if the job names none and needs one. Its file is not read
/// otherwise, and need not exist.
fn inherit_source_parser(context: &mut Context<'_>) -> Result<()> {
    let Context { project, job, corpora, .. } = &*context;
    let is_served = |method: Method| layers::common(corpora, method.sources()).is_some();
    let stops_early = context.task == Task::Align
        || job.stops_after(Kind::Import)
        || job.stops_after(Kind::SourceParser);
    let has_trees = corpora.iter().all(is_parsed) || job.named_method().is_some_and(is_served);
    if stops_early || has_trees || job.annotators.names_source_parser() {
        return Ok(());
    }
    let latest = project.remembered()?;
    let is_parser = |name: &str| ["source-treebank", "source-parser"].contains(&name);
    if let Some((name, value)) = latest.flags().iter().find(|(name, _)| is_parser(name)) {
        let value = value.display();
        project
            .controls
            .note(&format!("new pairs are parsed with the latest run's --{name} {value}"));
        let inherited = Annotators::load(&latest, &project.controls)?;
        context.annotators.inherit_parser(inherited);
    }
    Ok(())
}

/// Trains a parser on `--source-treebank`.
pub fn train_source_parser(context: &mut Context<'_>) -> Result<()> {
    let Some(treebank) = &context.annotators.treebank else { return Ok(()) };
    let (layer, due) = (treebank.layer(), Due::for_source(context));
    context.brought.insert(0, layer);
    let is_due = context.corpora.iter().any(|layers| due.holds(layers, layer));
    if is_due || context.job.stops_after(Kind::SourceParser) {
        let (model, stage) = treebank.model(&context.engine)?;
        context.annotators.parser = Some((model, Plan::new(Kind::Parse).after([&stage])));
    } else {
        context
            .engine
            .controls
            .note("the source came with trees, so --source-treebank is not used");
    }
    Ok(())
}

/// Parses the source with a model or a command, and tags the target with `--tagger`.
pub fn parse_source(context: &mut Context<'_>) -> Result<()> {
    let due = Due::for_source(context);
    let Context { engine, annotators, corpora, brought, .. } = context;
    if let Some((model, plan)) = annotators.parser.take() {
        let layer = if model.gives_arcs() { Layer::SourceArcs } else { Layer::SourceTrees };
        let due = corpora.iter_mut().filter(|layers| due.holds(layers, layer)).collect();
        let parse = |sentences| Ok(model.analyse(sentences, false).into_iter().map(Ok).collect());
        source::parse(engine, plan, due, CHUNK, parse)?;
        brought.insert(0, layer);
    } else if let Some(command) = &annotators.command {
        let is_due = |layers: &Layers| Layer::SOURCE_TREES.iter().all(|&it| due.holds(layers, it));
        let due: Vec<_> = corpora.iter_mut().filter(|layers| is_due(layers)).collect();
        let plan = Plan::new(Kind::Parse).setting("command", &command.command);
        let (interrupt, store) = (&engine.controls.interrupt, engine.store);
        let tag = |sentences| {
            let parses = command.parse(sentences, interrupt).unwrap_or_default();
            parses.into_iter().flatten().map(|parse| parse.sentence).collect()
        };
        let (first, inspected) =
            (due.first().map(|layers| layers.only(&[])), AtomicBool::new(false));
        // One call for a whole batch, since a parser may take long to start.
        let parse = |sentences| {
            let parses = command.parse(sentences, interrupt)?;
            if let Some(layers) = first.as_ref().filter(|_| !inspected.load(Ordering::Relaxed)) {
                let source = Vec::from_iter(parses.iter().flatten().map(|parse| &parse.sentence));
                inspection::refuse_swapped(&*store.read()?, layers, &source, tag)?;
                inspected.store(true, Ordering::Relaxed);
            }
            Ok(parses)
        };
        brought.splice(0..0, source::parse(engine, plan, due, usize::MAX, parse)?);
    }

    let Some((tagger, plan)) = annotators.tagger.take() else { return Ok(()) };
    let tagger = engine.produce(plan, |_| Ok(tagger))?;
    let due = Due { replaces: true, ..due };
    let due = corpora.iter_mut().filter(|layers| due.holds(layers, Layer::TargetTags));
    tagging::tag_for_good(engine, &tagger, due.collect())
}

/// Which corpora a model annotates.
#[derive(Clone, Copy)]
struct Due {
    /// The pairs that the command added.
    added: Option<CorpusId>,
    /// Whether it may replace what another model made.
    replaces: bool,
}

impl Due {
    fn for_source(context: &Context<'_>) -> Self {
        let added = context.added.as_ref().filter(|added| added.corpus.is_translated);
        Self { added: added.map(|it| it.corpus.id), replaces: !context.annotators.is_inherited }
    }

    fn holds(self, layers: &Layers, layer: Layer) -> bool {
        !layers.is_given(layer) && (self.may_replace(layers) || !layers.has(layer))
    }

    fn may_replace(self, layers: &Layers) -> bool {
        self.replaces && self.added.is_none_or(|added| added == layers.corpus.id)
    }
}
