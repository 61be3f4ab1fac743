//! `treegraft suggest`: the sentences most worth correcting.

use std::path::{Path, PathBuf};

use super::{Global, progress};
use crate::{Result, api};

/// Write the sentences most worth correcting, with their guessed trees
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:
  treegraft suggest 20 -o next.conllu")]
pub struct Suggest {
    /// How many sentences
    #[arg(value_name = "N")]
    count: usize,
    /// Only sentences of this corpus
    #[arg(long, value_name = "NAME")]
    corpus: Option<String>,
    /// The run whose trees are to be corrected [default: the latest finished]
    #[arg(long, value_name = "RUN")]
    run: Option<String>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Suggest {
    pub fn run(self, global: &Global) -> Result<()> {
        let Self { count, corpus, run, output } = self;
        let project = global.read()?;
        let mut output = project.output(output.as_deref().unwrap_or(Path::new("-")))?;
        let written =
            project.write_suggestions(&api::Suggest { count, corpus, run }, &mut output)?;
        if written < count {
            progress::note(&format!("sentences that are left to correct: {written}"));
        }
        output.commit()
    }
}
