//! The inner loop of the matrix product, in 16-bit integers.
//!
//! One instruction multiplies and adds twice as many of them as of floats. Integer sums are exact,
//! so every path gives one answer.

use bytemuck::Pod;

/// The size of a tile of the result.
pub const ROWS: usize = 12;
pub const COLUMNS: usize = 32;

/// Two neighbouring values along the dimension that is summed over.
pub type Pair = [i16; 2];

/// One [`Pair`] of each row of the left factor.
pub type Strip = [Pair; ROWS];

/// One [`Pair`] of each column of the right factor.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Line(pub [Pair; COLUMNS]);

pub type Tile = [[i32; COLUMNS]; ROWS];

/// The product of some rows and some columns, on the widest path that this processor has.
pub fn product(left: &[Strip], right: &[Line]) -> Tile {
    #[cfg(target_arch = "x86_64")]
    if let Some(tile) = x86::avx512(left, right).or_else(|| x86::avx2(left, right)) {
        return tile;
    }
    portable(left, right)
}

fn portable(left: &[Strip], right: &[Line]) -> Tile {
    by_parts::<[i32; 8], 8, 4>(left, right, |sums, left, right| {
        std::array::from_fn(|lane| {
            let [first, second] = [0, 1].map(|k| i32::from(left[k]) * i32::from(right[lane][k]));
            sums[lane].wrapping_add(first).wrapping_add(second)
        })
    })
}

/// Covers the tile with parts that stay in registers: `HEIGHT` rows of two vectors `V`.
#[inline(always)]
fn by_parts<V: Pod, const LANES: usize, const HEIGHT: usize>(
    left: &[Strip],
    right: &[Line],
    multiply_add: impl Fn(V, Pair, [Pair; LANES]) -> V,
) -> Tile {
    let mut tile = [[0; COLUMNS]; ROWS];
    for top in (0..ROWS).step_by(HEIGHT) {
        for first in (0..COLUMNS / LANES).step_by(2) {
            let mut sums = [[V::zeroed(); 2]; HEIGHT];
            for (strip, line) in left.iter().zip(right) {
                let vectors = line.0.as_chunks::<LANES>().0;
                for (row, sums) in sums.iter_mut().enumerate() {
                    sums[0] = multiply_add(sums[0], strip[top + row], vectors[first]);
                    sums[1] = multiply_add(sums[1], strip[top + row], vectors[first + 1]);
                }
            }
            for (row, sums) in sums.into_iter().enumerate() {
                tile[top + row][first * LANES..][..2 * LANES]
                    .copy_from_slice(bytemuck::cast_slice(&sums));
            }
        }
    }
    tile
}

/// Each path gives nothing on a processor that lacks its instructions.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Line, Strip, Tile, by_parts};

    pub fn avx512(left: &[Strip], right: &[Line]) -> Option<Tile> {
        #[target_feature(enable = "avx512f,avx512vnni")]
        fn run(left: &[Strip], right: &[Line]) -> Tile {
            by_parts::<__m512i, 16, 12>(left, right, |sums, left, right| {
                _mm512_dpwssd_epi32(sums, _mm512_set1_epi32(cast(left)), cast(right))
            })
        }
        let can = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vnni");
        // SAFETY: the processor has the features that `run` is compiled for.
        can.then(|| unsafe { run(left, right) })
    }

    pub fn avx2(left: &[Strip], right: &[Line]) -> Option<Tile> {
        #[target_feature(enable = "avx2")]
        fn run(left: &[Strip], right: &[Line]) -> Tile {
            by_parts::<__m256i, 8, 6>(left, right, |sums, left, right| {
                _mm256_add_epi32(
                    sums,
                    _mm256_madd_epi16(_mm256_set1_epi32(cast(left)), cast(right)),
                )
            })
        }
        // SAFETY: the processor has the feature that `run` is compiled for.
        is_x86_feature_detected!("avx2").then(|| unsafe { run(left, right) })
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use rand::RngExt;

    use super::*;

    #[test]
    fn every_path_gives_the_definition() {
        let mut random = treegraft_kernels::learn::random(1, &[]);
        let mut pair = || -> Pair { from_fn(|_| random.random_range(-3000..3000)) };
        let left: Vec<Strip> = (0..37).map(|_| from_fn(|_| pair())).collect();
        let right: Vec<Line> = (0..37).map(|_| Line(from_fn(|_| pair()))).collect();
        let term = |row: usize, column: usize, k: usize| {
            i32::from(left[k / 2][row][k % 2]) * i32::from(right[k / 2].0[column][k % 2])
        };
        let expected: Tile =
            from_fn(|row| from_fn(|column| (0..74).map(|k| term(row, column, k)).sum()));
        assert_eq!(portable(&left, &right), expected);
        #[cfg(target_arch = "x86_64")]
        for tile in [x86::avx512(&left, &right), x86::avx2(&left, &right)].into_iter().flatten() {
            assert_eq!(tile, expected);
        }
    }
}
