//! `treegraft add`: a corpus goes into the project.

use std::io::{Write, stdout};

use super::Global;
use super::wording::{harmless, usage};
use crate::pipeline::annotators::AnnotatorFlags;
use crate::pipeline::inputs::{Inputs, LengthLimit};
use crate::store::Access;
use crate::{Error, Result};

/// Add a corpus. Adding the same files again changes nothing
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft add --source news.ptb --target news.es.txt --corpus news")]
pub struct Add {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    annotators: AnnotatorFlags,
    #[command(flatten)]
    limit: LengthLimit,
}

impl Add {
    pub fn run(self, global: &Global) -> Result<()> {
        if self.inputs.is_empty() {
            return Err(Error::Usage(
                "name the corpus with --source and --target, or with --bitext".into(),
            ));
        }
        let annotators = self.annotators.load()?;
        let added = global.write(Access::Create, |project| {
            let added = project.add(&self.inputs, self.limit, true)?;
            project.annotate(annotators, Some(&added), self.limit).map(|_| added)
        })?;
        let verb = if added.is_new { "Added" } else { "The project already has" };
        let (name, usage) =
            (harmless(&added.corpus.name), usage(added.corpus.pairs.len(), &added.skipped));
        Ok(writeln!(stdout(), "{verb} the corpus `{name}`: {usage}")?)
    }
}
