//! The page of one run, and that of its rules.

use askama::Template;

use super::Page;
use super::tables::MAX_WHOLE_ROWS;
use super::visit::{Choice, Visit};
use crate::Result;
use crate::api::browse::Run;
use crate::view::grid::Grid;
use crate::view::summary::{Summary, rule_tables};

/// Seconds between two looks at unfinished work.
pub const WATCH: &str = "2";
const TOP_RULES: usize = 25;
/// Enough trees to rank the common rules, and few enough to read while the user waits.
const RULE_SAMPLE: usize = 500;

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

/// One run, which is looked at again and again until it has finished.
pub fn one(visit: &Visit<'_>) -> Result<Page> {
    let run = visit.snapshot.run(visit.text("run"))?;
    let grid = |name: &str, table| visit.grid(name, table, Some(&run.name));
    let summary = Summary::new(visit.snapshot, &run, &visit.scope()?, grid)?;
    let refresh = run.finished.is_none().then(|| WATCH.into());
    Ok(Page { refresh, ..Page::new(run.name.clone(), One { run, summary }) })
}

/// A run's top rules, each leading to its sentences.
pub fn rules(visit: &Visit<'_>) -> Result<Page> {
    let name = visit.snapshot.run(visit.text("run"))?.name;
    let scope = visit.snapshot.scope(Some(&name))?;
    let mut tables = Vec::new();
    let is_whole = visit.text("_sort").or(visit.text("_csv")).is_some();
    let top = if is_whole { MAX_WHOLE_ROWS } else { TOP_RULES };
    for (title, mut table) in rule_tables(visit.snapshot, &scope, top, RULE_SAMPLE)? {
        let handles = visit.arrange(&format!("rules-{}", tables.len() + 1), &mut table);
        table.rows.truncate(TOP_RULES);
        tables.push((title, Grid::new(&table, Some(&name)).with(handles)));
    }
    Ok(Page::new("Rules", Rules { run: visit.run_choice(&name)?, tables }))
}
