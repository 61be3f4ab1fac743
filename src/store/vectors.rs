//! The table of word vectors from a pretrained encoder.

use rusqlite::params;

use super::digest::{hash, hexadecimal};
use super::models::Product;
use super::{Db, StageId, blob, execute, select};
use crate::Result;
use treegraft_kernels::word_vectors::Vector;
use treegraft_models::dependency::transfer::TransferParser;
use treegraft_models::neural::EncoderName;

impl Product for EncoderName {}

impl Product for TransferParser {
    fn verify(&self) -> Result<(), String> {
        self.check()
    }
}

/// What a sentence is found by.
pub fn key(words: &[String]) -> String {
    hexadecimal(hash(&words))
}

/// The vectors of a sentence. Damaged ones count as missing, so they are made again.
pub fn get(db: &Db, stage: StageId, words: &[String]) -> Result<Option<Vec<Vector>>> {
    let sql = "SELECT vectors FROM word_vectors WHERE stage = ? AND sentence = ?";
    let mut found = select(db, sql, params![stage, key(words)], |row| {
        let bytes = blob::decode_bytes(row.get_ref(0)?.as_blob().unwrap_or_default());
        Ok(bytes.ok().and_then(|bytes| Vector::from_bytes(&bytes, words.len())))
    })?;
    Ok(found.pop().flatten())
}

/// Stores the vectors of a sentence.
pub fn put(db: &Db, stage: StageId, words: &[String], vectors: &[Vector]) -> Result<()> {
    let row = params![stage, key(words), blob::encode_bytes(&Vector::to_bytes(vectors))?];
    execute(db, "INSERT OR REPLACE INTO word_vectors VALUES (?, ?, ?)", row)
}
