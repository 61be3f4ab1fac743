//! The stages of relaxed projection (Jiang, Liu and Lü 2011).

use std::sync::OnceLock;

use crate::Result;
use crate::engine::selection::Batch;
use crate::pipeline::context::Context;
use crate::store::annotations::TreeRow;
use crate::store::kind::Kind;
use crate::store::packed::Packed;
use crate::store::plan::Plan;
use crate::store::rca::StoredGrammar;
use treegraft_models::Parser;
use treegraft_models::constituency::{Effort, SpanParser};
use treegraft_papers::rca::{Candidates, Projector, RuleCounts, TreeletMasses};

/// The most sentences that a trainer holds, so that memory does not grow with the corpus. It is
/// also the size of the largest projected treebank in Jiang, Liu and Lü 2011.
const MAX_SENTENCES: usize = 160_000;

/// Finds the spans that each source phrase may project to.
pub fn find_candidates(context: &mut Context<'_>) -> Result<()> {
    let plan = Plan::new(Kind::Candidates);
    context.corpora = context.engine.per_pair(plan, &context.corpora, |batch| {
        batch.pairs()?.iter().map(|pair| Packed::new(&Candidates::extract(pair))).collect()
    })?;
    Ok(())
}

/// Weighs the treelets of those spans.
pub fn weigh_treelets(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, .. } = &*context;
    let masses = engine.produce(Plan::new(Kind::Treelets).reading(corpora), |work| {
        let start = || Ok(TreeletMasses::default());
        work.fold(&work.select(corpora)?, start, candidates, TreeletMasses::add)
    });
    masses.map(drop)
}

/// Counts the rules over the heaviest treelets.
pub fn count_rules(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, job, .. } = &*context;
    let masses = engine.product::<TreeletMasses>(Kind::Treelets)?;
    let nonterminals = job.settings.rca.nonterminals;
    let plan = Plan::new(Kind::Rules).setting("nonterminals", &nonterminals);
    let counts = engine.produce(plan.after([&masses.stage]), |work| {
        let start = || Ok(RuleCounts::new(&*masses.get()?, nonterminals));
        work.fold(&work.select(corpora)?, start, candidates, RuleCounts::add)
    });
    counts.map(drop)
}

/// Makes a grammar of the counts.
pub fn make_grammar(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, job, .. } = &*context;
    let counts = engine.product::<RuleCounts>(Kind::Rules)?;
    let threshold = job.settings.rca.rule_threshold;
    let plan = Plan::new(Kind::Grammar).setting("rule_threshold", &threshold);
    let grammar = engine.produce(plan.after([&counts.stage]), |work| {
        Ok(StoredGrammar::new(counts.get()?.grammar(threshold), work.select(corpora)?.ids()))
    });
    grammar.map(drop)
}

/// Parses each target with the grammar, guided by its candidates.
pub fn project(context: &mut Context<'_>) -> Result<()> {
    let grammar = context.engine.product::<StoredGrammar>(Kind::Grammar)?;
    let lambda = context.job.settings.rca.lambda;
    let plan = Plan::new(Kind::Project).setting("lambda", &lambda).after([&grammar.stage]);
    let projector = OnceLock::new();
    context.corpora = context.engine.per_pair(plan, &context.corpora, |batch| {
        let grammar = grammar.get()?;
        let projector = projector.get_or_init(|| Projector::new(&grammar.0, lambda));
        let projections = candidates(batch)?.into_iter().map(|it| projector.project(&it));
        let rows = batch.targets()?.into_iter().zip(projections);
        Ok(rows.map(|(words, it)| TreeRow::projected(&words, &it.tree, it.quality)).collect())
    })?;
    Ok(())
}

/// Trains the parser on the best of those trees, and on the gold trees.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let (best, training) = (context.job.settings.rca.best, context.job.settings.training);
    let plan = context.gold_parser_plan(Kind::Train).setting("best", &best);
    context.train(plan.reading(&context.corpora), |context, work| {
        let all = work.select(&context.corpora)?;
        let chosen = all.most_confident(Kind::Project, best.of(all.len()).min(MAX_SENTENCES))?;
        let mut trees = chosen.read(|batch| batch.records(Kind::Project))?;
        trees.extend_from_slice(&context.treebank.trees);
        work.learn(&SpanParser::trainer(&trees, Effort::QUICK, training)).map(Parser::Constituency)
    })
}

fn candidates(batch: &Batch<'_>) -> Result<Vec<Candidates>> {
    batch.records(Kind::Candidates)
}
