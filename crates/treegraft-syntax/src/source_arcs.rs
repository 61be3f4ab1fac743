//! The source side of a pair as dependencies, whichever kind of tree it came with.

use std::borrow::Cow;

use crate::head_rules::HeadRules;
use crate::ud::validity::ancestors;
use crate::{Arcs, Pair};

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
    #[inline]
    pub fn len(&self) -> usize {
        self.arcs.heads.len()
    }

    /// Whether there are no words.
    pub fn is_empty(&self) -> bool {
        self.arcs.heads.is_empty()
    }

    /// The head of `word`; `None` for a root.
    #[inline]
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
    #[inline]
    pub fn relation(&self, word: usize) -> &str {
        &self.arcs.relations[word]
    }

    /// The tag of `word`; empty if the source has none.
    #[inline]
    pub fn tag(&self, word: usize) -> &str {
        self.tags.get(word).map_or("", String::as_str)
    }
}
