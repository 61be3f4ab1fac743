//! `treegraft parse`: new text in, trees out.

use std::io::stdout;
use std::path::PathBuf;

use super::Global;
use crate::api::{Model, Reading, refuse_shared_stdin};
use crate::view::wording::quoted;
use crate::{Error, Result};

/// Parse new text: raw, tokenised, or the words and tags of a CoNLL-U or bracket file
#[derive(clap::Args)]
#[command(after_help = "Example:
  echo 'El perro duerme en la cocina.' | treegraft parse
  treegraft parse test.conllu --model es.model --retag")]
pub struct Parse {
    /// One sentence a line, CoNLL-U, bracketed trees or USFM. Typed lines are answered at once
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    choice: ModelChoice,
    /// Plain text is already split at spaces
    #[arg(long)]
    tokenized: bool,
    /// Split running text into sentences first
    #[arg(long)]
    paragraphs: bool,
    /// Replace the tags of a CoNLL-U or bracket file with the model's own
    #[arg(long)]
    retag: bool,
    /// The encoding of a file that is not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

/// Where a model comes from.
#[derive(clap::Args)]
#[group(multiple = false)]
pub struct ModelChoice {
    /// Use this run's model [default: the latest finished run]
    #[arg(long, value_name = "RUN")]
    pub run: Option<String>,
    /// Use this model file instead of a project
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
}

impl Parse {
    pub fn run(self, global: &Global) -> Result<()> {
        refuse_shared_stdin(self.choice.model.iter().chain([&self.file]))?;
        self.refuse_sentence(global)?;
        let model = match (&self.choice.model, &self.choice.run) {
            (Some(path), _) => Model::load(path)?,
            (None, Some(run)) => global.read()?.model(run)?,
            (None, None) => global.read()?.latest_model()?,
        };
        let reading =
            Reading { tokenized: self.tokenized, retag: self.retag, paragraphs: self.paragraphs };
        let encoding = self.encoding.as_deref();
        model.parse_file(&self.file, encoding, reading, &global.controls(), stdout().lock())
    }

    /// Says how to pipe a sentence that was given in place of a file's name.
    fn refuse_sentence(&self, global: &Global) -> Result<()> {
        let text = self.file.to_string_lossy();
        let has_extension = self.file.extension().is_some_and(|extension| {
            let letters = extension.as_encoded_bytes();
            !letters.is_empty() && letters.iter().all(u8::is_ascii_alphanumeric)
        });
        let is_prose = text.contains([' ', '!', '?']) || text.ends_with('.') || !text.is_ascii();
        if !is_prose || has_extension || self.file.exists() {
            return Ok(());
        }
        let choice = match (&self.choice.model, &self.choice.run) {
            (Some(path), _) => format!(" --model {}", quoted(&path.to_string_lossy())),
            (None, Some(run)) => format!(" --run {}", quoted(run)),
            (None, None) => String::new(),
        };
        let command = format!("echo {} | {}{choice}", quoted(&text), global.command("parse"));
        Err(Error::in_file(text, format!("no such file. To parse a sentence, pipe it: {command}")))
    }
}
