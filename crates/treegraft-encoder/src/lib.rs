//! A vector for each word, from a frozen XLM-R or BERT encoder.
//!
//! A sentence's vectors are the same bit for bit on every processor and in any company.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

mod config;
mod linear;
mod pieces;
mod tensors;
#[cfg(test)]
mod tests;
mod tile;
#[cfg(test)]
mod tiny;
mod transformer;
mod windows;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use config::Config;
use pieces::{Pieces, Splitter};
use tensors::Tensors;
use transformer::Transformer;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::add_scaled;

/// The files that make up an encoder: its configuration, its tokeniser and its weights.
pub const FILES: [&str; 3] = ["config.json", "tokenizer.json", "model.safetensors"];

/// About how many pieces one thread takes through the layers at once.
const BATCH_PIECES: usize = 256;

/// A file of an encoder cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub cause: String,
}

impl Error {
    fn new(path: &Path, cause: impl Display) -> Self {
        Self { path: path.into(), cause: cause.to_string() }
    }
}

/// How to make the [`FILES`] of a `model` that has an older tokeniser, or its weights in shards.
pub fn conversion(model: &str) -> String {
    format!(
        "this writes the folder `converted`, which --encoder takes: python -c \"from transformers \
         import AutoModel, AutoTokenizer; \
         AutoTokenizer.from_pretrained('{model}').save_pretrained('converted'); \
         AutoModel.from_pretrained('{model}').save_pretrained('converted', max_shard_size='99GB')\""
    )
}

/// A pretrained encoder, in memory. Threads can share one.
pub struct Encoder {
    splitter: Splitter,
    transformer: Transformer,
}

impl Encoder {
    /// Finds an unsupported encoder by the first of its [`FILES`] alone.
    pub fn check_configuration(folder: &Path) -> Result<(), Error> {
        Config::read(&folder.join(FILES[0])).map(drop)
    }

    /// Finds a missing, cut-off or unsupported encoder without loading it.
    pub fn check(folder: &Path) -> Result<(), Error> {
        Self::check_configuration(folder)?;
        if let Some(file) = FILES.iter().find(|file| !folder.join(file).exists()) {
            let advice = conversion(".");
            return Err(Error::new(folder, format!("has no {file}; in that folder, {advice}")));
        }
        Tensors::open(&folder.join(FILES[2])).map(drop)
    }

    /// Reads the [`FILES`] in `folder`.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let [config, tokenizer, weights] = FILES.map(|name| folder.join(name));
        let config = Config::read(&config)?;
        let (splitter, transformer) = rayon::join(
            || Splitter::read(&tokenizer, config.vocab_size),
            || Transformer::read(&mut Tensors::open(&weights)?, &config),
        );
        Ok(Self { splitter: splitter?, transformer: transformer? })
    }

    /// The length of a word's vector.
    pub fn width(&self) -> usize {
        self.transformer.width()
    }

    /// `[words, width]` for each sentence: the mean of the middle layers over each word's pieces.
    pub fn encode(&self, sentences: &[&[String]]) -> Vec<Matrix> {
        let split: Vec<Pieces> =
            sentences.par_iter().map(|words| self.splitter.split(words)).collect();
        batches(&split).into_par_iter().flat_map_iter(|batch| self.encode_batch(batch)).collect()
    }

    fn encode_batch(&self, sentences: &[Pieces]) -> Vec<Matrix> {
        // The two markers take up positions too.
        let room = self.transformer.positions() - 2;
        let mut inputs = Vec::new();
        // For each sentence, the row of each of its pieces among those of all the inputs.
        let mut rows = Vec::new();
        let mut next_row = 0;
        for pieces in sentences {
            let mut own = Vec::with_capacity(pieces.ids.len());
            for window in windows::cover(pieces.ids.len(), room) {
                own.extend(window.kept.map(|piece| next_row + 1 + piece - window.seen.start));
                next_row += window.seen.len() + 2;
                inputs.push(self.splitter.marked(&pieces.ids[window.seen]));
            }
            rows.push(own);
        }
        let states = self.transformer.forward(&inputs);
        sentences.iter().zip(rows).map(|(pieces, rows)| pool(pieces, &rows, &states)).collect()
    }
}

/// Runs of sentences with about [`BATCH_PIECES`] pieces.
fn batches(mut sentences: &[Pieces]) -> Vec<&[Pieces]> {
    let mut batches = Vec::new();
    while !sentences.is_empty() {
        let mut count = 0;
        let mut pieces = 0;
        while count < sentences.len() && pieces < BATCH_PIECES {
            pieces += sentences[count].ids.len();
            count += 1;
        }
        batches.push(&sentences[..count]);
        sentences = &sentences[count..];
    }
    batches
}

/// The mean of the states of each word's pieces.
fn pool(pieces: &Pieces, rows: &[usize], states: &Matrix) -> Matrix {
    let mut vectors = Matrix::zeros(pieces.words.len(), states.columns());
    for (word, own) in pieces.words.iter().enumerate() {
        for &row in &rows[own.clone()] {
            add_scaled(vectors.row_mut(word), 1.0 / own.len() as f32, states.row(row));
        }
    }
    vectors
}
