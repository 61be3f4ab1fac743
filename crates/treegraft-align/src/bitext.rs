//! A parallel corpus in four bytes a word, gathered one pair at a time.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Aligner;
use super::counts::to_fixed;
use super::order::{Families, Node};
use super::table::{Cell, Table};
use super::vocabulary::{UNKNOWN, Vocabulary, Word};
use treegraft_syntax::Pair;
use treegraft_syntax::hints::Place;

/// The pairs that an aligner is to learn from.
pub struct Bitext {
    /// What earlier corpora taught, with the vocabularies grown by this one.
    pub(super) previous: Aligner,
    pub(super) texts: [Text; 2],
    /// The source trees in a row, and where each ends.
    nodes: Vec<Node>,
    tree_ends: Vec<usize>,
    /// The links that were suggested.
    suggested: Vec<Cell>,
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
            suggested: Vec::new(),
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

    /// The different words of the source and of the target, in the order that they came.
    pub fn words(&self) -> [Vec<String>; 2] {
        self.texts.each_ref().map(|text| {
            let mut words = Vec::from_iter(&text.numbers);
            words.sort_unstable_by_key(|&(_, number)| number);
            words.into_iter().map(|(word, _)| word.to_string()).collect()
        })
    }

    /// Says that two words translate each other, as surely as so many `links` would. Their stems
    /// gain too. Give it after the pairs, since it passes over forms that those lack.
    pub fn suggest(&mut self, source: &str, target: &str, links: f32) {
        let [sources, targets] = &self.previous.vocabularies;
        let forms = sources.word(source).forms.into_iter().zip(targets.word(target).forms);
        let known = forms.filter(|&(source, target)| source != UNKNOWN && target != UNKNOWN);
        self.suggested.extend(known.map(|(source, target)| Cell {
            count: to_fixed(links),
            source,
            target,
        }));
    }

    /// Says on which side of their heads the target has the dependents of some relations.
    pub fn follow_order(&mut self, hints: &BTreeMap<String, Place>) {
        self.previous.counts.order.follow(hints);
    }

    /// Makes the suggestions a prior that every pass starts from. Each pair of forms gets its
    /// strongest, and nothing if an earlier corpus gave it more.
    pub(super) fn take_suggestions(&mut self) {
        if self.suggested.is_empty() {
            return;
        }
        let links = &mut self.previous.counts.links;
        let mut cells = std::mem::take(&mut self.suggested);
        cells.extend(links.cells());
        cells
            .sort_unstable_by_key(|cell| (cell.source, cell.target, std::cmp::Reverse(cell.count)));
        cells.dedup_by_key(|cell| (cell.source, cell.target));
        *links = Table::new(cells);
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
