//! The stages of soft projection (Li, Zhang and Chen 2014).

use crate::Result;
use crate::pipeline::context::Context;
use crate::pipeline::dependency::{self, MAX_PAIRS, forests, learn};
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::projections::ProjectionRow;
use treegraft_models::dependency::{Forest, Mix};
use treegraft_papers::soft::{self, PROJECTED_PER_GOLD};

/// Projects a forest for each pair, pruned and filled by the baseline parser.
pub fn project(context: &mut Context<'_>) -> Result<()> {
    let (baseline, settings) = (context.parser_of(Kind::Baseline)?, &context.job.settings.soft);
    let plan = Plan::new(Kind::Project).setting("soft", settings).after([&baseline.stage]);
    context.corpora = context.engine.per_pair(plan, &context.corpora, |batch| {
        let marginals = baseline.get()?.dependency()?.marginals(&batch.targets()?);
        let rows = batch.pairs()?.into_iter().zip(&marginals).map(|(pair, marginals)| {
            ProjectionRow::forest(&soft::project(&pair, marginals, settings), pair.target.len())
        });
        Ok(rows.collect())
    })?;
    Ok(())
}

/// Trains the parser on the forests and the gold trees.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let plan = context.gold_parser_plan(Kind::Train).reading(&context.corpora);
    context.train(plan, |context, work| {
        let examples = forests(&work.select(&context.corpora)?.spread(MAX_PAIRS))?;
        learn(context, work, examples, Mix::Ratio(PROJECTED_PER_GOLD))
    })
}

/// The parser chooses a tree from each forest.
pub fn complete(context: &mut Context<'_>) -> Result<()> {
    let plan = Plan::new(Kind::Complete);
    dependency::complete(context, plan, |batch| batch.records::<Forest>(Kind::Project))
}
