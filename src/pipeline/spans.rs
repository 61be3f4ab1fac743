//! The stages of `spans`: project what the links support, train on it, and complete the trees.

use super::adaptation::Adaptation;
use super::context::Context;
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::{Batch, Selection};
use crate::engine::work::Work;
use crate::store::annotations::TreeRow;
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::spans::SpanRows;
use treegraft_kernels::learn::Training;
use treegraft_models::Parser;
use treegraft_models::constituency::{SpanEvidence, SpanParser};
use treegraft_projection::spans::{Projection, Trust};
use treegraft_syntax::{Sentence, Tree};

/// The most pairs that the parser is trained on, and that it is then trained on again.
const MAX_PAIRS: usize = 50_000;
const MAX_RETRAINED: usize = 20_000;
/// The pairs that the stages `adapt` and `trust` read.
const SAMPLE: usize = 5_000;

/// Finds where each source phrase may lie in the target.
pub fn project(context: &mut Context<'_>) -> Result<()> {
    let plan = Plan::new(Kind::Project);
    context.corpora = context.engine.per_pair(plan, &context.corpora, |batch| {
        batch.pairs()?.iter().map(|pair| SpanRows::new(Projection::of(pair))).collect()
    })?;
    Ok(())
}

/// Trains the parser on those spans. It sees no gold tree.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let plan = context.parser_plan(Kind::Train).reading(&context.corpora);
    context.train(plan, |context, work| {
        let read = |pairs: &Selection<'_>| pairs.spread(MAX_PAIRS).read(|it| evidence(it, None));
        let (all, training) = (work.select(&context.corpora)?, context.job.settings.training);
        let trainer = if let Some(encoded) = &context.encoded {
            let chosen = encoded.chosen.among(&all);
            let evidence = [read(&chosen)?, read(&all.without(&chosen))?];
            SpanParser::pretrained_trainer(evidence, encoded.pretrained(), training)
        } else {
            SpanParser::evidence_trainer(read(&all)?, training)
        };
        work.learn(&trainer).map(Parser::Constituency)
    })
}

/// The latest parser makes a tree of each pair's spans.
pub fn complete(context: &mut Context<'_>) -> Result<()> {
    let parser = context.latest_parser()?;
    let trust = context.engine.products::<Trust>(Kind::Trust).pop();
    let plan = Plan::new(Kind::Complete).after([&parser.stage]);
    let completed = context.engine.per_pair(plan, &context.corpora, |batch| {
        let trust = trust.as_ref().map(Stored::get).transpose()?;
        let trees = trees(batch, &*parser.get()?, trust.as_deref())?.into_iter();
        Ok(trees.map(|(words, tree, f1)| TreeRow::projected(&words, &tree, f1.into())).collect())
    });
    completed.map(drop)
}

/// How the parser of `spans` learns from gold trees.
pub struct Adapting;

impl Adaptation for Adapting {
    type Trust = Trust;

    fn adapt(
        context: &Context<'_>,
        work: &Work<'_>,
        projected: Parser,
        training: Training,
    ) -> Result<Parser> {
        let evidence = context.in_full_view(work)?.spread(SAMPLE).read(|it| evidence(it, None))?;
        let parser = projected.constituency()?.clone();
        let trainer = parser.adapt(&context.treebank.trees, evidence, training);
        work.learn(&trainer).map(Parser::Constituency)
    }

    /// Counts which projected phrases the adapted parser finds by itself.
    fn trust(context: &Context<'_>, work: &Work<'_>) -> Result<Trust> {
        let adapted = context.parser_of(Kind::Adapt)?.get()?;
        let parse = |batch: &Batch<'_>| {
            let trees = adapted.constituency()?.parse(&batch.targets()?);
            Ok(batch.records(Kind::Project)?.into_iter().zip(trees).collect())
        };
        let sample = context.in_full_view(work)?.spread(SAMPLE);
        work.fold(&sample, || Ok(Trust::default()), parse, Trust::add)
    }

    fn retrain(
        context: &Context<'_>,
        work: &Work<'_>,
        committee: &[Stored<'_, Parser>],
        trust: &Trust,
    ) -> Result<Parser> {
        let adapted = committee[0].get()?;
        let sample = context.in_full_view(work)?.spread(MAX_RETRAINED);
        let own = sample.read(|batch| trees(batch, &adapted, Some(trust)))?.into_iter();
        let own: Vec<_> = own.map(|(sentence, tree, _)| (sentence, tree)).collect();
        let (gold, training) = (&context.treebank.trees, context.job.settings.training);
        let trainer = adapted.constituency()?.clone().retrain(gold, &own, training);
        work.learn(&trainer).map(Parser::Constituency)
    }
}

/// Each target sentence with its tree and the tree's confidence.
fn trees(
    batch: &Batch<'_>,
    parser: &Parser,
    trust: Option<&Trust>,
) -> Result<Vec<(Sentence, Tree, f32)>> {
    let evidence = evidence(batch, trust)?;
    let trees = parser.constituency()?.complete(&evidence);
    Ok(evidence.into_iter().zip(trees).map(|((words, _), (tree, f1))| (words, tree, f1)).collect())
}

/// Each target sentence with what was projected onto it, weighed by `trust` if there is any.
fn evidence(batch: &Batch<'_>, trust: Option<&Trust>) -> Result<Vec<(Sentence, SpanEvidence)>> {
    let weigh = |projection: Projection| match trust {
        Some(trust) => trust.weigh(&projection),
        None => projection.evidence,
    };
    let evidence = batch.records(Kind::Project)?.into_iter().map(weigh);
    Ok(batch.targets()?.into_iter().zip(evidence).collect())
}
