//! `treegraft add`: a corpus goes into the project.

use std::io::{Write, stdout};

use super::Global;
use super::flags::{JobFlags, OfTask};
use crate::Result;
use crate::api::{Access, Task};
use crate::view::text::harmless;
use crate::view::wording::usage;

/// Add a corpus. Adding the same files again changes nothing
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft add --source news.ptb --target news.es.txt --corpus news
  treegraft add --text stories.txt")]
pub struct Add {
    #[command(flatten)]
    flags: JobFlags<Self>,
}

impl OfTask for Add {
    const TASK: Task = Task::Add;
}

impl Add {
    pub fn run(self, global: &Global) -> Result<()> {
        let job = self.flags.job;
        let added = global.write(Access::Create, |project| project.add_job(&job))?;
        let verb = if added.is_new { "Added" } else { "The project already has" };
        let (name, usage) = (harmless(&added.corpus), usage(&added.usage));
        Ok(writeln!(stdout(), "{verb} the corpus `{name}`: {usage}")?)
    }
}
