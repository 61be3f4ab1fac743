//! The stages of grammar induction (Snyder, Naseem and Barzilay 2009): `ccm` and `biccm`.

use serde_json::Value;

use super::{Context, Method, TreebankUse};
use crate::Error;
use crate::engine::Stored;
use crate::engine::until::Step;
use crate::store::annotations::TreeRow;
use crate::store::induction::Induction;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::layers::Layer;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_induction::{Languages, Sampler};
use treegraft_models::Parser;
use treegraft_syntax::Pair;

/// The most pairs that the sampler holds: ten times the corpora of the paper.
const MAX_PAIRS: usize = 40_000;

pub const CCM: Method = Method {
    name: "ccm",
    summary: "unlabelled phrase trees from tags alone (Klein and Manning 2002)",
    sources: &[Layer::SourceTags, Layer::SourceArcs, Layer::SourceTrees, Layer::Words],
    reads_links: false,
    treebank: TreebankUse::Refused,
    stages: &[Kind::Sample, Kind::Project, Kind::Train],
    settings: |settings| own_settings(&settings.induction, Languages::Apart),
    check: |_| Ok(()),
    side: |settings| settings.induction.side,
    recipe: |context| recipe(context, Languages::Apart),
};

pub const BICCM: Method = Method {
    name: "biccm",
    summary: "the same for both languages at once (Snyder, Naseem and Barzilay 2009)",
    reads_links: true,
    settings: |settings| own_settings(&settings.induction, Languages::Coupled),
    recipe: |context| recipe(context, Languages::Coupled),
    ..CCM
};

fn own_settings(settings: &treegraft_induction::Settings, languages: Languages) -> Value {
    let mut own = to_json(&settings.model);
    if let (Languages::Coupled, Value::Object(coupling)) = (languages, to_json(&settings.coupling))
    {
        coupling.into_iter().for_each(|(flag, value)| own[flag] = value);
    }
    own["side"] = to_json(&settings.side);
    own
}

fn recipe(context: &Context<'_>, languages: Languages) -> Step<Stage> {
    let Context { corpora, settings, .. } = *context;
    let induction = sample(context, languages)?;
    let side = settings.induction.side;
    let plan = |kind| Plan::new(kind).setting("side", &side).after([&induction.stage]);

    // The run's trees are the parser's best, which are better than samples and cover every pair.
    context.per_pair(plan(Kind::Project), corpora, |batch| {
        let induction = induction.get()?;
        let row = |pair: &Pair| {
            let (tree, odds) = induction.parser(side).parse(pair.side(side));
            TreeRow::projected(pair.side(side), &tree, odds)
        };
        Ok(batch.pairs()?.iter().map(row).collect())
    })?;

    let parser = context
        .produce(plan(Kind::Train), |_| Ok(Parser::Ccm(induction.get()?.parser(side).clone())))?;
    Ok(parser.stage)
}

/// One chain gives the parsers of both sides, so `--side` is no part of its plan.
fn sample<'a>(context: &Context<'a>, languages: Languages) -> Step<Stored<'a, Induction>> {
    let (settings, seed) = (&context.settings.induction, context.settings.training.seed);
    let coupling = (languages == Languages::Coupled).then_some(&settings.coupling);
    let plan =
        Plan::new(Kind::Sample).setting("model", &settings.model).setting("coupling", &coupling);
    context.produce(plan.setting("seed", &seed).reading(context.corpora), |work| {
        let chosen = work.select(context.corpora)?.spread(MAX_PAIRS);
        let bare = |pair| Pair { tree: None, arcs: None, ..pair };
        let pairs = chosen.read(|batch| Ok(batch.pairs()?.into_iter().map(bare).collect()))?;
        let admitted = pairs.iter().filter(|pair| settings.model.admits(pair)).count();
        let within = format!("from 1 to {} words on each side", settings.model.train_length);
        if admitted == 0 {
            return Err(Error::Failed(format!("no pair has {within}; raise --train-length")));
        }
        context
            .engine
            .controls
            .note(&format!("sampling trees for the {admitted} pairs with {within}"));
        let induced = work.learn(&Sampler::new(&pairs, languages, settings, seed))?;
        Ok(Induction::new(induced, &pairs, chosen.ids()))
    })
}
