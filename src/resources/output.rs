//! A file that the user named. It never replaces a person's work.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::cache;
use crate::engine::controls::Controls;
use crate::store::digest::{digest, file_digest};
use crate::{Error, Result};
use treegraft_formats::is_dash;
use treegraft_formats::output::AtomicFile;

/// A file that appears whole when it is committed, or else not at all. `-` is standard output.
///
/// Unless the file that it replaces is just as treegraft wrote it, that one is kept beside it:
/// `next.conllu` as `next.1.conllu`.
pub struct OutputFile {
    file: AtomicFile,
    path: PathBuf,
    /// Where an old file is kept, if not beside the new one.
    aside: Option<PathBuf>,
    controls: Controls,
}

impl OutputFile {
    /// Starts the file at `path`, which must be none of `inputs`.
    pub fn create(path: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        let path = path.as_ref();
        let file = AtomicFile::create(path, inputs)?;
        Ok(Self { file, path: path.into(), aside: None, controls: Controls::default() })
    }

    /// Tells the observer of `controls` where the old file is kept.
    #[must_use]
    pub fn observed(self, controls: &Controls) -> Self {
        Self { controls: controls.clone(), ..self }
    }

    /// Keeps the old file in this folder, which is made if it is needed.
    #[must_use]
    pub fn keeping_in(self, folder: PathBuf) -> Self {
        Self { aside: Some(folder), ..self }
    }

    /// Puts the file in its place.
    pub fn commit(mut self) -> Result<()> {
        self.file.flush()?;
        let Self { file, path, aside, controls } = self;
        if is_dash(&path) || path.starts_with("/dev/fd") || path == Path::new("/dev/stdout") {
            return Ok(file.commit()?);
        }
        let kept = keep(&path, aside.as_deref()).map_err(|cause| {
            Error::in_file(path.display(), format!("cannot keep its old content: {cause}"))
        })?;
        let committed = file.commit();
        let written = content(&path).ok().flatten();
        match kept {
            Some((copy, old)) if Some(&old) == written.as_ref() => fs::remove_file(copy)?,
            Some((copy, _)) => controls.note(&format!(
                "{} was not as treegraft wrote it; its old content is kept as {}",
                path.display(),
                copy.display()
            )),
            None => {}
        }
        committed?;
        // Without a record, the file will only be kept once too often.
        if let Some(written) = written {
            let _ = record(&path, &written);
        }
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// The digest of the file at `path`, if it is a plain one with something in it.
fn content(path: &Path) -> io::Result<Option<String>> {
    let has_content = fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() > 0);
    has_content.then(|| file_digest(path)).transpose()
}

/// Where the cache has the digest of what treegraft last wrote at `path`.
fn record_of(path: &Path) -> Result<PathBuf> {
    let name = digest(path.canonicalize()?.as_os_str().as_encoded_bytes());
    Ok(cache::folder("written")?.join(name))
}

fn record(path: &Path, written: &str) -> Result<()> {
    cache::write(&record_of(path)?, written.as_bytes())
}

/// Copies the file at `path` to the first free numbered name, unless it is as treegraft wrote it.
/// Returns that name and the file's digest.
fn keep(path: &Path, aside: Option<&Path>) -> io::Result<Option<(PathBuf, String)>> {
    let Some(old) = content(path)? else { return Ok(None) };
    if record_of(path).is_ok_and(|record| fs::read(record).is_ok_and(|it| it == old.as_bytes())) {
        return Ok(None);
    }
    if let Some(folder) = aside {
        fs::create_dir_all(folder)?;
    }
    let moved = aside.zip(path.file_name()).map(|(folder, name)| folder.join(name));
    let mut number = 1;
    loop {
        let name = moved.as_deref().unwrap_or(path).with_extension(number.to_string());
        let name = name.with_added_extension(path.extension().unwrap_or_default());
        match File::create_new(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => {
                copy(path, created?).inspect_err(|_| drop(fs::remove_file(&name)))?;
                return Ok(Some((name, old)));
            }
        }
    }
}

fn copy(from: &Path, mut to: File) -> io::Result<()> {
    let mut from = File::open(from)?;
    to.set_permissions(from.metadata()?.permissions())?;
    io::copy(&mut from, &mut to)?;
    to.sync_all()
}
