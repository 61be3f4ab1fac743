//! The stages in which a parser that learnt from projected trees takes on the gold trees' style.
//!
//! It is trained on the gold trees, it is measured how much of the projection that style bears
//! out, and then the parser is trained again on its own trees in that style.

use super::context::Context;
use crate::Result;
use crate::engine::Stored;
use crate::engine::work::Work;
use crate::store::kind::Kind;
use crate::store::models::Product;
use crate::store::plan::Plan;
use treegraft_kernels::learn::Training;
use treegraft_models::Parser;

/// What those stages do for one kind of tree.
pub trait Adaptation {
    /// How far each kind of projected arc or phrase is believed.
    type Trust: Product;

    /// How many parsers are adapted, each from a seed of its own.
    fn committee(_context: &Context<'_>) -> u64 {
        1
    }

    /// Trains the `projected` parser on the gold trees.
    fn adapt(
        context: &Context<'_>,
        work: &Work<'_>,
        projected: Parser,
        training: Training,
    ) -> Result<Parser>;

    /// Compares the projection with the gold trees' style.
    fn trust(context: &Context<'_>, work: &Work<'_>) -> Result<Self::Trust>;

    /// Trains the first of the `committee` on the trees that they give the corpus.
    fn retrain(
        context: &Context<'_>,
        work: &Work<'_>,
        committee: &[Stored<'_, Parser>],
        trust: &Self::Trust,
    ) -> Result<Parser>;
}

/// The stage `adapt`.
pub fn adapt<A: Adaptation>(context: &mut Context<'_>) -> Result<()> {
    let projected = context.parser_of(Kind::Train)?;
    for member in 0..A::committee(context) {
        let plan = context.gold_parser_plan(Kind::Adapt).content("tags", &context.gold.tagged());
        let plan = plan.setting("member", &member).after([&projected.stage]);
        context.train(plan, |context, work| {
            let mut training = context.job.settings.training;
            training.seed = training.seed.wrapping_add(member);
            A::adapt(context, work, Parser::clone(&*projected.get()?), training)
        })?;
    }
    Ok(())
}

/// The stage `trust`.
pub fn trust<A: Adaptation>(context: &mut Context<'_>) -> Result<()> {
    let plan = Plan::new(Kind::Trust).after(&context.parser).after(&context.first_tagger);
    context.engine.produce(plan, |work| A::trust(context, work)).map(drop)
}

/// The stage `retrain`.
pub fn retrain<A: Adaptation>(context: &mut Context<'_>) -> Result<()> {
    let trust = context.engine.product::<A::Trust>(Kind::Trust)?;
    let committee = context.engine.products(Kind::Adapt).into_iter();
    let committee = committee.map(|it| context.with_vectors(it)).collect::<Result<Vec<_>>>()?;
    let plan = Plan::new(Kind::Retrain).after(committee.iter().map(|member| &member.stage));
    let plan = plan.after([&trust.stage]).reading(&context.corpora).reading(&context.texts);
    context.train(plan, |context, work| A::retrain(context, work, &committee, &*trust.get()?))
}
