//! Sorts the target words into the source's classes, by their tags and by what they translate.
//!
//! A tag keeps its name where the links bear it out. Otherwise each word goes its own way, so the
//! target may have any tag set, and a "particle" that translates nouns counts as a noun.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::attachment::{Attachments, Class, shares};
use crate::grammar::Grammar;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::{Pair, Sentence};

/// The share of a tag's links that must go to the source tag of the same name.
const AGREEMENT: f32 = 0.25;
/// How many links a word's tag counts for, beside the word's own.
const TAG_LINKS: f32 = 3.0;

/// The class of every target word.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TargetClasses {
    /// For each tag: its class, and the words in lower case that have another.
    tags: BTreeMap<String, (Class, BTreeMap<String, Class>)>,
}

impl TargetClasses {
    /// Counts the links of `pairs`, whose source words have the classes in `sources`.
    pub fn count(pairs: &[Pair], sources: &[Vec<Class>], model: &Attachments) -> Self {
        let mut links = BTreeMap::<&str, BTreeMap<String, Vec<f32>>>::new();
        for (pair, source) in pairs.iter().zip(sources) {
            for link in &pair.links {
                let rivals = pair.links.iter().filter(|other| other.target == link.target).count();
                let words = links.entry(pair.target.tag(link.target)).or_default();
                let counts = words.entry(pair.target.words[link.target].to_lowercase());
                counts.or_insert_with(|| vec![0.0; model.classes()])[source[link.source]] +=
                    link.posterior / rivals as f32;
            }
        }
        let sort = |(tag, words): (&str, _)| (tag.into(), sort_tag(model.class(tag), words, model));
        Self { tags: links.into_iter().map(sort).collect() }
    }

    /// The class of each word. An unseen tag has the class of its name, or else the commonest.
    pub fn of(&self, sentence: &Sentence, model: &Attachments, grammar: &Grammar) -> Vec<Class> {
        let class = |(word, form): (usize, &String)| {
            let tag = sentence.tag(word);
            let namesake = model.class(tag);
            let form = form.to_lowercase();
            let is_known = grammar.words.get(&form).is_some_and(|word| word.sense(tag).is_some());
            match (self.tags.get(tag), namesake) {
                (_, Some(class)) if is_known => class,
                (Some((class, others)), _) => *others.get(&form).unwrap_or(class),
                (None, _) => namesake.unwrap_or(0),
            }
        };
        sentence.words.iter().enumerate().map(class).collect()
    }
}

/// The class of a tag and its exceptions, given the links of its words and its source `namesake`.
fn sort_tag(
    namesake: Option<Class>,
    words: BTreeMap<String, Vec<f32>>,
    model: &Attachments,
) -> (Class, BTreeMap<String, Class>) {
    let classes = 0..model.classes();
    let total = |class| words.values().map(|links: &Vec<f32>| links[class]).sum();
    let of_tag = shares(&classes.clone().map(total).collect::<Vec<_>>());
    if let Some(class) = namesake.filter(|&class| of_tag[class] > AGREEMENT) {
        return (class, BTreeMap::new());
    }
    // First whether the word heads phrases, then which class of that kind it is.
    let choose = |links: &[f32]| {
        let weight = |class: Class| links[class] + TAG_LINKS * of_tag[class];
        let mass =
            |heads| classes.clone().filter(move |&c| model.heads_phrases(c) == heads).map(weight);
        let heads = mass(true).sum::<f32>() >= mass(false).sum();
        let of_kind = |class| if model.heads_phrases(class) == heads { weight(class) } else { 0.0 };
        // The links of function words are too loose to overrule a function word's tag.
        let kept = namesake.filter(|&class| !heads && !model.heads_phrases(class));
        kept.unwrap_or_else(|| position_of_max(classes.clone().map(of_kind)))
    };
    let usual = choose(&of_tag);
    let sorted = words.into_iter().map(|(word, links)| (word, choose(&links)));
    (usual, sorted.filter(|&(_, class)| class != usual).collect())
}
