//! The table of all runs, with a column of scores for each way in which any was scored.

use serde_json::Value;

use crate::Result;
use crate::api::browse::Snapshot;
use crate::api::{Query, Table};
use crate::view::wording::file_name;

/// Columns of the query `runs`.
const RUN: usize = 0;
const METHOD: usize = 1;
const STATE: usize = 2;
const SETTINGS: usize = 4;

/// Scores compare only if all of this is the same.
#[derive(PartialEq)]
struct Test {
    metric: String,
    gold_file: String,
    sentences: Value,
    max_length: Value,
    is_retagged: bool,
    is_trained_on: bool,
}

/// Each run with its latest bracket F1 or UAS on each gold file.
pub fn table(snapshot: Snapshot<'_>) -> Result<Table> {
    let runs = snapshot.table(&Query::new("runs")?)?.rows;
    let mut scores = Vec::new();
    for run in &runs {
        scores.push(main_scores(snapshot, run[RUN].as_str().unwrap_or_default())?);
    }
    let mut tests: Vec<&Test> = Vec::new();
    for (test, _) in scores.iter().flatten() {
        if !tests.contains(&test) {
            tests.push(test);
        }
    }

    let mut table = Table::new(&["run", "method", "state"], []);
    table.columns.extend(tests.iter().map(|test| test.title(&tests)));
    table.columns.push("settings".into());
    for (run, scores) in runs.iter().zip(&scores) {
        let mut row = Vec::from([RUN, METHOD, STATE].map(|column| run[column].clone()));
        for &test in &tests {
            let found = scores.iter().find(|(own, _)| own == test);
            row.push(found.map_or(Value::Null, |(_, value)| value.clone()));
        }
        row.push(run[SETTINGS].clone());
        table.rows.push(row);
    }
    Ok(table)
}

fn main_scores(snapshot: Snapshot<'_>, run: &str) -> Result<Vec<(Test, Value)>> {
    let mut found: Vec<(Test, Value)> = Vec::new();
    for row in snapshot.table(&Query::new("scores")?.with("run", run))?.rows {
        if let [
            Value::String(metric),
            value,
            sentences,
            max_length,
            retagged,
            Value::String(file),
            trained_on,
        ] = &row[..]
            && ["f1", "uas"].contains(&metric.as_str())
        {
            let test = Test {
                metric: metric.to_uppercase(),
                gold_file: file.clone(),
                sentences: sentences.clone(),
                max_length: max_length.clone(),
                is_retagged: *retagged == 1,
                is_trained_on: *trained_on == 1,
            };
            found.retain(|(earlier, _)| earlier.gold_file != test.gold_file);
            found.push((test, value.clone()));
        }
    }
    Ok(found)
}

impl Test {
    /// The heading of its column, with as much as tells it from the others.
    fn title(&self, all: &[&Self]) -> String {
        let name = file_name(&self.gold_file);
        let mut namesakes = all.iter().filter(|other| file_name(&other.gold_file) == name);
        let is_ambiguous = namesakes.any(|other| other.gold_file != self.gold_file);
        let file = if is_ambiguous { &self.gold_file } else { name };
        let mut title = format!("{} on {file}", self.metric);
        if all.iter().filter(|other| other.gold_file == self.gold_file).count() > 1 {
            title += &format!(", {} sentences", self.sentences);
            if !self.max_length.is_null() {
                title += &format!(" of up to {} words", self.max_length);
            }
        }
        if self.is_retagged {
            title += ", predicted tags";
        }
        if self.is_trained_on {
            title += ", trained on";
        }
        title
    }
}
