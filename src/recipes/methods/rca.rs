//! The stages of relaxed projection (Jiang, Liu and Lü 2011).

use std::sync::OnceLock;

use super::{Context, Method, TreebankUse};
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::Batch;
use crate::engine::until::Step;
use crate::store::annotations::TreeRow;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::packed::Packed;
use crate::store::plan::Plan;
use crate::store::rca::StoredGrammar;
use crate::store::stages::Stage;
use treegraft_formats::Format;
use treegraft_models::Parser;
use treegraft_models::constituency::{Effort, SpanParser};
use treegraft_papers::rca::{Candidates, Projector, RuleCounts, TreeletMasses};
use treegraft_syntax::Side;

pub const METHOD: Method = Method {
    name: "rca",
    summary: "phrase trees by relaxed projection (Jiang, Liu and Lü 2011)",
    sources: &[Layer::SourceTrees],
    reads_links: true,
    treebank: TreebankUse::Optional(Format::Brackets),
    stages: &[
        Kind::Candidates,
        Kind::Treelets,
        Kind::Rules,
        Kind::Grammar,
        Kind::Project,
        Kind::Train,
    ],
    settings: |settings| {
        let mut own = to_json(&settings.rca);
        own["best"] = settings.rca.best.to_string().into();
        own
    },
    check: |_| Ok(()),
    side: |_| Side::Target,
    recipe,
};

/// The most sentences that a trainer holds, so that memory does not grow with the corpus. It is
/// also the size of the largest projected treebank in Jiang, Liu and Lü 2011.
const MAX_SENTENCES: usize = 160_000;

fn recipe(context: &Context<'_>) -> Step<Stage> {
    let Context { corpora, settings, .. } = *context;
    let extracted = context.per_pair(Plan::new(Kind::Candidates), corpora, |batch| {
        batch.pairs()?.iter().map(|pair| Packed::new(&Candidates::extract(pair))).collect()
    })?;

    let grammar = grammar(context, &extracted)?;

    let lambda = settings.rca.lambda;
    let plan = Plan::new(Kind::Project).setting("lambda", &lambda).after([&grammar.stage]);
    let projector = OnceLock::new();
    let projected = context.per_pair(plan, &extracted, |batch| {
        let grammar = grammar.get()?;
        let projector = projector.get_or_init(|| Projector::new(&grammar.0, lambda));
        let projections =
            candidates(batch)?.into_iter().map(|candidates| projector.project(&candidates));
        let rows = batch.targets()?.into_iter().zip(projections);
        Ok(rows
            .map(|(sentence, found)| TreeRow::projected(&sentence, &found.tree, found.quality))
            .collect())
    })?;

    train(context, &projected)
}

fn grammar<'a>(context: &Context<'a>, corpora: &[Layers]) -> Step<Stored<'a, StoredGrammar>> {
    let settings = &context.settings.rca;
    let masses = context.produce(Plan::new(Kind::Treelets).reading(corpora), |work| {
        let start = || Ok(TreeletMasses::default());
        work.fold(&work.select(corpora)?, start, candidates, TreeletMasses::add)
    })?;

    let plan = Plan::new(Kind::Rules)
        .setting("nonterminals", &settings.nonterminals)
        .after([&masses.stage]);
    let counts = context.produce(plan, |work| {
        let start = || Ok(RuleCounts::new(&*masses.get()?, settings.nonterminals));
        work.fold(&work.select(corpora)?, start, candidates, RuleCounts::add)
    })?;

    let plan = Plan::new(Kind::Grammar)
        .setting("rule_threshold", &settings.rule_threshold)
        .after([&counts.stage]);
    context.produce(plan, |work| {
        let grammar = counts.get()?.grammar(settings.rule_threshold);
        Ok(StoredGrammar::new(grammar, work.select(corpora)?.ids()))
    })
}

fn train(context: &Context<'_>, corpora: &[Layers]) -> Step<Stage> {
    let (best, training) = (context.settings.rca.best, context.settings.training);
    let plan = context.training(Kind::Train).setting("best", &best).reading(corpora);
    let parser = context.produce(plan, |work| {
        let all = work.select(corpora)?;
        let chosen = all.most_confident(Kind::Project, best.of(all.len()).min(MAX_SENTENCES))?;
        let mut trees = chosen.read(|batch| batch.records(Kind::Project))?;
        trees.extend_from_slice(&context.treebank.trees);
        work.learn(&SpanParser::trainer(&trees, Effort::QUICK, training)).map(Parser::Constituency)
    })?;
    Ok(parser.stage)
}

fn candidates(batch: &Batch<'_>) -> Result<Vec<Candidates>> {
    batch.records(Kind::Candidates)
}
