//! `treegraft show`: one pair, drawn.

use std::io::{Write, stdout};
use std::path::PathBuf;

use super::Global;
use crate::Result;
use crate::view::draw::Picture;
use crate::view::text::harmless;
use crate::view::wording::{caption, why_treeless};

/// Draw one pair: its source tree, its links and its projected tree
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft show 7
  treegraft show 7 --run rca -o pair.svg")]
pub struct Show {
    /// The pair's number, as queries give it.
    pair: usize,
    /// Whose tree to draw [default: the latest finished run]
    #[arg(long)]
    run: Option<String>,
    /// Write an SVG drawing to this file instead
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Fold the drawing at this many columns [default: the terminal's width; no limit in a pipe]
    #[arg(long, value_name = "N", conflicts_with = "output")]
    width: Option<usize>,
}

impl Show {
    pub fn run(self, global: &Global) -> Result<()> {
        let project = global.read()?;
        let (scope, pair, picture) = project.snapshot(|snapshot| {
            let scope = snapshot.scope(self.run.as_deref())?;
            let pair = snapshot.pair(&scope, self.pair)?;
            let picture = Picture::of_pair(&pair).with_guesses(snapshot, &scope)?;
            Ok((scope, pair, picture))
        })?;
        if let Some(path) = &self.output {
            let mut file = project.output(path)?;
            file.write_all(picture.svg_file().as_bytes())?;
            return file.commit();
        }
        let mut out = stdout().lock();
        writeln!(out, "{}: {}", pair.title(), harmless(&caption(&pair, scope.name())))?;
        if let Some(why) = why_treeless(&pair, scope.name()) {
            writeln!(out, "{}", harmless(&why))?;
        }
        let terminal = terminal_size::terminal_size_of(stdout()).map(|(width, _)| width.0.into());
        Ok(write!(out, "\n{}", picture.terminal(self.width.or(terminal).unwrap_or(usize::MAX)))?)
    }
}
