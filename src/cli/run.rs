//! `treegraft run`: the main job.

use std::io::{Write, stdout};
use std::path::PathBuf;

use super::flags::{JobFlags, OfTask};
use super::{Global, correct, eval, progress};
use crate::Result;
use crate::api::{Gold, Scoring, Task};
use crate::view::text::harmless;
use crate::view::wording::{quoted, usage};

/// Add a corpus, project its trees and train a parser. With no flags, repeat the latest run
#[derive(clap::Args)]
#[command(before_help = "The main job, from raw translations to a parser and a draft treebank:
  treegraft run --bitext pairs.tsv --source-treebank UD_English-EWT")]
#[command(after_help = "Example:
  treegraft run --bitext raw.tsv --source-treebank UD_English-EWT
  treegraft run --source en.ptb --target es.conllu --links links.txt --gold es-test.ptb
  treegraft run --method rca --lambda 5 --name rca5")]
pub struct Run {
    #[command(flatten)]
    flags: JobFlags<Self>,
    /// Gold trees on which to score the finished parser; it never learns from them
    #[arg(long, value_name = "FILE", help_heading = "The run")]
    gold: Option<PathBuf>,
}

impl OfTask for Run {
    const TASK: Task = Task::Run;
}

impl Run {
    pub fn run(self, global: &Global) -> Result<()> {
        let is_bare = self.flags.given.is_empty() && self.gold.is_none();
        let job = self.flags.job;
        // Read first, so that a fault in it does not wait for the end of the run.
        let encoding = job.inputs.encoding.as_deref();
        let gold = self.gold.as_deref().map(|path| Gold::read(path, encoding)).transpose()?;
        global.write(job.inputs.access(), |project| {
            let latest = if is_bare { project.latest_job()? } else { None };
            let mut job = latest.unwrap_or(job);
            job.held_out = gold.as_ref().map(Gold::held_out);
            let summary = project.run_job(&job)?;
            let (mut out, usage) = (stdout().lock(), usage(&summary.usage));
            let Some(name) = summary.finished else {
                let stage = job.until.as_deref().unwrap_or_default();
                writeln!(out, "Stopped after {stage}: {usage}")?;
                return Ok(writeln!(out, "\nNext: repeat the command without --until.")?);
            };
            writeln!(out, "Finished the run `{}`: {usage}", harmless(&name))?;
            if let Some(gold) = &gold {
                let evaluation = gold.score_run(project, Some(&name), Scoring::default())?;
                evaluation.notes.iter().for_each(|note| progress::note(note));
                for score in evaluation.scores.iter().filter(|score| score.metric.is_main()) {
                    writeln!(out, "{}", eval::line(score))?;
                }
            }
            correct::write_learnt(&mut out, project, &name)?;
            correct::write_summary(&mut out, &project.correction_summary()?)?;
            let method = project.latest_job()?.and_then(|job| job.settings.method);
            let steps = next_steps(global, &name, method.as_deref());
            Ok(writeln!(out, "\nNext:\n  {}", steps.join("\n  "))?)
        })
    }
}

fn next_steps(global: &Global, run: &str, method: Option<&str>) -> Vec<String> {
    let run = quoted(&harmless(run));
    let of_run = |command| global.command(&format!("{command} --run {run}"));
    let parse = format!("echo 'A new sentence.' | {}", of_run("parse"));
    if method == Some("arcs") {
        vec![parse, of_run("export hints"), global.command("serve --edit"), of_run("export trees")]
    } else {
        vec![parse, of_run("export trees"), global.command("serve")]
    }
}
