//! The stages in which the parser of `arcs` learns from gold trees, and redoes the corpus.
//!
//! Nothing before them reads the gold trees, so only these are run again after more corrections.

use super::Context;
use super::dependency::{complete, parse};
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::{Batch, Selection};
use crate::engine::until::Step;
use crate::store::annotations::ArcsRow;
use crate::store::blob::Versioned;
use crate::store::checked;
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_models::Parser;
use treegraft_models::dependency::{
    Advice, ArcParser, Conventions, Forest, Gold, Round, ScoredTree, Supervised,
};
use treegraft_syntax::Sentence;

/// How many of the corpus's more confident trees are trained on beside the gold trees.
const PROJECTED_SENTENCES: usize = 800;
/// How many sentences the adapted parser then parses for itself to learn from, and the
/// probability from which it learns an arc.
const OWN_SENTENCES: usize = 5_000;
const SURE: f32 = 0.5;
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
    let training = context.settings.training;
    let conventions = trust(context, projected)?;

    let plan = context
        .training(Kind::Adapt)
        .setting("tags", &hexadecimal(hash(&context.untaught.lessons.tagged())))
        .setting("grafts", &true)
        .after([&conventions.stage])
        .reading(&corpora);
    let adapted = context.train(plan, |work| {
        let pairs = most_confident(&context.in_full_view(work.select(&corpora)?))?;
        let mut guessed = pairs.read(|batch| sifted(batch, &*conventions.get()?))?;
        let parser = projected.get()?.dependency()?.clone();
        if parser.tags() {
            // It learns to tag from the tags that it is given, so for now it gets only gold ones.
            guessed.iter_mut().for_each(|(sentence, _)| sentence.tags.clear());
        }
        let gold = gold(context, &parser);
        work.learn(&parser.adapter(gold, guessed, Round::ADAPTATION, training))
            .map(Parser::Dependency)
    })?;

    let advice = |batch: &Batch<'_>| -> Result<Vec<Advice>> {
        let conventions = conventions.get()?;
        let projected = batch.records::<Forest>(Kind::Project)?;
        let pairs = batch.targets()?.into_iter().zip(projected);
        Ok(pairs.map(|(sentence, arcs)| conventions.advice(&sentence, &arcs)).collect())
    };
    let retrained = context.train(Plan::new(Kind::Retrain).after([&adapted.stage]), |work| {
        let pairs = context.in_full_view(work.select(&corpora)?).spread(OWN_SENTENCES);
        let parser = adapted.get()?.dependency()?.clone();
        let own = pairs.read(|batch| Ok(sure_arcs(parse(batch, &parser, &advice(batch)?)?)))?;
        let gold = gold(context, &parser);
        work.learn(&parser.adapter(gold, own, Round::SELF_TRAINING, training))
            .map(Parser::Dependency)
    })?;
    complete(context, Kind::Revise, &corpora, &retrained, advice)?;
    Ok(retrained.stage)
}

/// The stage that compares the `projected` parser with the gold trees.
fn trust<'a>(
    context: &Context<'a>,
    projected: &Stored<'_, Parser>,
) -> Step<Stored<'a, Conventions>> {
    let gold = &context.treebank.arcs;
    let plan = Plan::new(Kind::Trust).setting("treebank", &context.treebank.digest());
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

/// An even sample of the more confident half of the pairs.
fn most_confident<'a>(pairs: &Selection<'a>) -> Result<Selection<'a>> {
    let half = pairs.most_confident(Kind::Complete, PROJECTED_SENTENCES.max(pairs.len() / 2))?;
    Ok(half.spread(PROJECTED_SENTENCES))
}

/// Each sentence with the part of its completed tree that the gold trees bear out.
fn sifted(batch: &Batch<'_>, conventions: &Conventions) -> Result<Vec<Supervised>> {
    let mut layers = batch.layers.clone();
    if let Some(stage) = batch.layers.result(Kind::Complete) {
        layers.set(Layer::Arcs, stage.clone());
    }
    let confidences = batch.each(|id| checked::word_confidences(batch.db, &layers, id))?;
    let trees = batch.records::<ArcsRow>(Kind::Complete)?;
    let mut sifted: Vec<Supervised> = Vec::new();
    for ((sentence, tree), confidences) in batch.targets()?.into_iter().zip(trees).zip(confidences)
    {
        let forest = conventions.sift(&sentence, &tree.arcs, &confidences);
        sifted.push((sentence, Box::new(forest)));
    }
    Ok(sifted)
}

/// Each sentence with the arcs of its parse that are more likely than not.
fn sure_arcs(parses: Vec<(Sentence, ScoredTree)>) -> Vec<Supervised> {
    let sure = |(sentence, parse): (Sentence, ScoredTree)| -> Supervised {
        let mut forest = Forest::of_tree(&parse.tree);
        forest.0.retain(|arc| parse.marginals[arc.dependent] >= SURE);
        (sentence, Box::new(forest))
    };
    parses.into_iter().map(sure).collect()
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
