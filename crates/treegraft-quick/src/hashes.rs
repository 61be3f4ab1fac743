//! Features are hashes of their parts.

use xxhash_rust::xxh3::xxh3_64;

/// The hash of a text.
pub fn of(text: &str) -> u64 {
    xxh3_64(text.as_bytes())
}

/// One hash for two, in this order. Its high bits are the best mixed.
#[inline]
pub fn both(first: u64, second: u64) -> u64 {
    (first.rotate_left(29) ^ second).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// One hash for the `parts` of the feature template with this number.
#[inline]
pub fn feature(template: usize, parts: &[u64]) -> u64 {
    parts.iter().fold(both(template as u64, 0), |hash, &part| both(hash, part))
}
