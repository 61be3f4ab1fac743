//! The files that a caller names.

use std::path::Path;

use crate::Result;
pub use crate::resources::output::OutputFile;

/// Whether this is `-`, which names standard input or output.
pub fn is_standard_stream(path: impl AsRef<Path>) -> bool {
    treegraft_formats::is_dash(path)
}

/// Fails if more than one of these files is standard input.
pub fn refuse_shared_stdin(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
    Ok(treegraft_formats::refuse_shared_stdin(paths)?)
}
