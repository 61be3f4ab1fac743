//! The front page, the page of one run, and that of its rules.

use askama::Template;

use super::Page;
use super::visit::{Choice, Visit};
use crate::Result;
use crate::store::browse::Scope;
use crate::store::query::{Query, Table};
use crate::store::runs::{self, Run};
use crate::store::{corpora, progress};
use crate::view::grid::Grid;
use crate::view::summary::{Stages, Summary, rule_tables};

/// Seconds between two looks at unfinished work.
const WATCH: &str = "2";
const TOP_RULES: usize = 25;
/// Enough trees to rank the common rules, and few enough to read while the user waits.
const RULE_SAMPLE: usize = 500;

#[derive(Template)]
#[template(path = "pages/runs.html")]
struct Front {
    runs: Grid,
    corpora: Grid,
    unfinished: Stages,
}

#[derive(Template)]
#[template(path = "pages/run.html")]
struct One {
    run: Run,
    summary: Summary,
}

#[derive(Template)]
#[template(path = "pages/rules.html")]
struct Rules {
    run: Choice,
    tables: Vec<(String, Grid)>,
}

/// The runs, the corpora, and the stages that are under way.
pub fn all(visit: &Visit<'_>) -> Result<Page> {
    let db = visit.db;
    let corpora = corpora::all(db)?.into_iter().map(|corpus| {
        vec![
            corpus.name.into(),
            corpus.pairs.len().into(),
            corpus.pairs.start.into(),
            corpus.max_length.into(),
        ]
    });
    let corpora = Table::new(&["corpus", "pairs", "first pair", "length limit"], corpora);
    let unfinished = progress::unfinished(db)?;
    let is_busy = !unfinished.is_empty() || runs::all(db)?.iter().any(|run| run.finished.is_none());
    let front = Front {
        runs: Grid::new(&Query::new("runs")?.table(db)?, Some("")),
        corpora: Grid::new(&corpora, None),
        unfinished: Stages(unfinished),
    };
    Ok(Page { refresh: is_busy.then(|| WATCH.into()), ..Page::new("Runs", front) })
}

/// One run, which is looked at again and again until it has finished.
pub fn one(visit: &Visit<'_>) -> Result<Page> {
    let run = runs::chosen(visit.db, visit.text("run"))?;
    let summary = Summary::new(visit.db, &run, &visit.scope()?, true)?;
    let refresh = run.finished.is_none().then(|| WATCH.into());
    Ok(Page { refresh, ..Page::new(run.name.clone(), One { run, summary }) })
}

/// A run's top rules, each leading to its sentences.
pub fn rules(visit: &Visit<'_>) -> Result<Page> {
    let name = runs::chosen(visit.db, visit.text("run"))?.name;
    let scope = Scope::new(visit.db, Some(&name))?;
    let tables = rule_tables(visit.db, &scope, TOP_RULES, RULE_SAMPLE)?.into_iter();
    let tables = tables.map(|(title, table)| (title, Grid::new(&table, Some(&name)))).collect();
    Ok(Page::new("Rules", Rules { run: visit.run_choice(&name)?, tables }))
}
