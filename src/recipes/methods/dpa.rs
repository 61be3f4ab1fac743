//! The stages of direct projection (Hwa et al. 2005).

use std::path::Path;

use super::dependency::{MAX_PAIRS, SOURCES, forests, learn, training};
use super::{Context, Method, TreebankUse};
use crate::engine::until::Step;
use crate::recipes::settings::Settings;
use crate::store::annotations::ArcsRow;
use crate::store::digest::digest;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::projections::{Firings, ProjectionRow};
use crate::store::skips::Skip;
use crate::store::stages::Stage;
use crate::{Error, Result};
use treegraft_formats::{Format, Input, is_dash};
use treegraft_models::dependency::{Forest, Mix};
use treegraft_papers::dpa::{self, Filters, Rules};
use treegraft_syntax::{Pair, Side};

pub const METHOD: Method = Method {
    name: "dpa",
    summary: "dependency trees by direct projection and correction rules (Hwa et al. 2005)",
    sources: SOURCES,
    reads_links: true,
    treebank: TreebankUse::Optional(Format::Conllu),
    stages: &[Kind::Project, Kind::Train],
    settings: |settings| {
        let mut own = to_json(&settings.dpa.filters);
        own["rules"] = settings.dpa.rules.clone().into();
        own
    },
    check,
    side: |_| Side::Target,
    recipe,
};

fn check(settings: &Settings) -> Result<()> {
    let rules = &settings.dpa.rules;
    // A pipe can be read only once, and that is for the recipe.
    let is_pipe = is_dash(rules) || std::fs::metadata(rules).is_ok_and(|found| !found.is_file());
    if is_pipe { Ok(()) } else { read_rules(rules).map(drop) }
}

fn recipe(context: &Context<'_>) -> Step<Stage> {
    let dpa::Settings { rules, filters } = &context.settings.dpa;
    let (rules, text) = read_rules(rules)?;

    let plan = Plan::new(Kind::Project)
        .setting("rules", &digest(text.as_bytes()))
        .setting("filters", filters)
        .setting("order", &"one-to-many first");
    let projected = context.per_pair(plan, context.corpora, |batch| {
        Ok(batch.pairs()?.into_iter().map(|pair| project(pair, &rules, filters)).collect())
    })?;
    let parser = context.produce(training(context, Kind::Train).reading(&projected), |work| {
        let chosen = work.select(&projected)?.spread(MAX_PAIRS);
        learn(context, work, forests(&chosen)?, Mix::ProjectedFirst)
    })?;
    Ok(parser.stage)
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
fn project(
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
