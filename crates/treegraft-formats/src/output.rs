//! Writes the file that `-o` names: whole or not at all, and never over an input or a database.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;
use treegraft_syntax::{Error, Result};

/// A file that appears under its name only when [`AtomicFile::commit`] is called.
pub struct AtomicFile {
    writer: BufWriter<Box<dyn Write + Send>>,
    path: PathBuf,
    /// Absent for a device or a pipe, which is written directly.
    draft: Option<Draft>,
}

/// A temporary file beside the real one, removed if it is dropped.
struct Draft {
    file: File,
    path: TempPath,
    destination: PathBuf,
}

impl AtomicFile {
    /// Prepares to write `path`, or standard output for `-`. Refuses to replace any of `inputs`.
    pub fn create(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        let fault = |cause: io::Error| unwritable(path, cause);
        let is_stdout =
            ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name));
        let (sink, draft): (Box<dyn Write + Send>, _) = match fs::metadata(path) {
            _ if is_stdout => (Box::new(io::stdout()), None),
            Ok(found) if found.is_dir() => return Err(unwritable(path, "it is a folder")),
            Ok(found) if !found.is_file() => {
                (Box::new(File::options().write(true).open(path).map_err(fault)?), None)
            }
            _ => {
                let destination = resolve(path).map_err(fault)?;
                if let Some(cause) = objection(&destination, inputs) {
                    return Err(unwritable(path, cause));
                }
                let draft = Draft::new(destination).map_err(fault)?;
                (Box::new(draft.file.try_clone().map_err(fault)?), Some(draft))
            }
        };
        Ok(Self { writer: BufWriter::new(sink), path: path.to_owned(), draft })
    }

    /// Puts the finished file in place.
    pub fn commit(mut self) -> Result<()> {
        self.flush()?;
        let Some(draft) = self.draft else { return Ok(()) };
        let moved =
            draft.file.sync_all().and_then(|()| Ok(draft.path.persist(draft.destination)?));
        moved.map_err(|cause| unwritable(&self.path, cause))
    }

    /// Adds the file's name and keeps the kind, by which a closed pipe is known.
    fn named(&self, cause: io::Error) -> io::Error {
        io::Error::new(cause.kind(), unwritable(&self.path, &cause).to_string())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|cause| self.named(cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|cause| self.named(cause))
    }
}

impl Draft {
    fn new(destination: PathBuf) -> io::Result<Self> {
        let folder = destination.parent().unwrap_or(&destination);
        // `File::create_new` gives the user's usual permissions, where tempfile's own are private.
        let mut builder = tempfile::Builder::new();
        let made = builder.prefix(".treegraft-").make_in(folder, |path| File::create_new(path))?;
        let (file, path) = made.into_parts();
        if let Ok(old) = fs::metadata(&destination) {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, path, destination })
    }
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::in_file(path.display(), format!("cannot write this file: {cause}"))
}

/// The path without symbolic links, whether or not the file exists yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|missing| {
        let path = std::path::absolute(path)?;
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(missing)?;
        Ok(folder.canonicalize()?.join(name))
    })
}

/// Why the file at `destination` must not be replaced.
fn objection(destination: &Path, inputs: &[impl AsRef<Path>]) -> Option<&'static str> {
    let name = destination.to_string_lossy();
    let mut owners =
        ["", "-wal", "-shm", "-journal"].iter().filter_map(|end| name.strip_suffix(end));
    if owners.any(|owner| is_database(Path::new(owner))) {
        Some("it belongs to a database; give another name to -o")
    } else if inputs.iter().any(|input| is_read_from(input.as_ref(), destination)) {
        Some("it is an input; give another name to -o")
    } else if fs::metadata(destination).is_ok_and(|old| old.permissions().readonly()) {
        Some("it is read-only")
    } else {
        None
    }
}

/// Whether `input` is the file at this resolved path, or a member of it, as `a.zip/en.txt` is.
fn is_read_from(input: &Path, file: &Path) -> bool {
    input.ancestors().any(|outer| resolve(outer).is_ok_and(|outer| outer == file))
}

fn is_database(path: &Path) -> bool {
    let mut magic = [0; 16];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && &magic == b"SQLite format 3\0"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_archive_is_not_replaced_by_what_is_made_of_its_member() {
        let folder = tempfile::tempdir().unwrap();
        let archive = folder.path().join("a.zip");
        fs::write(&archive, "").unwrap();
        let inputs = [archive.join("corpus/en.txt")];
        let fault = AtomicFile::create(&archive, &inputs).err().unwrap();
        assert!(fault.to_string().contains("it is an input"), "{fault}");
        assert!(AtomicFile::create(&folder.path().join("en.txt"), &inputs).is_ok());
    }
}
