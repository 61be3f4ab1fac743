//! `treegraft run`: the main job.

use std::io::{Write, stdout};

use super::Global;
use super::wording::{harmless, quoted, usage};
use crate::Result;
use crate::pipeline::run::{Job, Summary};
use crate::store::Access;

/// Add a corpus, project its trees and train a parser. Repeating the command resumes it
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft run --source en.ptb --target es.conllu --links links.txt --gold es-test.ptb
  treegraft run --bitext raw.tsv --source-parser en.model
  treegraft run --method rca --lambda 5 --name rca5")]
pub struct Run {
    #[command(flatten)]
    job: Job,
}

impl Run {
    pub fn run(self, global: &Global) -> Result<()> {
        let access = if self.job.inputs.is_empty() { Access::Write } else { Access::Create };
        global.write(access, |project| {
            let Summary { run, is_finished, pairs, skipped } = project.run(&self.job)?;
            let mut out = stdout().lock();
            let usage = usage(pairs, &skipped);
            let Some(name) = run.filter(|_| is_finished) else {
                writeln!(
                    out,
                    "Stopped after {}: {usage}",
                    self.job.until.as_deref().unwrap_or_default()
                )?;
                return Ok(writeln!(out, "\nNext: repeat the command without --until.")?);
            };
            let name = harmless(&name);
            writeln!(out, "Finished the run `{name}`: {usage}")?;

            let run = quoted(&name);
            writeln!(out, "\nNext:")?;
            writeln!(
                out,
                "  echo 'A new sentence.' | {}",
                global.command(&format!("parse --run {run}"))
            )?;
            writeln!(out, "  {}", global.command(&format!("export trees --run {run}")))?;
            Ok(writeln!(out, "  {}", global.command("serve"))?)
        })
    }
}
