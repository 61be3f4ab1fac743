//! A sentence and its translation, with all that is known about them.

use serde::{Deserialize, Serialize};

use super::{Arcs, Link, Sentence, Tree};

/// One half of a bitext.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The well-parsed language.
    Source,
    /// The language that needs a parser.
    Target,
}

impl Side {
    /// `source` or `target`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Target => "target",
        }
    }
}

/// What a method projects from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pair {
    /// The source sentence. Its tags are those of the tree or the arcs that came with it.
    pub source: Sentence,
    /// The translation.
    pub target: Sentence,
    /// The source's phrases, where the method reads them.
    pub tree: Option<Tree>,
    /// The source's dependencies, where the method reads them.
    pub arcs: Option<Arcs>,
    /// Sorted by source word, then target word; all in range, none twice.
    pub links: Vec<Link>,
}

impl Pair {
    /// Reads an example: `word/TAG/head/relation ...`, `word/TAG ...` and Pharaoh links.
    ///
    /// # Panics
    ///
    /// If they are not of that form.
    pub fn of(source: &str, target: &str, links: &str) -> Self {
        let column = |index| -> Vec<String> {
            source
                .split_whitespace()
                .map(|word| word.split('/').nth(index).unwrap().into())
                .collect()
        };
        let heads = column(2).iter().map(|head| head.parse().unwrap()).collect();
        let links = links.split_whitespace().map(|link| link.split_once('-').unwrap());
        Self {
            source: Sentence::tagged(column(0), column(1)),
            target: Sentence::of(target),
            tree: None,
            arcs: Some(Arcs { heads, relations: column(3) }),
            links: links.map(|(s, t)| Link::sure(s.parse().unwrap(), t.parse().unwrap())).collect(),
        }
    }

    /// The sentence on one side.
    pub fn side(&self, side: Side) -> &Sentence {
        match side {
            Side::Source => &self.source,
            Side::Target => &self.target,
        }
    }
}
