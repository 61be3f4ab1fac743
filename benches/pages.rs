//! How long each page of `treegraft serve` takes to arrive, over HTTP, for each run of a project.
//!
//! `cargo bench --bench pages -- FILE.db`. It fails if a median is over 100 ms.

#[path = "../tests/support/server.rs"]
mod server;

use std::process::{Command, ExitCode};
use std::time::Instant;

use serde_json::Value;
use server::{Server, encoded};

const REPEATS: usize = 9;
const LIMIT_MS: f64 = 100.0;

fn treegraft(database: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_treegraft"));
    command.args(arguments).args(["--db", database]);
    command
}

/// One column of a query's answer.
fn column(database: &str, query: &[&str], name: &str) -> Vec<String> {
    let output =
        treegraft(database, &[&["query", "--format=json"], query].concat()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let rows: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    rows.iter()
        .map(|row| row[name].as_str().map_or_else(|| row[name].to_string(), String::from))
        .collect()
}

/// The pages of one run, among them searches that find nothing and so read all that they may.
fn paths(database: &str, run: &str, has_rival: bool) -> Vec<String> {
    let ask = |query, name| {
        column(database, &[query, "--run", run], name)
            .into_iter()
            .take(1)
            .map(|value| encoded(&value))
    };
    let mut pages =
        ["run?", "pairs?", "pairs?text=the", "pairs?text=qqzq", "pairs?min=1e9", "rules?", "sql?"]
            .map(String::from)
            .to_vec();
    for last in ask("SELECT max(id) - 30 AS id FROM pairs", "id") {
        pages.extend([format!("pairs?after={last}"), format!("pair?id={last}")]);
    }
    pages.extend(ask("skip-reasons", "reason").map(|reason| format!("pairs?reason={reason}")));
    let rules = ask("productions", "rule").chain(ask("attachments", "rule"));
    pages.extend(rules.map(|rule| format!("pairs?rule={rule}")));
    pages.extend(
        ask("SELECT target FROM pairs WHERE target_length = 15 LIMIT 1", "target")
            .map(|text| format!("parse?text={text}")),
    );
    pages.extend(has_rival.then(|| "compare?".into()));
    pages.iter().map(|page| format!("/{page}&run={}", encoded(run)).replace("?&", "?")).collect()
}

fn main() -> ExitCode {
    let Some(database) = std::env::args().skip(1).find(|argument| !argument.starts_with('-'))
    else {
        eprintln!("pages: skipped; name a project with `cargo bench --bench pages -- FILE.db`");
        return ExitCode::SUCCESS;
    };
    let server = Server::treegraft(treegraft(&database, &["serve", "--port=0"]));
    let runs = column(&database, &["runs"], "run");
    let of_runs = runs.iter().flat_map(|run| paths(&database, run, runs.len() > 1));

    println!("{:>9} {:>9}  page", "first ms", "median ms");
    let mut slowest = 0.0_f64;
    for path in std::iter::once("/".to_owned()).chain(of_runs) {
        let mut times = [(); REPEATS].map(|()| {
            let start = Instant::now();
            server.page(&path);
            start.elapsed().as_secs_f64() * 1000.0
        });
        let first = times[0];
        times.sort_by(f64::total_cmp);
        println!("{first:9.1} {:9.1}  {path:.70}", times[REPEATS / 2]);
        slowest = slowest.max(times[REPEATS / 2]);
    }
    println!("slowest median: {slowest:.1} ms");
    if slowest <= LIMIT_MS { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
