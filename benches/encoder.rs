//! What `--encoder` does for each folder of `languages/` in the data: LAS on gold words without their
//! tags, as a Markdown table. A language takes several minutes.
//!
//! ```text
//! TREEGRAFT_DATA=FOLDER cargo bench --bench encoder -- [hi ja ...] [--projects FOLDER]
//! ```

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Parser;
use treegraft::{Export, Gold, Item, Job, Model, Project, Scoring};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const LANGUAGES: [&str; 6] = ["hi", "ja", "tr", "fi", "ar", "wo"];
const GOLD_TREES: usize = 50;

/// Runs `arcs` on each language's raw.tsv, with and without an encoder
#[derive(Parser)]
struct Options {
    /// The folders of `languages/` to run
    #[arg(default_values = LANGUAGES)]
    languages: Vec<String>,
    /// The encoder's name or folder
    #[arg(long, default_value = "FacebookAI/xlm-roberta-base")]
    encoder: PathBuf,
    /// The most target words to encode
    #[arg(long, value_name = "N")]
    encoder_words: Option<usize>,
    /// Keep the projects and their vectors in this folder, and go on from those that are there
    #[arg(long, value_name = "FOLDER")]
    projects: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let data = std::env::var_os("TREEGRAFT_DATA").ok_or("TREEGRAFT_DATA must name the data")?;
    let scratch = tempfile::tempdir()?;
    let projects = options.projects.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(projects)?;
    println!(
        "| | Without | `--encoder` | Its seconds | `--small` | Related treebanks | 50 corrections |"
    );
    println!("|---|---|---|---|---|---|---|");
    for code in &options.languages {
        let row = measure(code, data.as_ref(), &projects.join(code), &options)?;
        println!("| {code} | {} |", row.map(|figure| format!("{figure:.1}")).join(" | "));
    }
    Ok(())
}

/// One row of the table. The seconds are those that the encoder adds to the run before it.
fn measure(code: &str, data: &Path, stem: &Path, options: &Options) -> Result<[f64; 6]> {
    let file = |code: &str, name: &str| data.join(format!("languages/{code}/{name}.zst"));
    let project = Project::open(stem.with_extension("db"))?;
    let gold = Gold::read(file(code, "dev.conllu"), None)?;
    let run = |project: &Project, name: &str, job: &Job| -> Result<Model> {
        let mut job = job.clone();
        job.set("name", name)?;
        project.run_job(&job)?;
        Ok(project.model(name)?)
    };

    let mut job = Job::from_flags([("method", "arcs")])?;
    job.set("bitext", file(code, "raw.tsv"))?;
    job.set("source-treebank", data.join("gold/en/train.conllu.zst"))?;
    let without = las(&gold, &run(&project, "without", &job)?)?;

    job.set("encoder", &options.encoder)?;
    job.settings.encoder_words = options.encoder_words;
    let start = Instant::now();
    let model = run(&project, "encoder", &job)?;
    let seconds = start.elapsed().as_secs_f64();

    let mut export = Export::new(Item::Model);
    export.run = Some("encoder".into());
    export.small = true;
    let small = stem.with_extension("model");
    project.export(&export, File::create(&small)?)?;

    let mut related = job.clone();
    // The encoder does not know Wolof, so its trees would teach nothing.
    for other in LANGUAGES.into_iter().filter(|&other| other != code && other != "wo") {
        related.set("related-treebank", file(other, "train.conllu"))?;
    }

    let related = las(&gold, &run(&project, "related", &related)?)?;

    // Corrections reach every run of a project, so they go into a copy.
    drop(project);
    let folder = tempfile::tempdir()?;
    let [copy, treebank] = ["corrected.db", "trees.conllu"].map(|name| folder.path().join(name));
    fs::copy(stem.with_extension("db"), &copy)?;
    let trees = String::from_utf8(zstd::decode_all(File::open(file(code, "train.conllu"))?)?)?;
    fs::write(&treebank, trees.split_inclusive("\n\n").take(GOLD_TREES).collect::<String>())?;
    let corrected = Project::open(copy)?;
    corrected.correct(treebank, None)?;

    Ok([
        without,
        las(&gold, &model)?,
        seconds,
        las(&gold, &Model::load(small)?)?,
        related,
        las(&gold, &run(&corrected, "encoder", &job)?)?,
    ])
}

fn las(gold: &Gold, model: &Model) -> Result<f64> {
    let mut scoring = Scoring::default();
    scoring.retag = true;
    let evaluation = gold.score_model(model, scoring)?;
    let las = evaluation.scores.iter().find(|score| score.metric.name() == "las");
    Ok(las.ok_or("the evaluation has no LAS")?.counts().f1())
}
