//! What the encoder sees of a word: its form, tag, shape, affixes and gloss, each a row of one table.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::glosses::pieces;
use treegraft_kernels::learn::{commonest, position_of_hash};
use treegraft_kernels::word_vectors::Vector;
use treegraft_syntax::{Column, Sentence};

/// How many features every word has, and how many one with a gloss may have.
pub(super) const SPELT: usize = 8;
const FEATURES: usize = 16;
/// The feature of having a gloss. A vocabulary that lacks it never learns of glosses.
const GLOSSED: u64 = 0x676c_6f73_7365_6421;
/// The position of the tag among a word's features.
pub(super) const TAG: usize = 0;
/// The position of its form.
const FORM: u64 = 1;
/// The table is bounded, whatever the size of the corpus.
const MAX_FEATURES: usize = 24_000;
/// How many sentences have their features in memory at once.
const SENTENCES_AT_ONCE: usize = 1024;
const UNKNOWN: u16 = u16::MAX;

/// A word, as the rows of its features and perhaps a pretrained vector.
#[derive(Clone, Debug)]
pub struct Token {
    rows: [u16; FEATURES],
    pub(super) vector: Option<Vector>,
}

impl Token {
    /// Whether the word was encoded.
    pub fn has_vector(&self) -> bool {
        self.vector.is_some()
    }

    pub(super) fn has_gloss(&self) -> bool {
        self.rows[SPELT] != UNKNOWN
    }

    /// The position and the row of each feature that the vocabulary has.
    pub(super) fn features(&self) -> impl Iterator<Item = (usize, usize)> {
        let known = self.rows.into_iter().enumerate().filter(|&(_, row)| row != UNKNOWN);
        known.map(|(position, row)| (position, row.into()))
    }
}

/// The features that have an embedding, as sorted hashes with their counts in the training text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Vocabulary(#[serde(with = "treegraft_kernels::tensor::pairs")] Vec<(u64, u32)>);

impl Vocabulary {
    /// Keeps the most frequent of the features that occur more than once.
    pub fn new<'a>(sentences: impl IntoIterator<Item = &'a Sentence>) -> Self {
        let sentences: Vec<&Sentence> = sentences.into_iter().collect();
        let hashed = sentences.chunks(SENTENCES_AT_ONCE).flat_map(|some| {
            some.par_iter().flat_map_iter(|sentence| features(sentence)).collect::<Vec<_>>()
        });
        let mut kept = commonest(hashed.flatten().flatten(), MAX_FEATURES);
        kept.retain(|&(_, count)| count > 1);
        kept.sort_unstable();
        Self(kept)
    }

    /// Adds the features of `other`, and returns the old row, if any, of each new row.
    pub fn merge(&mut self, other: &Self) -> Vec<Option<usize>> {
        let mut counts = BTreeMap::new();
        for &(feature, count) in self.0.iter().chain(&other.0) {
            *counts.entry(feature).or_default() += count;
        }
        let old_rows = counts.keys().map(|&feature| self.row(feature)).collect();
        self.0 = counts.into_iter().collect();
        old_rows
    }

    fn row(&self, feature: u64) -> Option<usize> {
        position_of_hash(&self.0, feature, |&(feature, _)| feature)
    }

    pub fn reads_glosses(&self) -> bool {
        self.row(GLOSSED).is_some()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// How often the feature in `row` occurred.
    pub fn count(&self, row: usize) -> u32 {
        self.0[row].1
    }

    pub fn word_frequencies(&self) -> impl Fn(&str) -> f64 {
        // Each token counted once for each feature, but for the few that are too rare to keep.
        let tokens = self.0.iter().map(|entry| f64::from(entry.1)).sum::<f64>() / SPELT as f64;
        move |word| {
            let row = self.row(xxh3_64_with_seed(word.as_bytes(), FORM));
            row.map_or(0.0, |row| f64::from(self.count(row)) / tokens)
        }
    }

    pub fn tokens(&self, sentence: &Sentence) -> Vec<Token> {
        let row = |feature: Option<u64>| {
            feature.and_then(|it| self.row(it)).map_or(UNKNOWN, |row| row as u16)
        };
        features(sentence).map(|features| Token { rows: features.map(row), vector: None }).collect()
    }
}

/// The hashed features of each word.
fn features(sentence: &Sentence) -> impl Iterator<Item = [Option<u64>; FEATURES]> {
    sentence.words.iter().enumerate().map(|(index, word)| {
        let tag = sentence.tag(index);
        let (form, shape) = (word.to_lowercase().replace(char::is_numeric, "0"), shape(word));
        let starts = || form.char_indices().map(|(start, _)| start);
        let prefix = |length| &form[..starts().nth(length).unwrap_or(form.len())];
        let suffix = |length: usize| &form[starts().nth_back(length - 1).unwrap_or(0)..];
        let texts = [tag, &form, &shape, prefix(1), prefix(3), suffix(1), suffix(2), suffix(3)];
        let spelt =
            texts.iter().zip(0..).map(|(text, kind)| xxh3_64_with_seed(text.as_bytes(), kind));
        let glossed = sentence.cell(Column::Gloss, index).into_iter().flat_map(of_gloss);
        let mut all = spelt.chain(glossed);
        std::array::from_fn(|_| all.next())
    })
}

/// The features of a gloss: the whole, its first word, and its pieces from the last one back.
fn of_gloss(gloss: &str) -> Vec<u64> {
    let hash = |text: &str, kind: usize| xxh3_64_with_seed(text.as_bytes(), (SPELT + kind) as u64);
    let word = pieces(gloss).find(|piece| piece.starts_with(char::is_lowercase));
    let mut features = vec![GLOSSED, hash(gloss, 0), hash(word.unwrap_or_default(), 1)];
    let others = Vec::from_iter(pieces(gloss).filter(|&piece| Some(piece) != word));
    for feature in others.into_iter().rev().map(|piece| hash(piece, 2)) {
        if !features.contains(&feature) {
            features.push(feature);
        }
    }
    features
}

/// The first runs of capitals, other letters, digits and signs: `Xx-0` for `Covid-19`.
fn shape(word: &str) -> String {
    let mut shape = String::new();
    for letter in word.chars().take(24) {
        let class = match letter {
            _ if letter.is_uppercase() => 'X',
            _ if letter.is_alphabetic() => 'x',
            _ if letter.is_numeric() => '0',
            sign => sign,
        };
        if !shape.ends_with(class) && shape.len() < 4 {
            shape.push(class);
        }
    }
    shape
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unseen_word_keeps_its_known_tag_shape_and_suffixes() {
        let vocabulary = Vocabulary::new([&Sentence::of("walking/V talking/V")]);
        let token = &vocabulary.tokens(&Sentence::of("éting/V"))[0];
        let known: Vec<_> = token.features().map(|(position, _)| position).collect();
        assert_eq!(known, [TAG, 2, 5, 6, 7]);
        assert_eq!(shape("Covid-19"), "Xx-0");
    }
}
