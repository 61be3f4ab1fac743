//! What the recipes of the three dependency methods share.

use super::Context;
use crate::models::Parser;
use crate::models::dependency::{ArcParser, Example, Forest, Mix, Supervision};
use crate::pipeline::engine::Stored;
use crate::pipeline::selection::{Batch, Selection};
use crate::pipeline::settings::Training;
use crate::pipeline::work::Work;
use crate::store::layers::{Layer, Layers};
use crate::store::records::ArcsRow;
use crate::store::stages::{Plan, Stage};
use crate::{Error, Result};

/// Dependency trees, or else phrase trees for the head rules to convert.
pub const SOURCES: &[Layer] = &[Layer::SourceArcs, Layer::SourceTrees];

/// The most pairs that a dependency method counts or learns from: more than training reads by default.
pub const MOST_PAIRS: usize = 40_000;

/// The target sentences of some pairs, with the forests that the stage `project` stored.
pub fn forests(pairs: &Selection<'_>) -> Result<Vec<Example>> {
    pairs.read(|batch| {
        let forests = batch.records::<Forest>("project")?.into_iter();
        Ok(batch.targets()?.into_iter().zip(forests.map(|f| Box::new(f) as Box<_>)).collect())
    })
}

/// Trains a parser on the run's treebank and on `projected`, as [`ArcParser::mixed_learner`] does.
pub fn learn(
    context: &Context<'_>,
    work: &Work<'_>,
    projected: Vec<Example>,
    mix: Mix,
) -> Result<Parser> {
    let Training { seed, epochs } = context.settings.training;
    let learner = ArcParser::mixed_learner(&context.treebank.arcs, projected, mix, seed, epochs);
    work.learn(&learner).map(Parser::Dependency)
}

/// The dependency parser that a stage stored.
pub fn arc_parser(parser: &Parser) -> Result<&ArcParser> {
    match parser {
        Parser::Dependency(parser) => Ok(parser),
        _ => Err(Error::Failed("the stored model is not a dependency parser".into())),
    }
}

/// The last stage: the trained parser makes a tree of what is `known` of each pair.
pub fn complete<S: Supervision>(
    context: &Context<'_>,
    corpora: &[Layers],
    parser: Stored<'_, Parser>,
    known: impl Fn(&Batch<'_>) -> Result<Vec<S>> + Sync,
) -> Result<Stage> {
    context.engine.per_pair(Plan::new("complete").after([&parser.stage]), corpora, |batch| {
        let sentences = batch.targets()?;
        let parses = arc_parser(&*parser.get()?)?.complete(&sentences, &known(batch)?);
        let rows = sentences.into_iter().zip(parses).map(|(sentence, parse)| ArcsRow {
            tags: sentence.tags,
            arcs: parse.tree,
            confidence: Some((f64::from(parse.confidence) * 1e4).round() / 1e4),
        });
        Ok(rows.collect())
    })?;
    Ok(parser.stage)
}
