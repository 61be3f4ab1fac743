//! What the three dependency methods share.

use rayon::prelude::*;

use super::context::Context;
use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::engine::work::Work;
use crate::store::annotations::ArcsRow;
use crate::store::checked::ArcConfidences;
use crate::store::kind::Kind;
use crate::store::layers::Layer;
use crate::store::plan::Plan;
use crate::store::text::rounded;
use treegraft_models::Parser;
use treegraft_models::dependency::{
    ArcParser, Forest, Mix, ScoredTree, Supervised, Supervision, confidences, tree_confidence,
};
use treegraft_syntax::Sentence;

/// The most pairs that a dependency method counts or learns from: more than training reads by default.
pub const MAX_PAIRS: usize = 40_000;

/// The target sentences of some pairs, with the forests that the stage `project` stored.
pub fn forests(pairs: &Selection<'_>) -> Result<Vec<Supervised>> {
    pairs.read(|batch| {
        let forests = batch.records::<Forest>(Kind::Project)?.into_iter();
        Ok(batch.targets()?.into_iter().zip(forests.map(|f| Box::new(f) as Box<_>)).collect())
    })
}

/// Trains a parser on the run's treebank and on `projected`, as [`ArcParser::mixed_trainer`] does.
pub fn learn(
    context: &Context<'_>,
    work: &Work<'_>,
    projected: Vec<Supervised>,
    mix: Mix,
) -> Result<Parser> {
    let (gold, training) = (&context.treebank.arcs, context.job.settings.training);
    work.learn(&ArcParser::mixed_trainer(gold, projected, mix, training)).map(Parser::Dependency)
}

/// A stage in which the latest parser makes a tree of what is `known` of each pair.
pub fn complete<S: Supervision>(
    context: &Context<'_>,
    plan: Plan,
    known: impl Fn(&Batch<'_>) -> Result<Vec<S>> + Sync,
) -> Result<()> {
    let parser = context.latest_parser()?;
    let completed =
        context.engine.per_pair(plan.after([&parser.stage]), &context.corpora, |batch| {
            let parses = parse(batch, parser.get()?.dependency()?, &known(batch)?)?;
            Ok(rows(parses, &batch.records(Kind::Project)?))
        });
    completed.map(drop)
}

/// The parses as they are stored, each with the confidence that its `projected` arcs give it.
pub fn rows(
    parses: Vec<(Sentence, ScoredTree)>,
    projected: &[Forest],
) -> Vec<(ArcsRow, ArcConfidences)> {
    let row = |((sentence, parse), projected): ((Sentence, ScoredTree), &Forest)| {
        let words = confidences(&sentence, &parse, projected);
        let confidence = Some(rounded(tree_confidence(&sentence, &words), 4));
        (ArcsRow { tags: sentence.tags, arcs: parse.tree, confidence }, ArcConfidences(words))
    };
    parses.into_iter().zip(projected).map(row).collect()
}

/// Each target with the tags that it is parsed by, and with its tree in the light of what is `known`.
pub fn parse(
    batch: &Batch<'_>,
    parser: &ArcParser,
    known: &[impl Supervision],
) -> Result<Vec<(Sentence, ScoredTree)>> {
    let mut sentences = batch.targets()?;
    if !batch.layers.is_given(Layer::TargetTags) {
        parser.retag(sentences.par_iter_mut());
    }
    let trees = parser.complete(&sentences, known);
    Ok(sentences.into_iter().zip(trees).collect())
}
