//! The stages of `arcs` with `--encoder`: a parser that carries over from the source treebank adds
//! its opinion to the projected evidence, and the run's parser reads the encoder's vectors.

use super::Context;
use super::dependency::{complete, training};
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::Batch;
use crate::engine::until::Step;
use crate::recipes::encoder::belief::Belief;
use crate::recipes::encoder::{Encoded, transfer};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use treegraft_models::Parser;
use treegraft_models::dependency::transfer::Joined;
use treegraft_models::dependency::{ArcParser, Supervised};
use treegraft_projection::arcs::ArcEvidence;
use treegraft_syntax::Sentence;

/// Declares the stages from `transfer` to `complete`. Returns the parser and the completed corpora.
pub fn train<'a>(
    context: &Context<'a>,
    encoded: &Encoded<'_>,
    projected: &[Layers],
    evidence: &(impl Fn(&Batch<'_>) -> Result<Vec<ArcEvidence>> + Sync),
) -> Step<(Stored<'a, Parser>, Vec<Layers>)> {
    let Context { engine, settings, .. } = *context;
    let Encoded { chosen, table, standardiser } = encoded;
    engine.until.check(Kind::Transfer)?;
    let related = &settings.related_treebanks;
    let transfer = transfer::parser(engine, &chosen.vectors, projected, related)?;

    let with_evidence = |batch: &Batch<'_>| -> Result<Vec<(Sentence, ArcEvidence)>> {
        Ok(batch.targets()?.into_iter().zip(evidence(batch)?).collect())
    };
    let plan = Plan::new(Kind::Belief).after([&transfer.stage, &chosen.stage]);
    let decision = context.produce(plan.reading(projected), |work| {
        let probe = work.select(projected)?.with_ids(chosen.choice.probe.iter().copied());
        Ok(Belief::measure(&probe.read(with_evidence)?, encoded, &*transfer.get()?))
    })?;
    engine.controls.note(&decision.get()?.explanation(&chosen.vectors.encoder().name));
    let belief = decision.get()?.agreement.belief();

    let joined = |batch: &Batch<'_>| -> Result<Vec<(Sentence, Joined<ArcEvidence>)>> {
        let transfer = transfer.get()?;
        let join = |(mut target, evidence): (Sentence, ArcEvidence)| {
            let Some(found) = table.get(&target.words).filter(|_| belief > 0.0) else {
                return (target, Joined::alone(evidence));
            };
            let opinion = transfer.opinion(found, standardiser);
            let settled = evidence.settled();
            if !batch.layers.is_given(Layer::TargetTags) {
                target.tags = opinion.tags(&target, &settled, belief);
            }
            (target, opinion.join(evidence, &settled, belief))
        };
        Ok(with_evidence(batch)?.into_iter().map(join).collect())
    };
    let plan = encoded.read_by(training(context, Kind::Train)).after([&decision.stage]);
    let parser = context.train(plan, |work| {
        let examples = chosen.among(&work.select(projected)?).read(joined)?.into_iter();
        let examples = examples.map(|(target, known)| -> Supervised { (target, Box::new(known)) });
        let (input, training) = (encoded.pretrained(), settings.training);
        let trainer = ArcParser::pretrained_trainer(&[], examples.collect(), input, training);
        work.learn(&trainer).map(Parser::Dependency)
    })?;

    let known = |batch: &Batch<'_>| -> Result<Vec<Joined<ArcEvidence>>> {
        Ok(joined(batch)?.into_iter().map(|(_, known)| known).collect())
    };
    let completed = complete(context, Kind::Complete, projected, &parser, known)?;
    Ok((parser, completed))
}
