//! The word vectors of a pretrained encoder, in one byte a dimension.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::matrix::Matrix;
use crate::vectorized;

/// What a code of 1 stands for. The largest code is then 32, which layer normalisation keeps to.
const UNIT: f32 = 32.0 / (127.0 * 127.0);

/// The vector of one word. Each value is kept as its signed square root: a few dimensions are fifty
/// times the others, and even steps would leave those others almost nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector(Arc<[i8]>);

impl Vector {
    /// One for each row.
    pub fn of_rows(matrix: &Matrix) -> Vec<Self> {
        let code = |value: &f32| ((value.abs() / UNIT).sqrt() + 0.5).copysign(*value) as i8;
        (0..matrix.rows()).map(|row| Self(matrix.row(row).iter().map(code).collect())).collect()
    }

    /// The codes of a sentence, end to end.
    pub fn to_bytes(vectors: &[Self]) -> Vec<u8> {
        vectors.iter().flat_map(|vector| bytemuck::cast_slice(&vector.0)).copied().collect()
    }

    /// The reverse, unless the bytes cannot be those of so many words.
    pub fn from_bytes(bytes: &[u8], words: usize) -> Option<Vec<Self>> {
        let width = bytes.len().checked_div(words).unwrap_or(1);
        let vector = |codes: &[u8]| Self(bytemuck::cast_slice::<u8, i8>(codes).into());
        (width > 0 && width * words == bytes.len())
            .then(|| bytes.chunks(width).map(vector).collect())
    }

    #[inline(always)]
    fn values(&self) -> impl Iterator<Item = f32> {
        self.0.iter().map(|&code| f32::from(code) * f32::from(code).abs() * UNIT)
    }
}

/// Where a network gets its vectors: an encoder, or what one has given before.
pub trait VectorSource: Send + Sync {
    /// A vector for each word of each sentence; nothing for a sentence that is not encoded.
    fn vectors(&self, sentences: &[&[String]]) -> Vec<Option<Vec<Vector>>>;
}

/// Sentences that have been encoded.
#[derive(Default)]
pub struct VectorTable(FxHashMap<Vec<String>, Vec<Vector>>);

impl VectorTable {
    /// Adds a sentence.
    pub fn insert(&mut self, words: &[String], vectors: Vec<Vector>) {
        self.0.insert(words.into(), vectors);
    }

    /// Adds the sentences of `other`.
    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The vectors of a sentence, if it was added.
    pub fn get(&self, words: &[String]) -> Option<&[Vector]> {
        self.0.get(words).map(Vec::as_slice)
    }

    /// Standardises the vectors of all its sentences.
    pub fn standardiser(&self) -> Standardiser {
        Standardiser::new(self.0.values().flatten())
    }
}

impl VectorSource for VectorTable {
    fn vectors(&self, sentences: &[&[String]]) -> Vec<Option<Vec<Vector>>> {
        sentences.iter().map(|words| self.get(words).map(Vec::from)).collect()
    }
}

/// Gives each dimension a mean of zero and one variance over the words of a language. That takes
/// away most of what tells one language from another (Libovický et al. 2020).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Standardiser {
    #[serde(with = "crate::tensor::rows")]
    means: Vec<f32>,
    #[serde(with = "crate::tensor::rows")]
    scales: Vec<f32>,
}

impl Standardiser {
    /// The length of a standardised vector. At the square root of its width, every step of Adam
    /// would move a projection of it too far.
    pub const LENGTH: f32 = 8.0;

    /// The sums are in integers, so the order of the vectors has no effect.
    fn new<'a>(vectors: impl Iterator<Item = &'a Vector>) -> Self {
        let mut sums: Vec<(i64, i64)> = Vec::new();
        let mut count = 0.0;
        for Vector(codes) in vectors {
            sums.resize(codes.len(), (0, 0));
            for ((sum, squares), &code) in sums.iter_mut().zip(codes.iter()) {
                let value = i32::from(code) * i32::from(code).abs();
                *sum += i64::from(value);
                *squares += i64::from(value * value);
            }
            count += 1.0;
        }
        let deviation = Self::LENGTH / (sums.len() as f32).sqrt();
        let moments = |&(sum, squares): &(i64, i64)| {
            let mean = sum as f64 / count;
            let variance = (squares as f64 / count - mean * mean).max(1.0);
            (mean as f32 * UNIT, deviation / (variance.sqrt() as f32 * UNIT))
        };
        let (means, scales) = sums.iter().map(moments).unzip();
        Self { means, scales }
    }

    /// The length of the vectors.
    #[inline]
    pub fn width(&self) -> usize {
        self.means.len()
    }

    /// A row of length 1 for each of the standardised `vectors`.
    pub fn directions(&self, vectors: &[Vector]) -> Matrix {
        let mut rows = Matrix::zeros(vectors.len(), self.width());
        for (word, vector) in vectors.iter().enumerate() {
            let row = rows.row_mut(word);
            self.apply(vector, row);
            let length = row.iter().map(|value| value * value).sum::<f32>().sqrt();
            row.iter_mut().for_each(|value| *value /= length.max(f32::EPSILON));
        }
        rows
    }

    /// Writes the standardised `vector` to `row`.
    pub fn apply(&self, vector: &Vector, row: &mut [f32]) {
        vectorized(
            #[inline(always)]
            || {
                let moments = self.means.iter().zip(&self.scales);
                for ((out, value), (mean, scale)) in
                    row.iter_mut().zip(vector.values()).zip(moments)
                {
                    *out = (value - mean) * scale;
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn small_and_large_values_both_survive_a_byte() {
        let row = [0.0, 0.3, -0.3, 1.0, -25.0];
        let bytes = Vector::to_bytes(&Vector::of_rows(&Matrix::repeating(&row, 2)));
        for (kept, value) in Vector::from_bytes(&bytes, 2).unwrap()[1].values().zip(row) {
            assert!((kept - value).abs() <= 0.05 * value.abs().sqrt(), "{kept} for {value}");
        }
        assert_eq!((Vector::from_bytes(&bytes, 3), Vector::from_bytes(&[], 1)), (None, None));
    }

    #[test]
    fn standardised_dimensions_have_no_mean_and_one_variance() {
        let mut random = crate::learn::random(1, &[]);
        let vectors = Vector::of_rows(&Matrix::from_fn(500, 4, || random.random_range(2.0..9.0)));
        let standardiser = Standardiser::new(vectors.iter());
        let mut row = [0.0; 4];
        let mut moments = (0.0, 0.0);
        for vector in &vectors {
            standardiser.apply(vector, &mut row);
            moments = (moments.0 + row[3] / 500.0, moments.1 + row[3] * row[3] / 500.0);
        }
        let variance = Standardiser::LENGTH.powi(2) / 4.0;
        assert!(moments.0.abs() < 1e-3 && (moments.1 - variance).abs() < 1e-3);
    }
}
