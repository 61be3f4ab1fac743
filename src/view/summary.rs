//! What is said about a whole run, alike on its page and in its report.

use askama::Template;
use serde_json::Value;

use super::grid::Grid;
use super::plot::{Mark, Plot, Series};
use super::wording::{as_sentence, count, duration, quoted};
use crate::Result;
use crate::api::LearntCorrections;
use crate::api::browse::{Layer, Progress, Provenance, Run, Scope, Snapshot, StoredScore, rounded};
use crate::api::eval::bootstrap;
use crate::api::{PairId, Query, Table};

/// How many pairs the plot of confidences is drawn from.
const SAMPLE: usize = 2000;
/// The most bars that it has.
const BARS: usize = 24;
/// Resampling takes some milliseconds a score, and `query scores` lists the rest.
const MAX_SCORES: usize = 12;

/// The sections on scores, skipped pairs, stages, inputs and commands.
#[derive(Template)]
#[template(path = "summary.html")]
pub struct Summary {
    /// The confidence of a sample of the trees, in pair order.
    pub confidences: Vec<(PairId, f64)>,
    warnings: Vec<String>,
    figures: Vec<(String, String)>,
    scores: Grid,
    plots: Vec<(&'static str, String)>,
    skipped: Grid,
    stages: Grid,
    settings: Grid,
    inputs: Grid,
    commands: Vec<String>,
    corrections: Option<LearntCorrections>,
    /// The command that writes the corrections which `commands` read.
    export: Option<String>,
}

impl askama::filters::HtmlSafe for Summary {}

impl Summary {
    /// Describes `run`, whose pairs are `scope`. `grid` sets a table, given a name for it.
    pub fn new(
        snapshot: Snapshot<'_>,
        run: &Run,
        scope: &Scope,
        grid: impl Fn(&str, Table) -> Grid,
    ) -> Result<Self> {
        let named = |name| snapshot.table(&Query::new(name)?.with("run", &run.name));
        let stages = snapshot.stages(run)?;
        let scores = snapshot.scores(run, MAX_SCORES)?;
        let confidences = snapshot.confidences(scope, SAMPLE)?;
        let provenance = snapshot.provenance(run)?;

        let plots = [
            ("Score by sentence length", length_plot(&named("errors-by-length")?)),
            ("Confidence of the trees", histogram(&confidences)),
        ];
        let plots = plots.into_iter().filter(|(_, plot)| plot.ticks.len() > 1);
        Ok(Self {
            warnings: warnings(snapshot, scope)?,
            figures: figures(scope, &stages, &scores),
            scores: grid("scores", score_table(&scores)),
            plots: plots.map(|(title, plot)| Ok((title, plot.svg()?))).collect::<Result<_>>()?,
            skipped: grid("skipped", named("skip-reasons")?),
            stages: grid("stages", stage_table(&stages)),
            settings: grid("settings", named("settings")?),
            inputs: grid("inputs", input_table(&provenance)),
            corrections: provenance.corrections.filter(|it| it.learnt + it.too_late > 0),
            export: provenance.export.as_deref().map(command_line),
            commands: commands(&run.name, provenance, &scores),
            confidences,
        })
    }
}

/// A run's top rules under a title: those of its grammar if it has one, and those of its trees.
pub fn rule_tables(
    snapshot: Snapshot<'_>,
    scope: &Scope,
    top: usize,
    sample: usize,
) -> Result<Vec<(String, Table)>> {
    let named = |name| Query::new(name).map(|query| query.with("run", scope.name()));
    let used = if scope.has(Layer::Arcs) { "attachments" } else { "productions" };
    let among = if scope.size() > sample {
        format!("first {}", count(sample, "trees"))
    } else {
        "trees".into()
    };
    let mut tables = vec![
        (
            "Heaviest rules of the grammar".into(),
            snapshot.table(&named("rules")?.with("top", top))?,
        ),
        (
            format!("Correction rules that changed the {among}"),
            snapshot.table(&named("rule-firings")?.with("sample", sample))?,
        ),
        (
            format!("Commonest {used} in the {among}"),
            snapshot.table(&named(used)?.with("top", top).with("sample", sample))?,
        ),
    ];
    tables.retain(|(_, table)| !table.rows.is_empty());
    Ok(tables)
}

/// What looks wrong with the corpora of `scope`.
fn warnings(snapshot: Snapshot<'_>, scope: &Scope) -> Result<Vec<String>> {
    let mut warnings = snapshot.warnings()?;
    warnings.retain(|it| scope.corpora.iter().any(|layers| layers.corpus.name == it.corpus));
    Ok(warnings.iter().map(|warning| as_sentence(&warning.message)).collect())
}

/// The few numbers that head the page.
fn figures(scope: &Scope, stages: &[Progress], scores: &[StoredScore]) -> Vec<(String, String)> {
    let sizes = [("Pairs", scope.translated()), ("Sentences", scope.size() - scope.translated())];
    let sizes = sizes.into_iter().filter(|(_, size)| *size > 0);
    let mut figures: Vec<_> = sizes.map(|(name, size)| (name.into(), count(size, ""))).collect();
    let seconds = stages.iter().map(|stage| stage.seconds).sum();
    figures.push(("Time in all stages".into(), duration(seconds)));
    let main = scores.iter().rfind(|score| ["f1", "uas"].contains(&score.metric.as_str()));
    figures.extend(main.map(|score| {
        (marked(&score.metric.to_uppercase(), score), format!("{:.1}", score.value()))
    }));
    figures
}

/// The name of a score, which says so if that was no fair test.
fn marked(name: &str, score: &StoredScore) -> String {
    if score.trained_on { format!("{name} (on trees that it was trained on)") } else { name.into() }
}

/// Each score with its bootstrap interval.
fn score_table(scores: &[StoredScore]) -> Table {
    let row = |score: &StoredScore| {
        let (low, high) = bootstrap::interval(&score.sentences);
        vec![
            marked(&score.metric, score).into(),
            rounded(score.value(), 1).into(),
            format!("{low:.1} to {high:.1}").into(),
            score.sentences.len().into(),
            score.max_length.map_or("none".into(), |words| count(words, "words")).into(),
            if score.retagged { "predicted" } else { "gold" }.into(),
            score.gold_file.as_str().into(),
        ]
    };
    let columns =
        ["metric", "score", "95% interval", "sentences", "length limit", "tags", "gold file"];
    Table::new(&columns, scores.iter().map(row))
}

/// Stages with their progress.
pub fn stage_table(stages: &[Progress]) -> Table {
    let row = |stage: &Progress| {
        let percent = if stage.finished { 100 } else { 100 * stage.done / stage.total.max(1) };
        vec![
            stage.kind.to_string().into(),
            stage.corpus.clone().into(),
            percent.into(),
            stage.done.into(),
            stage.unit.as_str().into(),
            rounded(stage.seconds, 1).into(),
        ]
    };
    Table::new(&["stage", "corpus", "% done", "done", "unit", "seconds"], stages.iter().map(row))
}

fn input_table(provenance: &Provenance) -> Table {
    let rows = provenance.inputs.iter().map(|input| {
        [&input.role, &input.path, &input.digest].map(|text| Value::from(text.as_str())).into()
    });
    Table::new(&["role", "file", "XXH3-128 of its bytes"], rows)
}

/// The lines to type: adding, running, and scoring in each way that was used.
fn commands(run: &str, provenance: Provenance, scores: &[StoredScore]) -> Vec<String> {
    let mut commands = provenance.commands;
    for score in scores {
        // Each scoring stores one of these metrics, beside the others.
        let flag = match score.metric.as_str() {
            "labelled_f1" | "uas" => score.retagged.then_some("--retag"),
            "raw_words" => Some("--raw"),
            _ => continue,
        };
        let mut command = vec!["eval".into(), score.gold_file.clone(), format!("--run={run}")];
        command.extend(score.max_length.map(|words| format!("--max-length={words}")));
        command.extend(flag.map(String::from));
        commands.push(command);
    }
    commands.iter().map(|words| command_line(words)).collect()
}

fn command_line(words: &[String]) -> String {
    words.iter().fold("treegraft".to_owned(), |line, word| line + " " + &quoted(word))
}

/// Plots the first column of `errors-by-length` against its last.
fn length_plot(table: &Table) -> Plot {
    let ticks =
        table.rows.iter().map(|row| row[0].as_str().unwrap_or_default().replace(" to ", "–"));
    let points =
        table.rows.iter().enumerate().filter_map(|(tick, row)| Some((tick, row.last()?.as_f64()?)));
    Plot {
        mark: Mark::Lines,
        x_label: "words in the gold sentence".into(),
        y_label: "score".into(),
        ticks: ticks.collect(),
        series: vec![Series { name: String::new(), points: points.collect() }],
    }
}

/// Bars of a round width, each named by its lower end.
fn histogram(confidences: &[(PairId, f64)]) -> Plot {
    let values = || confidences.iter().map(|(_, value)| *value).filter(|value| value.is_finite());
    let range = values().reduce(f64::min).zip(values().reduce(f64::max));
    let Some((low, high)) = range.filter(|(low, high)| (1e-9..1e9).contains(&(high - low))) else {
        return Plot::default();
    };
    let narrowest = (high - low) / BARS as f64;
    let power = 10_f64.powf(narrowest.log10().floor());
    let width =
        power * [1.0, 2.0, 5.0].into_iter().find(|step| power * step >= narrowest).unwrap_or(10.0);
    let bar = |value: f64| rounded(value / width, 6).floor();
    let mut shares = vec![0.0; (bar(high) - bar(low)) as usize + 1];
    for value in values() {
        shares[(bar(value) - bar(low)) as usize] += 100.0 / confidences.len() as f64;
    }
    Plot {
        mark: Mark::Bars,
        x_label: format!("confidence, in {}", count(confidences.len(), "evenly spaced trees")),
        y_label: "% of trees".into(),
        ticks: (0..shares.len())
            .map(|at| rounded((bar(low) + at as f64) * width, 12).to_string())
            .collect(),
        series: vec![Series {
            name: String::new(),
            points: shares.into_iter().enumerate().collect(),
        }],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_scoring_has_one_command() {
        let scores = ["uas", "las", "raw_uas", "raw_words"].map(|metric| StoredScore {
            metric: metric.into(),
            gold_file: "gold.conllu".into(),
            max_length: None,
            retagged: true,
            trained_on: false,
            sentences: Vec::new(),
        });
        let expected = ["--retag", "--raw"]
            .map(|flag| format!("treegraft eval gold.conllu --run=arcs {flag}"));
        assert_eq!(commands("arcs", Provenance::default(), &scores), expected);
    }

    #[test]
    fn the_histogram_has_round_bars_that_hold_every_tree() {
        let plot = histogram(&[(1, 0.0), (2, 0.15), (3, 0.17), (4, 1.0)]);
        assert_eq!([&plot.ticks[0], &plot.ticks[3], &plot.ticks[20]], ["0", "0.15", "1"]);
        let bars = plot.series[0].points.iter().filter(|bar| bar.1 > 0.0);
        assert_eq!(bars.copied().collect::<Vec<_>>(), [(0, 25.0), (3, 50.0), (20, 25.0)]);
        assert!(histogram(&[(1, 0.5), (2, 0.5)]).ticks.is_empty());
    }
}
