//! The training part of a Universal Dependencies treebank, fetched by its name.
//!
//! Each treebank is a repository with a tag for each release. Its training part is
//! `xx_yyy-ud-train.conllu`, or several files such as `de_hdt-ud-train-a-1.conllu`, or missing.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::cache;
use super::download::{Checksum, Downloader, Hash, PATIENCE, git_hash};
use crate::engine::controls::Controls;
use crate::{Error, Result};

/// Pinned, so that a name means the same trees on every day.
const RELEASE: &str = "2.17";
/// Takes the place of the addresses below.
const MIRROR_VARIABLE: &str = "TREEGRAFT_UD_MIRROR";
const LISTINGS: &str = "https://api.github.com/repos/UniversalDependencies";
const FILES: &str = "https://raw.githubusercontent.com/UniversalDependencies";
const ARCHIVES: &str = "https://github.com/UniversalDependencies";
/// The most that is unpacked of a repository: several times the largest.
const ARCHIVE_BYTES: u64 = 4 << 30;
/// The listing's name in the cache.
const LISTING: &str = "listing.json";

/// The top folder of a repository, as GitHub lists it.
#[derive(Serialize, Deserialize)]
struct Listing {
    tree: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    path: String,
    sha: String,
    /// A folder has none.
    #[serde(default)]
    size: u64,
}

/// The files of a training part, on this machine.
pub struct TrainingPart {
    pub files: Vec<PathBuf>,
    /// The temporary folder that holds them, if the cache cannot be written.
    _scratch: Option<TempDir>,
}

/// The treebank that `argument` names, unless it is a file or a folder.
pub fn name(argument: &Path) -> Option<&str> {
    let name = argument.to_str()?;
    let is_name = name.starts_with("UD_") && name.chars().all(is_name_character);
    (is_name && !argument.exists()).then_some(name)
}

/// Whether `argument` is a whole treebank, by its name or as a folder.
pub fn is_treebank(argument: &Path) -> bool {
    argument.is_dir() || name(argument).is_some()
}

/// The training files of a treebank that is on this machine, such as a clone.
pub fn training_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).map_err(|error| Error::in_file(folder.display(), error))?;
    let names = entries.flatten().filter_map(|entry| entry.file_name().into_string().ok());
    let mut files: Vec<_> =
        names.filter(|name| is_training_file(name)).map(|name| folder.join(name)).collect();
    if files.is_empty() {
        let cause = "this folder has no file such as xx_yyy-ud-train.conllu; name one of its files";
        return Err(Error::in_file(folder.display(), cause));
    }
    files.sort();
    Ok(files)
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_-".contains(character)
}

/// Finds the training part in the cache or downloads it, and says its licence.
pub fn training_part(name: &str, controls: &Controls) -> Result<TrainingPart> {
    let cached = cache::folder("treebanks").map(|all| all.join(format!("r{RELEASE}")).join(name));
    if let Ok(folder) = &cached
        && let Some(listing) = Listing::if_whole(folder)
    {
        announce(name, &listing, folder, controls)?;
        return Ok(TrainingPart { files: listing.training_files(folder), _scratch: None });
    }

    let downloader = Downloader::new(MIRROR_VARIABLE, controls);
    let listing = Listing::fetch(name, &downloader)?;
    let writable = cached.and_then(|folder| cache::create(&folder.join(LISTING)).map(|_| folder));
    let (folder, scratch) = match writable {
        Ok(folder) => (folder, None),
        Err(error) => {
            controls.note(&cache::not_kept(name, &error));
            let scratch = tempfile::tempdir()?;
            (scratch.path().to_owned(), Some(scratch))
        }
    };
    let listing = match listing {
        Some(listing) => listing,
        None => Listing::unpack(name, &folder, &downloader, controls)?,
    };
    let host = downloader.mirror().unwrap_or_else(|| FILES.into());
    let save = |entry: &Entry| {
        let url = format!("{host}/{name}/r{RELEASE}/{}", entry.path);
        downloader.save(&url, entry.checksum(), &folder.join(&entry.path))
    };
    listing.readme().into_iter().try_for_each(save)?;
    announce(name, &listing, &folder, controls)?;
    listing.training().try_for_each(save)?;

    // Last, so that a folder with a listing has all its files.
    let json = serde_json::to_vec(&listing).map_err(std::io::Error::from)?;
    cache::write(&folder.join(LISTING), &json)?;
    Ok(TrainingPart { files: listing.training_files(&folder), _scratch: scratch })
}

/// Says the licence, and refuses a treebank whose words are withheld.
fn announce(name: &str, listing: &Listing, folder: &Path, controls: &Controls) -> Result<()> {
    let readme = listing.readme().map(|entry| fs::read(folder.join(&entry.path))).transpose()?;
    let readme = String::from_utf8_lossy(readme.as_deref().unwrap_or_default());
    if metadata(&readme, "Includes text").is_some_and(|value| value.eq_ignore_ascii_case("no")) {
        return Err(Error::Failed(format!(
            "{name} is published without its words, so no parser can learn from it; \
             choose another treebank"
        )));
    }
    let licence = metadata(&readme, "License").unwrap_or("not stated in its README");
    controls.note(&format!("{name}, of UD {RELEASE}. Licence: {licence}"));
    Ok(())
}

/// A field of the machine-readable block that every treebank's README has.
fn metadata<'a>(readme: &'a str, field: &str) -> Option<&'a str> {
    let (_, block) = readme.rsplit_once("Machine-readable metadata")?;
    block.lines().find_map(|line| Some(line.trim().strip_prefix(field)?.strip_prefix(':')?.trim()))
}

impl Listing {
    /// None if GitHub's rate limit is reached: 60 requests an hour, which a classroom may share.
    fn fetch(name: &str, downloader: &Downloader<'_>) -> Result<Option<Self>> {
        let host = downloader.mirror().unwrap_or_else(|| LISTINGS.into());
        let url = format!("{host}/{name}/git/trees/r{RELEASE}");
        let reply = downloader.get(&url, PATIENCE)?;
        if matches!(reply.status().as_u16(), 403 | 429) {
            return Ok(None);
        }
        let bytes = downloader.bytes(&url, reply)?.ok_or_else(|| unknown(name))?;
        let listing = Self::parse(&bytes)
            .ok_or_else(|| downloader.failure(&url, "the reply is not a list of files"))?;
        listing.with_training_part(name).map(Some)
    }

    /// Takes the files out of the release's archive, which is larger but not rationed.
    fn unpack(
        name: &str,
        folder: &Path,
        downloader: &Downloader<'_>,
        controls: &Controls,
    ) -> Result<Self> {
        let host = downloader.mirror().unwrap_or_else(|| ARCHIVES.into());
        let url = format!("{host}/{name}/archive/refs/tags/r{RELEASE}.tar.gz");
        let reply = downloader.get(&url, 60 * PATIENCE)?;
        if reply.status() == 404 {
            return Err(unknown(name));
        }
        let damaged = |error| downloader.failure(&url, format!("the archive is damaged ({error})"));
        let packed = downloader.body(&url, reply)?.into_reader();
        let mut archive = tar::Archive::new(GzDecoder::new(packed).take(ARCHIVE_BYTES));
        let mut tree = Vec::new();
        for member in archive.entries().map_err(damaged)? {
            controls.check_interrupt()?;
            let mut member = member.map_err(damaged)?;
            let whole_path = String::from_utf8_lossy(&member.path_bytes()).into_owned();
            let path = whole_path.split_once('/').map_or("", |(_, path)| path);
            if is_readme(path) || is_training_file(path) {
                let mut bytes = Vec::new();
                let size = member.read_to_end(&mut bytes).map_err(damaged)? as u64;
                cache::write(&folder.join(path), &bytes)?;
                tree.push(Entry { path: path.into(), sha: git_hash(&bytes), size });
            }
        }
        // gzip's checksum is verified only at the end of the stream.
        std::io::copy(&mut archive.into_inner(), &mut std::io::sink()).map_err(damaged)?;
        tree.sort_by(|one, other| one.path.cmp(&other.path));
        Self { tree }.with_training_part(name)
    }

    fn with_training_part(self, name: &str) -> Result<Self> {
        if self.training().next().is_none() {
            return Err(Error::Failed(format!(
                "{name} has no training part in UD {RELEASE}; choose another treebank, \
                 or give one of its files"
            )));
        }
        Ok(self)
    }

    /// The listing in `folder`, if all its files are there and undamaged.
    fn if_whole(folder: &Path) -> Option<Self> {
        let listing = Self::parse(&fs::read(folder.join(LISTING)).ok()?)?;
        let is_intact = |entry: &Entry| entry.checksum().matches(&folder.join(&entry.path));
        let is_whole = listing.training().chain(listing.readme()).all(is_intact);
        is_whole.then_some(listing)
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let mut listing: Self = serde_json::from_slice(bytes).ok()?;
        listing.tree.sort_by(|one, other| one.path.cmp(&other.path));
        Some(listing)
    }

    fn readme(&self) -> Option<&Entry> {
        self.tree.iter().find(|entry| is_readme(&entry.path))
    }

    fn training(&self) -> impl Iterator<Item = &Entry> {
        self.tree.iter().filter(|entry| is_training_file(&entry.path))
    }

    fn training_files(&self, folder: &Path) -> Vec<PathBuf> {
        self.training().map(|entry| folder.join(&entry.path)).collect()
    }
}

impl Entry {
    fn checksum(&self) -> Checksum<'_> {
        Checksum { size: self.size, hash: Hash::Git(&self.sha) }
    }
}

fn is_readme(path: &str) -> bool {
    ["README.md", "README.txt"].contains(&path)
}

fn unknown(name: &str) -> Error {
    Error::Failed(format!(
        "{name} is neither a file nor a treebank of UD {RELEASE}; \
         universaldependencies.org lists the names, such as UD_English-EWT"
    ))
}

/// Only a plain name passes, so that a listing cannot lead out of the cache.
fn is_training_file(path: &str) -> bool {
    path.strip_suffix(".conllu")
        .is_some_and(|stem| stem.contains("-ud-train") && stem.chars().all(is_name_character))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn training_files_are_known_by_their_names() {
        for path in ["en_ewt-ud-train.conllu", "cs_pdtc-ud-train-wt0.conllu"] {
            assert!(is_training_file(path), "{path}");
        }
        for path in ["en_ewt-ud-dev.conllu", "../en-ud-train.conllu", "en-ud-train.conllu.bak"] {
            assert!(!is_training_file(path), "{path}");
        }
    }

    #[test]
    fn a_path_is_no_name() {
        assert_eq!(name(Path::new("UD_Old_French-PROFITEROLE")), Some("UD_Old_French-PROFITEROLE"));
        for path in ["UD_English-EWT/train.conllu", "UD_mine.conllu", "english"] {
            assert_eq!(name(Path::new(path)), None);
        }
    }
}
