//! What the recipes of the three dependency methods share.

use rayon::prelude::*;

use super::Context;
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::{Batch, Selection};
use crate::engine::until::Step;
use crate::engine::work::Work;
use crate::store::annotations::ArcsRow;
use crate::store::checked::ArcConfidences;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::store::text::rounded;
use treegraft_models::Parser;
use treegraft_models::dependency::{
    ArcParser, Forest, Mix, ScoredTree, Supervised, Supervision, confidences, tree_confidence,
};
use treegraft_syntax::Sentence;

/// Dependency trees, or else phrase trees for the head rules to convert.
pub const SOURCES: &[Layer] = &[Layer::SourceArcs, Layer::SourceTrees];

/// The most pairs that a dependency method counts or learns from: more than training reads by default.
pub const MAX_PAIRS: usize = 40_000;

/// The target sentences of some pairs, with the forests that the stage `project` stored.
pub fn forests(pairs: &Selection<'_>) -> Result<Vec<Supervised>> {
    pairs.read(|batch| {
        let forests = batch.records::<Forest>(Kind::Project)?.into_iter();
        Ok(batch.targets()?.into_iter().zip(forests.map(|f| Box::new(f) as Box<_>)).collect())
    })
}

/// The plan of a stage that calls [`learn`]. The first release's parsers kept no rules of UD, and
/// could not cross.
pub fn training(context: &Context<'_>, kind: Kind) -> Plan {
    context.training(kind).setting("decoding", &"valid, crossing")
}

/// Trains a parser on the run's treebank and on `projected`, as [`ArcParser::mixed_trainer`] does.
pub fn learn(
    context: &Context<'_>,
    work: &Work<'_>,
    projected: Vec<Supervised>,
    mix: Mix,
) -> Result<Parser> {
    let (gold, training) = (&context.treebank.arcs, context.settings.training);
    work.learn(&ArcParser::mixed_trainer(gold, projected, mix, training)).map(Parser::Dependency)
}

/// A stage in which the trained parser makes a tree of what is `known` of each pair.
pub fn complete<S: Supervision>(
    context: &Context<'_>,
    kind: Kind,
    corpora: &[Layers],
    parser: &Stored<'_, Parser>,
    known: impl Fn(&Batch<'_>) -> Result<Vec<S>> + Sync,
) -> Step<Vec<Layers>> {
    let plan = Plan::new(kind).setting("confidence", &"by word").after([&parser.stage]);
    context.per_pair(plan, corpora, |batch| {
        let parses = parse(batch, parser.get()?.dependency()?, &known(batch)?)?;
        let projected = batch.records::<Forest>(Kind::Project)?;
        let mut rows = Vec::new();
        for ((sentence, parse), projected) in parses.into_iter().zip(projected) {
            let words = confidences(&sentence, &parse, &projected);
            let confidence = Some(rounded(tree_confidence(&sentence, &words), 4));
            rows.push((
                ArcsRow { tags: sentence.tags, arcs: parse.tree, confidence },
                ArcConfidences(words),
            ));
        }
        Ok(rows)
    })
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
