//! `treegraft compare`: how far two annotators or two files agree, and where they differ.

use std::io::{Write, stdout};
use std::path::Path;

use super::Global;
use crate::api::{Agreement, Comparison, Difference};
use crate::view::text::harmless;
use crate::{Error, Result};

/// Give the agreement of two annotators or two files, and list their differences
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft compare awa modou
  treegraft compare mine.conllu theirs.conllu")]
pub struct Compare {
    /// An annotator, or a CoNLL-U file
    #[arg(value_name = "A")]
    first: String,
    /// Another
    #[arg(value_name = "B")]
    second: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub fn run(self, global: &Global) -> Result<()> {
        let Self { first, second, json } = self;
        let are_files = [&first, &second].iter().all(|name| Path::new(name).is_file());
        let comparison = if are_files {
            Comparison::of_files(&first, &second)?
        } else {
            global.read()?.compare(&first, &second)?
        };
        let mut out = stdout().lock();
        if json {
            return Ok(writeln!(out, "{:#}", serde_json::json!(comparison))?);
        }
        let Comparison { sentences, identical, unshared, agreement, differences } = comparison;
        if sentences == 0 {
            return Err(Error::Failed(format!(
                "`{first}` and `{second}` have no sentence in common"
            )));
        }
        let (first, second) = (harmless(&first), harmless(&second));
        writeln!(out, "Sentences that both have: {sentences}, of which {identical} are the same")?;
        writeln!(out, "Only {first}: {}. Only {second}: {}\n", unshared[0], unshared[1])?;
        for Agreement { column, words, same, percent } in agreement {
            writeln!(out, "{:<8}{percent:6.1}  {same} of {words}", column.to_uppercase())?;
        }
        if !differences.is_empty() {
            writeln!(out, "\nsent_id\tword\tform\tcolumn\t{first}\t{second}")?;
        }
        for Difference { sent_id, word, form, column, values: [ours, theirs] } in differences {
            let cells = [sent_id, word.to_string(), form, column.to_uppercase(), ours, theirs];
            writeln!(out, "{}", cells.map(|cell| harmless(&cell).to_string()).join("\t"))?;
        }
        Ok(())
    }
}
