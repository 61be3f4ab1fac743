//! From scores to heads: the tree with the most expected correct arcs.

use super::biaffine::WordVectors;
use super::{MAX_WORDS, Supervision, crf};
use treegraft_kernels::eisner::{ArcTable, best_tree};
use treegraft_syntax::Head;

/// The probabilities of a sentence's arcs: a table for each piece of [`MAX_WORDS`].
pub struct Marginals(Vec<ArcTable>);

impl Marginals {
    /// The probability of an arc. One from another piece counts as the root of this one.
    pub fn of(&self, head: Head, word: usize) -> f32 {
        let piece = word / MAX_WORDS;
        let head = head.word().filter(|head| head / MAX_WORDS == piece).unwrap_or(word);
        self.0[piece][(head % MAX_WORDS, word % MAX_WORDS)]
    }

    /// The words whose probability of heading `word` is at least `least`.
    pub fn likely_heads(&self, word: usize, least: f32) -> impl Iterator<Item = usize> {
        let row = self.0[word / MAX_WORDS].heads_of(word % MAX_WORDS);
        let heads = (word - word % MAX_WORDS..).zip(row);
        heads.filter(move |&(head, &share)| head != word && share >= least).map(|(head, _)| head)
    }

    /// Gives the probability of a lifted word's `old` head to its `new` one.
    pub fn lower(&mut self, word: usize, old: Head, new: Head) {
        let row = self.0[word / MAX_WORDS].heads_of_mut(word % MAX_WORDS);
        let share = std::mem::take(&mut row[old.column(word) % MAX_WORDS]);
        row[new.column(word) % MAX_WORDS] += share;
    }
}

/// The heads of a tree with one root, and the marginals by which they were chosen.
///
/// A sentence of over [`MAX_WORDS`] is decoded in pieces, and must come with nothing `known`. The
/// root of the first piece heads the roots of the others.
pub fn decode(words: &[WordVectors], known: Option<&dyn Supervision>) -> (Vec<Head>, Marginals) {
    let mut heads = Vec::with_capacity(words.len());
    let mut root = None;
    let mut pieces = Vec::new();
    for piece in words.chunks(MAX_WORDS) {
        let start = heads.len();
        let marginals = crf::marginals(piece, known);
        for (word, head) in best_tree(&marginals).into_iter().enumerate() {
            heads.push(match (head, root) {
                (Head::Word(head), _) => Head::Word(start + head),
                (Head::Root, Some(root)) => Head::Word(root),
                (Head::Root, None) => {
                    root = Some(start + word);
                    Head::Root
                }
            });
        }
        pieces.push(marginals);
    }
    (heads, Marginals(pieces))
}
