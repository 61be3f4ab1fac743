//! What a multilingual encoder says of a pair's links: words that translate each other have like
//! vectors (Jalili Sabet et al. 2020).

use super::lexicon::Emissions;
use treegraft_kernels::activation::exp;
use treegraft_kernels::matrix::{Matrix, Packed};
use treegraft_kernels::vector::position_of_max;
use treegraft_kernels::word_vectors::{Standardiser, Vector};
use treegraft_syntax::Pair;

/// The log odds that a link gains for each unit of cosine above `NEUTRAL`.
const SHARPNESS: f32 = 12.0;
const NEUTRAL: f32 = 0.15;
/// The share of a link's cosine that is measured against the best of its two words.
const RIVALRY: f32 = 0.5;
/// The posterior from which a link is used to test the encoder.
const SURE: f32 = 0.8;

/// The cosine of each source word with each target word.
pub struct Similarity(Matrix);

impl Similarity {
    /// Compares the vectors of the two sides, each with the standardiser of its language.
    pub fn new(source: (&[Vector], &Standardiser), target: (&[Vector], &Standardiser)) -> Self {
        let (source, target) = (source.1.directions(source.0), target.1.directions(target.0));
        let mut cosines = Matrix::zeros(source.rows(), target.rows());
        cosines.add_product(&source, &Packed::transposed(&target));
        Self(cosines)
    }

    /// How many sure links between words the pair has, and how many of them the encoder would pick.
    pub fn agreement(&self, pair: &Pair) -> [u32; 2] {
        let mut counts = [0; 2];
        for link in pair.links.iter().filter(|link| link.posterior >= SURE) {
            // Punctuation and numbers would match even in a language that the encoder does not know.
            if pair.target.words[link.target].contains(char::is_alphabetic) {
                counts[0] += 1;
                counts[1] += u32::from(position_of_max(self.of_target(link.target)) == link.source);
            }
        }
        counts
    }

    fn of_target(&self, target: usize) -> impl Iterator<Item = f32> {
        (0..self.0.rows()).map(move |source| self.0.row(source)[target])
    }

    /// Weighs the emissions of both directions, whose source words are in the order `arranged`.
    pub(super) fn weigh(&self, [forward, reverse]: &mut [Emissions; 2], arranged: &[usize]) {
        let best_sources: Vec<f32> = (0..self.0.columns())
            .map(|target| self.of_target(target).fold(0.0, f32::max))
            .collect();
        for (place, &source) in arranged.iter().enumerate() {
            let cosines = self.0.row(source);
            let best_target = cosines.iter().copied().fold(0.0, f32::max);
            for (target, (cosine, &best_source)) in cosines.iter().zip(&best_sources).enumerate() {
                let shortfall = best_target.midpoint(best_source) - cosine;
                let factor = exp(SHARPNESS * (cosine - NEUTRAL - RIVALRY * shortfall));
                // Column 0 is the start of the sentence.
                forward.linked[target * forward.width + 1 + place] *= factor;
                reverse.linked[place * reverse.width + 1 + target] *= factor;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Aligner, Symmetrization};
    use treegraft_kernels::word_vectors::VectorTable;
    use treegraft_syntax::{Link, Sentence};

    /// Each word's vector points along the axis with its number.
    fn encoded(words: &[String], axes: [usize; 4]) -> VectorTable {
        let mut rows = Matrix::zeros(4, 16);
        axes.iter().enumerate().for_each(|(word, &axis)| rows.row_mut(word)[axis] = 1.0);
        let mut table = VectorTable::default();
        table.insert(words, Vector::of_rows(&rows));
        table
    }

    #[test]
    fn like_vectors_link_words_that_the_aligner_has_never_seen() {
        let (source, target) = (Sentence::of("a b c d"), Sentence::of("w x y z"));
        let tables = [encoded(&source.words, [0, 1, 2, 3]), encoded(&target.words, [2, 0, 3, 1])];
        let similarity = Similarity::new(
            (tables[0].get(&source.words).unwrap(), &tables[0].standardiser()),
            (tables[1].get(&target.words).unwrap(), &tables[1].standardiser()),
        );
        let links = vec![Link::sure(0, 1), Link::sure(1, 2)];
        let pair = Pair { source, target, links, ..Pair::default() };
        assert_eq!(similarity.agreement(&pair), [2, 1]);

        let mut bitext = crate::Bitext::new(None);
        bitext.push(&Pair {
            source: Sentence::of("e f"),
            target: Sentence::of("u v"),
            ..Pair::default()
        });
        let aligner: Aligner =
            treegraft_kernels::learn::Learner::learn(&crate::AlignerTrainer::new(bitext));
        let links = aligner.align_with(&pair, Some(&similarity), Symmetrization::Posterior);
        let points: Vec<_> = links.iter().map(|link| (link.source, link.target)).collect();
        assert_eq!(points, [(0, 1), (1, 3), (2, 0), (3, 2)]);
    }
}
