//! The command line: one file for each command, which takes flags, calls the library and prints.

mod add;
mod align;
mod check;
mod compare;
mod correct;
mod eval;
mod example;
mod export;
mod find;
mod flags;
mod global;
mod manual;
mod parse;
mod progress;
mod query;
mod release;
mod remove;
mod report;
mod rewrite;
mod run;
mod serve;
mod show;
mod status;
mod suggest;
mod sweep;
mod train;
mod unpack;

use std::ffi::OsString;
use std::io::{ErrorKind, Write, stdout};
use std::panic::resume_unwind;
use std::process::ExitCode;
use std::thread;

use clap::Parser;
use global::Global;

use crate::{Error, Result};

/// Gives a language a treebank and a parser from nothing but translated text
#[derive(Parser)]
#[command(name = "treegraft", version, max_term_width = 100)]
#[command(after_help = "Example:
  treegraft example corpus
  treegraft run --bitext corpus/raw.tsv --source-treebank corpus/en.conllu
  echo 'El perro duerme en la cocina.' | treegraft parse")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

#[derive(clap::Subcommand)]
enum Command {
    Run(Box<run::Run>),
    Add(add::Add),
    Remove(remove::Remove),
    Status(status::Status),
    Align(align::Align),
    Suggest(suggest::Suggest),
    Correct(correct::Correct),
    Compare(compare::Compare),
    Find(find::Find),
    Rewrite(rewrite::RewriteTrees),
    Parse(parse::Parse),
    Train(train::Train),
    Eval(eval::Eval),
    Export(Box<export::Export>),
    Query(query::Query),
    Show(show::Show),
    Sweep(sweep::Sweep),
    Report(report::Report),
    Serve(serve::Serve),
    Unpack(unpack::Unpack),
    Check(check::Check),
    Example(example::Example),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    fn run(self, global: &Global) -> Result<()> {
        match self {
            Self::Run(command) => command.run(global),
            Self::Add(command) => command.run(global),
            Self::Remove(command) => command.run(global),
            Self::Status(command) => command.run(global),
            Self::Align(command) => command.run(global),
            Self::Suggest(command) => command.run(global),
            Self::Correct(command) => command.run(global),
            Self::Compare(command) => command.run(global),
            Self::Find(command) => command.run(global),
            Self::Rewrite(command) => command.run(global),
            Self::Parse(command) => command.run(global),
            Self::Train(command) => command.run(global),
            Self::Eval(command) => command.run(global),
            Self::Export(command) => command.run(global),
            Self::Query(command) => command.run(global),
            Self::Show(command) => command.run(global),
            Self::Sweep(command) => command.run(global),
            Self::Report(command) => command.run(global),
            Self::Serve(command) => command.run(global),
            Self::Unpack(command) => command.run(global),
            Self::Check(command) => command.run(global),
            Self::Example(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs the program: 0 for success, 1 for bad input or a failed run, 2 for a wrong call.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Vec::from_iter(arguments);
    // The main thread has a stack of 8 MiB on Linux and macOS, but of only 1 MiB on Windows.
    match thread::Builder::new().stack_size(8 << 20).spawn(|| run_here(arguments)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
        Err(error) => {
            progress::error(&format!("cannot start threads: {error}"));
            1
        }
    }
}

fn run_here(arguments: Vec<OsString>) -> u8 {
    let Cli { command, global } = Cli::parse_from(arguments);
    let result = global.start().and_then(|()| command.run(&global));
    // Under Python, nothing flushes Rust's buffer at the end.
    match result.and(stdout().flush().map_err(Error::from)) {
        Ok(()) => 0,
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => 0,
        Err(error) => {
            progress::error(&error.to_string());
            if matches!(error, Error::Usage(_)) { 2 } else { 1 }
        }
    }
}
