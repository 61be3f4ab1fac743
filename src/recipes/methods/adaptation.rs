//! The stages in which the parser of `arcs` learns from gold trees, and redoes the corpus.
//!
//! Nothing before them reads the gold trees, so only these are run again after more corrections.

use super::Context;
use super::dependency::{complete, parse};
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::Batch;
use crate::engine::until::Step;
use crate::store::blob::Versioned;
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_models::Parser;
use treegraft_models::dependency::{
    Advice, ArcParser, Conventions, Forest, Gold, Round, Supervised, consensus,
};
use treegraft_syntax::Sentence;

/// How many sentences the adapted parser parses for itself to learn from.
const OWN_SENTENCES: usize = 5_000;
/// So many parsers are adapted in a run with an encoder, and must agree on those sentences. Without
/// one, the time would be felt.
const COMMITTEE: u64 = 3;
/// How many gold trees the projected parser is compared with.
const MAX_COMPARED: usize = 2_000;

impl Versioned for Conventions {
    const KIND: &'static str = "conventions";
}

impl Product for Conventions {}

/// `completed` are the corpora with the trees of `projected`, which has seen no gold tree.
pub fn adapt(
    context: &Context<'_>,
    completed: &[Layers],
    projected: &Stored<'_, Parser>,
) -> Step<Stage> {
    let corpora = retagged(context, completed);
    let conventions = trust(context, projected)?;
    let first = adapted(context, projected, 0)?;
    let members = if context.encoded.is_some() { COMMITTEE } else { 1 };
    let others = (1..members).map(|member| adapted(context, projected, member));
    let others = others.collect::<Step<Vec<_>>>()?;

    let advice = |batch: &Batch<'_>| -> Result<Vec<Advice>> {
        let conventions = conventions.get()?;
        let projected = batch.records::<Forest>(Kind::Project)?;
        let pairs = batch.targets()?.into_iter().zip(projected);
        Ok(pairs.map(|(sentence, arcs)| conventions.advice(&sentence, &arcs)).collect())
    };
    let agreed = |batch: &Batch<'_>| -> Result<Vec<Supervised>> {
        let advice = advice(batch)?;
        let parses = |by: &Stored<'_, Parser>| parse(batch, by.get()?.dependency()?, &advice);
        let theirs = others.iter().map(parses).collect::<Result<Vec<_>>>()?;
        let own = parses(&first)?.into_iter().enumerate();
        Ok(own.map(|(at, own)| consensus(own, theirs.iter().map(|all| &all[at]))).collect())
    };
    let plan = Plan::new(Kind::Retrain).after([&conventions.stage, &first.stage]);
    let plan = plan.after(others.iter().map(|other| &other.stage)).reading(&corpora);
    let retrained = context.train(plan, |work| {
        let pairs = context.in_full_view(work.select(&corpora)?).spread(OWN_SENTENCES);
        let parser = first.get()?.dependency()?.clone();
        let (gold, training) = (gold(context, &parser), context.settings.training);
        let trainer = parser.adapter(gold, pairs.read(agreed)?, Round::SELF_TRAINING, training);
        work.learn(&trainer).map(Parser::Dependency)
    })?;
    complete(context, Kind::Revise, &corpora, &retrained, advice)?;
    Ok(retrained.stage)
}

/// The stage that trains the `projected` parser on the gold trees. Each `member` has its own seed.
fn adapted<'a>(
    context: &Context<'a>,
    projected: &Stored<'_, Parser>,
    member: u64,
) -> Step<Stored<'a, Parser>> {
    let tags = hexadecimal(hash(&context.untaught.lessons.tagged()));
    let plan = context.training(Kind::Adapt).setting("tags", &tags).setting("member", &member);
    context.train(plan.after([&projected.stage]), |work| {
        let mut training = context.settings.training;
        training.seed = training.seed.wrapping_add(member);
        let parser = projected.get()?.dependency()?.clone();
        let gold = gold(context, &parser);
        let trainer = parser.adapter(gold, Vec::new(), Round::ADAPTATION, training);
        work.learn(&trainer).map(Parser::Dependency)
    })
}

/// The stage that compares the `projected` parser with the gold trees.
fn trust<'a>(
    context: &Context<'a>,
    projected: &Stored<'_, Parser>,
) -> Step<Stored<'a, Conventions>> {
    let gold = &context.treebank.arcs;
    let plan = Plan::new(Kind::Trust).setting("treebank", &context.treebank.digest());
    let plan = plan.setting("compares", &"heads");
    let plan = plan.after([&projected.stage]).after(context.untaught.tagger.map(|it| &it.stage));
    context.produce(plan, |_| {
        let tagging = context.untaught.tagger.map(Stored::get).transpose()?;
        let compared = || gold.iter().step_by(gold.len().div_ceil(MAX_COMPARED));
        let mut sentences: Vec<Sentence> =
            compared().map(|(sentence, _)| sentence.clone()).collect();
        if let Some(tagging) = tagging {
            sentences.iter_mut().for_each(|it| it.tags = tagging.tagger.tag(&it.words));
        }
        let mut conventions = Conventions::default();
        for ((sentence, tree), guess) in
            compared().zip(projected.get()?.dependency()?.parse(&sentences))
        {
            conventions.add(sentence, tree, &guess);
        }
        Ok(conventions)
    })
}

/// The completed corpora with the tags that follow the gold trees.
fn retagged(context: &Context<'_>, completed: &[Layers]) -> Vec<Layers> {
    let mut corpora = completed.to_vec();
    for (layers, taught) in corpora.iter_mut().zip(context.corpora) {
        if let Some(stage) = taught.get(Layer::TargetTags) {
            layers.set(Layer::TargetTags, stage.clone());
        }
    }
    corpora
}

/// Each gold tree with its own tags; and for a `parser` that reads tags, also with those that the
/// tagger would give it.
fn gold(context: &Context<'_>, parser: &ArcParser) -> Gold {
    let own = context.untaught.lessons.treebank().arcs;
    if parser.tags() {
        return Gold { trees: own, copies: 1 };
    }
    let mut trees = Vec::new();
    for (tagged, own) in context.treebank.arcs.iter().zip(own) {
        trees.extend([tagged.clone(), if own.0.is_tagged() { own } else { tagged.clone() }]);
    }
    Gold { trees, copies: 2 }
}
