//! The form in which a model describes itself: a safetensors file of named tensors, with its kind,
//! version and configuration as JSON in the metadata.

use safetensors::tensor::TensorView;
use safetensors::{Dtype as FileDtype, SafeTensors};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::Xxh3;

use super::fault::Fault;
use super::names;
use super::versions::Versioned;
use crate::store::digest::hexadecimal;
use treegraft_kernels::tensor::{self, Dtype, Tensor};

/// The one entry of the metadata. safetensors would write several in no fixed order.
const ENTRY: &str = "treegraft";

const DTYPES: [(Dtype, FileDtype); 8] = [
    (Dtype::I8, FileDtype::I8),
    (Dtype::U8, FileDtype::U8),
    (Dtype::I16, FileDtype::I16),
    (Dtype::U16, FileDtype::U16),
    (Dtype::U32, FileDtype::U32),
    (Dtype::U64, FileDtype::U64),
    (Dtype::F32, FileDtype::F32),
    (Dtype::F64, FileDtype::F64),
];

#[derive(Serialize, Deserialize)]
struct Description {
    kind: String,
    version: u32,
    // A later version is told by the two fields above, whatever became of these.
    #[serde(default)]
    checksum: Value,
    #[serde(default)]
    config: Value,
}

/// Whether a file that starts with these bytes can be safetensors: eight bytes of length, then JSON.
pub fn may_start_with(bytes: &[u8]) -> bool {
    matches!(bytes, [_, _, _, _, 0, 0, 0, 0, b'{', ..])
}

/// The bytes of a value. Equal values have equal bytes.
pub fn write<T: Versioned>(value: &T) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let (config, tensors) = tensor::collect(|| serde_json::to_value(value));
    let mut config = config?;
    let mut views = Vec::new();
    for (number, name) in names::name(&mut config) {
        let Tensor { dtype, shape, bytes } = &tensors[number];
        let (_, dtype) = DTYPES.iter().find(|(ours, _)| ours == dtype).ok_or("unknown dtype")?;
        views.push((name, TensorView::new(*dtype, shape.clone(), bytes)?));
    }
    views.sort_by(|(a, _), (b, _)| a.cmp(b));
    let checksum = checksum(&config, &views).into();
    let description = Description { kind: T::KIND.into(), version: T::VERSION, checksum, config };
    let metadata = [(ENTRY.to_owned(), serde_json::to_string(&description)?)];
    Ok(safetensors::serialize(views, Some(metadata.into_iter().collect()))?)
}

/// The value that [`write`] wrote.
pub fn read<T: Versioned>(bytes: &[u8]) -> Result<T, Fault> {
    let Description { kind, version, checksum: expected, mut config } = describe(bytes)?;
    if kind != T::KIND {
        return Err(Fault::OtherKind { found: kind, wanted: T::KIND });
    }
    if version > T::VERSION {
        let known = T::VERSION;
        return Err(Fault::Newer(format!("{kind} version {version}; this release knows {known}")));
    }
    let mut views = SafeTensors::deserialize(bytes).map_err(|_| Fault::Damaged)?.tensors();
    views.sort_by(|(a, _), (b, _)| a.cmp(b));
    // A fuzzer cannot mend the checksum, and would reach nothing behind it.
    if expected != checksum(&config, &views) && !cfg!(fuzzing) {
        return Err(Fault::Damaged);
    }

    let sorted: Vec<&str> = views.iter().map(|(name, _)| name.as_str()).collect();
    names::number(&mut config, &sorted);
    let tensors = views.iter().map(|(_, view)| to_tensor(view)).collect::<Result<_, _>>()?;
    let mut unknown = None;
    let value = tensor::supply(tensors, || {
        serde_ignored::deserialize(config, |path| unknown = Some(path.to_string()))
    });
    // Without that field the model would run, and give other answers than it was trained to.
    if let Some(path) = unknown {
        let field = path.replace(".?", "");
        return Err(Fault::Newer(format!("this release does not know {field:?}")));
    }
    value.map_err(|error| Fault::Misfit(error.to_string()))
}

fn describe(bytes: &[u8]) -> Result<Description, Fault> {
    let (_, header) = SafeTensors::read_metadata(bytes).map_err(|_| Fault::Damaged)?;
    let entry = header.metadata().as_ref().and_then(|metadata| metadata.get(ENTRY));
    serde_json::from_str(entry.ok_or(Fault::Foreign)?).map_err(|_| Fault::Damaged)
}

fn to_tensor(view: &TensorView<'_>) -> Result<Tensor, Fault> {
    let known = DTYPES.iter().find(|(_, theirs)| *theirs == view.dtype());
    let Some(&(dtype, _)) = known else {
        return Err(Fault::Newer(format!("this release has no tensors of {}", view.dtype())));
    };
    Ok(Tensor { dtype, shape: view.shape().into(), bytes: view.data().into() })
}

/// safetensors has no checksum of its own. The configuration holds the names and the shapes.
fn checksum(config: &Value, sorted: &[(String, TensorView<'_>)]) -> String {
    let mut hasher = Xxh3::new();
    hasher.update(config.to_string().as_bytes());
    for (_, view) in sorted {
        hasher.update(view.data());
    }
    hexadecimal(hasher.digest128())
}
