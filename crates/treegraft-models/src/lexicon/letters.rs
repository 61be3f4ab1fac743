//! Words as letters, and how likely a spelling is by chance.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use treegraft_syntax::plain;
use unicode_normalization::char::decompose_canonical;

/// What stands before and after a word.
const EDGE: char = '\0';
/// How many letters the estimate from a shorter context counts for.
const SMOOTHING: f64 = 8.0;
/// The probability of a letter of which nothing is known.
const ANY_LETTER: f64 = 0.03;

/// A word as it is compared.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelling {
    /// In lower case, and with one kind of apostrophe.
    pub letters: Vec<char>,
    /// The same without accents.
    pub bare: Vec<char>,
    pub is_capitalised: bool,
}

impl Spelling {
    pub fn of(word: &str) -> Self {
        let lower = |letter: char| plain(letter.to_lowercase().next().unwrap_or(letter));
        let letters: Vec<char> = word.chars().map(lower).collect();
        let bare = letters.iter().map(|&letter| without_accent(letter)).collect();
        let first = word.chars().find(|letter| letter.is_alphabetic());
        Self { letters, bare, is_capitalised: first.is_some_and(char::is_uppercase) }
    }

    /// The different `words` that have letters, sorted. One is capitalised only if it always is.
    pub fn of_types<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<Self> {
        let words: FxHashSet<&str> = words.into_iter().collect();
        let words = words.into_iter().filter(|word| word.contains(char::is_alphabetic));
        let mut types: Vec<Self> = words.map(Self::of).collect();
        types.sort_unstable();
        types.dedup_by(|a, b| a.letters == b.letters);
        types
    }
}

/// Only the accents of alphabets: the parts of a Hangul syllable or an Indic vowel are letters.
fn without_accent(letter: char) -> char {
    let (mut base, mut has_accent) = (None, false);
    decompose_canonical(letter, |part| {
        base.get_or_insert(part);
        has_accent |= ('\u{300}'..='\u{36f}').contains(&part);
    });
    base.filter(|_| has_accent).unwrap_or(letter)
}

/// A hash of `letters` that goes on from `seed`. Models store these, so it never changes.
pub fn hash(seed: u64, letters: &[char]) -> u64 {
    let mix =
        |hash: u64, value: u64| (hash ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let start = mix(seed, 0xffff_0000 + letters.len() as u64);
    letters.iter().fold(start, |hash, &letter| mix(hash, letter.into()))
}

/// A trigram model of the letters of words.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Letters {
    /// How often each context occurs, and each letter after it.
    #[serde(with = "treegraft_kernels::tensor::map")]
    counts: FxHashMap<u64, u32>,
}

impl Letters {
    pub fn count<'a>(words: impl Iterator<Item = &'a Spelling>) -> Self {
        let mut counts = FxHashMap::default();
        for word in words {
            for key in padded(word).array_windows().flat_map(keys).flatten() {
                *counts.entry(key).or_default() += 1;
            }
        }
        Self { counts }
    }

    /// The probability of each letter of `word` after those before it, and then that of its end.
    pub fn probabilities(&self, word: &Spelling) -> Vec<f64> {
        let count = |key| self.counts.get(&key).map_or(0.0, |&count| f64::from(count));
        let refine = |shorter: f64, [context, letter]: [u64; 2]| {
            (count(letter) + SMOOTHING * shorter) / (count(context) + SMOOTHING)
        };
        let probability = |trigram| keys(trigram).into_iter().fold(ANY_LETTER, refine);
        padded(word).array_windows().map(probability).collect()
    }
}

fn padded(word: &Spelling) -> Vec<char> {
    [&[EDGE; 2], &word.letters[..], &[EDGE]].concat()
}

/// For contexts of no, one and two letters: the key of the context, and that of the letter after it.
fn keys(trigram: &[char; 3]) -> [[u64; 2]; 3] {
    [2, 1, 0].map(|start| [hash(0, &trigram[start..2]), hash(1, &trigram[start..])])
}
