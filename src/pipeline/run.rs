//! `add`, `align` and `run`: each takes a project through a part of the [`order`].

use std::path::Path;

use super::context::Context;
use super::gold_trees::GoldTrees;
use super::import::Added;
use super::order::{self, ALIGNMENT, ENCODING, INTAKE, Materials, SPELLING, SPLITTING, Step};
use super::papers::dpa;
use super::{encoder, glosses};
use crate::engine::run_log::RunLog;
use crate::job::{Choice, Job, Method, Task};
use crate::project::Project;
use crate::store::digest;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::run_inputs::{self, Input, RunInputs};
use crate::store::skips::{self, Usage};
use crate::store::stages::Stage;
use crate::store::{corpora, inspection, runs};
use crate::{Error, Result};
use treegraft_align::inspect::fingerprints;

/// How a run ended.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The run's name, if it finished and was not stopped by `--until`.
    pub finished: Option<String>,
    /// Its pairs, and those that it left out.
    pub usage: Usage,
}

impl Project {
    /// Adds a corpus, then parses and tags it.
    pub fn add(&self, job: &Job) -> Result<Added> {
        let mut context = Context::new(self, Task::Add, job.clone())?;
        take(&mut context, INTAKE)?;
        let advice =
            "name the corpus with --source and --target, with --bitext, --glossed or --text";
        let added = context.added.ok_or_else(|| Error::Usage(advice.into()))?;
        if let Some(max_length) = job.settings.limit.max_length {
            self.store.write(|db| corpora::set_max_length(db, added.corpus.id, max_length))?;
        }
        Ok(added)
    }

    /// Adds the inputs, if there are any, and aligns the corpora that have no links.
    pub fn align(&self, job: &Job) -> Result<Usage> {
        let mut context = Context::new(self, Task::Align, job.clone())?;
        encoder::check(job, &self.controls)?;
        take(&mut context, INTAKE)?;
        align_outside_runs(&mut context, &[])?;
        skips::usage(&*self.store.read()?, &context.corpora)
    }

    /// Adds the inputs, does whatever work is missing, and ends with a parser. The run of a sweep
    /// changes neither what the project knows nor its default run.
    pub fn run(&self, asked: &Job, task: Task) -> Result<Summary> {
        // What can be found wrong before anything is written is found now.
        asked.settings.check()?;
        let named = asked.named_method();
        let possible = Method::all().filter(|&method| named.is_none_or(|named| named == method));
        let possible = possible
            .flat_map(|method| [true, false].map(|has_pairs| order::steps(method, has_pairs)));
        order::check_until(asked, possible.flatten())?;
        let mut context = Context::new(self, task, self.informed(asked)?)?;
        if let Some(method) = named {
            choose_method(&mut context, method, asked)?;
        }
        encoder::check(&context.job, &self.controls)?;

        take(&mut context, order::cut(INTAKE, asked).0)?;
        // Links need no method, so a source without trees can get this far.
        let stops_with_links = named.is_none() && asked.stops_after(Kind::Align);
        if stops_with_links {
            align_outside_runs(&mut context, SPLITTING)?;
        }
        if stops_with_links || INTAKE.iter().any(|step| asked.stops_after(step.kind)) {
            self.take_note(asked)?;
            return self.summary(None, &Vec::from_iter(context.all_corpora().cloned()));
        }

        let method = named.map_or_else(|| default_method(&context), Ok)?;
        if named.is_none() {
            choose_method(&mut context, method, asked)?;
        }
        self.run_method(context, method, asked)
    }

    fn run_method(&self, mut context: Context<'_>, method: Method, asked: &Job) -> Result<Summary> {
        glosses::gloss_gold(&mut context)?;
        let job = context.job.clone();
        let materials = materials(&context, method)?;
        let steps = order::steps(method, materials.pairs);
        order::check_until(&job, steps.clone())?;
        method.unread(&job.settings).iter().for_each(|note| self.controls.note(note));
        let learnt = fingerprints(context.treebank.sentences());
        self.inspect_held_out(&job, &learnt, &context.corpora, method.side(&job.settings))?;

        let request = if context.task == Task::Sweep {
            method.request(&job.settings)
        } else {
            self.take_note(asked)?;
            self.remember(&job, method)?
        };
        let name = job.name.clone().unwrap_or_else(|| method.name().into());
        let default_run = self.store.snapshot(|db| {
            let mut log = RunLog::open(db, name.clone(), request)?;
            if job.keep_grammar {
                log.keep_grammar(db)?;
            }
            context.engine.log.replace(Some(log));
            Ok(runs::chosen(db, None).ok())
        })?;
        if let Some(run) = &default_run
            && run.finished.is_some()
            && is_of_earlier_release(&runs::stages(&*self.store.read()?, run.id)?)
        {
            self.controls.note(&format!(
                "an earlier release made the run `{}`; this run computes its stages afresh",
                run.name
            ));
        }

        let inputs = inputs_beside_corpora(&context)?;
        let (taken, left) = order::cut(&steps, &job);
        take(&mut context, &materials.select(taken))?;
        // A run that `--until` has stopped is not finished, though it may have a parser.
        let parser = context.parser.filter(|_| materials.select(left).is_empty());
        if let (Some(parser), Some(log)) = (&parser, context.engine.log.take()) {
            self.store.write(|db| {
                log.finish(db, parser.id, context.tagger.map(|stage| stage.id))?;
                let run = runs::chosen(db, Some(&name))?.id;
                run_inputs::set(db, run, &inputs)?;
                inspection::record_gold(db, run, &learnt)?;
                match default_run {
                    Some(default) if context.task == Task::Sweep => {
                        runs::make_latest(db, default.id)
                    }
                    _ => Ok(()),
                }
            })?;
        }
        self.summary(parser.map(|_| name.clone()), &self.layers_for(Some(&name), None)?)
    }

    fn summary(&self, finished: Option<String>, corpora: &[Layers]) -> Result<Summary> {
        Ok(Summary { finished, usage: skips::usage(&*self.store.read()?, corpora)? })
    }
}

fn take(context: &mut Context<'_>, steps: &[Step]) -> Result<()> {
    for (done, step) in steps.iter().enumerate() {
        if context.engine.log.borrow().is_some() {
            context.engine.controls.observer.step(done + 1, steps.len());
        }
        (step.declare)(context)?;
    }
    Ok(())
}

/// Whether an earlier release made the finished run with these `stages`. Each run of this one has
/// a stage `spelling`.
fn is_of_earlier_release(stages: &[Stage]) -> bool {
    stages.last().is_some_and(|last| !last.is_current())
        || stages.iter().all(|stage| stage.kind != Kind::Spelling)
}

/// The corrections and the other files that the run reads, as they are now.
fn inputs_beside_corpora(context: &Context<'_>) -> Result<RunInputs> {
    let mut files = Vec::new();
    for (flag, value) in context.job.flags() {
        if ["hints", "lexicon", "treebank", "related-treebank"].contains(&flag) {
            let path = Path::new(&value);
            let digest = if path.is_file() { digest::file_digest(path)? } else { String::new() };
            files.push(Input { role: flag.into(), path: path.display().to_string(), digest });
        }
    }
    Ok(RunInputs { kind: context.gold.kind, corrections: context.gold.revisions.clone(), files })
}

/// Takes the steps `first`, and then gives the corpora links that they keep, the encoder's too.
fn align_outside_runs(context: &mut Context<'_>, first: &[Step]) -> Result<()> {
    let has_own_links = !context.corpora.iter().all(|layers| layers.is_given(Layer::Links));
    let encoder = has_own_links && context.job.settings.encoder.is_some();
    let lexicon = !context.entries.is_empty();
    let materials = Materials { links: true, lexicon, encoder, ..Materials::default() };
    take(context, &materials.select(&[first, SPELLING, ALIGNMENT, ENCODING].concat()))?;
    let made = context.corpora.iter_mut().filter(|layers| !layers.is_given(Layer::Links));
    context.engine.keep(&Vec::from_iter(made), Layer::Links)
}

/// Reads the gold trees and checks the settings of this method.
fn choose_method(context: &mut Context<'_>, method: Method, asked: &Job) -> Result<()> {
    if method == Method::Dpa {
        dpa::check(&context.job.settings)?;
    }
    if asked.settings.treebank.is_none() {
        GoldTrees::drop_unfit(&mut context.job, method, &context.project.controls)?;
    }
    context.gold = GoldTrees::read(context.project, &context.job, method)?;
    context.treebank = context.gold.treebank();
    context.method = Some(method);
    Ok(())
}

/// The first method that prefers the trees that this command brought, or else the project's.
fn default_method(context: &Context<'_>) -> Result<Method> {
    if context.corpora.is_empty() {
        return Ok(Method::Arcs);
    }
    let kinds = [Layer::SourceTrees, Layer::SourceArcs];
    let brought = context.brought.iter().copied().find(|layer| kinds.contains(layer));
    let layer = brought.or(layers::common(&context.corpora, &kinds));
    Method::all().find(|method| method.sources().first() == layer.as_ref()).ok_or_else(|| {
        let advice = "give --source-treebank with a file of trees or a name such as UD_English-EWT, \
                      or use --source-parser MODEL, --source-command CMD or --method biccm";
        Error::Failed(format!("the source side has no trees to project; {advice}"))
    })
}

/// What the run has to work with, unless that is too little for the method.
fn materials(context: &Context<'_>, method: Method) -> Result<Materials> {
    let materials = Materials {
        lexicon: !context.entries.is_empty(),
        encoder: method.reads_vectors() && context.job.settings.encoder.is_some(),
        gold: !context.gold.trees.is_empty(),
        ..Materials::of(method, context.all_corpora())
    };
    if !materials.pairs && !materials.gold {
        let advice = "add translations with --bitext, or give checked trees to `treegraft correct` \
                      or --treebank";
        return Err(Error::Failed(format!("there is nothing to learn from yet; {advice}")));
    }
    if context.source().is_some() {
        return Ok(materials);
    }
    let wanted = method.sources()[0];
    let lacking = context.corpora.iter().find(|layers| !layers.has(wanted));
    let trees = if wanted == Layer::SourceTrees { "phrase trees" } else { "dependency trees" };
    Err(Error::Failed(format!(
        "--method {} needs {trees} on the source side, and the corpus `{}` has none; \
         give them with --source-treebank, --source, --source-parser or --source-command",
        method.name(),
        lacking.map_or("", |layers| &layers.corpus.name)
    )))
}
