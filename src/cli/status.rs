//! `treegraft status`: what is done and what is left.

use std::io::{self, Write, stdout};

use super::Global;
use crate::Result;
use crate::api::StageStatus;
use crate::view::text::harmless;
use crate::view::wording::{count, duration, usage};

/// Show the corpora, the runs, and what each stage has done, skipped and left to do
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft status --json")]
pub struct Status {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Status {
    pub fn run(self, global: &Global) -> Result<()> {
        let status = global.read()?.status()?;
        let mut out = stdout().lock();
        if self.json {
            serde_json::to_writer_pretty(&mut out, &status).map_err(io::Error::from)?;
            return Ok(writeln!(out)?);
        }
        for corpus in &status.corpora {
            writeln!(out, "Corpus {}: {}", harmless(&corpus.name), usage(&corpus.usage))?;
            let layers = corpus.layers.iter().filter(|(layer, _)| !layer.only_skips());
            let layers: Vec<String> =
                layers.map(|(layer, _)| layer.name().replace('-', " ")).collect();
            writeln!(out, "  has {}", layers.join(", "))?;
            for warning in &corpus.warnings {
                writeln!(out, "  warning: {}", harmless(warning))?;
            }
            writeln!(out)?;
        }
        for run in &status.runs {
            let state = if run.finished { "finished" } else { "unfinished" };
            writeln!(
                out,
                "Run {} ({}, {state}): {}",
                harmless(&run.name),
                run.method,
                usage(&run.usage)
            )?;
            writeln!(out, "  settings {}", run.settings)?;
            if !run.to_come.is_empty() {
                let names: Vec<String> = run.to_come.iter().map(|kind| kind.name()).collect();
                writeln!(out, "  to come: {}", names.join(", "))?;
            }
            table(
                &mut out,
                status.stages.iter().filter(|stage| run.stages.contains(&stage.progress.id)),
            )?;
        }
        let is_in_no_run = |stage: &&StageStatus| {
            status.runs.iter().all(|run| !run.stages.contains(&stage.progress.id))
        };
        if status.stages.iter().any(|stage| is_in_no_run(&stage)) {
            writeln!(out, "Stages outside any run")?;
            table(&mut out, status.stages.iter().filter(is_in_no_run))?;
        }
        Ok(())
    }
}

fn table<'a>(
    out: &mut impl Write,
    stages: impl Iterator<Item = &'a StageStatus>,
) -> io::Result<()> {
    let mut row = |[kind, done, skipped, left, time, corpus]: [&str; 6]| {
        let line = format!("  {kind:<18} {done:>15} {skipped:>8} {left:>9} {time:>12}  {corpus}");
        writeln!(out, "{}", line.trim_end())
    };
    row(["stage", "done", "skipped", "left", "time", "corpus"])?;
    for StageStatus { progress: stage, skipped, left } in stages {
        let (done, corpus) =
            (count(stage.done, &stage.unit), harmless(stage.corpus.as_deref().unwrap_or("")));
        row([
            &stage.kind,
            &done,
            &count(*skipped, ""),
            &count(*left, ""),
            &duration(stage.seconds),
            &corpus,
        ])?;
    }
    writeln!(out)
}
