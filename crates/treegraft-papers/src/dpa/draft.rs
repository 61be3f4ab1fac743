//! A projected tree while it still has empty and unattached words, and the edits that rules make.

use treegraft_syntax::Head;

/// What a node stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    /// A target word.
    #[default]
    Word,
    /// The empty parent of the words that share a source word: a multiply-aligned component.
    Group,
    /// The empty stand-in for a source word without a translation.
    Gap,
    /// An empty word that has been filled or removed.
    Gone,
}

/// A target word or an empty word.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub kind: Kind,
    /// `None` while it is unattached. Empty words can be heads too.
    pub head: Option<Head>,
    pub relation: Option<String>,
    /// The source word that it translates.
    pub source: Option<usize>,
}

/// The target words in order, then the empty words. No edit makes a cycle.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub nodes: Vec<Node>,
}

impl Draft {
    /// The node above `node`.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.nodes[node].head?.word()
    }

    /// The nodes directly below `node`.
    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&child| self.parent(child) == Some(node))
    }

    /// Makes `head` the head of `word`. A head that was below the word, or nowhere, first takes the
    /// word's place, so that what was projected onto the pair is not lost.
    pub fn attach(&mut self, word: usize, head: usize, relation: &str) {
        if word == head {
            return;
        }
        let loose = self.nodes[head].head.is_none() && !self.dominates(head, word);
        if loose || self.dominates(word, head) {
            self.take_place(head, word);
        }
        self.nodes[word].head = Some(Head::Word(head));
        self.nodes[word].relation = Some(relation.into());
    }

    /// Hands the dependents of `node` to its head, if it has one.
    pub fn lift(&mut self, node: usize) {
        if let Some(parent) = self.parent(node) {
            self.move_children(node, parent);
        }
    }

    /// Puts `node` in the place of its head, if that is an empty word.
    pub fn fill(&mut self, node: usize) {
        if let Some(empty) = self.parent(node).filter(|&up| self.nodes[up].kind != Kind::Word) {
            self.take_place(node, empty);
            self.move_children(empty, node);
            self.remove(empty);
        }
    }

    /// Gets rid of the empty words that rules have left. The first word of a group fills it. The
    /// dependents of a gap go to its head; at the root, the one with most dependents fills it.
    pub fn remove_empty_words(&mut self) {
        for node in 0..self.nodes.len() {
            if self.is_in_group(node) {
                self.fill(node);
            }
        }
        for node in 0..self.nodes.len() {
            if self.nodes[node].kind != Kind::Word && self.parent(node).is_some() {
                self.lift(node);
                self.remove(node);
            }
        }
        for node in 0..self.nodes.len() {
            let heir = self.children(node).max_by_key(|&child| self.children(child).count());
            if let Some(heir) = heir {
                self.fill(heir);
            }
        }
        self.nodes.retain(|node| node.kind == Kind::Word);
    }

    /// Whether `node` is one of the words of a group that has no head yet.
    pub fn is_in_group(&self, node: usize) -> bool {
        self.parent(node).map(|parent| &self.nodes[parent]).is_some_and(|parent| {
            parent.kind == Kind::Group && parent.source == self.nodes[node].source
        })
    }

    fn dominates(&self, top: usize, node: usize) -> bool {
        std::iter::successors(Some(node), |&node| self.parent(node)).any(|above| above == top)
    }

    fn take_place(&mut self, node: usize, of: usize) {
        self.nodes[node].head = self.nodes[of].head;
        self.nodes[node].relation = self.nodes[of].relation.clone();
    }

    fn move_children(&mut self, from: usize, to: usize) {
        for node in &mut self.nodes {
            if node.head == Some(Head::Word(from)) {
                node.head = Some(Head::Word(to));
            }
        }
    }

    fn remove(&mut self, empty: usize) {
        self.nodes[empty] = Node { kind: Kind::Gone, ..Node::default() };
    }
}
