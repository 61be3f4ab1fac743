//! The relations of Universal Dependencies, version 2.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// How many relations there are between two words: all but `root`.
pub const RELATIONS: usize = 36;

/// Sorted.
#[rustfmt::skip]
const NAMES: [&str; RELATIONS] = [
    "acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "clf", "compound",
    "conj", "cop", "csubj", "dep", "det", "discourse", "dislocated", "expl", "fixed", "flat",
    "goeswith", "iobj", "list", "mark", "nmod", "nsubj", "nummod", "obj", "obl", "orphan",
    "parataxis", "punct", "reparandum", "vocative", "xcomp",
];

static NUMBERS: LazyLock<FxHashMap<&str, usize>> =
    LazyLock::new(|| NAMES.into_iter().zip(0..).collect());

/// The number of a relation between two words, whether or not it has a subtype such as `:pass`.
pub fn index(relation: &str) -> Option<usize> {
    let main = main(relation);
    let well_formed = match &relation.as_bytes()[main.len()..] {
        [] => true,
        [_colon, subtype @ ..] => !subtype.is_empty() && subtype.iter().all(u8::is_ascii_lowercase),
    };
    NUMBERS.get(main).copied().filter(|_| well_formed)
}

/// The relation with this [`index`].
pub fn name(index: usize) -> &'static str {
    NAMES[index]
}

/// Every relation between two words.
pub fn below_root<'a>() -> impl Iterator<Item = &'a str> {
    NAMES.into_iter()
}

/// A relation without its subtype.
#[inline]
pub fn main(relation: &str) -> &str {
    &relation[..relation.bytes().position(|byte| byte == b':').unwrap_or(relation.len())]
}
