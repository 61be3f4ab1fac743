//! The methods, each a recipe that strings its algorithms into stages.

mod adaptation;
mod arcs;
mod arcs_encoded;
mod dependency;
mod dpa;
mod induction;
mod rca;
mod soft;
mod spans;

use serde_json::Value;

use super::encoder::Encoded;
use super::lessons::Lessons;
use super::settings::Settings;
use super::tagging::Tagging;
use super::treebank::Treebank;
use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::engine::until::Step;
use crate::engine::work::Work;
use crate::engine::{Engine, Stored};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::records::Output;
use crate::store::stages::Stage;
use treegraft_formats::Format;
use treegraft_models::Parser;
use treegraft_syntax::Side;
use treegraft_syntax::hints::Hints;

/// Every method. The default for a source is the first that prefers its kind of tree.
pub const METHODS: &[&Method] = &[
    &spans::METHOD,
    &rca::METHOD,
    &arcs::METHOD,
    &dpa::METHOD,
    &soft::METHOD,
    &induction::CCM,
    &induction::BICCM,
];

/// What the pipeline must know about a method.
pub struct Method {
    /// Its name after `--method`.
    pub name: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
    /// The source layers that it can work from, best first. It is handed just one of them.
    /// `Words` among them means that it can do without any.
    pub sources: &'static [Layer],
    /// Whether it reads word links.
    pub reads_links: bool,
    /// What it does with `--treebank`.
    pub treebank: TreebankUse,
    /// The kinds of its own stages, in order, for `--until`.
    pub stages: &'static [Kind],
    /// Its own settings as a JSON object whose keys are the flags' names, with `_` for `-`.
    pub settings: fn(&Settings) -> Value,
    /// Finds what is wrong with its settings, such as a file that they name, before any work.
    pub check: fn(&Settings) -> Result<()>,
    /// The side that its parser parses.
    pub side: fn(&Settings) -> Side,
    /// Declares its stages, and returns the one whose product is the [`Parser`].
    pub(super) recipe: fn(&Context<'_>) -> Step<Stage>,
}

impl Method {
    /// Whether the `settings` name an encoder, and this method takes one.
    pub fn reads_vectors(&self, settings: &Settings) -> bool {
        (self.settings)(settings).get("encoder").is_some_and(|encoder| !encoder.is_null())
    }
}

/// The settings of a method that takes an encoder.
fn encoder_settings(settings: &Settings) -> Value {
    let encoder = settings.encoder.as_ref().map(|path| path.to_string_lossy());
    serde_json::json!({ "encoder": encoder, "encoder_words": settings.encoder_words })
}

/// What a method does with gold trees, and in which format it takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreebankUse {
    /// It takes none.
    Refused,
    /// They help.
    Optional(Format),
    /// It cannot do without.
    Required(Format),
}

/// What a recipe works with.
pub(super) struct Context<'a> {
    pub engine: &'a Engine<'a>,
    /// The corpora, with one source layer, target tags where there are any, and links if asked.
    pub corpora: &'a [Layers],
    pub settings: &'a Settings,
    /// Gold trees, tagged as the corpora are. Empty without `--treebank` and corrections.
    pub treebank: &'a Treebank,
    pub untaught: Untaught<'a>,
    /// Empty without `--hints`.
    pub hints: &'a Hints,
    /// There with an `--encoder` that knows the languages.
    pub encoded: Option<&'a Encoded<'a>>,
}

/// How things stood before the tagger learnt from the gold trees.
#[derive(Clone, Copy)]
pub(super) struct Untaught<'a> {
    pub corpora: &'a [Layers],
    pub tagger: Option<&'a Stored<'a, Tagging>>,
    /// The gold trees as they were given.
    pub lessons: &'a Lessons,
}

impl<'a> Context<'a> {
    /// As [`Engine::produce`], unless the run is to stop before this stage.
    fn produce<T: Product>(
        &self,
        plan: Plan,
        compute: impl FnOnce(&Work<'_>) -> Result<T>,
    ) -> Step<Stored<'a, T>> {
        self.engine.until.check(plan.kind)?;
        Ok(self.engine.produce(plan, compute)?)
    }

    /// The same for a parser, which then has the run's vectors if it reads any.
    fn train(
        &self,
        plan: Plan,
        compute: impl FnOnce(&Work<'_>) -> Result<Parser>,
    ) -> Step<Stored<'a, Parser>> {
        let mut parser = self.produce(plan, compute)?;
        self.encoded.iter().try_for_each(|encoded| encoded.attach(&mut parser))?;
        Ok(parser)
    }

    /// Those of the `pairs` that a trained parser sees as it sees new text: with an encoder, the
    /// encoded ones.
    fn in_full_view<'b>(&self, pairs: Selection<'b>) -> Selection<'b> {
        match self.encoded {
            Some(encoded) => encoded.chosen.among(&pairs),
            None => pairs,
        }
    }

    /// As [`Engine::per_pair`], unless the run is to stop before this stage.
    fn per_pair<T: Output>(
        &self,
        plan: Plan,
        corpora: &[Layers],
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Step<Vec<Layers>> {
        self.engine.until.check(plan.kind)?;
        Ok(self.engine.per_pair(plan, corpora, compute)?)
    }

    /// The plan of a stage that trains a parser: it reads the seed, the epochs and the treebank.
    fn training(&self, kind: Kind) -> Plan {
        let plan = Plan::new(kind).setting("training", &self.settings.training);
        plan.setting("treebank", &self.treebank.digest())
    }
}
