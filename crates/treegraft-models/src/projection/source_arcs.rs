//! The source side of a pair as dependencies, whichever kind of tree it came with.

use std::borrow::Cow;

use super::heads::HeadRules;
use treegraft_syntax::ud::validity::ancestors;
use treegraft_syntax::{Arcs, Pair};

/// Heads, relations and tags of the source words, which are counted from 0.
pub struct SourceArcs<'a> {
    arcs: Cow<'a, Arcs>,
    tags: Cow<'a, [String]>,
}

impl<'a> SourceArcs<'a> {
    /// The pair's own arcs, or else its phrases converted with the head rules.
    pub fn of(pair: &'a Pair) -> Self {
        if let Some(arcs) = &pair.arcs {
            return Self { arcs: Cow::Borrowed(arcs), tags: Cow::Borrowed(&pair.source.tags) };
        }
        let rules = HeadRules::penn();
        let arcs = rules.convert(&pair.source, pair.tree.as_ref().unwrap_or(&Default::default()));
        Self { arcs: Cow::Owned(arcs), tags: Cow::Owned(rules.universal_tags(&pair.source)) }
    }

    /// The number of words.
    pub fn len(&self) -> usize {
        self.arcs.heads.len()
    }

    /// The head of `word`; `None` for a root.
    pub fn head(&self, word: usize) -> Option<usize> {
        self.arcs.heads[word].word()
    }

    /// The head of `word`, its head, and so on up to the root.
    pub fn ancestors(&self, word: usize) -> impl Iterator<Item = usize> {
        ancestors(&self.arcs.heads, word)
    }

    /// The dependents of `word`.
    pub fn children(&self, word: usize) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(move |&child| self.head(child) == Some(word))
    }

    /// The number of arcs between `word` and the root.
    pub fn depth(&self, word: usize) -> usize {
        self.ancestors(word).count()
    }

    /// The relation of `word` to its head.
    pub fn relation(&self, word: usize) -> &str {
        &self.arcs.relations[word]
    }

    /// The tag of `word`; empty if the source has none.
    pub fn tag(&self, word: usize) -> &str {
        self.tags.get(word).map_or("", String::as_str)
    }
}

/// Reads `word/TAG/head/relation ...`, `word/TAG ...` and Pharaoh links.
#[cfg(test)]
pub fn pair_of(source: &str, target: &str, links: &str) -> Pair {
    use treegraft_syntax::{Link, Sentence};

    let column = |index| -> Vec<String> {
        source.split_whitespace().map(|word| word.split('/').nth(index).unwrap().into()).collect()
    };
    let heads = column(2).iter().map(|head| head.parse().unwrap()).collect();
    let links = links.split_whitespace().map(|link| link.split_once('-').unwrap());
    Pair {
        source: Sentence { words: column(0), tags: column(1) },
        target: Sentence::of(target),
        tree: None,
        arcs: Some(Arcs { heads, relations: column(3) }),
        links: links.map(|(s, t)| Link::sure(s.parse().unwrap(), t.parse().unwrap())).collect(),
    }
}
