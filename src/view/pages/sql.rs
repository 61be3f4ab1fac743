//! The named queries, and a box for the user's own SQL.

use std::time::{Duration, Instant};

use askama::Template;
use serde_json::Value;

use super::Page;
use super::tables::MAX_WHOLE_ROWS;
use super::visit::{Choice, Visit};
use crate::api::browse::{Layer, Scope};
use crate::api::{NamedQuery, Parameter, Query, Table};
use crate::view::grid::{Grid, url};
use crate::view::wording::count;
use crate::{Error, Result};

const DEADLINE: Duration = Duration::from_secs(5);
const MAX_ROWS: usize = 500;
/// The characters of one value that a page shows.
const LONGEST_CELL: usize = 2000;

#[derive(Template)]
#[template(path = "pages/sql.html")]
struct Sql<'a> {
    /// Each named query with its address.
    menu: Vec<(&'static str, String)>,
    own: String,
    named: Option<NamedQuery>,
    choices: Vec<Choice>,
    /// The other parameters, each with its value.
    parameters: Vec<(Parameter<'a>, &'a str)>,
    /// The address at which the named query can be edited.
    editable: String,
    sql: &'a str,
    answer: Result<(Grid, String), String>,
}

/// The query `name` with its parameters, or else the statement `sql`.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let scope = visit.scope()?;
    let run = scope.name();
    let named = visit.text("name").map(NamedQuery::find).transpose()?;
    // Until the user types something, the box shows what there is to ask about.
    let sql = named
        .map(|named| named.sql)
        .or(visit.text("sql"))
        .unwrap_or(NamedQuery::find("tables")?.sql);

    let (mut choices, mut parameters) = (vec![visit.run_choice(run)?], Vec::new());
    for parameter in Parameter::declared_in(sql) {
        match parameter.name {
            "run" => {}
            "other" => choices.push(Choice {
                none: Some("the closest run"),
                ..visit.rival_choice("Against", &scope)?
            }),
            name => parameters.push((parameter, visit.text(name).unwrap_or(parameter.default))),
        }
    }
    let answer = Query::new(sql).and_then(|mut query| {
        for name in
            Parameter::declared_in(sql).iter().map(|parameter| parameter.name).chain(["run"])
        {
            if let Some(value) = visit.text(name) {
                query = query.with(name, value);
            }
        }
        let name = named.map_or("query", |named| named.name);
        let top = parameters.iter().find(|it| it.0.name == "top").and_then(|it| it.1.parse().ok());
        // `top` limits what is shown, and not what is sorted or downloaded.
        if top.is_some() && visit.needs_whole(name) {
            query = query.with("top", -1);
        }
        ask(visit, &query, name, run, top.unwrap_or(MAX_ROWS).min(MAX_ROWS))
    });
    let page = Sql {
        menu: NamedQuery::ALL
            .iter()
            .filter(|named| is_about(named.name, &scope))
            .map(|named| (named.name, url("/sql", [("run", run), ("name", named.name)])))
            .collect(),
        own: url("/sql", [("run", run)]),
        editable: visit.url("/sql", &[("name", ""), ("sql", sql)]),
        answer: answer.map_err(explain),
        named,
        choices,
        parameters,
        sql,
    };
    Ok(Page::new(named.map_or("SQL", |named| named.name), page))
}

/// Whether the query with this name can have rows for the run.
fn is_about(query: &str, scope: &Scope) -> bool {
    let method = scope.run.as_ref().map_or("", |run| run.request.method.as_str());
    match query {
        "rules" | "nonterminals" | "candidates" | "changed-rules" => method == "rca",
        "rule-firings" => method == "dpa",
        "sampler" => method.ends_with("ccm"),
        "aligned-nodes" => method == "biccm",
        "projected-spans" | "phrase-trust" => method == "spans",
        "label-survival" | "productions" => scope.has(Layer::Trees),
        "relation-survival" | "head-direction" | "attachments" | "projected-arcs" => {
            scope.has(Layer::Arcs)
        }
        _ => true,
    }
}

/// The first `top` rows of the answer, and a line that says whether they are all.
fn ask(
    visit: &Visit<'_>,
    query: &Query<'_>,
    name: &str,
    run: &str,
    top: usize,
) -> Result<(Grid, String)> {
    let is_whole = visit.needs_whole(name);
    let limit = if is_whole { MAX_WHOLE_ROWS } else { MAX_ROWS };
    let mut table =
        visit.site.project.stream(query, Some(Instant::now() + DEADLINE), |columns, rows| {
            Ok(Table { columns, rows: rows.take(limit + 1).collect::<Result<_>>()? })
        })?;
    if is_whole && table.rows.len() > limit {
        return Err(Error::Failed(format!(
            "more than {} are too many to sort or download here; use treegraft query",
            count(limit, "rows")
        )));
    }
    let handles = visit.arrange(name, &mut table);
    let extent = match table.rows.len() {
        all if all < top || (is_whole && all == top) => count(all, "rows"),
        _ => format!("The first {}; sorting and the download take in all", count(top, "rows")),
    };
    table.rows.truncate(top);
    table.rows.iter_mut().flatten().for_each(shorten);
    Ok((Grid::new(&table, Some(run)).with(handles), extent))
}

fn shorten(value: &mut Value) {
    if let Value::String(text) = value
        && let Some((end, _)) = text.char_indices().nth(LONGEST_CELL)
    {
        text.replace_range(end.., "…");
    }
}

fn explain(error: Error) -> String {
    match error {
        Error::Interrupted => {
            format!("Stopped after {} seconds; treegraft query has no deadline", DEADLINE.as_secs())
        }
        other => other.to_string(),
    }
}
