//! A model as a file of its own: a safetensors file that describes itself.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::blob::{self, described};
use super::digest::digest;
use crate::{Error, Result};
use treegraft_formats::is_dash;
use treegraft_models::Model;

/// Version 1 is this line, then a blob.
const VERSION_1: &[u8] = b"treegraft model\n";

/// Writes a model.
pub fn write(model: &Model, out: &mut impl Write) -> Result<()> {
    let bytes = described::write(model).map_err(|error| Error::Store(error.to_string()))?;
    Ok(out.write_all(&bytes)?)
}

/// Reads the model at `path`, or on standard input for `-`, and gives a hash of it too.
pub fn read(path: &Path) -> Result<(Model, String)> {
    let loaded = match is_dash(path) {
        true => load(io::stdin()),
        false => File::open(path).map_err(|error| error.to_string()).and_then(load),
    };
    loaded.map_err(|cause| Error::in_file(path.display(), cause))
}

/// Reads and verifies a model, or says what is wrong with it.
pub fn load(mut file: impl Read) -> Result<(Model, String), String> {
    let mut bytes = Vec::new();
    file.by_ref()
        .take(VERSION_1.len() as u64)
        .read_to_end(&mut bytes)
        .map_err(|error| error.to_string())?;
    if bytes != VERSION_1 && !described::may_start_with(&bytes) {
        return Err(
            "is not a treegraft model; `treegraft train` and `export model` make them".into()
        );
    }
    file.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    let model = match bytes.strip_prefix(VERSION_1) {
        Some(blob) => blob::decode(blob),
        None => described::read(&bytes),
    };
    let model: Model = model.map_err(|fault| format!("cannot load this model: {fault}"))?;
    model.check().map_err(|fault| format!("cannot load this model: it is damaged ({fault})"))?;
    Ok((model, digest(&bytes)))
}
