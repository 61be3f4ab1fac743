//! `treegraft train`: a model from treebank files.

use super::wording::count;
use super::{Global, progress};
use crate::Result;
use crate::pipeline::train::{Lesson, train};

/// Train a tagger or a parser from treebank files. Needs no project
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft train constituency en.ptb -o en.model")]
pub struct Train {
    #[command(flatten)]
    lesson: Lesson,
}

impl Train {
    pub fn run(self, global: &Global) -> Result<()> {
        let sentences = train(&self.lesson, global.interruptible_controls()?)?;
        progress::line(&format!(
            "Wrote {}, trained on {}",
            self.lesson.output.display(),
            count(sentences, "sentences")
        ));
        Ok(())
    }
}
