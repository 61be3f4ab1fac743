//! The main job: from whatever the project holds to a trained parser.

use std::cell::RefCell;

use super::job::Job;
use super::lessons::Lessons;
use super::methods::{Context, METHODS, Method, TreebankUse, Untaught};
use super::{Project, alignment, common_layer, encoder, narrowed, retagging, splitting, tagging};
use crate::engine::Engine;
use crate::engine::run_log::RunLog;
use crate::engine::until::{Halt, Step};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::skips::{self, Usage};
use crate::store::{StageId, inspection, runs};
use crate::{Error, Result};
use treegraft_align::inspect::fingerprints;
use treegraft_syntax::Side;
use treegraft_syntax::hints::Hints;

/// How a run ended.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The run's name, if it finished and was not stopped by `--until`.
    pub finished: Option<String>,
    /// Its pairs, and those that it left out.
    pub usage: Usage,
}

impl Project {
    /// Adds the inputs, does whatever work is missing, and ends with a parser.
    pub fn run(&self, job: &Job) -> Result<Summary> {
        // What can be found wrong before anything is written is found now.
        job.settings.check()?;
        job.inputs.check()?;
        let named = job.named_method();
        job.limit(named.as_ref().map_or(METHODS, std::slice::from_ref))?;
        let lessons = named.map(|method| self.lessons(job, method)).transpose()?;
        named.iter().try_for_each(|method| (method.check)(&job.settings))?;
        let hints = job.hints()?;
        encoder::check(job, &self.controls)?;

        self.note_dropped_flags(job)?;
        let brought = self.bring_inputs(job)?;
        let mut corpora = self.corpora(job.settings.limit)?;
        // These stages need no method, so a source without trees can get this far.
        let stops_with_links = named.is_none() && job.stops_after(Kind::Align);
        if stops_with_links {
            splitting::split_targets(&self.engine(), &mut corpora, &hints, &[], job)?;
            alignment::align_for_good(&self.engine(), &mut corpora, job)?;
        }
        let early = [Kind::Import, Kind::SourceParser, Kind::Parse];
        if stops_with_links || early.into_iter().any(|stage| job.stops_after(stage)) {
            return self.summary(None, &corpora);
        }

        let method = named.map_or_else(|| default_method(&brought, &corpora), Ok)?;
        let lessons = lessons.map_or_else(|| self.lessons(job, method), Ok)?;
        job.note_unread_settings(method, &self.controls)?;
        self.run_method(job, method, corpora, &lessons, &hints)
    }

    /// Adds, parses and tags what the job names. Returns the layers that this gave.
    fn bring_inputs(&self, job: &Job) -> Result<Vec<Layer>> {
        let mut annotators = job.annotators.load(job.inputs.encoding.as_deref(), &self.controls)?;
        let limit = job.settings.limit;
        let added = if job.inputs.is_empty() {
            self.store.write(|db| self.name_languages(db, &job.inputs))?;
            None
        } else {
            Some(self.add_files(&job.inputs, &annotators, limit)?)
        };
        if let Some(latest) = self.inherited_parser(job)? {
            annotators.inherit_parser(latest);
        }
        self.inspect_others(added.as_ref(), &annotators, job.inputs.strict)?;
        self.remember_early(job)?;
        let mut brought = Vec::new();
        if job.stops_after(Kind::SourceParser) {
            self.train_source_parser(&annotators)?;
        } else if !job.stops_after(Kind::Import) {
            brought.extend(self.annotate(annotators, added.as_ref(), limit)?);
        }
        brought.extend(added.into_iter().flat_map(|added| added.layers));
        Ok(brought)
    }

    fn run_method(
        &self,
        job: &Job,
        method: &Method,
        corpora: Vec<Layers>,
        lessons: &Lessons,
        hints: &Hints,
    ) -> Result<Summary> {
        let name = job.name.clone().unwrap_or_else(|| method.name.into());
        let until = job.limit(&[method])?;
        let source = common_layer(&corpora, method.sources)
            .ok_or_else(|| missing_source(method, &corpora))?;
        let learnt = fingerprints(lessons.treebank().sentences());
        self.inspect_held_out(job, &learnt, &corpora, (method.side)(&job.settings))?;
        let request = self.remember(job, method)?;
        let log = self.store.snapshot(|db| {
            let mut log = RunLog::open(db, name.clone(), request)?;
            if job.keep_grammar {
                log.keep_grammar(db)?;
            }
            Ok(RefCell::new(log))
        })?;
        let engine = Engine::new(&self.store, &self.controls, Some(&log)).until(until);
        let finished = match stages(&engine, job, method, source, corpora, lessons, hints) {
            Ok((parser, tagger)) => {
                self.store.write(|db| {
                    log.borrow().finish(db, parser, tagger)?;
                    inspection::record_gold(db, runs::chosen(db, Some(&name))?.id, &learnt)
                })?;
                Some(name.clone())
            }
            Err(Halt::Reached) => None,
            Err(Halt::Failed(error)) => return Err(error),
        };
        self.summary(finished, &self.layers_for(Some(&name), None)?)
    }

    fn summary(&self, finished: Option<String>, corpora: &[Layers]) -> Result<Summary> {
        Ok(Summary { finished, usage: skips::usage(&*self.store.read()?, corpora)? })
    }
}

/// Takes the corpora through alignment, tagging and the method's recipe. Returns the stages that
/// hold the parser and the tagger.
fn stages(
    engine: &Engine<'_>,
    job: &Job,
    method: &Method,
    source: Layer,
    mut corpora: Vec<Layers>,
    lessons: &Lessons,
    hints: &Hints,
) -> Step<(StageId, Option<StageId>)> {
    let mut read = vec![source, Layer::TargetTags];
    if method.reads_links {
        read.push(Layer::Links);
    }
    let adopt = |corpora: &[Layers]| {
        narrowed(corpora, &read).iter().try_for_each(|layers| engine.adopt(layers))
    };

    splitting::split_targets(engine, &mut corpora, hints, &lessons.of_files(), job)?;
    adopt(&corpora)?;
    engine.until.check(Kind::Aligner)?;
    if method.reads_links {
        alignment::align(engine, &mut corpora, &job.alignment)?;
    }
    engine.until.check(Kind::Tagger)?;
    let untaught = tagging::tag_targets(engine, &mut corpora, hints, job.alignment.realign)?;
    engine.until.check(Kind::Tag)?;
    adopt(&corpora)?;
    let mut corpora = narrowed(&corpora, &read);
    let mut encoded = None;
    if method.reads_vectors(&job.settings) {
        engine.until.check(Kind::Choose)?;
        if let Some(chosen) = encoder::Chosen::new(engine, &corpora, &job.settings)? {
            encoded = Some(chosen.encode(engine, &mut corpora, &lessons.treebank())?);
        }
    }
    lessons.match_pairs(engine, &corpora)?;
    // As in Li et al., a method that needs a treebank takes its tags from that alone.
    let afresh = matches!(method.treebank, TreebankUse::Required(_));
    let taught = retagging::retag(engine, untaught.as_ref(), corpora.clone(), lessons, afresh)?;
    let mut tagger = taught.tagger;
    if (method.side)(&job.settings) == Side::Source {
        let learn = || tagging::learn_given(engine, &narrowed(&corpora, &[source]), Side::Source);
        tagger = (source != Layer::Words).then(learn).transpose()?;
    }

    let parser = (method.recipe)(&Context {
        engine,
        corpora: &taught.corpora,
        settings: &job.settings,
        treebank: &taught.treebank,
        untaught: Untaught { corpora: &corpora, tagger: untaught.as_ref(), lessons },
        hints,
        encoded: encoded.as_ref(),
    })?;
    Ok((parser.id, tagger.map(|tagging| tagging.stage.id)))
}

/// The first method that prefers the trees that this command brought, or else the project's.
fn default_method(brought: &[Layer], corpora: &[Layers]) -> Result<&'static Method> {
    let kinds = [Layer::SourceTrees, Layer::SourceArcs];
    let layer = brought
        .iter()
        .copied()
        .find(|layer| kinds.contains(layer))
        .or(common_layer(corpora, &kinds));
    let method = METHODS.iter().copied().find(|method| method.sources.first() == layer.as_ref());
    method.ok_or_else(|| {
        let advice = "give --source-treebank with a file of trees or a name such as UD_English-EWT, \
                      or use --source-parser MODEL, --source-command CMD or --method biccm";
        Error::Failed(format!("the source side has no trees to project; {advice}"))
    })
}

fn missing_source(method: &Method, corpora: &[Layers]) -> Error {
    let wanted = method.sources[0];
    let lacking =
        corpora.iter().find(|layers| !layers.has(wanted)).map_or("", |layers| &layers.corpus.name);
    let trees = if wanted == Layer::SourceTrees { "phrase trees" } else { "dependency trees" };
    Error::Failed(format!(
        "--method {} needs {trees} on the source side, and the corpus `{lacking}` has none; \
         give them with --source-treebank, --source, --source-parser or --source-command",
        method.name
    ))
}
