//! A run as one HTML file that needs nothing else.

use askama::Template;

use super::figure::Figure;
use super::grid::Grid;
use super::pages::Stylesheet;
use super::summary::{Summary, rule_tables};
use crate::Result;
use crate::api::browse::{Run, Scope, Snapshot};
use crate::api::{PairId, Query};

const TOP: usize = 15;
const RULE_SAMPLE: usize = 5000;
/// The column of `errors-by-label` that counts the misses.
const MISSED: usize = 2;

#[derive(Template)]
#[template(path = "report.html")]
struct Report {
    run: Run,
    stylesheet: Stylesheet,
    summary: Summary,
    tables: Vec<(String, Grid)>,
    samples: Vec<Sample>,
}

struct Sample {
    title: String,
    /// Why it was chosen.
    role: &'static str,
    figure: Figure,
}

/// The report on the run with this name, or on the latest.
pub fn html(snapshot: Snapshot<'_>, name: Option<&str>) -> Result<String> {
    let run = snapshot.run(name)?;
    let scope = snapshot.scope(Some(&run.name))?;
    let summary = Summary::new(snapshot, &run, &scope, |_, table| Grid::new(&table, None))?;

    let mut errors = snapshot.table(&Query::new("errors-by-label")?.with("run", &run.name))?;
    errors.rows.retain(|row| row[MISSED] != 0);
    errors.rows.truncate(TOP);
    let errors = Some(("Gold labels missed most often".to_owned(), errors))
        .filter(|(_, table)| !table.rows.is_empty());
    let tables = errors.into_iter().chain(rule_tables(snapshot, &scope, TOP, RULE_SAMPLE)?);
    let tables = tables.map(|(title, table)| (title, Grid::new(&table, None))).collect();

    let sample = |(role, id)| {
        let pair = snapshot.pair(&scope, id)?;
        Ok(Sample {
            title: pair.title(),
            role,
            figure: Figure::new(snapshot, &scope, &pair, None, Vec::new())?,
        })
    };
    let samples = chosen(&scope, summary.confidences.clone())
        .into_iter()
        .map(sample)
        .collect::<Result<_>>()?;
    Ok(format!("{}\n", Report { run, stylesheet: Stylesheet, summary, tables, samples }))
}

/// The first pair, and pairs from all along the range of confidence, so that they are a fair sample.
fn chosen(scope: &Scope, mut confidences: Vec<(PairId, f64)>) -> Vec<(&'static str, PairId)> {
    confidences.sort_by(|a, b| a.1.total_cmp(&b.1));
    let percentiles = [
        (90, "at the 90th percentile of confidence"),
        (70, "at the 70th percentile of confidence"),
        (50, "at the median of confidence"),
        (30, "at the 30th percentile of confidence"),
        (10, "at the 10th percentile of confidence"),
    ];
    let mut chosen: Vec<_> = scope.ids().take(1).map(|id| ("the first", id)).collect();
    for (percentile, role) in percentiles {
        let found =
            confidences.get(confidences.len() * percentile / 100).map(|&(id, _)| (role, id));
        chosen.extend(found.filter(|found| chosen.iter().all(|earlier| earlier.1 != found.1)));
    }
    chosen
}
