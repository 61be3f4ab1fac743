//! The user's cache folder, which projects share. Whatever is in it can be made again.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::engine::work::Work;
use crate::engine::{Engine, Stored};
use crate::store::blob;
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::{Error, Result};
use treegraft_formats::output::AtomicFile;

/// Moves the folder.
const VARIABLE: &str = "TREEGRAFT_CACHE";

/// The subfolder with this name. It may not exist yet.
pub fn folder(name: &str) -> Result<PathBuf> {
    if let Some(moved) = std::env::var_os(VARIABLE).filter(|value| !value.is_empty()) {
        return Ok(Path::new(&moved).join(name));
    }
    let system = etcetera::choose_base_strategy()
        .map_err(|_| Error::Failed("this user has no home folder".into()))?;
    Ok(system.cache_dir().join("treegraft").join(name))
}

/// Begins a file that appears whole or not at all, in a folder that is made if it is missing.
pub fn create(path: &Path) -> Result<AtomicFile> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| Error::in_file(folder.display(), error))?;
    }
    Ok(AtomicFile::create(path, &[] as &[&Path])?)
}

/// Writes such a file at once.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = create(path)?;
    file.write_all(bytes)?;
    Ok(file.commit()?)
}

/// The note for something that the cache would not take.
pub fn not_kept(what: &str, error: &Error) -> String {
    format!("{what} is not kept for other projects ({error}); {VARIABLE} moves the cache")
}

/// As [`Engine::produce`], for a parser that depends on no project. `what` names it for the user.
pub fn produce<'a, T: Product>(
    engine: &Engine<'a>,
    plan: Plan,
    what: &str,
    compute: impl FnOnce(&Work<'_>) -> Result<T>,
) -> Result<Stored<'a, T>> {
    let path = folder("parsers").map(|folder| folder.join(format!("{}.{}", plan.key(), plan.kind)));
    engine.produce(plan, |work| {
        if let Some(product) = path.as_deref().ok().and_then(read) {
            engine.controls.note(&format!("{what} is taken from the cache"));
            return Ok(product);
        }
        let product = compute(work)?;
        if let Err(error) = path.and_then(|path| write(&path, &blob::encode(&product)?)) {
            engine.controls.note(&not_kept(what, &error));
        }
        Ok(product)
    })
}

/// Whatever is wrong with the file, the product is made again.
fn read<T: Product>(path: &Path) -> Option<T> {
    blob::decode(&fs::read(path).ok()?).ok().filter(|product: &T| product.verify().is_ok())
}
