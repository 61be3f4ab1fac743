//! The examples in `docs/exploring.md`, run as they are printed.

use std::path::Path;
use std::process::Command;

use crate::support::{Outcome, Scratch, assert_says};

const PAGE: &str = include_str!("../../docs/exploring.md");

/// The output of all the page's blocks in `language`, run in order as one script.
fn run(scratch: &Scratch, language: &str, interpreter: [&str; 2]) -> String {
    let fence = format!("```{language}\n");
    let script: String =
        PAGE.split(&fence).skip(1).filter_map(|block| block.split("```").next()).collect();
    let programs = Path::new(env!("CARGO_BIN_EXE_treegraft")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new(interpreter[0]);
    command.args([interpreter[1], &script]).env("PATH", path).current_dir(scratch.path(""));
    Outcome::from(command.output().unwrap()).ok()
}

#[test]
fn the_commands_and_the_sqlite3_and_pandas_examples_work_as_typed() {
    let scratch = Scratch::new();
    let printed = run(&scratch, "sh", ["sh", "-ec"]);
    assert_says(&printed, &["unlinked", "─NP─", "sweep,method=rca", "rca|306\nspans|306\n"]);
    assert_says(&run(&scratch, "python", ["python3", "-c"]), &["rca", "spans", "306.0"]);
}
