//! The hashes that name a classifier's inputs. They are stored, so they never change.

use xxhash_rust::xxh3::xxh3_64;

/// The hash of a text.
pub fn text(text: &str) -> u64 {
    xxh3_64(text.as_bytes())
}

/// The input that the template with this number makes of some values.
pub fn cue<const N: usize>(template: u64, values: [u64; N]) -> u64 {
    let mix = |hash: u64| (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    values.into_iter().fold(mix(template + 1), |hash, value| mix(mix(hash) ^ value))
}

/// The first `count` characters of a word, or all of it.
pub fn start(word: &str, count: usize) -> &str {
    &word[..word.char_indices().nth(count).map_or(word.len(), |(at, _)| at)]
}

/// The last `count` characters of a word, or all of it.
pub fn end(word: &str, count: usize) -> &str {
    &word[word.char_indices().rev().take(count).last().map_or(word.len(), |(at, _)| at)..]
}
