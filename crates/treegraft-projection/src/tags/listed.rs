//! What a dictionary says of each word's tag.

use rayon::prelude::*;
use treegraft_models::lexicon::{Lexicon, Match};
use treegraft_models::tagger::{Lattice, Lattices, TagNumbers};
use treegraft_syntax::{Sentence, is_word};

use super::tag_set::TagSet;

/// The votes that an entry has of its own, and how many times it counts the links that agree.
const OWN_VOTES: f32 = 1.5;
const AGREEING: f32 = 2.0;
/// An entry that is spelt as the word is also gets this share of all the word's votes. Any other
/// match may be chance, so a word's links can outvote it.
const EXACT_SHARE: f32 = 0.5;
/// What such a match, if it is sure, takes from the votes of the links.
const INFLECTED_DOUBT: f32 = 0.7;
/// Without links, a word is held to the tags that have this probability.
const LIKELY: f32 = 0.4;
/// The most entries that are shown to the tagger on their own, and how often each is.
const MAX_ALONE: usize = 10_000;
const REPEATS: usize = 2;

/// The `tally` of a word's votes, once the dictionary has had its say.
pub fn weigh(word: &str, tally: &[f32], lexicon: &Lexicon, tag_set: &TagSet) -> Vec<f32> {
    let numbered = |found: Match| {
        Some((tag_set.number(&found.entry.upos, tally)?, found.probability, found.is_exact))
    };
    let matches = Vec::from_iter(lexicon.matches(word).into_iter().filter_map(numbered));
    let doubt = |&(_, probability, is_exact): &(usize, f32, bool)| {
        if is_exact { probability } else { INFLECTED_DOUBT * probability }
    };
    let kept = 1.0 - matches.iter().map(doubt).sum::<f32>();
    let mut weighed = Vec::from_iter(tally.iter().map(|votes| votes * kept));
    let all: f32 = tally.iter().sum();
    for (tag, probability, is_exact) in matches {
        let share = if is_exact { EXACT_SHARE * all } else { 0.0 };
        weighed[tag] += probability * (OWN_VOTES + AGREEING * tally[tag] + share);
    }
    weighed
}

/// Entries as sentences of one word. They teach the tagger to trust the dictionary even for a part
/// of speech of which the corpus has few listed words.
pub fn alone(lexicon: &Lexicon, number: impl Fn(&str) -> Option<usize>) -> Vec<Lattice<'_>> {
    let entries = lexicon.entries();
    let mut lattices = Vec::new();
    for entry in entries.iter().step_by(entries.len().div_ceil(MAX_ALONE).max(1)) {
        let word = if entry.form.is_empty() { &entry.lemma } else { &entry.form };
        if let Some(tag) = number(&entry.upos) {
            let lattice =
                Lattice { words: std::slice::from_ref(word), allowed: vec![vec![(tag, 1.0)]] };
            lattices.extend(std::iter::repeat_n(lattice, REPEATS));
        }
    }
    lattices
}

/// The tags that a dictionary allows each word of some text that has no translation.
pub fn listed_tags<'a>(sentences: &'a [Sentence], lexicon: &'a Lexicon) -> Lattices<'a> {
    let tags = lexicon.entries().iter().map(|entry| &entry.upos).filter(|tag| !tag.is_empty());
    let punctuation = String::from("PUNCT");
    let numbers = TagNumbers::count(tags.chain([&punctuation]));
    let allowed = |word: &String| {
        let tags = if is_word(word) { lexicon.tags(word) } else { vec![("PUNCT", 1.0)] };
        let likely = tags.into_iter().filter(|&(_, probability)| probability >= LIKELY);
        likely.filter_map(|(tag, probability)| Some((numbers.of(tag)?, probability))).collect()
    };
    let lattice = |Sentence { words, .. }: &'a Sentence| Lattice {
        words,
        allowed: words.iter().map(allowed).collect(),
    };
    let mut sentences: Vec<Lattice> = sentences.par_iter().map(lattice).collect();
    sentences.extend(alone(lexicon, |tag| numbers.of(tag)));
    Lattices { tags: numbers.names(), sentences }
}
