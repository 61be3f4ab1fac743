//! One pair as a picture: the source tree above, the links between, the target tree below.
//!
//! [`layout`] places words, phrases and arcs on a grid of character cells, which [`terminal`]
//! prints. [`half`] places them in pixels, and [`svg`] puts two halves together.

mod arrows;
mod columns;
mod counterpart;
mod half;
mod interlinear;
mod layout;
mod line;
mod measure;
mod nodes;
mod svg;
mod terminal;

#[cfg(feature = "cli")]
pub(crate) use self::svg::USUAL_ROOM;
use crate::Result;
use crate::api::browse::Annotated;
use crate::api::{Analysis, Link, PairId, Parse, Project, Sentence, Side, Span, Structure};

/// All that is drawn of a pair. Without source words it is the picture of a single parse.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// The upper half.
    pub source: Analysis,
    /// The lower half.
    pub target: Analysis,
    /// The lines between them.
    pub links: Vec<Link>,
    /// Another tree for one side. The SVG marks the phrases and arcs that it lacks.
    pub rival: Option<(Side, Structure)>,
}

/// What the editor adds to the drawing of a sentence. Words count from 0.
#[derive(Default)]
pub(crate) struct Marks {
    /// Whether the words are numbered, and each label names its word to the editor's script.
    pub is_editable: bool,
    /// The words that have no head yet.
    pub unattached: Vec<usize>,
    /// Those whose arc the parser is unsure of.
    pub doubtful: Vec<usize>,
    /// Those that break a rule of UD.
    pub faulty: Vec<usize>,
    /// The multiword tokens.
    pub tokens: Vec<Span>,
    /// The words that a search found, on either side.
    pub matched: Vec<(Side, Span)>,
    /// Further rows of text, from the words towards the links.
    pub notes: Vec<Notes>,
    /// The first word of each line, to keep the lines of an earlier drawing; none if it was whole.
    pub folds: Option<Vec<usize>>,
}

/// A row of small text under the words.
pub(crate) struct Notes {
    /// Its class in `picture.css`.
    pub class: &'static str,
    /// One for each word. An empty one is not drawn.
    pub texts: Vec<String>,
}

impl Project {
    /// A pair with its links and the tree of the run with this name, or of the latest to finish.
    pub fn picture(&self, pair: PairId, run: Option<&str>) -> Result<Picture> {
        self.snapshot(|snapshot| {
            let scope = snapshot.scope(run)?;
            Picture::of_pair(&snapshot.pair(&scope, pair)?).with_guesses(snapshot, &scope)
        })
    }
}

impl Parse {
    /// The sentence and its tree, to be drawn.
    pub fn picture(&self) -> Picture {
        Picture::of_parse(self.analysis().clone())
    }
}

impl Picture {
    /// A stored pair, with the run's tree on the side that the run parses.
    pub fn of_pair(annotated: &Annotated) -> Self {
        let Annotated { pair, made, side, .. } = annotated.clone();
        let given = pair.tree.map(Structure::Tree).or(pair.arcs.map(Structure::Arcs));
        let (above, below) = if side == Side::Source { (made, None) } else { (given, made) };
        Self {
            source: Analysis { sentence: pair.source, structure: above },
            target: Analysis { sentence: pair.target, structure: below },
            links: pair.links,
            rival: None,
        }
    }

    /// One sentence and its parse.
    pub fn of_parse(target: Analysis) -> Self {
        let source = Analysis { sentence: Sentence::default(), structure: None };
        Self { source, target, links: Vec::new(), rival: None }
    }

    fn rival_on(&self, side: Side) -> Option<&Structure> {
        self.rival.as_ref().filter(|rival| rival.0 == side).map(|rival| &rival.1)
    }
}

#[cfg(test)]
mod samples {
    use super::*;
    use treegraft_syntax::{Arcs, Bracket, Tree};

    pub fn phrases(text: &str, brackets: &[(&str, usize, usize)]) -> Analysis {
        let brackets = brackets.iter().map(|&(label, start, end)| Bracket::new(label, start, end));
        let structure = Some(Structure::Tree(Tree::new(brackets.collect())));
        Analysis { sentence: Sentence::of(text), structure }
    }

    pub fn dependencies(text: &str, arcs: &[(usize, &str)]) -> Analysis {
        let (heads, relations): (Vec<_>, _) =
            arcs.iter().map(|&(head, name)| (head, name.to_owned())).unzip();
        let structure = Some(Structure::Arcs(Arcs::from_conllu(&heads, relations)));
        Analysis { sentence: Sentence::of(text), structure }
    }

    pub fn pair(source: Analysis, target: Analysis, links: &[(usize, usize)]) -> Picture {
        let links = links.iter().map(|&(source, target)| Link::sure(source, target)).collect();
        Picture { source, target, links, rival: None }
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
