//! `treegraft find`: the sentences that match a pattern.

use std::io::{self, BufWriter, Write, stdout};

use super::Global;
use crate::Result;
use crate::api::{Search, Slip, is_standard_stream};
use crate::view::text::harmless;

/// Find the sentences that match a Grew pattern, as CoNLL-U
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:
  treegraft find 'pattern { V -[obj]-> O; O << V }' --checked
  treegraft find 'pattern { V [upos=VERB] } without { V -[nsubj]-> S }' --count
  treegraft find 'pattern { V -[nsubj]-> S; V -[obj]-> O }' --key 'S#V#O'")]
pub struct Find {
    /// The pattern, or - to read it from standard input
    #[arg(value_name = "PATTERN", required_unless_present = "slips")]
    pattern: Option<String>,
    /// Only the checked trees
    #[arg(long)]
    checked: bool,
    /// Print only the number of matches
    #[arg(long)]
    count: bool,
    /// Count the matches for each value of a key, such as O.upos, e.label or S#V#O; may be repeated
    #[arg(long, value_name = "KEY", conflicts_with = "sql")]
    key: Vec<String>,
    /// Print the query by which sqlite3 finds the matches
    #[arg(long)]
    sql: bool,
    /// The run whose trees stand where none is checked [default: the latest finished]
    #[arg(long, value_name = "RUN")]
    run: Option<String>,
    /// Only the sentences of this corpus
    #[arg(long, value_name = "NAME")]
    corpus: Option<String>,
    /// List the likely slips among the checked trees
    #[arg(long, conflicts_with_all = ["pattern", "count", "key", "sql", "run", "corpus"])]
    slips: bool,
}

impl Find {
    pub fn run(self, global: &Global) -> Result<()> {
        let Self { pattern, checked, count, key, sql, run, corpus, slips: _ } = self;
        let (project, mut out) = (global.read()?, BufWriter::new(stdout().lock()));
        let Some(pattern) = pattern else { return write_slips(out, &project.slips()?) };
        let search = Search { pattern: text_or_input(pattern)?, checked, run, corpus };
        if sql {
            writeln!(out, "{}", project.find_sql(&search, count)?)?;
        } else if !key.is_empty() {
            for group in project.find(&search)?.count_by(&key)? {
                let values = Vec::from_iter(group.values.iter().map(|value| harmless(value)));
                writeln!(out, "{}\t{}", group.count, values.join("\t"))?;
            }
        } else if count {
            writeln!(out, "{}", project.find(&search)?.count())?;
        } else {
            let found = project.find(&search)?;
            project.write_found(&found, &mut out)?;
            let (matches, sentences) = (found.count(), found.hits.len());
            project.controls().note(&format!("matches: {matches}; sentences: {sentences}"));
        }
        Ok(out.flush()?)
    }
}

/// The argument, or standard input if it is `-`.
pub fn text_or_input(argument: String) -> Result<String> {
    Ok(if is_standard_stream(&argument) { io::read_to_string(io::stdin())? } else { argument })
}

fn write_slips(mut out: impl Write, slips: &[Slip]) -> Result<()> {
    for slip in slips {
        writeln!(out, "{}", harmless(&slip.message))?;
        for place in &slip.suspects {
            let ids = Vec::from_iter(place.words.iter().map(|word| (word + 1).to_string()));
            let noun = if ids.len() == 1 { "word" } else { "words" };
            let line = format!("{}, {noun} {}: {}", place.sent_id, ids.join(" and "), place.text);
            writeln!(out, "  {}", harmless(&line))?;
        }
    }
    writeln!(out, "Likely slips: {}", slips.len())?;
    Ok(out.flush()?)
}
