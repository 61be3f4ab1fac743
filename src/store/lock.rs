//! The lock that lets one command at a time write to a project.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// Beside the lock, this file says that its holder gives way. Deleting it asks the holder to.
const OFFER: &str = "-offer";
/// How long to wait for a holder that gives way. It stops at its next commit, which is far sooner.
const PATIENCE: Duration = Duration::from_secs(120);

/// An advisory lock on `DATABASE-lock`, a file that names the holder.
///
/// The system drops the lock when its process dies, so the file that a crash leaves behind stops
/// nobody. The database itself cannot carry the lock: closing any handle on it would release
/// SQLite's own locks.
pub struct WriterLock {
    path: PathBuf,
    _held: File,
}

impl WriterLock {
    /// Takes the lock, or says who has it.
    pub fn take(database: &Path) -> Result<Self> {
        let real = fs::canonicalize(database).unwrap_or_else(|_| database.into());
        let path = beside(&real, "-lock");
        let refuse = |cause: String| Error::in_file(database.display(), cause);
        let mut locked = try_lock(&path);
        // This also clears an offer that a crash has left behind.
        let (has_asked, start) = (fs::remove_file(beside(&path, OFFER)).is_ok(), Instant::now());
        while has_asked && matches!(locked, Ok(None)) && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(20));
            locked = try_lock(&path);
        }
        match locked {
            Ok(Some(file)) => Ok(Self { path, _held: file }),
            Ok(None) => {
                let holder = fs::read_to_string(&path).unwrap_or_default();
                let holder = if holder.is_empty() { "another process" } else { holder.trim() };
                Err(refuse(format!(
                    "is being written by {holder}; wait for it, or use another --db"
                )))
            }
            Err(error) => Err(refuse(format!("cannot write in its folder: {error}"))),
        }
    }

    /// Lets another writer ask for it.
    pub fn offer(&self) -> Result<()> {
        Ok(fs::write(beside(&self.path, OFFER), "")?)
    }

    /// Whether one has, since the offer.
    pub fn is_wanted(&self) -> bool {
        !beside(&self.path, OFFER).exists()
    }
}

impl Drop for WriterLock {
    fn drop(&mut self) {
        // A file that stays does no harm.
        let _ = fs::remove_file(beside(&self.path, OFFER));
        let _ = fs::remove_file(&self.path);
    }
}

fn try_lock(path: &Path) -> io::Result<Option<File>> {
    loop {
        let mut file = OpenOptions::new().create(true).write(true).truncate(false).open(path)?;
        match file.try_lock() {
            Ok(()) if is_at(&file, path) => {
                let command: Vec<_> = std::env::args_os().collect();
                let command = command.join(" ".as_ref());
                file.set_len(0)?;
                // The name is a courtesy. A full disk must not stop `remove` from making room.
                let _ = writeln!(file, "process {} ({})", std::process::id(), command.display());
                return Ok(Some(file));
            }
            // The last holder deleted the file between our opening and locking it.
            Ok(()) => continue,
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(error),
        }
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let inode = |metadata: io::Result<fs::Metadata>| metadata.map(|found| found.ino()).ok();
    inode(file.metadata()) == inode(fs::metadata(path))
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

/// `path` with `suffix` added to its last part.
pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
