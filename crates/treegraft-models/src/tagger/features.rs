//! What the tagger sees of a word and its neighbours, as hashes.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::lexicon::Lexicon;

/// How many features a word has from its window.
pub const FEATURES: usize = 28;
/// The places among those of its first character and its shape.
const INITIAL: usize = 5;
const SHAPE: usize = 16;
/// A tag from the dictionary gives one feature for each of these probabilities that it reaches.
const LEVELS: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// The templates of those features start here, well after the profiles'.
const FIRST_LEVEL: usize = 100;

/// The parts of one word that features are made of, each hashed.
#[derive(Clone, Copy, Default)]
struct Spelling {
    lowercase: u64,
    shape: u64,
    length: u64,
    prefixes: [u64; 4],
    suffixes: [u64; 5],
    /// The second character and the last but one: in Chinese, these are morphemes too.
    inner: [u64; 2],
}

impl Spelling {
    fn of(word: &str) -> Self {
        let lowercase = lowercase(word);
        let hash = |part: &str| xxh3_64(part.as_bytes());
        let starts = || lowercase.char_indices().map(|(start, _)| start);
        let prefix = |more: usize| &lowercase[..starts().nth(more + 1).unwrap_or(lowercase.len())];
        let suffix = |more: usize| &lowercase[starts().nth_back(more).unwrap_or(0)..];
        let inner = [lowercase.chars().nth(1), lowercase.chars().nth_back(1)];
        Self {
            lowercase: hash(&lowercase),
            shape: hash(&shape(word)),
            length: starts().take(8).count() as u64,
            prefixes: std::array::from_fn(|more| hash(prefix(more))),
            suffixes: std::array::from_fn(|more| hash(suffix(more))),
            inner: inner.map(|c| c.map_or(0, u64::from)),
        }
    }
}

fn lowercase(word: &str) -> String {
    word.to_lowercase().replace(char::is_numeric, "0")
}

/// The kinds of character in `word`, without repeats: `Covid-19` is `Aa-0`.
fn shape(word: &str) -> String {
    let kind = |c: char| match c {
        _ if c.is_numeric() => '0',
        _ if c.is_uppercase() => 'A',
        _ if c.is_lowercase() => 'a',
        _ if c.is_alphabetic() => 'x',
        '-' | '_' => c,
        _ => '.',
    };
    let mut kinds: Vec<char> = word.chars().map(kind).collect();
    kinds.dedup();
    kinds.into_iter().collect()
}

/// The features of each word of a sentence.
pub fn of_sentence(words: &[String]) -> Vec<[u32; FEATURES]> {
    let edge = [Spelling::default(); 2];
    let padded: Vec<_> =
        edge.into_iter().chain(words.iter().map(|word| Spelling::of(word))).chain(edge).collect();
    padded.array_windows().map(of_window).collect()
}

/// The first feature of a word, which is the word itself.
pub fn of_word(word: &str) -> u32 {
    both(xxh3_64(lowercase(word).as_bytes()), 0) as u32
}

/// The features of a word's shape and first character.
pub fn of_look(word: &str) -> [u32; 2] {
    let features = of_sentence(&[word.into()])[0];
    [features[SHAPE], features[INITIAL]]
}

/// A feature of a word's profile. Its templates come after those of a window.
pub fn of_trait(template: usize, name: &str) -> u32 {
    both(xxh3_64(name.as_bytes()), (FEATURES + template) as u64) as u32
}

/// The features of a word from the parts of speech that it has in a dictionary.
pub fn of_entries(lexicon: &Lexicon, word: &str) -> Vec<u32> {
    let mut features = Vec::new();
    if lexicon.is_empty() {
        return features;
    }
    let tags = lexicon.tags(word);
    let unlisted = 1.0 - tags.iter().map(|(_, probability)| probability).sum::<f32>();
    for (tag, probability) in tags.into_iter().chain([("", unlisted)]) {
        let levels = LEVELS.iter().take_while(|&&level| probability >= level).count();
        features.extend((0..levels).map(|level| of_trait(FIRST_LEVEL + level, tag)));
    }
    features
}

fn both(first: u64, second: u64) -> u64 {
    xxh3_64_with_seed(&first.to_le_bytes(), second)
}

fn of_window([far_left, left, word, right, far_right]: &[Spelling; 5]) -> [u32; FEATURES] {
    let values = [
        word.lowercase,
        both(word.lowercase, word.shape),
        both(word.shape, word.length),
        both(word.shape, left.shape),
        both(word.shape, right.shape),
        word.prefixes[0],
        word.prefixes[1],
        word.prefixes[2],
        word.prefixes[3],
        word.suffixes[0],
        word.suffixes[1],
        word.suffixes[2],
        word.suffixes[3],
        word.suffixes[4],
        word.inner[0],
        word.inner[1],
        word.shape,
        far_left.lowercase,
        left.lowercase,
        right.lowercase,
        far_right.lowercase,
        left.suffixes[0],
        left.suffixes[1],
        right.prefixes[0],
        right.suffixes[0],
        right.suffixes[1],
        both(left.lowercase, word.lowercase),
        both(word.lowercase, right.lowercase),
    ];
    std::array::from_fn(|template| both(values[template], template as u64) as u32)
}
