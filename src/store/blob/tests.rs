//! Values come back whole, old ones open in newer types, and nothing else is taken for a value.

use std::collections::BTreeMap;

use rand::RngExt;
use safetensors::SafeTensors;
use serde::Deserialize;

use super::*;

/// Named for a struct that had three fields in version 1.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Grammar {
    #[serde(with = "treegraft_kernels::tensor::rows")]
    weights: Vec<f32>,
    words: BTreeMap<String, u8>,
    examples: Vec<Example>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Example {
    count: f64,
    hash: Option<u64>,
}

impl Versioned for Grammar {
    const KIND: &'static str = "sample";
}

/// The same types, as a later release might have them.
mod later {
    use super::*;

    #[derive(Debug, Serialize, Deserialize)]
    pub struct Grammar<const VERSION: u32> {
        #[serde(with = "treegraft_kernels::tensor::rows")]
        pub weights: Vec<f32>,
        pub words: BTreeMap<String, u8>,
        pub examples: Vec<Example>,
    }

    #[derive(Debug, Serialize, Deserialize)]
    pub struct Example {
        pub count: f64,
        pub hash: Option<u64>,
        #[serde(default, with = "treegraft_kernels::tensor::rows")]
        pub added: Vec<u32>,
    }

    impl<const VERSION: u32> Versioned for Grammar<VERSION> {
        const KIND: &'static str = "sample";
        const VERSION: u32 = VERSION;
    }
}

fn sample(seed: u64) -> Grammar {
    let mut random = treegraft_kernels::learn::random(seed, &[]);
    let mut weights = vec![f32::NEG_INFINITY];
    weights.extend((0..random.random_range(0..50)).map(|_| random.random::<f32>()));
    let examples = (0..5).map(|_| Example { count: random.random(), hash: Some(random.random()) });
    // Words that look like the configuration's own marks.
    let words = ["tensor", "shape", "slot"].map(|word| (word.to_owned(), 0)).into();
    Grammar { weights, words, examples: examples.collect() }
}

#[test]
fn values_come_back_from_every_form() {
    for value in (0..50).map(sample) {
        let bare = encode_bare(&value).unwrap();
        assert_eq!(decode_bare(&bare).as_ref(), Ok(&value));
        assert_eq!(decode(&bare).as_ref(), Ok(&value));
        assert_eq!(decode(&encode(&value).unwrap()), Ok(value));
    }
}

#[test]
fn an_appended_field_takes_its_default_in_both_versions() {
    let old = sample(1);
    for bytes in [encode_bare(&old).unwrap(), encode(&old).unwrap()] {
        let new: later::Grammar<2> = decode(&bytes).unwrap();
        assert_eq!((&new.weights, &new.words), (&old.weights, &old.words));
        assert_eq!(new.examples.len(), old.examples.len());
        for (new, old) in new.examples.iter().zip(&old.examples) {
            assert_eq!((new.count, new.hash, new.added.len()), (old.count, old.hash, 0));
        }
    }
}

#[test]
fn what_a_later_release_wrote_is_refused_by_name() {
    let bytes = encode(&sample(1)).unwrap();
    let refusal = |bytes: &[u8]| decode::<Grammar>(bytes).unwrap_err().to_string();
    let with_a_field = encode(&decode::<later::Grammar<2>>(&bytes).unwrap()).unwrap();
    assert!(refusal(&with_a_field).contains("does not know \"examples.4.added\""));
    let next_version = encode(&decode::<later::Grammar<3>>(&bytes).unwrap()).unwrap();
    assert!(refusal(&next_version).contains("newer treegraft (sample version 3;"));
    assert!(refusal(&[DESCRIBED + 1, 0]).contains("newer treegraft (format 3;"));
}

#[test]
fn other_kinds_and_other_programs_files_are_refused() {
    let bytes = encode(&sample(1)).unwrap();
    let fault = decode::<treegraft_models::Model>(&bytes).unwrap_err();
    assert_eq!(fault, Fault::OtherKind { found: "sample".into(), wanted: "model" });

    let plain = described::write(&sample(1)).unwrap();
    let tensors = SafeTensors::deserialize(&plain).unwrap().tensors();
    let foreign = safetensors::serialize(tensors, None).unwrap();
    assert_eq!(described::read::<Grammar>(&foreign), Err(Fault::Foreign));
}

#[test]
fn a_cut_or_a_flipped_bit_never_gives_another_value() {
    type Reader = fn(&[u8]) -> Result<Grammar, Fault>;
    let value = sample(1);
    let forms: [(Vec<u8>, Reader); 3] = [
        (encode(&value).unwrap(), decode),
        (encode_bare(&value).unwrap(), decode),
        (described::write(&value).unwrap(), described::read),
    ];
    for (bytes, read) in forms {
        for at in 0..bytes.len() {
            assert_eq!(read(&bytes[..at]), Err(Fault::Damaged), "cut at {at}");
            let mut flipped = bytes.clone();
            flipped[at] ^= 1 << (at % 8);
            assert!(read(&flipped).ok().is_none_or(|read| read == value), "bit at {at}");
        }
    }
}

#[test]
fn a_small_blob_cannot_unpack_without_end() {
    let zeros = |length| {
        let mut bytes = vec![DESCRIBED];
        zstd::stream::copy_encode(io::repeat(0).take(length), &mut bytes, LEVEL).unwrap();
        bytes
    };
    assert_eq!(verify(&zeros(1 << 20)), Ok(()));
    assert_eq!(verify(&zeros(MAX_BYTES + (4 << 20))), Err(Fault::Damaged));
}
