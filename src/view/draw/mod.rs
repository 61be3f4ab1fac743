//! One pair as a picture: the source tree above, the links between, the target tree below.
//!
//! [`layout`] places words, phrases and arcs on a grid of character cells. [`terminal`] prints
//! that grid, and [`svg`] scales it.

mod counterpart;
mod layout;
mod shapes;
mod svg;
mod terminal;

use crate::syntax::{Arcs, Link, Sentence, Tree};

/// The syntax drawn over a sentence.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Structure {
    /// Only words and tags.
    #[default]
    Bare,
    /// A phrase tree.
    Phrases(Tree),
    /// A dependency tree.
    Dependencies(Arcs),
}

/// A sentence with its syntax.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Analysis {
    /// The words and any tags.
    pub sentence: Sentence,
    /// What is drawn over them.
    pub structure: Structure,
}

/// All that is drawn of a pair. Without source words it is the picture of a single parse.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    /// The upper half.
    pub source: Analysis,
    /// The lower half.
    pub target: Analysis,
    /// The lines between them.
    pub links: Vec<Link>,
    /// Another analysis of the target. The SVG marks the phrases and arcs that it lacks.
    pub rival: Structure,
}

#[cfg(test)]
mod samples {
    use super::*;
    use crate::syntax::Bracket;

    pub fn phrases(text: &str, brackets: &[(&str, usize, usize)]) -> Analysis {
        let brackets = brackets.iter().map(|&(label, start, end)| Bracket::new(label, start, end));
        let structure = Structure::Phrases(Tree::new(brackets.collect()));
        Analysis { sentence: Sentence::of(text), structure }
    }

    pub fn dependencies(text: &str, arcs: &[(usize, &str)]) -> Analysis {
        let (heads, relations) = arcs.iter().map(|&(head, name)| (head, name.to_owned())).unzip();
        let structure = Structure::Dependencies(Arcs { heads, relations });
        Analysis { sentence: Sentence::of(text), structure }
    }

    pub fn pair(source: Analysis, target: Analysis, links: &[(usize, usize)]) -> Picture {
        let links = links.iter().map(|&(source, target)| Link::sure(source, target)).collect();
        Picture { source, target, links, rival: Structure::Bare }
    }

    /// "black cats sleep" and its Chinese translation, with phrases.
    pub fn black_cats() -> Picture {
        pair(
            phrases("black/JJ cats/NNS sleep/VBP", &[("S", 0, 3), ("NP", 0, 2), ("VP", 2, 3)]),
            phrases("黑/A 猫/N 在/P 睡觉/V", &[("S", 0, 4), ("NP", 0, 2), ("VP", 2, 4)]),
            &[(0, 0), (1, 1), (2, 3)],
        )
    }
}
