//! `treegraft sweep`: how the score answers to a setting.

use std::io::{Write, stdout};
use std::path::PathBuf;

use super::flags::{self, JobFlags, OfTask};
use super::{Global, progress};
use crate::Result;
use crate::api::{Axis, Gold, OutputFile, Point, Task};
use crate::view::sweep::Outcome;
use crate::view::table::{self, Format};

/// Score a run for each value of some settings; write a table and a plot. Repeating it resumes it
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft sweep method=rca lambda=0,1,2,5 --gold es-test.ptb -o lambda.svg
  treegraft sweep method=rca,spans test-length=10,20,40 --gold es-test.ptb --format csv")]
pub struct Sweep {
    /// A setting of `run` without its dashes, and its values; one value holds it fixed.
    /// `test-length` is the longest gold sentence that is scored
    #[arg(value_name = "SETTING=VALUE,...", required = true)]
    axes: Vec<Axis>,
    /// The gold trees to score on
    #[arg(long, value_name = "FILE")]
    gold: PathBuf,
    /// Where the plot goes
    #[arg(short, long, value_name = "FILE", default_value = "sweep.svg")]
    output: PathBuf,
    /// How to print the table
    #[arg(long, default_value = "table", value_parser = flags::choice::<Format>())]
    format: Format,
    #[command(flatten)]
    flags: JobFlags<Self>,
}

impl OfTask for Sweep {
    const TASK: Task = Task::Sweep;
}

impl Sweep {
    pub fn run(self, global: &Global) -> Result<()> {
        let job = &self.flags.job;
        let inputs = &job.inputs;
        let points = Point::grid(&self.axes)?;
        let gold = Gold::read(&self.gold, inputs.encoding.as_deref())?;
        global.write(inputs.access(), |project| {
            // Tried now, so that a bad name does not come to light after hours.
            let named = inputs.paths().map(|(_, path)| path).chain([self.gold.as_path()]);
            OutputFile::create(&self.output, &named.collect::<Vec<_>>())?;
            project.output(&self.output)?;

            let scores = project.sweep(job, &points, &gold)?;
            let is_trained_on = |point: &Point| {
                let latest = project.snapshot(|it| it.scores(&it.run(Some(&point.run))?, 1))?;
                Ok(latest.iter().any(|score| score.trained_on))
            };
            let trained_on = &points.iter().map(is_trained_on).collect::<Result<Vec<_>>>()?;
            let outcome =
                Outcome { axes: &self.axes, points: &points, scores: &scores, trained_on };
            let mut plot = project.output(&self.output)?;
            plot.write_all(outcome.plot().svg()?.as_bytes())?;
            plot.commit()?;
            progress::note(&format!("the plot is in {}", self.output.display()));
            Ok(table::write(stdout().lock(), self.format, outcome.table())?)
        })
    }
}
