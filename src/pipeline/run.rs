//! The main job: from whatever the project holds to a trained parser.

use std::cell::RefCell;

use serde_json::Value;

use super::alignment::{self, AlignmentFlags};
use super::annotators::AnnotatorFlags;
use super::controls::Controls;
use super::engine::Engine;
use super::inputs::Inputs;
use super::methods::{Context, METHODS, Method, TreebankUse, check_files};
use super::run_log::RunLog;
use super::settings::Settings;
use super::treebank::Treebank;
use super::{Project, common_layer, narrowed, tagging};
use crate::store::StageId;
use crate::store::layers::{self, Layer, Layers};
use crate::store::runs::{self, Request};
use crate::store::skips::{self, SkipCount};
use crate::store::stages::to_json;
use crate::syntax::Side;
use crate::{Error, Result};

/// The stages that come before a method's own, in order.
const SHARED_STAGES: [&str; 6] = ["import", "parse", "aligner", "align", "tagger", "tag"];

/// All that a `run` command asks for.
#[derive(Clone, Debug, clap::Args)]
#[group(skip)]
pub struct Job {
    /// A name for the run [default: its method]
    #[arg(long, value_name = "RUN", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub name: Option<String>,
    /// Stop after this stage, such as align or project; `status` shows their names
    #[arg(long, value_name = "STAGE")]
    pub until: Option<String>,
    /// Project only the pairs added since the run finished, with its grammar and parser unchanged
    #[arg(long)]
    pub keep_grammar: bool,
    /// Files to add first.
    #[command(flatten)]
    pub inputs: Inputs,
    /// What parses the source and tags the target.
    #[command(flatten)]
    pub annotators: AnnotatorFlags,
    /// How missing links are made.
    #[command(flatten)]
    pub alignment: AlignmentFlags,
    /// The method and its settings.
    #[command(flatten)]
    pub settings: Settings,
}

/// How a run ended.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The run's name; none if it stopped before a method was needed.
    pub run: Option<String>,
    /// Whether it has a parser.
    pub is_finished: bool,
    /// How many pairs its corpora have.
    pub pairs: usize,
    /// Those that it left out.
    pub skipped: Vec<SkipCount>,
}

impl Job {
    /// A run with these settings on the corpora that the project has.
    pub fn new(settings: Settings) -> Self {
        let (inputs, annotators, alignment) = Default::default();
        Self {
            name: None,
            until: None,
            keep_grammar: false,
            inputs,
            annotators,
            alignment,
            settings,
        }
    }

    fn stops_after(&self, stage: &str) -> bool {
        self.until.as_deref() == Some(stage)
    }

    /// The method that `--method` names.
    fn named_method(&self) -> Option<&'static Method> {
        METHODS.iter().copied().find(|method| Some(method.name) == self.settings.method.as_deref())
    }

    /// The stages after the one that `--until` names.
    fn barred(&self, methods: &[&Method]) -> Result<Vec<&'static str>> {
        let Some(until) = &self.until else { return Ok(Vec::new()) };
        let mut stages = SHARED_STAGES.to_vec();
        for stage in methods.iter().flat_map(|method| method.stages) {
            stages.extend(Some(stage).filter(|stage| !stages.contains(stage)));
        }
        match stages.iter().position(|stage| stage == until) {
            Some(last) => Ok(stages.split_off(last + 1)),
            None => {
                Err(Error::Usage(format!("--until {until}: the stages are {}", stages.join(", "))))
            }
        }
    }

    fn treebank(&self, method: &Method, controls: &Controls) -> Result<Treebank> {
        let name = method.name;
        match (method.treebank, &self.settings.treebank) {
            (TreebankUse::Required(_), None) => {
                Err(Error::Usage(format!("--method {name} needs gold trees: --treebank FILE")))
            }
            (TreebankUse::Refused, Some(_)) => {
                Err(Error::Usage(format!("--method {name} takes no --treebank")))
            }
            (_, None) => Ok(Treebank::default()),
            (TreebankUse::Optional(format) | TreebankUse::Required(format), Some(path)) => {
                Treebank::read(
                    std::slice::from_ref(path),
                    format,
                    self.inputs.encoding.as_deref(),
                    controls,
                )
            }
        }
    }

    /// What the run is recorded as. Settings that its method does not read are left out.
    fn request(&self, method: &Method) -> Request {
        let settings = &self.settings;
        let mut all = serde_json::Map::new();
        for part in [(method.settings)(settings), to_json(&settings.training)] {
            all.extend(part.as_object().cloned().unwrap_or_default());
        }
        all.insert("max_length".into(), to_json(&settings.limit.max_length));
        all.insert("treebank".into(), to_json(&settings.treebank));
        all.retain(|_, value| !value.is_null());
        Request {
            method: method.name.into(),
            settings: Value::from(all).to_string(),
            side: (method.side)(settings),
        }
    }
}

impl Project {
    /// Adds the inputs, does whatever work is missing, and ends with a parser.
    pub fn run(&self, job: &Job) -> Result<Summary> {
        // What can be found wrong before anything is written is found now.
        let named = job.named_method();
        job.barred(named.as_ref().map_or(METHODS, std::slice::from_ref))?;
        let treebank = named.map(|method| job.treebank(method, &self.controls)).transpose()?;
        let annotators = job.annotators.load()?;
        check_files(&job.settings)?;

        let limit = job.settings.limit;
        let added =
            (!job.inputs.is_empty()).then(|| self.add(&job.inputs, limit, false)).transpose()?;
        let parsed = if job.stops_after("import") {
            None
        } else {
            self.annotate(annotators, added.as_ref(), limit)?
        };
        let corpora = self.corpora(limit.max_length)?;
        if job.stops_after("import") || job.stops_after("parse") {
            return self.summary(None, false, &corpora);
        }

        if named.is_none() && job.stops_after("align") {
            let (pairs, skipped) = self.align(&job.alignment, limit)?;
            return Ok(Summary { run: None, is_finished: false, pairs, skipped });
        }

        let brought: Vec<Layer> =
            parsed.into_iter().chain(added.into_iter().flat_map(|added| added.layers)).collect();
        let method = named.map_or_else(|| default_method(&brought, &corpora), Ok)?;
        let treebank = treebank.map_or_else(|| job.treebank(method, &self.controls), Ok)?;
        self.note_unread_settings(method, &job.settings)?;
        self.run_method(job, method, corpora, treebank)
    }

    fn run_method(
        &self,
        job: &Job,
        method: &Method,
        corpora: Vec<Layers>,
        treebank: Treebank,
    ) -> Result<Summary> {
        let name = job.name.clone().unwrap_or_else(|| method.name.into());
        let log = self.store.snapshot(|db| {
            let mut log =
                RunLog::open(db, name.clone(), job.request(method), job.barred(&[method])?)?;
            job.keep_grammar.then(|| log.keep_grammar(db)).transpose()?;
            Ok(RefCell::new(log))
        })?;
        let engine = Engine::new(&self.store, &self.controls, Some(&log));
        let is_finished = match stages(&engine, job, method, corpora, treebank) {
            Ok((parser, tagger)) => {
                self.store.write(|db| log.borrow().finish(db, parser, tagger)).map(|()| true)?
            }
            Err(Error::Interrupted) if log.borrow().has_stopped() => false,
            Err(error) => return Err(error),
        };
        let corpora =
            self.store.snapshot(|db| layers::of_run(db, runs::chosen(db, Some(&name))?.id))?;
        self.summary(Some(name), is_finished, &corpora)
    }

    fn summary(
        &self,
        run: Option<String>,
        is_finished: bool,
        corpora: &[Layers],
    ) -> Result<Summary> {
        let pairs = corpora.iter().map(|layers| layers.corpus.pairs.len()).sum();
        Ok(Summary {
            run,
            is_finished,
            pairs,
            skipped: skips::count(&*self.store.read()?, corpora)?,
        })
    }

    /// A flag of another method is more likely a forgotten `--method` than a wish to be ignored.
    fn note_unread_settings(&self, method: &Method, settings: &Settings) -> Result<()> {
        let defaults = Settings::parse([""; 0])?;
        let own = (method.settings)(settings);
        let mut noted = Vec::new();
        for other in METHODS {
            let (given, usual) = ((other.settings)(settings), (other.settings)(&defaults));
            for (key, value) in given.as_object().into_iter().flatten() {
                if usual.get(key) != Some(value) && own.get(key).is_none() && !noted.contains(key) {
                    let flag = key.replace('_', "-");
                    self.note(&format!(
                        "--{flag} is a setting of {}; {} does not read it",
                        other.name, method.name
                    ));
                    noted.push(key.clone());
                }
            }
        }
        Ok(())
    }
}

/// Takes the corpora through alignment, tagging and the method's recipe. Returns the stages that
/// hold the parser and the tagger.
fn stages(
    engine: &Engine<'_>,
    job: &Job,
    method: &Method,
    mut corpora: Vec<Layers>,
    mut treebank: Treebank,
) -> Result<(StageId, Option<StageId>)> {
    let source =
        common_layer(&corpora, method.sources).ok_or_else(|| missing_source(method, &corpora))?;
    let mut read = vec![source, Layer::TargetTags];
    read.extend(method.reads_links.then_some(Layer::Links));
    let adopt = |corpora: &[Layers]| {
        narrowed(corpora, &read).iter().try_for_each(|layers| engine.adopt(layers))
    };

    adopt(&corpora)?;
    if method.reads_links {
        alignment::align(engine, &mut corpora, &job.alignment)?;
    }
    let mut tagger = tagging::tag_targets(engine, &mut corpora)?;
    adopt(&corpora)?;
    if let Some(tagging) = tagger.as_ref().filter(|_| !treebank.is_empty()) {
        let tagging = tagging.get()?;
        if tagging.is_projected || !treebank.sentences().all(|sentence| sentence.is_tagged()) {
            treebank.retag(&tagging.tagger);
        }
    }
    if (method.side)(&job.settings) == Side::Source {
        let learn = || tagging::learn_given(engine, &narrowed(&corpora, &[source]), Side::Source);
        tagger = (source != Layer::Words).then(learn).transpose()?;
    }

    let corpora = narrowed(&corpora, &read);
    let parser = (method.recipe)(&Context {
        engine,
        corpora: &corpora,
        settings: &job.settings,
        treebank: &treebank,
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
        let advice = "give --source-parser MODEL or --source-command CMD, or try --method biccm, which needs none";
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
         give them with --source, --source-parser or --source-command",
        method.name
    ))
}
