//! The outcome of a sweep as a table and as a plot.

use serde_json::Value;

use super::plot::{Plot, Series};
use crate::api::browse::rounded;
use crate::api::eval::{Counts, Score, bootstrap};
use crate::api::{Axis, Point, Table};

/// A finished sweep.
pub struct Outcome<'a> {
    /// The settings.
    pub axes: &'a [Axis],
    /// Their combinations.
    pub points: &'a [Point],
    /// One for each point.
    pub scores: &'a [Score],
    /// Whether the run of each point learnt from the trees that it was scored on.
    pub trained_on: &'a [bool],
}

impl Outcome<'_> {
    /// The indices of the axes with several values, or else of the last.
    fn varied(&self) -> Vec<usize> {
        let varied: Vec<_> =
            (0..self.axes.len()).filter(|&axis| self.axes[axis].values.len() > 1).collect();
        if varied.is_empty() {
            self.axes.len().checked_sub(1).into_iter().collect()
        } else {
            varied
        }
    }

    fn value(&self, point: &Point, axis: usize) -> &str {
        &self.axes[axis].values[point.places[axis]]
    }

    /// The name of what was measured.
    fn metric(&self) -> &'static str {
        self.scores.first().map_or("score", |score| score.metric.name())
    }

    /// A row for each point: its values, its score with the 95% interval, and its run.
    pub fn table(&self) -> Table {
        let varied = self.varied();
        let names = varied.iter().map(|&axis| self.axes[axis].name.as_str());
        let columns =
            names.chain([self.metric(), "low", "high", "sentences", "run"]).map(String::from);
        let row = |(point, score): (&Point, &Score)| {
            let counts: Vec<Counts> =
                score.sentences.iter().map(|sentence| sentence.counts).collect();
            let (low, high) = bootstrap::interval(&counts);
            let typed = |text: &str| text.parse().map_or_else(|_| text.into(), Value::Number);
            let values = varied.iter().map(|&axis| typed(self.value(point, axis)));
            let figures = [score.counts().f1(), low, high].map(|figure| rounded(figure, 2).into());
            values.chain(figures).chain([counts.len().into(), point.run.as_str().into()]).collect()
        };
        let mut table = Table {
            columns: columns.collect(),
            rows: self.points.iter().zip(self.scores).map(row).collect(),
        };
        if self.trained_on.contains(&true) {
            table.columns.push("trained_on".into());
            for (row, &is_trained) in table.rows.iter_mut().zip(self.trained_on) {
                row.push(if is_trained { "yes" } else { "no" }.into());
            }
        }
        table
    }

    /// The first varied setting runs along the axis, and each combination of the others is a curve.
    pub fn plot(&self) -> Plot {
        let varied = self.varied();
        let Some((&along, others)) = varied.split_first() else { return Plot::default() };
        let mut series: Vec<Series> = Vec::new();
        for (point, score) in self.points.iter().zip(self.scores) {
            let assignment =
                |&axis: &usize| format!("{} = {}", self.axes[axis].name, self.value(point, axis));
            let name = others.iter().map(assignment).collect::<Vec<_>>().join(", ");
            let value = (point.places[along], score.counts().f1());
            match series.iter_mut().find(|curve| curve.name == name) {
                Some(curve) => curve.points.push(value),
                None => series.push(Series { name, points: vec![value] }),
            }
        }
        let mark = if self.trained_on.contains(&true) { " (on trained trees)" } else { "" };
        let Axis { name, values } = self.axes[along].clone();
        Plot {
            x_label: name,
            y_label: self.metric().to_uppercase() + mark,
            ticks: values,
            series,
            ..Plot::default()
        }
    }
}
