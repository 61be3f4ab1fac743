//! The stages of direct projection (Hwa et al. 2005).

use std::path::Path;

use crate::job::Settings;
use crate::pipeline::context::Context;
use crate::pipeline::dependency::{MAX_PAIRS, forests, learn};
use crate::store::annotations::ArcsRow;
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::projections::{Firings, ProjectionRow};
use crate::store::skips::Skip;
use crate::{Error, Result};
use treegraft_formats::{Input, is_dash};
use treegraft_models::dependency::{Forest, Mix};
use treegraft_papers::dpa::{self, Filters, Rules};
use treegraft_syntax::Pair;

/// Finds what is wrong with `--rules`, before any work.
pub fn check(settings: &Settings) -> Result<()> {
    let rules = &settings.dpa.rules;
    // A pipe can be read only once, and that is for the stage.
    let is_pipe = is_dash(rules) || std::fs::metadata(rules).is_ok_and(|found| !found.is_file());
    if is_pipe { Ok(()) } else { read_rules(rules).map(drop) }
}

/// Projects each tree, and corrects it by the rules.
pub fn project(context: &mut Context<'_>) -> Result<()> {
    let dpa::Settings { rules, filters } = &context.job.settings.dpa;
    let (rules, text) = read_rules(rules)?;
    let plan = Plan::new(Kind::Project).content("rules", &text).setting("filters", filters);
    context.corpora = context.engine.per_pair(plan, &context.corpora, |batch| {
        Ok(batch.pairs()?.into_iter().map(|pair| rows(pair, &rules, filters)).collect())
    })?;
    Ok(())
}

/// Trains the parser on the trees that passed the filters.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let plan = context.gold_parser_plan(Kind::Train).reading(&context.corpora);
    context.train(plan, |context, work| {
        let chosen = work.select(&context.corpora)?.spread(MAX_PAIRS);
        learn(context, work, forests(&chosen)?, Mix::ProjectedFirst)
    })
}

/// The rules that `--rules` names, and their text.
fn read_rules(name: &str) -> Result<(Rules, String)> {
    let text = rule_text(name)?;
    let rules =
        text.parse::<Rules>().map_err(|fault| Error::at_line(name, fault.line, fault.cause))?;
    Ok((rules, text))
}

/// The built-in rules of this name, or else the file's.
fn rule_text(name: &str) -> Result<String> {
    if let Some(text) = Rules::built_in(name) {
        return Ok(text.into());
    }
    let (mut input, mut text) = (Input::open(Path::new(name), None)?, String::new());
    while let Some(line) = input.next_line()? {
        text.extend([line, "\n"]);
    }
    Ok(text)
}

/// The rows for one pair. Its tree's confidence is the share of its words that were given a head.
fn rows(
    pair: Pair,
    rules: &Rules,
    filters: &Filters,
) -> Result<(ArcsRow, (ProjectionRow, Firings)), Skip> {
    let mut found = dpa::project(&pair, rules, filters)
        .map_err(|dropped| Skip { reason: dropped.reason, detail: dropped.detail })?;
    dpa::keep_rules(&pair.target, &mut found.tree);
    let words = pair.target.len();
    let confidence = Some(found.arcs.len() as f64 / words as f64);
    let tree = ArcsRow { tags: pair.target.tags, arcs: found.tree, confidence };
    Ok((tree, (ProjectionRow::forest(&Forest(found.arcs), words), Firings(found.firings))))
}
