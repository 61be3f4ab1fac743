//! Recognises a sentence that was seen before, however it was split into tokens.

use treegraft_syntax::Sentence;
use xxhash_rust::xxh3::xxh3_64;

/// A sentence with fewer bytes of letters and digits, some six words, recurs by chance.
const MIN_BYTES: usize = 25;

/// A hash of the letters and digits in these tokens or this text, unless there are few.
pub fn fingerprint(parts: &[impl AsRef<str>]) -> Option<u64> {
    let characters = parts.iter().flat_map(|part| part.as_ref().chars());
    let letters: String =
        characters.filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    (letters.len() >= MIN_BYTES).then(|| xxh3_64(letters.as_bytes()))
}

/// The fingerprints of some sentences, sorted, each once.
pub fn fingerprints<'a>(sentences: impl IntoIterator<Item = &'a Sentence>) -> Vec<u64> {
    let mut all: Vec<u64> =
        sentences.into_iter().filter_map(|sentence| fingerprint(&sentence.words)).collect();
    all.sort_unstable();
    all.dedup();
    all
}
