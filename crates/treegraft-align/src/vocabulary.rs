//! The words of one language, as numbers.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// A word is counted under this many forms: itself in lower case, a long stem and a short one.
pub const FORMS: usize = 3;
const LONG_STEM: usize = 5;
const SHORT_STEM: usize = 3;

/// The number of every form that was never seen, or that came after the vocabulary was full.
pub const UNKNOWN: u32 = 0;
const MAX_FORMS: usize = 1 << 22;

/// A word gets a class of its own once it is this frequent, while there are classes left.
const CLASS_FREQUENCY: f32 = 30.0;
pub const CLASSES: usize = 512;

/// What the aligner knows of a word.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// The numbers of its forms.
    pub forms: [u32; FORMS],
    /// The set of its letter pairs, hashed to bits.
    pub letter_pairs: u128,
}

/// The forms of one language.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vocabulary {
    #[serde(with = "treegraft_kernels::tensor::map")]
    numbers: FxHashMap<u64, u32>,
    #[serde(with = "treegraft_kernels::tensor::rows")]
    frequencies: Vec<u32>,
    /// The class of each frequent word. All others are in class 0.
    #[serde(with = "treegraft_kernels::tensor::map")]
    classes: FxHashMap<u32, u16>,
    tokens: u64,
}

impl Default for Vocabulary {
    fn default() -> Self {
        Self {
            numbers: FxHashMap::default(),
            frequencies: vec![0],
            classes: FxHashMap::default(),
            tokens: 0,
        }
    }
}

impl Vocabulary {
    /// Looks `word` up.
    pub fn word(&self, word: &str) -> Word {
        spell(word, |hash| self.numbers.get(&hash).copied().unwrap_or(UNKNOWN))
    }

    /// Looks `word` up, and numbers its new forms.
    pub fn add(&mut self, word: &str) -> Word {
        spell(word, |hash| {
            if self.frequencies.len() == MAX_FORMS {
                return self.numbers.get(&hash).copied().unwrap_or(UNKNOWN);
            }
            *self.numbers.entry(hash).or_insert_with(|| {
                self.frequencies.push(0);
                self.frequencies.len() as u32 - 1
            })
        })
    }

    /// Counts one use of a word that was added.
    pub fn count(&mut self, word: &Word) {
        self.tokens += 1;
        for form in word.forms.into_iter().filter(|&form| form != UNKNOWN) {
            self.frequencies[form as usize] = self.frequencies[form as usize].saturating_add(1);
        }
    }

    /// Gives the free classes to the most frequent of `words` that have none.
    pub fn assign_classes(&mut self, words: &[Word]) {
        let mut forms: Vec<u32> = words.iter().map(|word| word.forms[0]).collect();
        forms.retain(|&form| {
            self.frequency(form) >= CLASS_FREQUENCY && !self.classes.contains_key(&form)
        });
        forms.sort_unstable_by_key(|&form| {
            (std::cmp::Reverse(self.frequencies[form as usize]), form)
        });
        forms.dedup();
        self.classes.extend(forms.into_iter().zip(self.classes.len() as u16 + 1..CLASSES as u16));
    }

    /// The classes that the jumps from `words` are conditioned on.
    pub fn classes(&self, words: &[Word]) -> Vec<usize> {
        let class = |word: &Word| self.classes.get(&word.forms[0]).map_or(0, |&class| class.into());
        words.iter().map(class).collect()
    }

    /// How often `form` occurs; at least once, since it is being asked about.
    pub fn frequency(&self, form: u32) -> f32 {
        self.frequencies[form as usize].max(1) as f32
    }

    /// The length of the corpus.
    pub fn tokens(&self) -> f32 {
        self.tokens.max(1) as f32
    }

    /// How many forms have a number.
    pub fn forms(&self) -> usize {
        self.frequencies.len()
    }

    /// Whether all numbers are in range.
    pub fn is_sound(&self) -> bool {
        (1..=MAX_FORMS).contains(&self.forms())
            && self.numbers.values().all(|&form| (form as usize) < self.forms())
            && self.classes.len() < CLASSES
            && self.classes.values().all(|&class| usize::from(class) < CLASSES)
    }
}

/// Cuts `word` into its forms, which `number` looks up by their hashes.
fn spell(word: &str, mut number: impl FnMut(u64) -> u32) -> Word {
    let lowercase = word.to_lowercase();
    let bare: String = match lowercase.is_ascii() {
        true => lowercase.clone(),
        false => lowercase.nfkd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).collect(),
    };
    let long_stem = match bare.char_indices().next_back() {
        // Most words in Han characters have two, and either may carry the meaning.
        Some((start, last)) if is_wide(last) => &bare[start..],
        _ => stem(&bare, LONG_STEM),
    };
    let forms = [&lowercase, long_stem, stem(&bare, SHORT_STEM)];
    Word {
        forms: std::array::from_fn(|at| number(xxh3_64_with_seed(forms[at].as_bytes(), at as u64))),
        letter_pairs: letter_pairs(&bare),
    }
}

/// The first `letters` letters of `word`. A Han character is worth three.
fn stem(word: &str, letters: usize) -> &str {
    let mut length = 0;
    let end = word.find(|c: char| {
        let full = length >= letters;
        length += if is_wide(c) { 3 } else { 1 };
        full
    });
    &word[..end.unwrap_or(word.len())]
}

/// Whether `c` stands for a whole syllable, as in Chinese and Japanese.
fn is_wide(c: char) -> bool {
    matches!(c, '\u{2e80}'..='\u{9fff}')
}

fn letter_pairs(word: &str) -> u128 {
    let letters = || word.chars().map(u32::from);
    let pairs = std::iter::once(0).chain(letters()).zip(letters().chain([0]));
    let bit = |(first, second): (u32, u32)| {
        (first.wrapping_mul(0x0101_3579) ^ second).wrapping_mul(0x9e37_79b1) >> 25
    };
    pairs.fold(0, |set, pair| set | 1 << bit(pair))
}
