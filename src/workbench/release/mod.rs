//! The checked trees as a folder that Universal Dependencies would take.

mod documents;
mod facts;
mod name;
mod readme;
mod split;
mod validity;

use std::collections::HashMap;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use self::facts::{Fact, Facts};
use self::name::Name;
use self::split::Part;
pub use self::validity::Registry;
use super::lists::{self, CorrectedSentence, Listed};
use super::strip_notes;
use crate::project::Project;
use crate::store::{languages, releases};
use crate::{Error, Result};
use treegraft_syntax::Side;
use treegraft_syntax::ud::UdSentence;

/// The one folder in which UD lets a treebank keep other files.
const ASIDE: &str = "not-to-release";

/// All that `export release` asks for. The project remembers all but the folder: `None` leaves a
/// value as it was, and an empty text forgets it.
#[derive(Clone, Debug, Default)]
pub struct Release {
    /// Named as `UD_Wolof-Stories` is
    pub folder: PathBuf,
    /// The ISO 639 code [default: the project's --target-language, or that of the folder's language]
    pub language: Option<String>,
    /// A line or two on what the treebank is
    pub summary: Option<String>,
    /// As in "CC BY-SA 4.0"
    pub license: Option<String>,
    /// UD's genres, as in "fiction spoken"
    pub genre: Option<String>,
    /// As in "Last, First; Last, First"
    pub contributors: Option<String>,
    /// The maintainers' e-mail addresses
    pub contact: Option<String>,
    /// The first release of UD to have the treebank, as in 2.18
    pub since: Option<String>,
    /// How the lemmas were made, as in "manual native" or "automatic with corrections"
    pub lemmas: Option<String>,
    /// The same for the features
    pub features: Option<String>,
    /// The same for XPOS
    pub xpos: Option<String>,
}

impl Release {
    /// A release with what the project remembers.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..Self::default() }
    }
}

/// What a release holds, and what is left to do before UD takes it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Released {
    /// The language's code in the names of the files.
    pub language: String,
    /// The files of trees.
    pub parts: Vec<ReleasedPart>,
    /// How many drafts are left out.
    pub drafts: usize,
    /// How many sentences are left out since annotators disagree.
    pub disagreements: usize,
    /// The ids of those left out since they lack a tag, head or relation.
    pub partial: Vec<String>,
    /// The flags whose lines in the README are still blank, each with what it asks for.
    pub missing: Vec<(String, String)>,
    /// What UD would still reject.
    pub faults: Vec<String>,
    /// What the validator takes only once it is registered for the language.
    pub to_register: Registry,
}

/// One file of trees.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct ReleasedPart {
    /// `train`, `dev` or `test`.
    pub name: String,
    /// Where it is.
    pub file: PathBuf,
    /// How many sentences it has.
    pub sentences: usize,
    /// How many syntactic words.
    pub words: usize,
}

impl Project {
    /// Writes the checked trees, a README and a licence into a folder.
    pub fn release(&self, request: &Release) -> Result<Released> {
        let folder = &request.folder;
        let facts = Facts::new(request, releases::flags(&*self.store.read()?)?)?;
        let target = languages::named(&*self.store.read()?, Side::Target)?;
        let code = facts.get(Fact::Language).or(target.as_ref().map(|it| it.as_str()));
        let name = Name::new(folder, code)?;
        let (mut trees, partial): (Vec<_>, Vec<_>) = (self.corrected_sentences(Listed::Checked)?)
            .into_iter()
            .partition(|it| is_whole(&it.sentence));
        if trees.is_empty() {
            let advice = "`treegraft serve --edit` and `treegraft correct` make them";
            return Err(Error::Failed(format!("there are no checked trees to release; {advice}")));
        }
        fs::create_dir_all(folder).map_err(|cause| Error::in_file(folder.display(), cause))?;

        // The split is stored before any file has it.
        let in_folder = parts_in_folder(folder, &name);
        let (documents, parts) = self.store.write_durably(|db| {
            facts.remember(db)?;
            let stored = releases::parts(db)?;
            let earlier = |it: &CorrectedSentence| {
                if stored.is_empty() {
                    return names(&it.sentence)
                        .iter()
                        .find_map(|name| in_folder.get(name))
                        .copied();
                }
                Part::named(stored.get(&it.id)?)
            };
            let documents = documents::of(db, &trees)?;
            let sizes = Vec::from_iter(trees.iter().map(|it| it.sentence.words.len()));
            let parts =
                split::split(&documents, &sizes, &Vec::from_iter(trees.iter().map(earlier)));
            for (tree, part) in trees.iter().zip(&parts) {
                releases::add(db, tree.id, part.name())?;
            }
            Ok((documents, parts))
        })?;
        for tree in &mut trees {
            strip_notes(&mut tree.sentence);
            tree.sentence.remove_comment("tag_column");
        }

        let mut written = Vec::new();
        for part in Part::ALL {
            let sentences = documents::in_order(&documents, &trees, |index| parts[index] == part);
            let file = folder.join(name.file(part));
            self.put(&file, &String::from_iter(sentences.iter().map(UdSentence::to_string)))?;
            let words = sentences.iter().map(|it| it.words.len()).sum();
            written.push(ReleasedPart {
                name: part.name().into(),
                file,
                sentences: sentences.len(),
                words,
            });
        }
        written.retain(|part| part.sentences > 0);
        if written.len() == 1 && written[0].words >= split::MIN_SPLIT {
            self.controls.note(
                "all is test data, since every document has a sentence there, or there is only one",
            );
        }
        let sentences = Vec::from_iter(trees.iter().map(|it| &it.sentence));
        let readme = self.put_readme_and_licence(folder, &facts, &sentences)?;
        let mut faults = validity::faults(&sentences);
        faults.extend(stray_files(folder, &written)?);
        Ok(Released {
            language: name.code,
            parts: written,
            drafts: self.corrected_sentences(Listed::Drafts)?.len(),
            disagreements: self.store.snapshot(lists::disputed)?,
            partial: partial.into_iter().map(|it| it.sent_id).collect(),
            missing: readme.missing(),
            faults,
            to_register: Registry::of(&sentences),
        })
    }

    /// Writes the README and the licence, or brings up to date those that are there.
    fn put_readme_and_licence(
        &self,
        folder: &Path,
        facts: &Facts,
        trees: &[&UdSentence],
    ) -> Result<readme::Readme> {
        // UD takes either name, but not both.
        let plain = Some(folder.join("README.txt")).filter(|it| it.exists());
        let file = plain.unwrap_or(folder.join("README.md"));
        let readme = readme::Readme::new(read(&file)?.as_deref(), facts, trees);
        self.put(&file, &readme.text)?;
        let file = folder.join("LICENSE.txt");
        if let Some(licence) = readme.licence(read(&file)?.as_deref(), facts) {
            self.put(&file, &licence)?;
        }
        Ok(readme)
    }

    /// Gives a file this content, or removes it if there is none. What a person wrote there is kept.
    fn put(&self, file: &Path, content: &str) -> Result<()> {
        // Untouched, a person's file is still known as theirs next time.
        let wanted = (!content.is_empty()).then_some(content.as_bytes());
        if fs::read(file).ok().as_deref() == wanted {
            return Ok(());
        }
        let mut output = self.output(file)?.keeping_in(file.with_file_name(ASIDE));
        output.write_all(content.as_bytes())?;
        output.commit()?;
        if content.is_empty() {
            fs::remove_file(file).map_err(|cause| Error::in_file(file.display(), cause))?;
        }
        Ok(())
    }
}

fn is_whole(sentence: &UdSentence) -> bool {
    sentence.is_fully_annotated() && sentence.words.iter().all(|word| word.upos.is_some())
}

/// The text of a file, if it is there.
fn read(file: &Path) -> Result<Option<String>> {
    match fs::read_to_string(file) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        text => text.map(Some).map_err(|cause| Error::in_file(file.display(), cause)),
    }
}

/// The part of each sentence that the folder has already, by its [`names`]. So a project that
/// was made anew keeps the split too.
fn parts_in_folder(folder: &Path, name: &Name) -> HashMap<String, Part> {
    let mut parts = HashMap::new();
    for part in Part::ALL {
        let bytes = fs::read(folder.join(name.file(part))).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes).replace('\r', "");
        for lines in text.split("\n\n") {
            parts.extend(names(&UdSentence::from_conllu(lines)).map(|name| (name, part)));
        }
    }
    parts
}

/// How a sentence is known in another project: by its id and text, or failing that by its text.
fn names(sentence: &UdSentence) -> [String; 2] {
    let spelling = sentence.token_spelling();
    [format!("{} {spelling}", sentence.comment("sent_id").unwrap_or_default()), spelling]
}

/// Names the files that UD does not want beside the treebank.
fn stray_files(folder: &Path, parts: &[ReleasedPart]) -> Result<Vec<String>> {
    let known = [
        "README.md",
        "README.txt",
        "LICENSE.txt",
        "CONTRIBUTING.md",
        "stats.xml",
        "eval.log",
        ASIDE,
    ];
    let mut faults = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.')
            && !known.contains(&&*name)
            && parts.iter().all(|it| it.file != entry.path())
        {
            faults.push(format!("{name} belongs in the folder {ASIDE}"));
        }
    }
    faults.sort();
    Ok(faults)
}
