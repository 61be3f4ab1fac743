//! Tells whether two texts are in one language, by their commonest words.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

/// So many of a text's commonest words are mostly function words, whatever it is about.
const COMMONEST: usize = 30;
/// A word counts as common only if it is seen this often.
const MIN_COUNT: usize = 4;
/// With fewer common words than this, a text is too short to judge.
const MIN_COMMON: usize = 10;
/// A word is at home in a text that uses it at least this share as often.
const MIN_RATE: f64 = 0.2;
/// Two texts in one language share over half of their commonest words; French and Spanish, a third.
const MIN_SHARED: f64 = 0.4;

/// How often a text has each word, in lower case. Numbers and punctuation are left out.
#[derive(Clone, Default)]
pub struct WordCounts {
    counts: FxHashMap<String, usize>,
    /// All the tokens.
    total: usize,
}

impl WordCounts {
    /// Counts some tokens.
    pub fn of<'a>(tokens: impl IntoIterator<Item = &'a String>) -> Self {
        let mut text = Self::default();
        for token in tokens {
            text.total += 1;
            if token.contains(char::is_alphabetic) {
                *text.counts.entry(token.to_lowercase()).or_default() += 1;
            }
        }
        text
    }

    /// The share of the tokens that are this word.
    pub fn frequency(&self, word: &str) -> f64 {
        self.counts.get(word).map_or(0.0, |&count| count as f64 / self.total as f64)
    }

    /// The commonest words, in order.
    pub fn commonest(&self) -> Vec<&str> {
        let common = self.ranked().take(COMMONEST).filter(|&(_, count)| count >= MIN_COUNT);
        common.map(|(word, _)| word).collect()
    }

    /// Each word with its count, the commonest first.
    pub(super) fn ranked(&self) -> impl Iterator<Item = (&str, usize)> {
        let mut words: Vec<_> = self.counts.iter().map(|(word, &count)| (&**word, count)).collect();
        words.sort_unstable_by_key(|&(word, count)| (Reverse(count), word));
        words.into_iter()
    }

    /// The same text with only its commonest words.
    pub(super) fn truncated(&self, words: usize) -> Self {
        let kept = self.ranked().take(words).map(|(word, count)| (word.to_owned(), count));
        Self { counts: kept.collect(), total: self.total }
    }

    /// The same text with some letters replaced throughout.
    pub(super) fn replaced(&self, from: &str, to: &str) -> Self {
        let mut counts = FxHashMap::default();
        for (word, count) in &self.counts {
            *counts.entry(word.replace(from, to)).or_default() += count;
        }
        Self { counts, total: self.total }
    }

    /// How many words the two texts use about as often.
    pub(super) fn words_shared(&self, other: &Self) -> usize {
        let rate = |word: &String| other.frequency(word) / self.frequency(word);
        self.counts.keys().filter(|word| (MIN_RATE..=1.0 / MIN_RATE).contains(&rate(word))).count()
    }

    /// The share of the commonest words that are at home in a text with these word frequencies,
    /// unless there are too few to say.
    pub fn share_known(&self, frequency: impl Fn(&str) -> f64) -> Option<f64> {
        let words = self.commonest();
        let known = words.iter().filter(|word| frequency(word) >= MIN_RATE * self.frequency(word));
        (words.len() >= MIN_COMMON).then(|| known.count() as f64 / words.len() as f64)
    }

    /// Whether this is the language of a text with these word frequencies, unless it is too short.
    pub fn is_known(&self, frequency: impl Fn(&str) -> f64) -> Option<bool> {
        Some(self.share_known(frequency)? > MIN_SHARED)
    }

    /// Whether the two texts are in one language, unless either is too short to say.
    pub fn is_like(&self, other: &Self) -> Option<bool> {
        let ours = self.is_known(|word| other.frequency(word))?;
        let theirs = other.is_known(|word| self.frequency(word))?;
        Some(ours || theirs)
    }
}
