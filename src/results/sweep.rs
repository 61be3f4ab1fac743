//! One run for each combination of settings. The engine shares and resumes their stages.

use std::str::FromStr;

use super::evaluate::{Gold, Scoring};
use crate::job::{Inputs, Job, Settings, Task};
use crate::project::Project;
use crate::{Error, Result};
use treegraft_syntax::eval::Score;

/// The one axis that is no flag of `run`: the longest gold sentence that is scored.
const TEST_LENGTH: &str = "test-length";

/// More combinations than this are more likely a slip than a plan.
const MAX_POINTS: usize = 1000;

/// A setting and the values that it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    /// A flag of `run` without its dashes, or `test-length`.
    pub name: String,
    /// As they would be typed after the flag.
    pub values: Vec<String>,
}

impl FromStr for Axis {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, values) = text.split_once('=').ok_or("expected SETTING=VALUE,VALUE,...")?;
        let values: Vec<String> = values.split(',').map(String::from).collect();
        if (1..values.len()).any(|at| values[..at].contains(&values[at])) {
            return Err("a value is given twice");
        }
        Ok(Self { name: name.replace('_', "-"), values })
    }
}

/// One combination.
#[derive(Clone, Debug)]
pub struct Point {
    /// For each axis, the index of its value.
    pub places: Vec<usize>,
    /// The name of its run.
    pub run: String,
    settings: Settings,
    test_length: Option<usize>,
}

impl Point {
    /// Every combination, with the last axis moving fastest. A bad value is found here, before
    /// any work is done.
    pub fn grid(axes: &[Axis]) -> Result<Vec<Self>> {
        let mut grid = vec![Vec::new()];
        for (index, axis) in axes.iter().enumerate() {
            if axes[..index].iter().any(|earlier| earlier.name == axis.name) {
                return Err(Error::Usage(format!(
                    "`{}` is given twice; join its values with commas",
                    axis.name
                )));
            }
            if grid.len() * axis.values.len() > MAX_POINTS {
                return Err(Error::Usage(format!(
                    "a sweep takes at most {MAX_POINTS} combinations"
                )));
            }
            let extend = |places: Vec<usize>| {
                (0..axis.values.len()).map(move |at| [&places[..], &[at]].concat())
            };
            grid = grid.into_iter().flat_map(extend).collect();
        }
        grid.into_iter().map(|places| Self::new(axes, places)).collect()
    }

    fn new(axes: &[Axis], places: Vec<usize>) -> Result<Self> {
        let mut settings = Settings::default();
        let mut run = String::from("sweep");
        let mut test_length = None;
        for (Axis { name, values }, &at) in axes.iter().zip(&places) {
            let value = &values[at];
            if name == TEST_LENGTH {
                let bad =
                    || Error::Usage(format!("{TEST_LENGTH}={value}: expected a number of words"));
                test_length = Some(value.parse().ok().filter(|&words| words > 0).ok_or_else(bad)?);
            } else {
                settings.set(name, value)?;
                run += &format!(",{name}={value}");
            }
        }
        Ok(Self { places, run, settings, test_length })
    }
}

impl Project {
    /// Finishes the run of each point, and gives its main score on `gold`.
    pub fn sweep(&self, inputs: &Inputs, points: &[Point], gold: &Gold) -> Result<Vec<Score>> {
        let mut scores = Vec::new();
        for (index, point) in points.iter().enumerate() {
            if points[..index].iter().all(|earlier| earlier.run != point.run) {
                self.controls.note(&format!(
                    "point {} of {}: the run `{}`",
                    index + 1,
                    points.len(),
                    point.run
                ));
                // The inputs may be a pipe, which can be read once.
                let only_strict = Inputs { strict: inputs.strict, ..Inputs::default() };
                let inputs = if index == 0 { inputs.clone() } else { only_strict };
                let job = Job {
                    name: Some(point.run.clone()),
                    inputs,
                    held_out: Some(gold.held_out()),
                    ..Job::new(point.settings.clone())
                };
                self.run(&job, Task::Sweep)?;
            }
            let scoring = Scoring { max_length: point.test_length, ..Scoring::default() };
            let evaluation = self.evaluate(Some(&point.run), gold, scoring)?;
            let main = evaluation.scores.into_iter().find(|score| score.metric.is_main());
            scores.push(main.ok_or_else(|| Error::Failed(evaluation.notes.join("; ")))?);
        }
        Ok(scores)
    }
}
