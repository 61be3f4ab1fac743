//! `treegraft completions` and `treegraft man`: the command line, described for other programs.

use std::fs;
use std::io::{Write, stdout};
use std::path::PathBuf;

use clap::CommandFactory;

use super::Cli;
use crate::{Error, Result};

/// Print completions for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft completions bash > ~/.local/share/bash-completion/completions/treegraft")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Result<()> {
        // Into memory first: the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "treegraft", &mut script);
        Ok(stdout().write_all(&script)?)
    }
}

/// Print the man page, or write one for each command into a folder
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft man | man -l -
  treegraft man ~/.local/share/man/man1")]
pub struct Man {
    /// Where to write treegraft.1, treegraft-run.1 and the rest
    #[arg(value_name = "FOLDER")]
    folder: Option<PathBuf>,
}

impl Man {
    pub fn run(self) -> Result<()> {
        let Some(folder) = self.folder else {
            return Ok(clap_mangen::Man::new(Cli::command()).render(&mut stdout())?);
        };
        let written = fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder));
        written.map_err(|error| Error::in_file(folder.display(), error))
    }
}
