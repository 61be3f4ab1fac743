//! `treegraft train`: a model from treebank files.

use std::path::PathBuf;

use super::{Global, flags, progress};
use crate::Result;
use crate::api::{EPOCHS, ModelKind, Training, TrainingJob, train};
use crate::view::wording::count;

/// Train a tagger or a parser from treebank files. Needs no project
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft train constituency en.ptb -o en.model")]
pub struct Train {
    /// What to train
    #[arg(value_parser = flags::choice::<ModelKind>())]
    kind: ModelKind,
    /// The files to learn from, or UD treebanks to download, such as UD_English-EWT
    #[arg(value_name = "TREEBANK", required = true)]
    files: Vec<PathBuf>,
    /// Where to write the model
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// The encoding of files that are not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A pretrained encoder for a dependency parser: a folder, or a name on the Hugging Face hub
    #[arg(long, value_name = "NAME|FOLDER")]
    encoder: Option<PathBuf>,
    /// Where random choices start from
    #[arg(long, value_name = "N", default_value_t = Training::default().seed)]
    seed: u64,
    /// Passes over the training trees [default: fewer for a larger corpus]
    #[arg(long, value_name = "N", value_parser = flags::whole(EPOCHS))]
    epochs: Option<usize>,
}

impl Train {
    pub fn run(self, global: &Global) -> Result<()> {
        let Self { kind, files, output, encoding, encoder, seed, epochs } = self;
        let job = TrainingJob {
            kind,
            files,
            output,
            encoding,
            encoder,
            training: Training { seed, epochs },
        };
        let sentences = train(&job, global.interruptible_controls()?)?;
        progress::line(&format!(
            "Wrote {}, trained on {}",
            job.output.display(),
            count(sentences, "sentences")
        ));
        Ok(())
    }
}
