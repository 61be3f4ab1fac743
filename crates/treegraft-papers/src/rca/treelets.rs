//! The source treelet of a target span (Jiang et al. 2011, algorithm 1), as a hash or as text.
//!
//! The paper walks the whole source tree for each span. Here a span grows a word at a time, and
//! only the nodes above that word's links are hashed again.

use std::num::NonZeroU64;
use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64;

use super::Candidates;
use treegraft_syntax::Span;

/// The hash of a treelet or of a target tag.
pub type Label = NonZeroU64;

/// The hash of a subtree whose links all lie outside the span: the paper's asterisk.
const EMPTY: u64 = 0;

/// The label of a one-word span. It differs from a source category of the same name.
pub fn tag_label(tag: &str) -> Label {
    // Not by a seed: on short input, XXH3 with another seed is XXH3 of another name.
    Label::MIN | xxh3_64(tag.as_bytes()).swap_bytes()
}

/// A source node and its links.
#[derive(Clone, Default)]
struct Node {
    category: u64,
    parent: Option<usize>,
    children: Range<usize>,
    links: usize,
    links_inside: usize,
}

impl Node {
    /// Whether a treelet shows this node without its children.
    fn is_frontier(&self) -> bool {
        self.links_inside == self.links || self.children.is_empty()
    }
}

/// The treelet of a growing span.
pub struct Treelets<'a> {
    candidates: &'a Candidates,
    nodes: Vec<Node>,
    /// The hash of what each node contributes to the treelet.
    hashes: Vec<u64>,
    /// The top of the pruned treelet, once the span has a link.
    top: Option<usize>,
    end: usize,
    /// The links of the words from `end` on.
    ahead: &'a [(usize, usize)],
}

impl<'a> Treelets<'a> {
    /// Prepares the source tree of a pair.
    pub fn new(candidates: &'a Candidates) -> Self {
        let mut nodes = vec![Node::default(); candidates.nodes.len()];
        let mut next_child = 1;
        for (index, stored) in candidates.nodes.iter().enumerate() {
            let children = next_child..next_child + stored.children;
            next_child = children.end;
            nodes[children.clone()].iter_mut().for_each(|child| child.parent = Some(index));
            nodes[index].children = children;
            nodes[index].category = xxh3_64(candidates.names[stored.name].as_bytes());
        }
        for &(_, leaf) in &candidates.links {
            nodes[leaf].links += 1;
        }
        for index in (0..nodes.len()).rev() {
            if let Some(parent) = nodes[index].parent {
                nodes[parent].links += nodes[index].links;
            }
        }
        let hashes = vec![EMPTY; nodes.len()];
        Self { candidates, nodes, hashes, top: None, end: 0, ahead: &candidates.links }
    }

    /// Starts again with the empty span before the word `start`.
    pub fn restart(&mut self, start: usize) {
        self.nodes.iter_mut().for_each(|node| node.links_inside = 0);
        self.hashes.fill(EMPTY);
        let links = &self.candidates.links;
        self.ahead = &links[links.partition_point(|&(word, _)| word < start)..];
        (self.top, self.end) = (None, start);
    }

    /// Takes the next word into the span, and gives the span's treelet.
    pub fn widen(&mut self) -> Option<Label> {
        while let [(word, leaf), rest @ ..] = self.ahead
            && *word == self.end
        {
            self.take_link(*leaf);
            self.ahead = rest;
        }
        self.end += 1;
        Label::new(self.hashes[self.top?])
    }

    fn take_link(&mut self, leaf: usize) {
        let links_in_span = self.nodes[0].links_inside + 1;
        let mut top = None;
        let mut above = Some(leaf);
        while let Some(index) = above {
            self.nodes[index].links_inside += 1;
            let node = &self.nodes[index];
            self.hashes[index] = self.hash(node);
            // Pruning stops at the lowest node over all the links, or above it at one that is whole.
            if node.links_inside == links_in_span && (top.is_none() || node.is_frontier()) {
                top = Some(index);
            }
            above = node.parent;
        }
        self.top = top;
    }

    fn hash(&self, node: &Node) -> u64 {
        if node.is_frontier() {
            return node.category;
        }
        let (mut hash, mut previous) = (node.category, !EMPTY);
        for &child in &self.hashes[node.children.clone()] {
            let repeats_empty = child | previous == EMPTY;
            hash = std::hint::select_unpredictable(repeats_empty, hash, mix(hash, child));
            previous = child;
        }
        hash
    }

    /// The treelet of a span as text that is safe as a label in a bracketed tree.
    pub fn text(&mut self, span: Span) -> Option<String> {
        self.restart(span.start);
        while self.end < span.end {
            self.widen();
        }
        Some(self.write(self.top?).replace('(', "-LRB-").replace(')', "-RRB-"))
    }

    fn write(&self, index: usize) -> String {
        let node = &self.nodes[index];
        let name = &self.candidates.names[self.candidates.nodes[index].name];
        if node.links_inside == 0 {
            return "*".into();
        } else if node.is_frontier() {
            return name.clone();
        }
        let mut children: Vec<usize> = node.children.clone().collect();
        children.dedup_by(|a, b| self.hashes[*a] | self.hashes[*b] == EMPTY);
        let children: Vec<String> = children.into_iter().map(|child| self.write(child)).collect();
        format!("{name}[{}]", children.join("+"))
    }
}

/// Adds a child to a hash, by folding a 128-bit product.
fn mix(hash: u64, child: u64) -> u64 {
    let product = u128::from(hash.rotate_left(23) ^ child) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn no_tag_has_the_label_of_a_similar_category() {
        let names = ('A'..='Z').flat_map(|last| [format!("VB{last}"), format!("N{last}")]);
        let labels = names.flat_map(|name| [tag_label(&name).get(), xxh3_64(name.as_bytes())]);
        assert_eq!(labels.collect::<BTreeSet<_>>().len(), 4 * 26);
    }
}
