//! How much a person has to correct, for each New Testament in the data, beside UDPipe 1. Prints a
//! Markdown table.
//!
//! ```text
//! TREEGRAFT_DATA=FOLDER cargo bench --bench edits -- [cy ta ...] [--no-udpipe]
//! ```
//!
//! UDPipe needs a `python3` with `ufal.udpipe`, and takes most of the time.

mod language;

use std::path::PathBuf;

use clap::Parser;

use self::language::Language;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The name of a row, and one language's figure in it.
type Figure = (String, f64);

/// Runs on each New Testament with the trees and the lemmas of its train.conllu, and scores on dev.conllu
#[derive(Parser)]
struct Options {
    /// The folders of `testaments/targets/` to run
    #[arg(default_values = ["br", "cy", "eu", "ht", "hu", "mr", "nhi", "ta", "te", "wo", "xav", "xnr"])]
    languages: Vec<String>,
    /// An English dependency parser [default: trained on gold/en once, and kept in the cache]
    #[arg(long, value_name = "MODEL")]
    source_parser: Option<PathBuf>,
    /// Leave out the rows of UDPipe
    #[arg(long)]
    no_udpipe: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut columns = Vec::new();
    for code in &options.languages {
        let figures = Language::new(code, &options)?.measure()?;
        eprintln!("{code}: {figures:.1?}");
        columns.push(figures);
    }
    println!(
        "| | {} | Mean |\n|{}",
        options.languages.join(" | "),
        "---|".repeat(columns.len() + 2)
    );
    for (row, (name, _)) in columns[0].iter().enumerate() {
        let values = columns.iter().map(|figures| figures[row].1);
        let mean = values.clone().sum::<f64>() / columns.len() as f64;
        let cells: Vec<String> = values.chain([mean]).map(|value| format!("{value:.1}")).collect();
        println!("| {name} | {} |", cells.join(" | "));
    }
    Ok(())
}
