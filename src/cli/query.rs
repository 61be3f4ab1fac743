//! `treegraft query`: a named query or the user's SQL.

use std::io::{BufWriter, Write, stdout};

use super::find::text_or_input;
use super::{Global, flags};
use crate::Result;
use crate::api::{self, NamedQuery};
use crate::view::table::{self, Format, RowWriter};

/// Run a named query or your own SQL, read-only. With no argument, list the named queries
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft query unlinked-words top=5
  treegraft query disagreements --run spans other=rca --format csv
  treegraft query 'SELECT target FROM pairs WHERE target_length > :n' n=18")]
pub struct Query {
    /// The name of a query, one SQL statement, or - to read the statement from standard input
    #[arg(value_name = "NAME|SQL")]
    query: Option<String>,
    /// Values for its parameters
    #[arg(value_name = "PARAMETER=VALUE", value_parser = assignment)]
    arguments: Vec<(String, String)>,
    /// The value of the parameter `run` [default: the latest finished run]
    #[arg(long)]
    run: Option<String>,
    /// How to print the rows
    #[arg(long, default_value = "table", value_parser = flags::choice::<Format>())]
    format: Format,
    /// Print the SQL of the query instead of running it
    #[arg(long, requires = "query")]
    sql: bool,
}

impl Query {
    pub fn run(self, global: &Global) -> Result<()> {
        let mut out = BufWriter::new(stdout().lock());
        let text = match self.query {
            None => return Ok(table::write(out, self.format, NamedQuery::catalogue())?),
            Some(argument) => text_or_input(argument)?,
        };
        let mut query = api::Query::new(&text)?;
        if self.sql {
            return Ok(writeln!(out, "{}", query.sql().trim_end()).and_then(|()| out.flush())?);
        }
        for (name, value) in
            self.run.map(|run| ("run".into(), run)).into_iter().chain(self.arguments)
        {
            query = query.with(&name, value);
        }
        // Ctrl-C keeps its usual meaning and ends the program at once: a reader has nothing to save.
        global.read()?.stream(&query, None, |columns, rows| {
            let mut writer = RowWriter::new(out, self.format, columns)?;
            for row in rows {
                writer.row(row?)?;
            }
            Ok(writer.finish()?)
        })
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').ok_or("expected PARAMETER=VALUE; put SQL in quotes")?;
    Ok((name.into(), value.into()))
}
