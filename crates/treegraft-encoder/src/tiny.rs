//! A tiny random BERT, for tests that must download nothing. The program's tests include this file.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use rand::RngExt;
use safetensors::Dtype;
use safetensors::tensor::TensorView;
use serde_json::{Value, json};

pub const WIDTH: usize = 32;
pub const POSITIONS: usize = 24;
const INNER: usize = 64;
const LAYERS: usize = 3;

/// Writes an encoder that has a piece for each of `pieces`, and returns its weights by name.
pub fn write(folder: &Path, pieces: &[&str], seed: u64) -> BTreeMap<String, Vec<f32>> {
    let pieces = [&["[UNK]", "[CLS]", "[SEP]"], pieces].concat();
    let config = json!({
        "model_type": "bert", "vocab_size": pieces.len(), "hidden_size": WIDTH,
        "intermediate_size": INNER, "num_attention_heads": 2, "num_hidden_layers": LAYERS,
        "max_position_embeddings": POSITIONS, "type_vocab_size": 2, "hidden_act": "gelu",
    });
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join("config.json"), config.to_string()).unwrap();
    fs::write(folder.join("tokenizer.json"), tokenizer(&pieces).to_string()).unwrap();

    let mut random = treegraft_kernels::learn::random(seed, &[]);
    let shapes = shapes(pieces.len());
    let mut weights = BTreeMap::new();
    for (name, shape) in &shapes {
        let centre = if name.ends_with("LayerNorm.weight") { 1.0 } else { 0.0 };
        let spread = if name.contains("word_embeddings") { 1.0 } else { 0.2 };
        let value = |_| centre + random.random_range(-spread..spread);
        let values: Vec<f32> = (0..shape.iter().product::<usize>()).map(value).collect();
        weights.insert(name.clone(), values);
    }
    let bytes: Vec<Vec<u8>> = (shapes.iter())
        .map(|(name, _)| weights[name].iter().flat_map(|value| value.to_le_bytes()).collect())
        .collect();
    let views = shapes.into_iter().zip(&bytes).map(|((name, shape), bytes)| {
        (format!("bert.{name}"), TensorView::new(Dtype::F32, shape, bytes).unwrap())
    });
    let file = safetensors::serialize(views, None).unwrap();
    fs::write(folder.join("model.safetensors"), file).unwrap();
    weights
}

fn tokenizer(pieces: &[&str]) -> Value {
    let vocabulary: BTreeMap<&str, usize> = pieces.iter().copied().zip(0..).collect();
    json!({
        "version": "1.0",
        "added_tokens": [],
        "pre_tokenizer": { "type": "BertPreTokenizer" },
        "post_processor": { "type": "BertProcessing", "cls": ["[CLS]", 1], "sep": ["[SEP]", 2] },
        "model": {
            "type": "WordPiece", "unk_token": "[UNK]", "continuing_subword_prefix": "##",
            "max_input_chars_per_word": 100, "vocab": vocabulary,
        },
    })
}

fn shapes(pieces: usize) -> Vec<(String, Vec<usize>)> {
    let mut shapes = Vec::new();
    for (table, rows) in [("word", pieces), ("position", POSITIONS), ("token_type", 2)] {
        shapes.push((format!("embeddings.{table}_embeddings.weight"), vec![rows, WIDTH]));
    }
    let mut add = |name: String, shape: &[usize]| {
        shapes.push((format!("{name}.weight"), shape.to_vec()));
        shapes.push((format!("{name}.bias"), vec![shape[0]]));
    };
    add("embeddings.LayerNorm".into(), &[WIDTH]);
    for depth in 0..LAYERS {
        for part in ["self.query", "self.key", "self.value", "output.dense"] {
            add(format!("encoder.layer.{depth}.attention.{part}"), &[WIDTH, WIDTH]);
        }
        add(format!("encoder.layer.{depth}.attention.output.LayerNorm"), &[WIDTH]);
        add(format!("encoder.layer.{depth}.intermediate.dense"), &[INNER, WIDTH]);
        add(format!("encoder.layer.{depth}.output.dense"), &[WIDTH, INNER]);
        add(format!("encoder.layer.{depth}.output.LayerNorm"), &[WIDTH]);
    }
    shapes
}
