//! `treegraft export`: stored results as files.

use std::io::{IsTerminal, stdout};
use std::path::{Path, PathBuf};

use super::release::Facts;
use super::{Global, flags};
use crate::api::{self, Best, Item};
use crate::{Error, Result};

/// Write stored results in the field's usual formats
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:
  treegraft export trees --best 10000 -o best.ptb
  treegraft export model -o es.model
  treegraft export release -o UD_Wolof-Stories --license 'CC BY-SA 4.0'")]
pub struct Export {
    /// What to write
    #[arg(value_name = "WHAT", value_parser = flags::choice::<Item>())]
    item: Item,
    /// The run to take it from [default: the latest finished; for links, tags and words, the corpus]
    #[arg(long, value_name = "RUN")]
    run: Option<String>,
    /// Only the pairs of this corpus
    #[arg(long, value_name = "NAME")]
    corpus: Option<String>,
    /// Only the most confident trees: a count (10000) or a share (0.5, 50%, 2/3)
    #[arg(long, value_name = "AMOUNT")]
    best: Option<Best>,
    /// Only the trees with at least this confidence
    #[arg(long, value_name = "X")]
    min_confidence: Option<f64>,
    /// Train a model that needs no encoder, on the trees of a run with --encoder
    #[arg(long)]
    small: bool,
    /// Write to this file instead of standard output; for a release, the folder
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    facts: Facts,
}

impl Export {
    pub fn run(self, global: &Global) -> Result<()> {
        let Self { item, run, corpus, best, min_confidence, small, output, facts } = self;
        if item == Item::Release {
            if run.is_some()
                || corpus.is_some()
                || best.is_some()
                || min_confidence.is_some()
                || small
            {
                let flags = "--run, --corpus, --best, --min-confidence or --small";
                return Err(Error::Usage(format!(
                    "a release has all the checked trees, and takes no {flags}"
                )));
            }
            let unnamed =
                || Error::Usage("name the release's folder, as in -o UD_Wolof-Stories".into());
            return facts.release(output.ok_or_else(unnamed)?, global);
        }
        if facts != Facts::default() {
            return Err(Error::Usage("the flags for a release go with `export release`".into()));
        }
        let export = api::Export { item, run, corpus, best, min_confidence, small };
        if item == Item::Model && output.is_none() && stdout().is_terminal() {
            return Err(Error::Usage("a model is binary; name a file with -o".into()));
        }
        let project = global.read()?;
        let mut output = project.output(output.as_deref().unwrap_or(Path::new("-")))?;
        project.export(&export, &mut output)?;
        output.commit()
    }
}
