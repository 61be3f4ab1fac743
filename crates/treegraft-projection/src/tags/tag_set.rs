//! The source's tags, which need not be the universal ones.

use rustc_hash::FxHashMap;
use treegraft_syntax::Pair;
use treegraft_syntax::ud::upos;

use crate::grammar::{FunctionWord, neutral_tag};
use treegraft_models::tagger::TagNumbers;
use treegraft_syntax::SourceArcs;

/// A capitalised word is a common one if it has this many uses in lower case for each of its own.
const LOWER_CASE: f32 = 0.5;
/// The weight of a function word's further senses.
const FURTHER_SENSE: f32 = 0.5;

/// The tags by number.
pub struct TagSet<'a> {
    pub numbers: TagNumbers<'a>,
    /// The universal tag of each.
    pub universal: Vec<&'static str>,
    /// The capitalised forms of common nouns and adjectives, with their tags.
    common: FxHashMap<&'a str, usize>,
}

impl<'a> TagSet<'a> {
    pub fn of(pairs: &[&'a Pair]) -> Self {
        let numbers = TagNumbers::count(pairs.iter().flat_map(|pair| &pair.source.tags));
        let universal = numbers.names().iter().map(|tag| upos(tag, "", "")).collect();
        let mut uses = FxHashMap::<&str, (f32, &str)>::default();
        for pair in pairs {
            for (word, tag) in pair.source.words.iter().zip(&pair.source.tags) {
                uses.entry(word).or_insert((0.0, tag)).0 += 1.0;
            }
        }
        let mut common = FxHashMap::default();
        for (&word, &(count, _)) in &uses {
            if word.starts_with(char::is_uppercase)
                && let Some(&(lower, tag)) = uses.get(word.to_lowercase().as_str())
                && lower > LOWER_CASE * count
                && matches!(upos(tag, "", ""), "ADJ" | "NOUN")
                && let Some(tag) = numbers.of(tag)
            {
                common.insert(word, tag);
            }
        }
        Self { numbers, universal, common }
    }

    /// The tag that each source word passes on. A common noun in a name stays a common noun.
    pub fn of_source(&self, pair: &Pair) -> Vec<Option<usize>> {
        let tree = pair.arcs.is_some().then(|| SourceArcs::of(pair));
        let tag = |word: usize| {
            let own = self.numbers.of(pair.source.tag(word))?;
            let neutral = tree.as_ref().and_then(|tree| self.numbers.of(neutral_tag(tree, word)));
            let common = self.common.get(pair.source.words[word].as_str()).copied();
            common.filter(|_| self.universal[own] == "PROPN").or(neutral).or(Some(own))
        };
        (0..pair.source.len()).map(tag).collect()
    }

    /// Of the tags that stand for a `universal` one, that with the most `votes`, or the commonest.
    pub fn number(&self, universal: &str, votes: &[f32]) -> Option<usize> {
        let tags = (0..self.universal.len()).rev().filter(|&tag| self.universal[tag] == universal);
        let votes = |tag: &usize| votes.get(*tag).copied().unwrap_or(0.0);
        tags.max_by(|a, b| votes(a).total_cmp(&votes(b)))
    }

    /// The tags of a function word with these `votes`, and their weights.
    pub fn entry(&self, word: &FunctionWord, votes: &[f32]) -> Vec<(usize, f32)> {
        let mut entry: Vec<(usize, f32)> = Vec::new();
        for tag in word.senses.iter().filter_map(|sense| self.number(&sense.role.tag, votes)) {
            if entry.iter().all(|&(listed, _)| listed != tag) {
                entry.push((tag, if entry.is_empty() { 1.0 } else { FURTHER_SENSE }));
            }
        }
        entry
    }
}
