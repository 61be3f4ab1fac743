//! Accuracy from raw translations alone, for each folder of `languages/` in the data, or of
//! `testaments/targets/`. Prints a Markdown table.
//!
//! ```text
//! TREEGRAFT_DATA=FOLDER cargo bench --bench languages -- [hi ja ...] [--spans]
//! TREEGRAFT_DATA=FOLDER cargo bench --bench languages -- --testaments [cy eu ...]
//! ```

#[path = "../common/data.rs"]
mod data;
mod measure;
mod table;
mod yields;

use std::path::PathBuf;

use clap::Parser;

use self::measure::Language;
use self::table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const TESTAMENTS: [&str; 12] =
    ["br", "cy", "eu", "ht", "hu", "mr", "nhi", "ta", "te", "wo", "xav", "xnr"];

/// Runs `arcs` on each language's translations, and scores it on its dev.conllu
#[derive(Parser)]
#[command(mut_arg("languages", |it| it.default_values_if("testaments", "true", TESTAMENTS)))]
struct Options {
    #[command(flatten)]
    runs: data::Runs,
    /// Run the New Testaments of `testaments/` instead, without hints
    #[arg(long)]
    testaments: bool,
    /// Skip the second run, with the hints in benches/hints/
    #[arg(long)]
    no_hints: bool,
    /// Also run `spans`, and score it against the yields of the gold subtrees
    #[arg(long)]
    spans: bool,
    /// The English phrase parser that `--spans` needs [default: trained on gold/en]
    #[arg(long, value_name = "MODEL", requires = "spans")]
    phrase_parser: Option<PathBuf>,
}

fn main() {
    if let Err(error) = run(&Options::parse()) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}

fn run(options: &Options) -> Result<()> {
    let data = std::env::var_os("TREEGRAFT_DATA").ok_or("TREEGRAFT_DATA must name the data")?;
    let scratch = tempfile::tempdir()?;
    let projects = options.runs.projects.as_deref().unwrap_or(scratch.path());
    std::fs::create_dir_all(projects)?;
    let mut table = Table::default();
    for code in &options.runs.languages {
        let language = Language { code, data: data.as_ref(), projects, options };
        let mut figures = language.arcs()?;
        if options.spans {
            figures.extend(language.spans()?);
        }
        eprintln!("{code}: {figures:.1?}");
        table.add(code, figures);
    }
    print!("{table}");
    Ok(())
}
