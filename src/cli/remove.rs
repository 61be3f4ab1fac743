//! `treegraft remove`: a corpus, a run or a correction goes out of the project.

use std::io::{Write, stdout};

use super::Global;
use crate::Result;
use crate::api::Access;

/// Take a corpus or a run out, with what depends on it, or take back a correction
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
#[command(after_help = "Example:
  treegraft remove --run rca5")]
pub struct Remove {
    /// The corpus to remove. Every run that read it goes too
    #[arg(long, value_name = "NAME")]
    corpus: Option<String>,
    /// The run to remove. Work that another run shares stays
    #[arg(long, value_name = "RUN")]
    run: Option<String>,
    /// The correction to take back: its pair's number, or its sent_id. Its history stays
    #[arg(long, value_name = "PAIR")]
    correction: Option<String>,
}

impl Remove {
    pub fn run(self, global: &Global) -> Result<()> {
        let mut out = stdout();
        if let Some(sentence) = &self.correction {
            global.read()?.remove_corrections(sentence)?;
            writeln!(out, "Removed the correction of `{sentence}`")?;
        } else if let Some(corpus) = &self.corpus {
            let runs = global.write(Access::Write, |project| project.remove_corpus(corpus))?;
            writeln!(out, "Removed the corpus `{corpus}`")?;
            for run in runs {
                writeln!(out, "Removed the run `{run}`")?;
            }
        } else if let Some(run) = &self.run {
            global.write(Access::Write, |project| project.remove_run(run))?;
            writeln!(out, "Removed the run `{run}`")?;
        }
        Ok(())
    }
}
