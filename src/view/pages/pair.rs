//! One pair, drawn as one run has it or as two have it.

use std::time::{Duration, Instant};

use askama::Template;

use super::Page;
use super::search::Asked;
use super::visit::{Choice, Visit};
use crate::api::browse::{Annotated, Scope, Start};
use crate::api::{NamedQuery, PairId, Query, Table};
use crate::view::figure::Figure;
use crate::view::grid::Grid;
use crate::view::wording::count;
use crate::{Error, Result};

/// How long the next match is looked for.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Template)]
#[template(path = "pages/pair.html")]
struct Pair {
    id: PairId,
    title: String,
    is_translated: bool,
    choices: [Choice; 2],
    editor: Option<String>,
    /// The address of the search that led here.
    search: Option<String>,
    previous: Option<String>,
    next: Option<String>,
    figures: Vec<Figure>,
    differences: Option<String>,
    rules: Grid,
    /// What the method stored on its way to the tree.
    evidence: Vec<(&'static str, Grid)>,
}

/// The pair `id`, beside the run `other` if one is chosen.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let id = visit.number("id")?.ok_or_else(|| Error::Usage("the address names no pair".into()))?;
    let (scope, rival) = (visit.scope()?, visit.rival()?);
    let ours = visit.snapshot.pair(&scope, id)?;
    let theirs = rival.as_ref().map(|rival| visit.snapshot.pair(rival, id)).transpose()?;
    let (mut previous, mut next) =
        (scope.ids().rfind(|&other| other < id), scope.ids().find(|&other| other > id));
    let mut matched = Vec::new();
    if visit.is_search() {
        let asked = Asked::read(visit, &scope)?;
        let search = |start, size| {
            visit.snapshot.search(&scope, &asked.filter(), start, size, Instant::now() + PATIENCE)
        };
        previous = search(Start::Before(id), 1)?.hits.pop().map(|hit| hit.pair.id);
        let hits = search(Start::After(id - 1), 2)?.hits;
        next = hits.iter().map(|hit| hit.pair.id).find(|&other| other > id);
        matched.extend(hits.into_iter().filter(|it| it.pair.id == id).flat_map(|it| it.matched));
    }
    let mut figures = vec![Figure::new(visit.snapshot, &scope, &ours, theirs.as_ref(), matched)?];
    if let Some((rival, theirs)) = rival.as_ref().zip(theirs.as_ref()) {
        figures.push(Figure::new(visit.snapshot, rival, theirs, Some(&ours), Vec::new())?);
    }
    let link = |id: PairId| visit.url("/pair", &[("id", &id.to_string())]);
    let differences = theirs.and_then(|theirs| ours.differences(&theirs));
    let pair = Pair {
        id,
        title: ours.title(),
        is_translated: ours.is_translated,
        choices: [visit.run_choice(scope.name())?, visit.rival_choice("Compare with", &scope)?],
        editor: visit
            .can_edit(&scope)
            .then(|| visit.search_url("/edit", &[("id", &id.to_string())])),
        search: visit.is_search().then(|| visit.search_url("/pairs", &[])),
        previous: previous.map(link),
        next: next.map(link),
        figures,
        differences: differences.map(|places| count(places, "places")),
        rules: visit.grid("rules", rule_table(&ours), Some(scope.name())),
        evidence: evidence(visit, &scope, id)?,
    };
    Ok(Page::new(ours.title(), pair))
}

fn rule_table(pair: &Annotated) -> Table {
    let words = &pair.pair.side(pair.side).words;
    let rows = pair.rules().into_iter().map(|used| {
        vec![used.rule.into(), words[used.words.start..used.words.end].join(" ").into()]
    });
    Table::new(&["rule", "words"], rows)
}

/// The answers of all the named queries that are about one pair and have something to say.
fn evidence(visit: &Visit<'_>, scope: &Scope, id: PairId) -> Result<Vec<(&'static str, Grid)>> {
    let is_about_a_pair =
        |named: &&NamedQuery| named.parameters().iter().any(|parameter| parameter.name == "pair");
    let mut found = Vec::new();
    for named in NamedQuery::ALL.iter().filter(is_about_a_pair).filter(|_| scope.run.is_some()) {
        let table = visit
            .snapshot
            .table(&Query::new(named.name)?.with("run", scope.name()).with("pair", id))?;
        if !table.rows.is_empty() {
            found.push((named.description(), visit.grid(named.name, table, None)));
        }
    }
    Ok(found)
}
