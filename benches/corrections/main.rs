//! What corrections buy, for each folder of `languages/` in the data. Prints a Markdown table.
//!
//! ```text
//! TREEGRAFT_DATA=FOLDER cargo bench --bench corrections -- [hi ja ...] [--simulate PLOT.svg]
//! ```

mod confidence;
mod curve;
#[path = "../common/data.rs"]
mod data;
mod language;
mod simulation;

use std::path::PathBuf;

use clap::Parser;

use self::language::Language;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Gives each language the first trees of its train.conllu as corrections, and scores on dev.conllu
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    runs: data::Runs,
    /// How many trees are corrected
    #[arg(long, value_delimiter = ',', default_values = ["50", "500"])]
    trees: Vec<usize>,
    /// Compare `suggest` with a random choice instead, and plot the learning curves in this file.
    /// This also measures confidence
    #[arg(long, value_name = "FILE")]
    simulate: Option<PathBuf>,
    /// How many rounds the simulation has
    #[arg(long, default_value_t = 5)]
    rounds: usize,
    /// The seeds that it is repeated with
    #[arg(long, value_delimiter = ',', default_values = ["1", "2", "3"])]
    seeds: Vec<usize>,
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
    let mut languages = Vec::new();
    for code in &options.runs.languages {
        languages.push(Language::new(code, data.as_ref(), projects, scratch.path(), options)?);
    }
    match &options.simulate {
        Some(plot) => simulation::run(&languages, options, plot),
        None => gold_trees(&languages, options),
    }
}

fn gold_trees(languages: &[Language<'_>], options: &Options) -> Result<()> {
    let mut rows = vec![("No trees".to_owned(), Vec::new())];
    for count in &options.trees {
        rows.push((format!("{count} trees as corrections"), Vec::new()));
        rows.push((format!("The same {count} alone"), Vec::new()));
    }
    for language in languages {
        let (file, uncorrected) = language.first_run(false, 1)?;
        let mut figures = vec![uncorrected];
        for &count in &options.trees {
            let trees = &language.train[..count.min(language.train.len())];
            figures.push(language.correct(&language.copy(&file)?, trees, 1)?);
            figures.push(language.alone(trees)?);
        }
        eprintln!("{}: {figures:.1?}", language.code);
        rows.iter_mut().zip(figures).for_each(|((_, row), figure)| row.push(figure));
    }
    print_table("LAS on words", languages, &rows);
    Ok(())
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn print_table<'a>(
    title: &str,
    languages: impl IntoIterator<Item = &'a Language<'a>>,
    rows: &[(String, Vec<f64>)],
) {
    let codes: Vec<&str> = languages.into_iter().map(|language| language.code).collect();
    println!("| {title} | {} | Mean |\n|{}", codes.join(" | "), "---|".repeat(codes.len() + 2));
    for (name, values) in rows {
        let cells: Vec<String> = values.iter().map(|value| format!("{value:.1}")).collect();
        println!("| {name} | {} | {:.1} |", cells.join(" | "), mean(values));
    }
}
