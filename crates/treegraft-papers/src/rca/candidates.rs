//! The candidate constituents of one pair: every target span, with its label (Jiang et al. 2011,
//! section 2).
//!
//! A sentence has hundreds of spans, and their hashes do not compress. So what is kept is the
//! little that they all follow from: the linked part of the source tree, and the leaves of it
//! that each target word touches. Recomputing a label costs less than reading one back.

use serde::{Deserialize, Serialize};

use super::treelets::{Label, Treelets, tag_label};
use super::uniform::{self, Uniform};
use treegraft_syntax::{Pair, Sentence, Span, SpanTable};

/// The candidate constituents of a pair, in a few hundred bytes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidates {
    /// The categories and tags that nodes and words point to.
    pub(super) names: Vec<String>,
    /// The source nodes that have links, breadth first, so that siblings are adjacent.
    pub(super) nodes: Vec<Node>,
    /// The tag of each target word.
    tags: Vec<usize>,
    /// Each link as a target word and a source preterminal, sorted.
    pub(super) links: Vec<(usize, usize)>,
}

/// A source phrase or preterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Node {
    pub name: usize,
    pub children: usize,
}

/// One candidate constituent, as a person reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    /// Two or more target words.
    pub span: Span,
    /// The source treelet that they correspond to, such as `VP[VBD+NP[DT+*]]`.
    pub treelet: String,
    /// The share of the sentence's binary trees that hold the span.
    pub count: f64,
}

impl Candidates {
    /// Reduces a pair to what its treelets depend on. Source subtrees without links are left out.
    pub fn extract(pair: &Pair) -> Self {
        let source = LinkedTree::of(pair);
        let mut names = Vec::new();
        let mut nodes = Vec::new();
        let mut node_of = vec![0; source.names.len()];
        let mut queue = vec![source.root];
        while let Some(&next) = queue.get(nodes.len()) {
            node_of[next] = nodes.len();
            queue.extend(&source.children[next]);
            let name = intern(&mut names, source.names[next]);
            nodes.push(Node { name, children: source.children[next].len() });
        }
        let mut links: Vec<_> = pair.links.iter().map(|l| (l.target, node_of[l.source])).collect();
        links.sort_unstable();
        let tags = tags(&pair.target).map(|tag| intern(&mut names, tag)).collect();
        Self { names: names.into_iter().map(String::from).collect(), nodes, tags, links }
    }

    /// The number of target words.
    pub fn length(&self) -> usize {
        self.tags.len()
    }

    /// Every span of two or more words that has a link, narrowest first.
    pub fn list(&self) -> impl Iterator<Item = Candidate> {
        let uniform = Uniform::new(self.length());
        let mut treelets = Treelets::new(self);
        Span::phrases(self.length()).filter_map(move |span| {
            let count = uniform::count(uniform.span(span.width()));
            Some(Candidate { span, treelet: treelets.text(span)?, count })
        })
    }

    /// The label of a span as text: the target tag for one word, the treelet for more.
    pub fn text(&self, span: Span) -> Option<String> {
        match span.width() {
            1 => Some(self.tag(span.start).into()),
            _ => Treelets::new(self).text(span),
        }
    }

    /// The label of every span. A span of several words and no links has none.
    pub(super) fn labels(&self) -> SpanTable<Option<Label>> {
        let mut labels = SpanTable::new(self.length(), None);
        let mut treelets = Treelets::new(self);
        for start in 0..self.length() {
            labels[Span::word(start)] = Some(tag_label(self.tag(start)));
            treelets.restart(start);
            treelets.widen();
            for end in start + 2..=self.length() {
                labels[Span::new(start, end)] = treelets.widen();
            }
        }
        labels
    }

    fn tag(&self, word: usize) -> &str {
        &self.names[self.tags[word]]
    }
}

/// The source nodes with a link below them. Words come first, then phrases, then a wrapper.
struct LinkedTree<'a> {
    names: Vec<&'a str>,
    children: Vec<Vec<usize>>,
    root: usize,
}

impl<'a> LinkedTree<'a> {
    fn of(pair: &'a Pair) -> Self {
        let words = pair.source.len();
        let brackets = pair.tree.as_ref().map_or(&[][..], |tree| tree.brackets());
        let wrapper = words + brackets.len();
        let mut parents = vec![wrapper; words];
        for (index, bracket) in brackets.iter().enumerate() {
            parents[bracket.span.start..bracket.span.end].fill(words + index);
        }
        let above = pair.tree.iter().flat_map(|tree| tree.parents());
        parents.extend(above.map(|parent| parent.map_or(wrapper, |index| words + index)));

        // Links are sorted by source word, so children arrive from left to right.
        let mut children = vec![Vec::new(); wrapper + 1];
        for link in &pair.links {
            let mut node = link.source;
            while node != wrapper && children[parents[node]].last() != Some(&node) {
                children[parents[node]].push(node);
                node = parents[node];
            }
        }
        let root = if let [only] = children[wrapper][..] { only } else { wrapper };
        let phrases = brackets.iter().map(|bracket| bracket.label.as_str());
        Self { names: tags(&pair.source).chain(phrases).chain(["ROOT"]).collect(), children, root }
    }
}

fn tags(sentence: &Sentence) -> impl Iterator<Item = &str> {
    (0..sentence.len()).map(|word| sentence.category(word))
}

fn intern<'a>(names: &mut Vec<&'a str>, name: &'a str) -> usize {
    names.iter().position(|&known| known == name).unwrap_or_else(|| {
        names.push(name);
        names.len() - 1
    })
}
