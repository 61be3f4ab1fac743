//! What the benchmarks on `languages/` share: its files, and their flags.

use std::path::{Path, PathBuf};

use treegraft::Job;
use treegraft::ud::UdSentence;
use treegraft_formats::{Input, conllu};

use crate::Result;

/// Which runs to make, and where.
#[derive(clap::Args)]
pub struct Runs {
    /// The folders of `languages/` to run
    #[arg(default_values = ["hi", "ja", "tr", "fi", "ar", "wo"])]
    pub languages: Vec<String>,
    /// An English dependency parser [default: trained on gold/en once, and kept in the cache]
    #[arg(long, value_name = "MODEL")]
    pub source_parser: Option<PathBuf>,
    /// Keep the projects in this folder, and go on from those that are there
    #[arg(long, value_name = "FOLDER")]
    pub projects: Option<PathBuf>,
    /// One more setting for every run, such as epochs=1
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

impl Runs {
    /// Gives `job` each setting of `--set`.
    pub fn set_all(&self, job: &mut Job) -> Result<()> {
        for setting in &self.set {
            let (name, value) = setting.split_once('=').ok_or("--set takes NAME=VALUE")?;
            job.set(name, value)?;
        }
        Ok(())
    }
}

/// The file, plain or compressed.
pub fn find(path: PathBuf) -> Result<PathBuf> {
    let missing = format!("there is no {}", path.display());
    let packed = path.with_added_extension("zst");
    Ok([path, packed].into_iter().find(|path| path.is_file()).ok_or(missing)?)
}

/// The sentences of a CoNLL-U file.
pub fn treebank(path: &Path) -> Result<Vec<UdSentence>> {
    let mut sentences = Vec::new();
    for block in conllu::Reader::new(Input::open(path, None)?) {
        sentences.push(block?.whole());
    }
    Ok(sentences)
}
