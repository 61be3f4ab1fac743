//! `treegraft example`: the example corpus, out of the binary.

use std::fs;
use std::io::{Write, stdout};
use std::path::PathBuf;

use crate::view::wording::quoted;
use crate::{Error, Result};

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../examples/", $name)))),*] };
}

const FILES: [(&str, &str); 11] = files!(
    "README.md",
    "kedi.flextext",
    "en.ptb",
    "en.conllu",
    "es.conllu",
    "links.txt",
    "raw.tsv",
    "es-test.ptb",
    "es-test.conllu",
    "es-train.ptb",
    "es-train.conllu"
);

/// Write out a small English-Spanish corpus to try the program on
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft example corpus")]
pub struct Example {
    /// The folder to write it to
    #[arg(value_name = "FOLDER", default_value = "examples")]
    folder: PathBuf,
}

impl Example {
    pub fn run(self) -> Result<()> {
        let files = FILES.map(|(name, text)| (self.folder.join(name), text));
        if let Some((path, _)) =
            files.iter().find(|(path, text)| fs::read(path).is_ok_and(|old| old != text.as_bytes()))
        {
            return Err(Error::in_file(
                path.display(),
                "exists and is not the example's; name another folder",
            ));
        }
        fs::create_dir_all(&self.folder)
            .map_err(|error| Error::in_file(self.folder.display(), error))?;
        for (path, text) in &files {
            fs::write(path, text).map_err(|error| Error::in_file(path.display(), error))?;
        }
        let [pairs, treebank, gold] = ["raw.tsv", "en.conllu", "es-test.conllu"]
            .map(|name| quoted(&self.folder.join(name).to_string_lossy()));
        let next =
            format!("treegraft run --bitext {pairs} --source-treebank {treebank} --gold {gold}");
        Ok(writeln!(stdout(), "Wrote the example to {}\n\nNext:\n  {next}", self.folder.display())?)
    }
}
