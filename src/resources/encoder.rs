//! The pretrained encoder of `--encoder`: finding it, and loading it when it is needed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::hub;
use crate::engine::controls::Controls;
use crate::store::digest::{digest, file_digest};
use crate::{Error, Result};
use treegraft_encoder::{Encoder, FILES};
use treegraft_kernels::word_vectors::{Vector, VectorSource};
use treegraft_models::Model;
use treegraft_models::neural::EncoderName;

/// Says where a model's encoder is now: a folder, or a name to download.
const VARIABLE: &str = "TREEGRAFT_ENCODER";

/// An encoder on this machine. It is loaded when something has to be encoded.
pub struct EncoderFiles {
    /// What a model remembers of it.
    pub name: EncoderName,
    folder: PathBuf,
    loaded: OnceLock<Arc<Loaded>>,
}

/// An encoder in memory.
pub struct Loaded(Encoder);

impl EncoderFiles {
    /// The encoder in this folder, or the one with this name on the hub.
    pub fn open(argument: &Path, controls: &Controls) -> Result<Self> {
        let folder = fetch(argument, controls)?;
        let name = match hub::name(argument) {
            Some(name) => name.into(),
            None => std::path::absolute(argument)?.display().to_string(),
        };
        Self::in_folder(name, folder)
    }

    fn in_folder(name: String, folder: PathBuf) -> Result<Self> {
        Encoder::check(&folder)?;
        let mut digests = String::new();
        for path in FILES.map(|file| folder.join(file)) {
            digests +=
                &file_digest(&path).map_err(|error| Error::in_file(path.display(), error))?;
        }
        let name = EncoderName { name, digest: digest(digests.as_bytes()) };
        Ok(Self { name, folder, loaded: OnceLock::new() })
    }

    /// The very encoder that a model was trained with. A model may come from anyone, so its word
    /// alone downloads nothing.
    fn of_model(wanted: &EncoderName) -> Result<Self> {
        let name = &wanted.name;
        let moved = std::env::var_os(VARIABLE).filter(|value| !value.is_empty());
        let folders = match (moved, hub::name(Path::new(name))) {
            (Some(moved), _) => vec![fetch(Path::new(&moved), &Controls::default())?],
            (None, Some(name)) => hub::snapshots(name)?,
            (None, None) => Path::new(name).is_dir().then(|| name.into()).into_iter().collect(),
        };
        let mut cause = "it is not on this machine".to_owned();
        for folder in folders {
            cause = match Self::in_folder(name.clone(), folder) {
                Ok(found) if found.name == *wanted => return Ok(found),
                Ok(other) => {
                    format!("the files in {} are not those it learnt from", other.folder.display())
                }
                Err(error) => error.to_string(),
            };
        }
        Err(Error::Failed(format!(
            "this model needs the encoder {name}, but {cause}. \
             Set {VARIABLE} to the encoder's folder, or to its name on the hub to download it"
        )))
    }

    /// The encoder itself, which is read once.
    pub fn load(&self) -> Result<Arc<Loaded>> {
        if let Some(loaded) = self.loaded.get() {
            return Ok(loaded.clone());
        }
        let loaded = Arc::new(Loaded(Encoder::load(&self.folder)?));
        Ok(self.loaded.get_or_init(|| loaded).clone())
    }
}

impl Loaded {
    /// A vector for each word of each sentence.
    pub fn encode(&self, sentences: &[&[String]]) -> Vec<Vec<Vector>> {
        // In parts, since floats take four times the room.
        let parts = sentences.chunks(32 * rayon::current_num_threads());
        parts.flat_map(|part| self.0.encode(part)).map(|rows| Vector::of_rows(&rows)).collect()
    }
}

impl VectorSource for Loaded {
    fn vectors(&self, sentences: &[&[String]]) -> Vec<Option<Vec<Vector>>> {
        self.encode(sentences).into_iter().map(Some).collect()
    }
}

/// The folder of a usable encoder, which is downloaded if `argument` is a name and not in the cache.
pub fn fetch(argument: &Path, controls: &Controls) -> Result<PathBuf> {
    let folder = match hub::name(argument) {
        Some(name) => hub::fetch(name, controls)?,
        None if argument.is_dir() => argument.into(),
        None => {
            let cause = format!("is not a folder; an encoder is one with {}", FILES.join(", "));
            return Err(Error::in_file(argument.display(), cause));
        }
    };
    Encoder::check(&folder)?;
    Ok(folder)
}

/// The encoder that a model names, in memory.
pub fn of_model(name: &EncoderName) -> Result<Arc<Loaded>> {
    EncoderFiles::of_model(name)?.load()
}

/// Makes a model that was just read ready to parse, by loading the encoder that it names, if any.
pub fn attach(mut model: Model) -> Result<Model> {
    if let Some(pretrained) = model.pretrained_mut() {
        pretrained.attach(of_model(pretrained.encoder())?);
    }
    Ok(model)
}

impl From<treegraft_encoder::Error> for Error {
    fn from(error: treegraft_encoder::Error) -> Self {
        Self::in_file(error.path.display(), error.cause)
    }
}
