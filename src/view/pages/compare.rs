//! Two runs side by side: their settings, their scores, and the pairs on which they differ.

use askama::Template;
use serde_json::Value;

use super::Page;
use super::pairs::Listing;
use super::visit::{Choice, Visit};
use crate::Result;
use crate::api::browse::{Filter, Layer};
use crate::api::{Query, Table};
use crate::view::grid::Grid;

#[derive(Template)]
#[template(path = "pages/compare.html")]
struct Compare {
    choices: [Choice; 2],
    settings: Grid,
    scores: Grid,
    /// One run has phrase trees and the other dependencies.
    are_unlike: bool,
    listing: Listing,
}

/// The runs `run` and `other`.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let (snapshot, scope) = (visit.snapshot, visit.scope()?);
    let closest = || snapshot.rival(&snapshot.run(visit.text("run"))?);
    let rival = visit.rival()?.map_or_else(|| snapshot.scope(Some(&closest()?.name)), Ok)?;
    let names = [scope.name(), rival.name()];
    let listing =
        Listing::new(visit, &scope, &Filter { rival: Some(&rival), ..Filter::default() })?;
    let other = Choice { label: "Against", field: "other", ..visit.run_choice(rival.name())? };
    let refresh = listing.refresh.clone();
    let compare = Compare {
        choices: [visit.run_choice(scope.name())?, other],
        settings: side_by_side(visit, "settings", names)?,
        scores: side_by_side(visit, "scores", names)?,
        are_unlike: [Layer::Trees, Layer::Arcs]
            .iter()
            .all(|&kind| scope.has(kind) || rival.has(kind)),
        listing,
    };
    Ok(Page { refresh, ..Page::new("Compare", compare) })
}

/// The answers of a named query for two runs, with its second column once for each. Rows meet
/// where all their other columns agree.
fn side_by_side(visit: &Visit<'_>, name: &str, runs: [&str; 2]) -> Result<Grid> {
    let mut joined = Table::default();
    for (place, run) in runs.into_iter().enumerate() {
        let Table { mut columns, rows } =
            visit.snapshot.table(&Query::new(name)?.with("run", run))?;
        columns.splice(1..2, runs.map(String::from));
        joined.columns = columns;
        // A joined row is the name, the two runs' values, and the other columns.
        let (own_column, other_column) = (1 + place, 2 - place);
        for mut row in rows {
            row.insert(other_column, Value::Null);
            match joined.rows.iter_mut().find(|known| known[0] == row[0] && known[3..] == row[3..])
            {
                Some(known) => known[own_column] = row[own_column].take(),
                None => joined.rows.push(row),
            }
        }
    }
    Ok(visit.grid(name, joined, None))
}
