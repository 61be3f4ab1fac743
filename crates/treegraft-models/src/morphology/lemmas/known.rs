//! The lemmas and the changes of affix that the gold trees and the lexicon have shown.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::edit::{Change, Edit, shared_start};
use crate::lexicon::Lexicon;
use crate::morphology::hash::{self, cue, end, start};
use crate::morphology::word_list::WordList;

/// How many lemmas on each side of a word's place in the alphabet are tried.
const NEIGHBOURS: usize = 3;
/// A change is counted by the word's tag, and then by up to so many letters at that edge.
const CONTEXT: usize = 5;
/// How many forms the coarser context counts as.
const SMOOTHING: f32 = 1.5;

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
    /// The readings that have it: the hashes of their forms and tags, and their translations.
    pub readings: Vec<(u64, u64, u32)>,
    /// The hash of the tag of each entry that has it.
    pub entries: Vec<u64>,
    /// How the lexicon, or else a tree, writes it.
    pub spelling: String,
}

/// Indexes of the readings and the lexicon. Everything is in lower case.
#[derive(Clone, Debug, Default)]
pub struct Known {
    pub lemmas: FxHashMap<String, Lemma>,
    /// Sorted: each lemma under itself, and under itself without its first letter.
    alphabet: Vec<(String, String)>,
    /// What each prefix and each suffix has become.
    pub prefixes: BTreeMap<String, Vec<String>>,
    pub suffixes: BTreeMap<String, Vec<String>>,
    /// How many readings have each context, and each change in each context.
    counts: FxHashMap<u64, f32>,
}

/// The contexts of the two edges of a form, the coarsest first.
pub struct Contexts([Vec<u64>; 2]);

impl Contexts {
    pub fn of(form: &str, tag: u64) -> Self {
        Self([(0, start as fn(&str, usize) -> &str), (1, end)].map(|(side, edge)| {
            let lengths = 1..=form.chars().count().min(CONTEXT);
            let letters = lengths.map(|length| cue(side, [tag, hash::text(edge(form, length))]));
            [cue(side, []), cue(side, [tag])].into_iter().chain(letters).collect()
        }))
    }
}

impl Known {
    pub fn new(readings: &[Reading], lexicon: &Lexicon, words: &WordList) -> Self {
        let mut known = Self::default();
        for entry in lexicon.entries() {
            known.lemma(&entry.lemma).entries.push(hash::text(&entry.upos));
        }
        for Reading { form, tag, lemma, .. } in readings {
            let (tag, translation) = (hash::text(tag), words.usage(form).translation);
            known.lemma(lemma).readings.push((hash::text(form), tag, translation));
            known.add_edit(form, tag, &lemma.to_lowercase());
        }
        for lemma in known.lemmas.keys() {
            let tail = &lemma[start(lemma, 1).len()..];
            known.alphabet.extend([lemma.as_str(), tail].map(|key| (key.into(), lemma.clone())));
        }
        known.alphabet.sort_unstable();
        known
    }

    fn lemma(&mut self, spelling: &str) -> &mut Lemma {
        let new = || Lemma { spelling: spelling.into(), ..Lemma::default() };
        self.lemmas.entry(spelling.to_lowercase()).or_insert_with(new)
    }

    fn add_edit(&mut self, form: &str, tag: u64, lemma: &str) {
        let edit = Edit::between(form, lemma);
        for (contexts, change) in Contexts::of(form, tag).0.iter().zip([edit.prefix, edit.suffix]) {
            let change = name(change);
            for key in contexts.iter().flat_map(|&context| [context, cue(2, [context, change])]) {
                *self.counts.entry(key).or_default() += 1.0;
            }
        }
        // A lemma that shares next to nothing with its form shows no rule.
        if edit.stem.chars().count() < 2 {
            return;
        }
        for (rules, change) in
            [(&mut self.prefixes, edit.prefix), (&mut self.suffixes, edit.suffix)]
        {
            let results = rules.entry(change.from.into()).or_default();
            if !change.is_none() && !results.iter().any(|to| to == change.to) {
                results.push(change.to.into());
            }
        }
    }

    /// For the prefix and the suffix of an edit: how likely that change is in these contexts, and
    /// how often it was seen. The reading that made the edit `own` is left out of the counts.
    pub fn likelihood(
        &self,
        contexts: &Contexts,
        edit: &Edit,
        own: Option<&Edit>,
    ) -> [(f32, f32); 2] {
        let sides =
            [(edit.prefix, own.map(|it| it.prefix)), (edit.suffix, own.map(|it| it.suffix))];
        [0, 1].map(|side| {
            let ((change, own), contexts) = (sides[side], &contexts.0[side]);
            let count =
                |key, is_own| self.counts.get(&key).map_or(0.0, |it| it - f32::from(is_own));
            let name = name(change);
            let seen = |context| count(cue(2, [context, name]), own == Some(change));
            let likelihood =
                contexts.iter().fold(f32::from(change.is_none()), |coarser, &context| {
                    (seen(context) + SMOOTHING * coarser)
                        / (count(context, own.is_some()) + SMOOTHING)
                });
            (likelihood, seen(contexts[0]))
        })
    }

    /// The lemmas that start most like `text`, perhaps after their first letter.
    pub fn near<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let place = self.alphabet.partition_point(|(key, _)| key.as_str() < text);
        let around = place.saturating_sub(NEIGHBOURS)..self.alphabet.len().min(place + NEIGHBOURS);
        let is_alike = move |key: &str| shared_start(key, text).chars().count() >= 3;
        self.alphabet[around].iter().filter(move |(key, _)| is_alike(key)).map(|it| it.1.as_str())
    }
}

/// The hash of a change.
pub fn name(change: Change) -> u64 {
    cue(3, [hash::text(change.from), hash::text(change.to)])
}
