//! `treegraft align`: word links on their own.

use std::io::{Write, stdout};

use super::Global;
use super::wording::usage;
use crate::Result;
use crate::pipeline::alignment::AlignmentFlags;
use crate::pipeline::annotators::AnnotatorFlags;
use crate::pipeline::inputs::{Inputs, LengthLimit};
use crate::store::Access;

/// Add a corpus, and align the pairs that have no links
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft align --bitext corpus.en-es --tokenized
  treegraft export links > corpus.links")]
pub struct Align {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    annotators: AnnotatorFlags,
    #[command(flatten)]
    limit: LengthLimit,
    #[command(flatten)]
    alignment: AlignmentFlags,
}

impl Align {
    pub fn run(self, global: &Global) -> Result<()> {
        let annotators = self.annotators.load()?;
        let has_inputs = !self.inputs.is_empty();
        let (pairs, skipped) =
            global.write(if has_inputs { Access::Create } else { Access::Write }, |project| {
                let added =
                    has_inputs.then(|| project.add(&self.inputs, self.limit, true)).transpose()?;
                project.annotate(annotators, added.as_ref(), self.limit)?;
                project.align(&self.alignment, self.limit)
            })?;
        let next = global.command("export links");
        Ok(writeln!(stdout(), "Aligned: {}\n\nNext:\n  {next}", usage(pairs, &skipped))?)
    }
}
