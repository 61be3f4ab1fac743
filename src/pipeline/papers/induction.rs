//! The stages of grammar induction (Snyder, Naseem and Barzilay 2009): `ccm` and `biccm`.

use crate::job::Method;
use crate::pipeline::context::Context;
use crate::pipeline::tagging;
use crate::store::annotations::TreeRow;
use crate::store::induction::Induction;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, narrowed};
use crate::store::plan::Plan;
use crate::{Error, Result};
use treegraft_induction::{Languages, Sampler};
use treegraft_models::Parser;
use treegraft_syntax::{Pair, Side};

/// The most pairs that the sampler holds: ten times the corpora of the paper.
const MAX_PAIRS: usize = 40_000;

/// One chain gives the parsers of both sides, so `--side` is no part of its plan.
pub fn sample(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, job, .. } = &*context;
    let (settings, seed) = (&job.settings.induction, job.settings.training.seed);
    let is_coupled = context.method == Some(Method::Biccm);
    let languages = if is_coupled { Languages::Coupled } else { Languages::Apart };
    let plan = Plan::new(Kind::Sample).setting("model", &settings.model).setting("seed", &seed);
    let plan = plan.setting("coupling", &is_coupled.then_some(&settings.coupling));
    let induction = engine.produce(plan.reading(corpora), |work| {
        let chosen = work.select(corpora)?.spread(MAX_PAIRS);
        let bare = |pair| Pair { tree: None, arcs: None, ..pair };
        let pairs = chosen.read(|batch| Ok(batch.pairs()?.into_iter().map(bare).collect()))?;
        let admitted = pairs.iter().filter(|pair| settings.model.admits(pair)).count();
        let within = format!("from 1 to {} words on each side", settings.model.train_length);
        if admitted == 0 {
            return Err(Error::Failed(format!("no pair has {within}; raise --train-length")));
        }
        engine.controls.note(&format!("sampling trees for the {admitted} pairs with {within}"));
        let induced = work.learn(&Sampler::new(&pairs, languages, settings, seed))?;
        Ok(Induction::new(induced, &pairs, chosen.ids()))
    });
    induction.map(drop)
}

/// The run's trees are the parser's best, which are better than samples and cover every pair.
pub fn project(context: &mut Context<'_>) -> Result<()> {
    let induction = context.engine.product::<Induction>(Kind::Sample)?;
    let side = context.job.settings.induction.side;
    let plan = Plan::new(Kind::Project).setting("side", &side).after([&induction.stage]);
    let projected = context.engine.per_pair(plan, &context.corpora, |batch| {
        let induction = induction.get()?;
        let row = |pair: &Pair| {
            let (tree, odds) = induction.parser(side).parse(pair.side(side));
            TreeRow::projected(pair.side(side), &tree, odds)
        };
        Ok(batch.pairs()?.iter().map(row).collect())
    });
    projected.map(drop)
}

/// Takes the parser of one side. The source's comes with a tagger of that side's tags.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let side = context.job.settings.induction.side;
    if side == Side::Source {
        let tags = context.source().filter(|&layer| layer != Layer::Words);
        let learn = |layer| {
            tagging::learn_given(&context.engine, &narrowed(&context.corpora, &[layer]), side)
        };
        context.tagger = tags.map(learn).transpose()?;
    }
    let induction = context.engine.product::<Induction>(Kind::Sample)?;
    let plan = Plan::new(Kind::Train).setting("side", &side).after([&induction.stage]);
    context.train(plan, |_, _| Ok(Parser::Ccm(induction.get()?.parser(side).clone())))
}
