//! `treegraft export release`: its flags, and its report.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use super::Global;
use crate::Result;
use crate::api::{Registry, Release, Released};
use crate::view::text::harmless;

/// The most faults, or ids or words in a list, that are printed.
const MAX_LISTED: usize = 20;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "For a release; the project remembers them")]
pub struct Facts {
    /// The ISO 639 code [default: the project's --target-language, or that of the folder's language]
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
    /// A line or two on what the treebank is
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
    /// As in "CC BY-SA 4.0"
    #[arg(long, value_name = "NAME", alias = "licence")]
    license: Option<String>,
    /// UD's genres, as in "fiction spoken"
    #[arg(long, value_name = "GENRES")]
    genre: Option<String>,
    /// As in "Last, First; Last, First"
    #[arg(long, value_name = "NAMES")]
    contributors: Option<String>,
    /// The maintainers' e-mail addresses
    #[arg(long, value_name = "ADDRESS")]
    contact: Option<String>,
    /// The first release of UD to have the treebank, as in 2.18
    #[arg(long, value_name = "VERSION")]
    since: Option<String>,
    /// How the lemmas were made, as in "manual native" or "automatic with corrections"
    #[arg(long, value_name = "HOW")]
    lemmas: Option<String>,
    /// The same for the features
    #[arg(long, value_name = "HOW")]
    features: Option<String>,
    /// The same for XPOS
    #[arg(long, value_name = "HOW")]
    xpos: Option<String>,
}

impl Facts {
    pub fn release(self, folder: PathBuf, global: &Global) -> Result<()> {
        let Self {
            language,
            summary,
            license,
            genre,
            contributors,
            contact,
            since,
            lemmas,
            features,
            xpos,
        } = self;
        let release = Release {
            folder,
            language,
            summary,
            license,
            genre,
            contributors,
            contact,
            since,
            lemmas,
            features,
            xpos,
        };
        write_report(&mut stdout().lock(), &global.read()?.release(&release)?, &release.folder)
    }
}

fn write_report(out: &mut impl Write, released: &Released, folder: &Path) -> Result<()> {
    let Released { language, parts, drafts, disagreements, partial, missing, faults, to_register } =
        released;
    for part in parts {
        writeln!(
            out,
            "{}: {} sentences, {} words",
            part.file.display(),
            part.sentences,
            part.words
        )?;
    }
    for (count, what) in [
        (*drafts, "drafts".into()),
        (*disagreements, "sentences on which annotators disagree".into()),
        (
            partial.len(),
            format!("trees that lack a tag, head or relation ({})", listed(partial, " ")),
        ),
    ] {
        if count > 0 {
            writeln!(out, "Left out, {what}: {count}")?;
        }
    }
    if !missing.is_empty() {
        writeln!(out, "\nThe README has blanks that only you can fill. Give each flag once:")?;
        missing.iter().try_for_each(|(flag, wanted)| writeln!(out, "  {flag:<15} {wanted}"))?;
    }
    if !faults.is_empty() {
        writeln!(out, "\nUD would still reject:\n  {}", listed(faults, "\n  "))?;
    }
    write_registry(out, to_register, language)?;
    writeln!(
        out,
        "\nTo validate:\n  pip install udtools\n  udvalidate --lang {language} {}",
        folder.join("*.conllu").display()
    )?;
    writeln!(out, "To register a new language or treebank, and get its repository:")?;
    Ok(writeln!(
        out,
        "  https://universaldependencies.org/contributing/adding_language_treebank.html"
    )?)
}

fn write_registry(out: &mut impl Write, used: &Registry, language: &str) -> Result<()> {
    let mut features = Vec::from_iter(used.features.iter().filter_map(|it| it.split('=').next()));
    features.dedup();
    let mut lists = vec![
        ("relations", listed(&used.relations, " ")),
        ("features", listed(features, " ")),
        ("auxiliaries", listed(&used.auxiliaries, " ")),
        ("copulas", listed(&used.copulas, " ")),
        ("words with spaces", listed(&used.spaced_words, ", ")),
    ];
    lists.retain(|(_, list)| !list.is_empty());
    if !lists.is_empty() {
        writeln!(out, "\nThe validator rejects these until they are registered for `{language}`:")?;
        lists.iter().try_for_each(|(what, list)| writeln!(out, "  {what}: {list}"))?;
        writeln!(
            out,
            "  See https://universaldependencies.org/contributing/language_specific.html"
        )?;
    }
    Ok(())
}

fn listed(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut items = Vec::from_iter(items.into_iter().map(|it| harmless(it.as_ref()).into_owned()));
    if items.len() > MAX_LISTED {
        let more = format!("and {} more", items.len() - MAX_LISTED);
        items.splice(MAX_LISTED.., [more]);
    }
    items.join(separator)
}
