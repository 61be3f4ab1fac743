//! The stages of relaxed projection (Jiang, Liu and Lü 2011).

use std::sync::OnceLock;

use super::{Context, MOST_SENTENCES, Method, TreebankUse};
use crate::Result;
use crate::formats::Format;
use crate::models::Parser;
use crate::models::constituency::{Effort, SpanParser};
use crate::pipeline::engine::Stored;
use crate::pipeline::selection::Batch;
use crate::pipeline::settings::Training;
use crate::project::rca::{Candidates, Projector, RuleCounts, TreeletMasses};
use crate::store::layers::{Layer, Layers};
use crate::store::rca::StoredGrammar;
use crate::store::records::{Packed, TreeRow};
use crate::store::stages::{Plan, Stage, to_json};
use crate::syntax::Side;

pub const METHOD: Method = Method {
    name: "rca",
    summary: "phrase trees by relaxed projection (Jiang, Liu and Lü 2011)",
    sources: &[Layer::SourceTrees],
    reads_links: true,
    treebank: TreebankUse::Optional(Format::Brackets),
    stages: &["candidates", "treelets", "rules", "grammar", "project", "train"],
    settings: |settings| {
        let mut own = to_json(&settings.rca);
        own["best"] = settings.rca.best.to_string().into();
        own
    },
    side: |_| Side::Target,
    recipe,
};

fn recipe(context: &Context<'_>) -> Result<Stage> {
    let Context { engine, corpora, settings, .. } = *context;
    let extracted = engine.per_pair(Plan::new("candidates"), corpora, |batch| {
        batch.pairs()?.iter().map(|pair| Packed::new(&Candidates::extract(pair))).collect()
    })?;

    let grammar = grammar(context, &extracted)?;

    let lambda = settings.rca.lambda;
    let plan = Plan::new("project").setting("lambda", &lambda).after([&grammar.stage]);
    let projector = OnceLock::new();
    let projected = engine.per_pair(plan, &extracted, |batch| {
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

fn grammar<'a>(context: &Context<'a>, corpora: &[Layers]) -> Result<Stored<'a, StoredGrammar>> {
    let (engine, settings) = (context.engine, &context.settings.rca);
    let masses = engine.produce(Plan::new("treelets").reading(corpora), |work| {
        work.fold(
            &work.select(corpora)?,
            || Ok(TreeletMasses::default()),
            candidates,
            TreeletMasses::add,
        )
    })?;

    let plan =
        Plan::new("rules").setting("nonterminals", &settings.nonterminals).after([&masses.stage]);
    let counts = engine.produce(plan, |work| {
        let start = || Ok(RuleCounts::new(&*masses.get()?, settings.nonterminals));
        work.fold(&work.select(corpora)?, start, candidates, RuleCounts::add)
    })?;

    let plan = Plan::new("grammar")
        .setting("rule_threshold", &settings.rule_threshold)
        .after([&counts.stage]);
    engine.produce(plan, |work| {
        Ok(StoredGrammar::new(
            counts.get()?.grammar(settings.rule_threshold),
            work.select(corpora)?.ids(),
        ))
    })
}

fn train(context: &Context<'_>, corpora: &[Layers]) -> Result<Stage> {
    let (best, Training { seed, epochs }) = (context.settings.rca.best, context.settings.training);
    let parser = context.engine.produce(
        context.training("train").setting("best", &best).reading(corpora),
        |work| {
            let all = work.select(corpora)?;
            let chosen = all.most_confident("project", best.of(all.len()).min(MOST_SENTENCES))?;
            let mut trees = chosen.read(|batch| batch.records("project"))?;
            trees.extend_from_slice(&context.treebank.trees);
            work.learn(&SpanParser::trainer(&trees, Effort::QUICK, epochs, seed))
                .map(Parser::Constituency)
        },
    )?;
    Ok(parser.stage)
}

fn candidates(batch: &Batch<'_>) -> Result<Vec<Candidates>> {
    batch.records("candidates")
}
