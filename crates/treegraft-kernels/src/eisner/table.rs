//! One value for every possible arc of a sentence.

use std::ops::{Index, IndexMut};

use treegraft_syntax::Head;

/// A square table indexed by `(head, dependent)`.
///
/// The head is a [`Head`], or in inner loops its bare [column](Head::column): the index of a word,
/// with the root on the diagonal.
#[derive(Clone, Debug, PartialEq)]
pub struct ArcTable<T = f32> {
    words: usize,
    cells: Vec<T>,
}

impl<T: Copy> ArcTable<T> {
    /// The same value for every arc.
    pub fn filled(words: usize, value: T) -> Self {
        Self { words, cells: vec![value; words * words] }
    }

    /// The table of `value(head, dependent)`.
    pub fn from_fn(words: usize, mut value: impl FnMut(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity(words * words);
        for dependent in 0..words {
            cells.extend((0..words).map(|head| value(head, dependent)));
        }
        Self { words, cells }
    }

    /// The length of the sentence.
    pub fn words(&self) -> usize {
        self.words
    }

    /// The values of the arcs into `dependent`, by head.
    pub fn heads_of(&self, dependent: usize) -> &[T] {
        &self.cells[dependent * self.words..][..self.words]
    }

    /// The values of the arcs into `dependent`, to change.
    pub fn heads_of_mut(&mut self, dependent: usize) -> &mut [T] {
        &mut self.cells[dependent * self.words..][..self.words]
    }
}

impl<T> Index<(usize, usize)> for ArcTable<T> {
    type Output = T;

    fn index(&self, (head, dependent): (usize, usize)) -> &T {
        &self.cells[dependent * self.words + head]
    }
}

impl<T> IndexMut<(usize, usize)> for ArcTable<T> {
    fn index_mut(&mut self, (head, dependent): (usize, usize)) -> &mut T {
        &mut self.cells[dependent * self.words + head]
    }
}

impl<T> Index<(Head, usize)> for ArcTable<T> {
    type Output = T;

    fn index(&self, (head, dependent): (Head, usize)) -> &T {
        &self[(head.column(dependent), dependent)]
    }
}

impl<T> IndexMut<(Head, usize)> for ArcTable<T> {
    fn index_mut(&mut self, (head, dependent): (Head, usize)) -> &mut T {
        &mut self[(head.column(dependent), dependent)]
    }
}
