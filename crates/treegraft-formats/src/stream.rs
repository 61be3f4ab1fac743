//! The file name `-`, which stands for standard input or output.

use std::path::Path;

use treegraft_syntax::{Error, Result};

/// Whether `path` is that name.
pub fn is_dash(path: impl AsRef<Path>) -> bool {
    path.as_ref() == Path::new("-")
}

/// Standard input can be read once, so only one of a command's `inputs` may name it.
pub fn refuse_shared_stdin(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
    if inputs.into_iter().filter(|path| is_dash(path)).count() > 1 {
        return Err(Error::Usage("only one input can come from standard input".into()));
    }
    Ok(())
}
