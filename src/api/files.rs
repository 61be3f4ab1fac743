//! The files that a caller names.

use std::io::{self, Write};
use std::path::Path;

use crate::Result;
use treegraft_formats::output::AtomicFile;

/// A file that appears whole when it is committed, or else not at all. `-` is standard output.
pub struct OutputFile(pub(super) AtomicFile);

impl OutputFile {
    /// Starts the file at `path`, which must be none of `inputs`.
    pub fn create(path: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        Ok(Self(AtomicFile::create(path.as_ref(), inputs)?))
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Result<()> {
        Ok(self.0.commit()?)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Whether this is `-`, which names standard input or output.
pub fn is_standard_stream(path: impl AsRef<Path>) -> bool {
    treegraft_formats::is_dash(path)
}

/// Fails if more than one of these files is standard input.
pub fn refuse_shared_stdin(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
    Ok(treegraft_formats::refuse_shared_stdin(paths)?)
}
