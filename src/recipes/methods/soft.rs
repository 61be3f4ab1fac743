//! The stages of soft projection (Li, Zhang and Chen 2014).

use super::dependency::{MAX_PAIRS, SOURCES, complete, forests, learn, training};
use super::{Context, Method, TreebankUse};
use crate::engine::until::Step;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::projections::ProjectionRow;
use crate::store::stages::Stage;
use treegraft_formats::Format;
use treegraft_models::dependency::{Forest, Mix};
use treegraft_papers::soft::{self, PROJECTED_PER_GOLD};
use treegraft_syntax::Side;

pub const METHOD: Method = Method {
    name: "soft",
    summary: "dependency trees by soft projection beside a treebank (Li, Zhang and Chen 2014)",
    sources: SOURCES,
    reads_links: true,
    treebank: TreebankUse::Required(Format::Conllu),
    stages: &[Kind::Baseline, Kind::Project, Kind::Train, Kind::Complete],
    settings: |settings| to_json(&settings.soft),
    check: |_| Ok(()),
    side: |_| Side::Target,
    recipe,
};

fn recipe(context: &Context<'_>) -> Step<Stage> {
    let Context { corpora, settings, .. } = *context;
    let baseline = context.produce(training(context, Kind::Baseline), |work| {
        learn(context, work, Vec::new(), Mix::ProjectedFirst)
    })?;

    let plan = Plan::new(Kind::Project).setting("soft", &settings.soft).after([&baseline.stage]);
    let projected = context.per_pair(plan, corpora, |batch| {
        let pairs = batch.pairs()?;
        let targets: Vec<_> = pairs.iter().map(|pair| pair.target.clone()).collect();
        let marginals = baseline.get()?.dependency()?.marginals(&targets);
        let rows = pairs.iter().zip(&marginals).map(|(pair, marginals)| {
            ProjectionRow::forest(
                &soft::project(pair, marginals, &settings.soft),
                pair.target.len(),
            )
        });
        Ok(rows.collect())
    })?;

    let parser = context.produce(training(context, Kind::Train).reading(&projected), |work| {
        let examples = forests(&work.select(&projected)?.spread(MAX_PAIRS))?;
        learn(context, work, examples, Mix::Ratio(PROJECTED_PER_GOLD))
    })?;
    complete(context, Kind::Complete, &projected, &parser, |batch| {
        batch.records::<Forest>(Kind::Project)
    })?;
    Ok(parser.stage)
}
