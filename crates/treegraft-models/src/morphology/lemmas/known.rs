//! The lemmas that the gold trees and the lexicon have shown.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::changes::Changes;
use crate::lexicon::Lexicon;
use crate::morphology::Resources;
use crate::morphology::edit::shared_start;
use crate::morphology::hash::{self, cue, end, start};
use crate::morphology::word_list::WordList;

/// How many lemmas on each side of a word's place in the alphabet are tried.
const NEIGHBOURS: usize = 2;
/// So many forms of the corpus are matched with the lexicon, and a match counts if it is so sure.
const MAX_MATCHED: usize = 8_000;
const SURE_MATCH: f32 = 0.6;

/// A form of the gold trees with one of its analyses.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reading {
    /// In lower case.
    pub form: String,
    pub tag: String,
    /// As it was written.
    pub lemma: String,
    pub count: u32,
}

/// What is known of a lemma.
#[derive(Clone, Debug, Default)]
pub struct Lemma {
    /// How it is written.
    pub spelling: String,
    pub uses: Vec<Use>,
}

/// A form that has some lemma, in hashes.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub form: u64,
    pub tag: u64,
    pub translation: u32,
}

/// An index of the lemmas of the trees, or of those of the lexicon. Keys are in lower case.
#[derive(Clone, Debug, Default)]
pub struct Known {
    pub lemmas: FxHashMap<String, Lemma>,
    pub changes: Changes,
    /// The hashes of the forms that have another lemma.
    pub inflected: FxHashSet<u64>,
    /// Sorted: each lemma under itself, and under itself without its first letter.
    alphabet: Vec<(String, String)>,
    /// How many lemmas of each tag have each ending.
    endings: FxHashMap<u64, f32>,
}

impl Known {
    pub fn of_trees(readings: &[Reading], resources: &Resources) -> Self {
        let mut known = Self::default();
        for Reading { form, tag, lemma, .. } in readings {
            let key = resources.writing.spelling.key(lemma).to_lowercase();
            known.changes.add(form, &key);
            known.add(key, lemma, form, tag, &resources.words);
        }
        known.alphabet.sort_unstable();
        known
    }

    /// The forms of the corpus that it matches show how words that it lacks are inflected.
    pub fn of_lexicon(lexicon: &Lexicon, words: &WordList) -> Self {
        let mut known = Self::default();
        if lexicon.is_empty() {
            return known;
        }
        for entry in lexicon.entries() {
            let form = entry.spelling().to_lowercase();
            known.add(entry.lemma.to_lowercase(), &entry.lemma, &form, &entry.upos, words);
        }
        for form in words.sample(MAX_MATCHED) {
            if let Some(found) =
                lexicon.matches(form).first().filter(|it| it.probability > SURE_MATCH)
            {
                known.changes.add(form, &found.entry.lemma.to_lowercase());
            }
        }
        known.alphabet.sort_unstable();
        known
    }

    fn add(&mut self, key: String, spelling: &str, form: &str, tag: &str, words: &WordList) {
        let tag = hash::text(tag);
        let lemma = self.lemmas.entry(key.clone()).or_default();
        if lemma.uses.is_empty() {
            let tail = &key[start(&key, 1).len()..];
            self.alphabet.extend([&key, tail].map(|it| (it.into(), key.clone())));
        }
        if lemma.uses.is_empty() || spelling == key {
            lemma.spelling = spelling.into();
        }
        if lemma.uses.iter().all(|it| it.tag != tag) {
            endings(&key, tag)
                .into_iter()
                .for_each(|it| *self.endings.entry(it).or_default() += 1.0);
        }
        if form != key {
            self.inflected.insert(hash::text(form));
        }
        lemma.uses.push(Use {
            form: hash::text(form),
            tag,
            translation: words.usage(form).translation,
        });
    }

    /// How many of a tag's lemmas end as this one does, on a logarithmic scale up to 0. With
    /// `is_own` it leaves this one out.
    pub fn typicality(&self, lemma: &str, tag: u64, is_own: bool) -> f32 {
        if self.lemmas.is_empty() {
            return 0.0;
        }
        let count = |key| self.endings.get(&key).map_or(0.0, |it| it - f32::from(is_own));
        let [all, two, three] = endings(lemma, tag).map(count);
        let share = |count: f32| (count + 0.3 + all / 300.0) / (all + 1.0);
        libm::logf(share(two) * share(three)) / 3.0
    }

    /// The lemmas that start most like `text`, perhaps after their first letter.
    pub fn near<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let place = self.alphabet.partition_point(|(key, _)| key.as_str() < text);
        let around = place.saturating_sub(NEIGHBOURS)..self.alphabet.len().min(place + NEIGHBOURS);
        let is_alike = move |key: &str| shared_start(key, text).chars().count() >= 3;
        self.alphabet[around].iter().filter(move |(key, _)| is_alike(key)).map(|it| it.1.as_str())
    }
}

fn endings(lemma: &str, tag: u64) -> [u64; 3] {
    [0, 2, 3].map(|length| cue(length as u64, [tag, hash::text(end(lemma, length))]))
}
