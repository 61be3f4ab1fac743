//! A dictionary, and which of its entries a word is a form of.
//!
//! A word comes from an entry by a change at its start and one at its end, as `geliebt` from
//! `lieben`, or else it is a word that the dictionary lacks. `stems` finds the entries that could
//! give a word, `affixes` learns from a corpus which changes each part of speech makes, and
//! `letters` says how likely a spelling is by chance.

mod affixes;
mod letters;
mod stems;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use affixes::Affixes;
use letters::{Letters, Spelling};
use serde::{Deserialize, Serialize};
use stems::Stems;
use treegraft_syntax::Entry;

/// The most entries that a word is matched to, and the least probability of one.
const MAX_MATCHES: usize = 8;
const MIN_PROBABILITY: f32 = 0.02;

/// A dictionary with the affixes of its language. A clone shares them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Lexicon(Arc<Contents>);

#[derive(Debug, Default, PartialEq)]
struct Contents {
    entries: Vec<Entry>,
    stems: Stems,
    letters: Letters,
    affixes: Affixes,
}

/// An entry that a word may be a form of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match<'a> {
    /// The entry.
    pub entry: &'a Entry,
    /// The probability that the word is one of its forms.
    pub probability: f32,
    /// Whether the word is spelt as the entry is, but for capitals.
    pub is_exact: bool,
}

impl Lexicon {
    /// A dictionary that has seen no text, and so takes any affix to be as likely as its letters.
    pub fn new(entries: Vec<Entry>) -> Self {
        Self::learn(entries, [])
    }

    /// Learns the affixes by which the `words` of a corpus come from the `entries`.
    pub fn learn<'a>(entries: Vec<Entry>, words: impl IntoIterator<Item = &'a str>) -> Self {
        let words = Spelling::of_types(words);
        let listed = Spelling::of_types(entries.iter().map(Entry::spelling));
        let letters = Letters::count(words.iter().chain(&listed));
        let stems = Stems::of(&entries);
        let affixes = Affixes::learn(&words, &stems, &letters);
        Self(Arc::new(Contents { entries, stems, letters, affixes }))
    }

    /// Whether it has no entries.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    /// The entries, in the order that they were given.
    pub fn entries(&self) -> &[Entry] {
        &self.0.entries
    }

    /// The entries that `word` may be a form of, likeliest first. What their probabilities lack of
    /// 1 is that of a word which the dictionary does not have.
    pub fn matches(&self, word: &str) -> Vec<Match<'_>> {
        let Contents { entries, stems, letters, affixes } = &*self.0;
        if entries.is_empty() {
            return Vec::new();
        }
        let word = Spelling::of(word);
        let analyses = stems.analyses(&word, letters);
        let mut matches: Vec<Match> = Vec::new();
        // The analyses of one entry stand together.
        for (analysis, probability) in analyses.ways.iter().zip(affixes.posteriors(&analyses)) {
            let (entry, is_exact) = (&entries[analysis.entry], analysis.is_exact);
            match matches.last_mut().filter(|last| std::ptr::eq(last.entry, entry)) {
                Some(last) => {
                    last.probability += probability;
                    last.is_exact |= is_exact;
                }
                None => matches.push(Match { entry, probability, is_exact }),
            }
        }
        matches.retain(|found| found.probability >= MIN_PROBABILITY || found.is_exact);
        matches.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        matches.truncate(MAX_MATCHES);
        matches
    }

    /// The probability of each part of speech that the matches of `word` have, likeliest first.
    pub fn tags(&self, word: &str) -> Vec<(&str, f32)> {
        let mut tags: Vec<(&str, f32)> = Vec::new();
        for Match { entry, probability, .. } in self.matches(word) {
            match tags.iter_mut().find(|(tag, _)| *tag == entry.upos) {
                Some((_, sum)) => *sum += probability,
                None => tags.push((&entry.upos, probability)),
            }
        }
        tags.retain(|(tag, _)| !tag.is_empty());
        tags.sort_by(|a, b| b.1.total_cmp(&a.1));
        tags
    }
}

/// The stems are found again when it is read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Lexicon")]
struct Stored {
    entries: Vec<[String; 5]>,
    letters: Letters,
    affixes: Affixes,
}

impl From<Lexicon> for Stored {
    fn from(Lexicon(contents): Lexicon) -> Self {
        let entries = contents.entries.iter().map(Entry::cells).collect();
        Self { entries, letters: contents.letters.clone(), affixes: contents.affixes.clone() }
    }
}

impl From<Stored> for Lexicon {
    fn from(Stored { entries, letters, affixes }: Stored) -> Self {
        let entries: Vec<Entry> = entries.into_iter().map(Entry::from).collect();
        Self(Arc::new(Contents { stems: Stems::of(&entries), entries, letters, affixes }))
    }
}
