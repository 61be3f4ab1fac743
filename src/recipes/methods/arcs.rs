//! The stages of our own projection of dependencies.

use super::adaptation::adapt;
use super::dependency::{MAX_PAIRS, SOURCES, complete, learn, training};
use super::{Context, Method, TreebankUse, arcs_encoded, encoder_settings};
use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::engine::until::Step;
use crate::engine::work::Work;
use crate::recipes::settings::Settings;
use crate::recipes::tagging::with_grammar;
use crate::recipes::treebank::Treebank;
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::projections::ProjectionRow;
use crate::store::stages::Stage;
use treegraft_formats::Format;
use treegraft_models::dependency::Mix;
use treegraft_projection::arcs::{self, ArcEvidence, Priors};
use treegraft_projection::grammar::Grammar;
use treegraft_syntax::{Pair, Side};

pub const METHOD: Method = Method {
    name: "arcs",
    summary: "dependency trees from weighted arcs, with no rules",
    sources: SOURCES,
    reads_links: true,
    treebank: TreebankUse::Optional(Format::Conllu),
    stages: &[
        Kind::Priors,
        Kind::Project,
        Kind::Transfer,
        Kind::Belief,
        Kind::Train,
        Kind::Complete,
        Kind::Trust,
        Kind::Adapt,
        Kind::Retrain,
        Kind::Revise,
    ],
    settings,
    check: |_| Ok(()),
    side: |_| Side::Target,
    recipe,
};

fn settings(settings: &Settings) -> serde_json::Value {
    let related = settings.related_treebanks.iter().map(|path| path.to_string_lossy());
    let related = Some(Vec::from_iter(related)).filter(|related| !related.is_empty());
    let mut all = encoder_settings(settings);
    all["related_treebank"] = serde_json::json!(related);
    all
}

fn recipe(taught: &Context<'_>) -> Step<Stage> {
    // These stages read no gold tree, so they are done once however often corrections come.
    let context =
        &Context { corpora: taught.untaught.corpora, treebank: &Treebank::default(), ..*taught };
    let Context { corpora, .. } = *context;
    let sample =
        |work: &Work<'_>| work.select(corpora)?.spread(MAX_PAIRS).read(|batch| batch.pairs());
    let count = |pairs: &[Pair]| Priors::count(pairs, Grammar::learn(pairs, context.hints));
    let plan = with_grammar(Plan::new(Kind::Priors), context.hints).reading(corpora);
    let mut priors = context.produce(plan, |work| Ok(count(&sample(work)?)))?;
    // `--keep-grammar` may have kept priors of the first release, which have no grammar.
    if priors.stage.settings == Plan::new(Kind::Priors).settings() {
        let pairs = Selection::all(context.engine.store, corpora)?.spread(MAX_PAIRS);
        priors.replace(count(&pairs.read(|batch| batch.pairs())?));
    }

    let evidence = |batch: &Batch<'_>| -> Result<Vec<ArcEvidence>> {
        let priors = priors.get()?;
        Ok(batch.pairs()?.iter().map(|pair| ArcEvidence::of(pair, &priors)).collect())
    };
    let projected =
        context.per_pair(Plan::new(Kind::Project).after([&priors.stage]), corpora, |batch| {
            Ok(evidence(batch)?
                .iter()
                .map(|found| ProjectionRow::weighted(&found.arcs()))
                .collect())
        })?;

    let (parser, completed) = if let Some(encoded) = context.encoded {
        arcs_encoded::train(context, encoded, &projected, &evidence)?
    } else {
        let parser = context.train(training(context, Kind::Train).reading(&projected), |work| {
            let examples = arcs::examples(&sample(work)?, &priors.get()?);
            learn(context, work, examples, Mix::ProjectedFirst)
        })?;
        let completed = complete(context, Kind::Complete, &projected, &parser, evidence)?;
        (parser, completed)
    };
    if taught.treebank.is_empty() { Ok(parser.stage) } else { adapt(taught, &completed, &parser) }
}
