//! What the steps of one command share: what it was given, and the layers and models so far.

use super::encoded::{Chosen, Encoded};
use super::gold_trees::GoldTrees;
use super::import::Added;
use super::source::Annotators;
use crate::Result;
use crate::engine::selection::Selection;
use crate::engine::work::Work;
use crate::engine::{Engine, Stored};
use crate::job::{Job, Method, Task};
use crate::project::Project;
use crate::resources::dictionary;
use crate::resources::treebank::Treebank;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_formats::Input;
use treegraft_models::Parser;
use treegraft_models::lexicon::Lexicon;
use treegraft_models::morphology::Writing;
use treegraft_models::tagger::adapt::ProfiledCorpus;
use treegraft_syntax::Entry;
use treegraft_syntax::hints::Hints;

/// The state of `add`, `align` or `run`. Each step reads what the earlier ones left here.
pub struct Context<'a> {
    pub project: &'a Project,
    pub engine: Engine<'a>,
    pub task: Task,
    pub job: Job,
    /// None until the run begins.
    pub method: Option<Method>,
    pub annotators: Annotators,
    /// Empty without `--hints`.
    pub hints: Hints,
    /// Those of `--lexicon`.
    pub entries: Vec<Entry>,
    /// Those of `--treebank` and the corrections, as they were given.
    pub gold: GoldTrees,

    /// What became of the job's files.
    pub added: Option<Added>,
    /// The layers that they and the source parser gave.
    pub brought: Vec<Layer>,
    /// The corpora that have translations.
    pub corpora: Vec<Layers>,
    /// Those that have none.
    pub texts: Vec<Layers>,

    /// The run's tokeniser, if there was anything to learn one from.
    pub tokenizer: Option<Stage>,
    /// In a large project with corrections, the one that was learnt without them.
    pub uncorrected_tokenizer: Option<Stage>,
    /// The run's spelling, with the headwords as the lexicon wrote them.
    pub writing: Writing,
    /// The entries with their affixes, once the targets are split. A stage that reads it comes
    /// after its stage.
    pub lexicon: Lexicon,
    pub lexicon_stage: Option<Stage>,
    /// The aligner for the pairs that lack links.
    pub aligner: Option<Stage>,
    /// The tagger that has seen no gold tree.
    pub first_tagger: Option<Stage>,
    /// The latest tagger and parser. The last ones are the run's model.
    pub tagger: Option<Stage>,
    pub parser: Option<Stage>,
    /// The gold trees, tagged as the corpora are: where those have a tagger's errors, so have these.
    pub treebank: Treebank,
    /// Two steps of the retagging read it, and it is slow to count.
    pub profiled: Option<ProfiledCorpus>,
    /// The `--encoder`, before and after it has encoded the targets.
    pub chosen: Option<Chosen<'a>>,
    pub encoded: Option<Encoded<'a>>,
}

impl<'a> Context<'a> {
    /// Reads the files that the job names beside its corpus, so that a fault is found before
    /// anything is written.
    pub fn new(project: &'a Project, task: Task, job: Job) -> Result<Self> {
        job.inputs.check()?;
        let hints = match &job.settings.hints {
            Some(path) => treegraft_formats::hints::read(Input::open(path, None)?)?,
            None => Hints::default(),
        };
        let entries = match &job.settings.lexicon {
            Some(path) => {
                dictionary::read(path, job.inputs.encoding.as_deref(), &project.controls)?
            }
            None => Vec::new(),
        };
        Ok(Self {
            project,
            engine: project.engine(),
            task,
            annotators: Annotators::load(&job, &project.controls)?,
            job,
            method: None,
            hints,
            entries,
            gold: GoldTrees::default(),
            added: None,
            brought: Vec::new(),
            corpora: Vec::new(),
            texts: Vec::new(),
            tokenizer: None,
            uncorrected_tokenizer: None,
            writing: Writing::default(),
            lexicon: Lexicon::default(),
            lexicon_stage: None,
            aligner: None,
            first_tagger: None,
            tagger: None,
            parser: None,
            treebank: Treebank::default(),
            profiled: None,
            chosen: None,
            encoded: None,
        })
    }

    /// The corpora with and without translations.
    pub fn all_corpora(&self) -> impl Iterator<Item = &Layers> {
        self.corpora.iter().chain(&self.texts)
    }

    /// The layer of source trees or tags that the method works from.
    pub fn source(&self) -> Option<Layer> {
        layers::common(&self.corpora, self.method?.sources())
    }

    /// The plan of a stage that trains a parser. With an encoder, it holds the name by which the
    /// parser finds that again.
    pub fn parser_plan(&self, kind: Kind) -> Plan {
        let plan = Plan::new(kind).setting("training", &self.job.settings.training);
        let Some(Encoded { chosen, .. }) = &self.encoded else { return plan };
        plan.setting("encoder", &chosen.vectors.encoder().name).after([&chosen.stage])
    }

    /// The same for a parser that learns from the gold trees too.
    pub fn gold_parser_plan(&self, kind: Kind) -> Plan {
        self.parser_plan(kind).setting("treebank", &self.treebank.digest())
    }

    /// Declares the stage that trains the run's next parser.
    pub fn train(
        &mut self,
        plan: Plan,
        compute: impl FnOnce(&Self, &Work<'_>) -> Result<Parser>,
    ) -> Result<()> {
        self.parser = Some(self.engine.produce(plan, |work| compute(self, work))?.stage);
        Ok(())
    }

    /// The last parser from a stage of this kind.
    pub fn parser_of(&self, kind: Kind) -> Result<Stored<'a, Parser>> {
        self.with_vectors(self.engine.product(kind)?)
    }

    /// The last parser of all.
    pub fn latest_parser(&self) -> Result<Stored<'a, Parser>> {
        self.parser_of(self.parser.as_ref().map_or(Kind::Train, |stage| stage.kind))
    }

    /// A stored parser comes back without its vectors.
    pub fn with_vectors(&self, parser: Stored<'a, Parser>) -> Result<Stored<'a, Parser>> {
        match &self.encoded {
            Some(encoded) => parser.map(|parser| parser.reading(encoded.table.clone())),
            None => Ok(parser),
        }
    }

    /// The pairs that a parser sees as it sees new text: with an encoder, the encoded ones.
    pub fn in_full_view<'b>(&'b self, work: &'b Work<'_>) -> Result<Selection<'b>> {
        let all = work.select(&self.corpora)?;
        Ok(match &self.encoded {
            Some(encoded) => encoded.chosen.among(&all),
            None => all,
        })
    }
}
