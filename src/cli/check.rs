//! `treegraft check`: is the file whole?

use std::io::{Write, stdout};

use super::Global;
use crate::api::{Access, Project};
use crate::view::text::harmless;
use crate::view::wording::count;
use crate::{Error, Result};

/// Verify the file: its structure, every result and every correction
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft check --repair")]
pub struct Check {
    /// Mend the damage. Damaged results are cleared, so that the next run makes just those again
    #[arg(long)]
    repair: bool,
}

impl Check {
    pub fn run(self, global: &Global) -> Result<()> {
        match self.repair {
            true => global.write(Access::Write, |project| self.check(project, global)),
            false => self.check(&global.read()?, global),
        }
    }

    fn check(&self, project: &Project, global: &Global) -> Result<()> {
        let mut findings = project.check()?;
        let mut out = stdout().lock();
        if findings.messages().is_empty() {
            return Ok(writeln!(out, "ok")?);
        }
        for message in findings.messages() {
            writeln!(out, "{}", harmless(&message))?;
        }
        if self.repair {
            let has_results = findings.stages.iter().any(|damage| !damage.stage.kind.is_given());
            findings = project.repair_all()?;
            if has_results {
                writeln!(
                    out,
                    "Cleared. Repeat the command of their run to redo just these stages."
                )?;
            }
            if findings.messages().is_empty() {
                return Ok(writeln!(out, "The file is sound again.")?);
            }
        } else {
            writeln!(out, "To mend what can be mended: `{}`", global.command("check --repair"))?;
        }
        let faults = count(findings.messages().len(), "faults");
        let cause = match self.repair && findings.stages.len() < findings.messages().len() {
            true => format!("still has {faults}; restore a backup, or try sqlite3's .recover"),
            false => format!("has {faults}"),
        };
        Err(Error::in_file(global.db.display(), cause))
    }
}
