//! Tags a word as the words of other sentences are tagged whose pretrained vectors are nearest.
//!
//! It needs no training, so it shows quickly how much an encoder knows of a language.

use std::collections::BTreeMap;

use rayon::prelude::*;

use treegraft_kernels::activation::exp;
use treegraft_kernels::matrix::{Matrix, Packed};
use treegraft_kernels::word_vectors::{Standardiser, Vector};

/// The log of the weight that a neighbour gains for each unit of cosine.
const SHARPNESS: f32 = 12.0;

/// A word whose tag is known.
pub struct Neighbour<'a> {
    /// The number of its sentence.
    pub sentence: usize,
    /// Its tag.
    pub tag: &'a str,
    /// Its vector.
    pub vector: Vector,
}

/// For each of the `words`, the tag that those of the other sentences vote for.
pub fn tags_of_neighbours<'a>(
    words: &[Neighbour<'a>],
    standardiser: &Standardiser,
) -> Vec<Option<&'a str>> {
    let vectors = Vec::from_iter(words.iter().map(|word| word.vector.clone()));
    let directions = standardiser.directions(&vectors);
    let mut cosines = Matrix::zeros(words.len(), words.len());
    cosines.add_product(&directions, &Packed::transposed(&directions));
    let vote = |(row, word): (usize, &Neighbour<'a>)| {
        let mut votes = BTreeMap::<&str, f32>::new();
        for (other, cosine) in words.iter().zip(cosines.row(row)) {
            if other.sentence != word.sentence {
                *votes.entry(other.tag).or_default() += exp(SHARPNESS * cosine);
            }
        }
        votes.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(tag, _)| tag)
    };
    words.par_iter().enumerate().map(vote).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_kernels::word_vectors::VectorTable;

    #[test]
    fn one_near_word_outvotes_many_far_ones_unless_it_is_in_the_same_sentence() {
        // The sentence, the tag and the axis of each word.
        let words = [(0, "A", 0), (1, "A", 0), (2, "B", 1), (3, "B", 1), (4, "B", 1)];
        let words = [&words[..], &[(5, "C", 2), (5, "C", 2)]].concat();
        let mut rows = Matrix::zeros(words.len(), 3);
        words.iter().enumerate().for_each(|(row, word)| rows.row_mut(row)[word.2] = 1.0);
        let mut table = VectorTable::default();
        table.insert(&[], Vector::of_rows(&rows));
        let neighbour = |(&(sentence, tag, _), vector)| Neighbour { sentence, tag, vector };
        let words = Vec::from_iter(words.iter().zip(Vector::of_rows(&rows)).map(neighbour));
        let tags = tags_of_neighbours(&words, &table.standardiser());
        assert_eq!(tags[..5], ["A", "A", "B", "B", "B"].map(Some));
        assert!(tags[5..].iter().all(|&tag| tag != Some("C")));
    }
}
