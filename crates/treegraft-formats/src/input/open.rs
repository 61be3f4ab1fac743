//! Finds the text that a path stands for: a file, a member of an archive, or a sheet.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use treegraft_syntax::{Error, Result};

use super::archive::{Archive, Content};
use super::window::Window;
use super::workbook;
use crate::guess::{self, Wanted};
use crate::{Format, is_dash};

/// The bytes of a text, and what is known of them.
pub struct Found {
    pub name: String,
    pub stream: Window,
    /// The format, where it need not be guessed.
    pub format: Option<Format>,
    /// What was chosen on the way.
    pub note: Option<String>,
}

impl Found {
    pub fn new(name: String, stream: Window) -> Self {
        Self { name, stream, format: None, note: None }
    }

    /// Opens a file, standard input for `-`, or a part of a file, as in `corpus.zip/en.txt`.
    pub fn at(path: &Path) -> Result<Self> {
        if is_dash(path) {
            return Self::of("standard input".into(), Window::new(io::stdin()), None, None);
        }
        if path.is_dir() {
            return Err(Error::in_file(path.display(), "this is a folder, not a file"));
        }
        let (outer, inner) = split(path);
        let file = File::open(outer).map_err(|cause| Error::in_file(path.display(), cause))?;
        Self::of(outer.display().to_string(), Window::new(file), Some(outer), inner.as_deref())
    }

    /// The text in `bytes`, or in the part of them that is called `inner`.
    pub fn of(
        name: String,
        bytes: Window,
        path: Option<&Path>,
        inner: Option<&str>,
    ) -> Result<Self> {
        match (Content::of(bytes, path).map_err(|cause| Error::in_file(&name, cause))?, inner) {
            (Content::Stream(stream), None) => Ok(Self::new(name, stream)),
            (Content::Stream(_), Some(inner)) => Err(Error::in_file(
                name,
                format!("this is no archive or folder, so it has no {inner}"),
            )),
            (Content::Archive(archive), _) => match workbook::sheet(&name, &archive, inner)? {
                Some(sheet) => Ok(sheet),
                None => Self::member(&name, &archive, inner),
            },
        }
    }

    fn member(name: &str, archive: &Archive, inner: Option<&str>) -> Result<Self> {
        let all = archive.names();
        if let Some(part) = guess::document_part(&all) {
            return Err(Error::in_file(name, guess::refusal(part)));
        }
        let content = guess::content_members(&all);
        let member = match (inner, &content[..]) {
            (Some(inner), _) if all.contains(&inner) => inner,
            (None, &[only]) => only,
            (None, []) => return Err(Error::in_file(name, "the archive holds no file to read")),
            (Some(inner), _) => {
                let cause = format!("the archive has no {inner}, but {}", guess::listing(&content));
                return Err(Error::in_file(name, cause));
            }
            (None, [first, ..]) => {
                let cause = format!(
                    "the archive holds several files: {}; name one, as in {name}/{first}",
                    guess::listing(&content)
                );
                return Err(Error::in_file(name, cause));
            }
        };
        let name = format!("{name}/{member}");
        let stream = archive.open(member).map_err(|cause| Error::in_file(&name, cause))?;
        let note = (inner.is_none() && all.len() > 1)
            .then(|| format!("read this one of the archive's {} files", all.len()));
        Ok(Self { note, ..Self::new(name, stream) })
    }
}

/// The file on disk that `path` is or leads into, and the rest of the path.
fn split(path: &Path) -> (&Path, Option<String>) {
    let outer = path.ancestors().skip(1).find(|outer| outer.is_file()).unwrap_or(path);
    let inner = path.strip_prefix(outer).ok().filter(|_| outer != path);
    (outer, inner.map(|inner| inner.to_string_lossy().replace('\\', "/")))
}

/// The archive at `path`, if it is one.
fn archive_at(path: &Path) -> Result<Option<Archive>> {
    // A pipe cannot be looked into and then opened again.
    if is_dash(path) || !path.is_file() {
        return Ok(None);
    }
    let content = File::open(path).and_then(|file| Content::of(Window::new(file), Some(path)));
    Ok(match content.map_err(|cause| Error::in_file(path.display(), cause))? {
        Content::Archive(archive) => Some(archive),
        Content::Stream(_) => None,
    })
}

/// A file of an archive, unpacked into memory.
pub struct HeldFile {
    /// Its path, as if the archive were a folder.
    pub path: PathBuf,
    pub(super) bytes: Arc<[u8]>,
}

/// The files in the archive, or the folder of an archive, at `path`, in the order of their names
/// and without hidden ones. Empty if it is neither.
pub fn held_files(path: &Path) -> Result<Vec<HeldFile>> {
    let (outer, inner) = split(path);
    let Some(archive) = archive_at(outer)? else { return Ok(Vec::new()) };
    let folder = inner.map(|inner| inner + "/").unwrap_or_default();
    let is_wanted = |name: &str| {
        let rest = name.strip_prefix(&folder);
        rest.is_some_and(|rest| !rest.split('/').any(|part| part.starts_with('.')))
    };
    let contents =
        archive.contents(is_wanted).map_err(|cause| Error::in_file(outer.display(), cause))?;
    let held = |(name, bytes): (&str, _)| HeldFile {
        path: outer.join(name.trim_start_matches('/')),
        bytes,
    };
    Ok(contents.into_iter().map(held).collect())
}

/// The paths of the source and the target, if `path` is an archive with a file for each.
pub fn parallel_members(path: &Path, wanted: &Wanted) -> Result<Option<[PathBuf; 2]>> {
    let Some(archive) = archive_at(path)? else { return Ok(None) };
    let names = archive.names();
    let mut content = guess::content_members(&names);
    // Joined to the archive's path, such a name would lead out of it.
    content.retain(|name| Path::new(name).is_relative() && !name.contains(".."));
    if workbook::is_workbook(&archive) || guess::document_part(&names).is_some() {
        return Ok(None);
    }
    Ok(guess::parallel_members(&content, wanted).map(|sides| sides.map(|name| path.join(name))))
}
