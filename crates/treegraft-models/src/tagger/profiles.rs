//! What a whole corpus shows of each word: the tags beside it, and what it translates.
//!
//! Fifty trees hold few words, but they show what words of each profile are. If those that
//! translate verbs and come before nouns are adjectives there, so are the many that they lack.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use treegraft_syntax::{Pair, relations};

use super::features;

/// A word has one feature for each of these shares of its occurrences that a trait reaches.
const SHARES: [f32; 6] = [0.02, 0.05, 0.1, 0.2, 0.35, 0.6];
/// Added to a word's count, since one occurrence proves little.
const UNSEEN: f32 = 1.5;

/// What is noted of one occurrence of a word, with a name that is empty where there is none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    TagBefore,
    TagAfter,
    SourceTag,
    SourceRelation,
}

/// More features for the words of a corpus, by the feature that is the word itself.
#[derive(Default)]
pub struct Profiles(pub(super) FxHashMap<u32, Vec<u32>>);

impl Profiles {
    /// The profiles of the target words of `pairs`. Untranslated text has an empty source.
    pub fn of(pairs: &[Pair]) -> Self {
        let mut occurrences = FxHashMap::<u32, Vec<(&Pair, usize)>>::default();
        for pair in pairs {
            for (word, form) in pair.target.words.iter().enumerate() {
                occurrences.entry(features::of_word(form)).or_default().push((pair, word));
            }
        }
        Self(occurrences.into_par_iter().map(|(word, places)| (word, profile(&places))).collect())
    }
}

fn profile(occurrences: &[(&Pair, usize)]) -> Vec<u32> {
    let mut counts = FxHashMap::<(Trait, &str), f32>::default();
    for &(pair, word) in occurrences {
        for (key, share) in traits(pair, word) {
            *counts.entry(key).or_default() += share;
        }
    }
    let translated = occurrences.iter().filter(|(pair, _)| !pair.source.is_empty()).count();
    let mut profile = Vec::new();
    for ((kind, name), count) in counts {
        let is_of_source = matches!(kind, Trait::SourceTag | Trait::SourceRelation);
        let total = if is_of_source { translated } else { occurrences.len() } as f32 + UNSEEN;
        let levels = SHARES.iter().take_while(|&share| count >= share * total).count();
        let templates = kind as usize * SHARES.len()..;
        profile.extend(templates.take(levels).map(|template| features::of_trait(template, name)));
    }
    profile.sort_unstable();
    profile
}

/// Each trait of one occurrence, and its share: the source words of its links count as one.
fn traits(pair: &Pair, word: usize) -> Vec<((Trait, &str), f32)> {
    let tag = |word: usize| pair.target.tags.get(word).map_or("", String::as_str);
    let mut traits = vec![
        ((Trait::TagBefore, word.checked_sub(1).map_or("", tag)), 1.0),
        ((Trait::TagAfter, tag(word + 1)), 1.0),
    ];
    let sources = || pair.links.iter().filter(|link| link.target == word).map(|link| link.source);
    let links = sources().count();
    if links == 0 && !pair.source.is_empty() {
        traits.push(((Trait::SourceTag, ""), 1.0));
    }
    for source in sources() {
        let share = 1.0 / links as f32;
        traits.push(((Trait::SourceTag, pair.source.tag(source)), share));
        if let Some(arcs) = &pair.arcs {
            traits.push(((Trait::SourceRelation, relations::main(&arcs.relations[source])), share));
        }
    }
    traits
}
