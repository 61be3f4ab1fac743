//! A parallel corpus in four bytes a word, gathered one pair at a time.

use rustc_hash::FxHashMap;

use super::Aligner;
use super::order::{Families, Node};
use super::vocabulary::{Vocabulary, Word};
use treegraft_syntax::Pair;

/// The pairs that an aligner is to learn from.
pub struct Bitext {
    /// What earlier corpora taught, with the vocabularies grown by this one.
    pub(super) previous: Aligner,
    pub(super) texts: [Text; 2],
    /// The source trees in a row, and where each ends.
    nodes: Vec<Node>,
    tree_ends: Vec<usize>,
}

/// One side of a bitext.
#[derive(Default)]
pub(super) struct Text {
    numbers: FxHashMap<Box<str>, u32>,
    pub words: Vec<Word>,
    /// Indices into `words`, for all sentences in a row.
    tokens: Vec<u32>,
    ends: Vec<usize>,
}

impl Bitext {
    /// An empty corpus. Training on it will update the `previous` aligner, if there is one.
    pub fn new(previous: Option<Aligner>) -> Self {
        Self {
            previous: previous.unwrap_or_default(),
            texts: Default::default(),
            nodes: Vec::new(),
            tree_ends: Vec::new(),
        }
    }

    /// Adds the words of `pair`, unless a side is empty.
    pub fn push(&mut self, pair: &Pair) {
        if pair.source.is_empty() || pair.target.is_empty() {
            return;
        }
        self.nodes.extend(Node::of(pair));
        self.tree_ends.push(self.nodes.len());
        for (side, sentence) in [&pair.source, &pair.target].into_iter().enumerate() {
            self.texts[side].push(&sentence.words, &mut self.previous.vocabularies[side]);
        }
    }

    pub(super) fn pairs(&self) -> usize {
        self.texts[0].ends.len()
    }

    /// The source tree of pair number `pair`.
    pub(super) fn families(&self, pair: usize) -> Families {
        let start = pair.checked_sub(1).map_or(0, |before| self.tree_ends[before]);
        Families::new(&self.nodes[start..self.tree_ends[pair]])
    }

    /// The words of both sides of pair number `pair`.
    pub(super) fn pair(&self, pair: usize) -> [Vec<Word>; 2] {
        self.texts.each_ref().map(|text| {
            let start = pair.checked_sub(1).map_or(0, |before| text.ends[before]);
            text.tokens[start..text.ends[pair]]
                .iter()
                .map(|&token| text.words[token as usize])
                .collect()
        })
    }
}

impl Text {
    fn push(&mut self, sentence: &[String], vocabulary: &mut Vocabulary) {
        for word in sentence {
            let number = self.numbers.get(word.as_str()).copied().unwrap_or_else(|| {
                let number = self.words.len() as u32;
                self.words.push(vocabulary.add(word));
                self.numbers.insert(word.as_str().into(), number);
                number
            });
            vocabulary.count(&self.words[number as usize]);
            self.tokens.push(number);
        }
        self.ends.push(self.tokens.len());
    }
}
