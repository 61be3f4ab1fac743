//! The file name `-`, which stands for standard input or output.

use std::path::Path;

use treegraft_syntax::{Error, Result};

/// Whether `path` is that name.
pub fn is_dash(path: impl AsRef<Path>) -> bool {
    path.as_ref() == Path::new("-")
}

/// Whether `path` names a standard stream, a pipe or a device, which cannot be opened twice.
pub fn is_stream(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    // These lead to whatever this process has open, which may be a plain file.
    let descriptors = ["/dev/fd", "/dev/stdin", "/dev/stdout", "/proc"];
    is_dash(path)
        || descriptors.iter().any(|start| path.starts_with(start))
        || path.exists() && !path.is_file() && !path.is_dir()
}

/// Standard input can be read once, so only one of a command's `inputs` may name it.
pub fn refuse_shared_stdin(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
    if inputs.into_iter().filter(|path| is_dash(path)).count() > 1 {
        return Err(Error::Usage("only one input can come from standard input".into()));
    }
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use super::is_stream;

    #[test]
    fn a_file_in_shared_memory_is_no_stream() {
        assert!(["-", "/dev/null", "/dev/fd/63", "/proc/self/fd/11"].iter().all(is_stream));
        assert!(!["Cargo.toml", "src", "/dev/shm/new.model"].iter().any(is_stream));
    }
}
