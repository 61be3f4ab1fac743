//! How often each source form is linked to each target form, laid out for fast look-up.
//!
//! Every pass asks about every word of a sentence with every word of its translation, and most
//! answers are zero. So each source form has a small hash table of its own, which stays in the
//! cache while its row is filled, and a look-up reads one bucket without branching. A full bucket
//! drops its weakest cell.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;
use serde::{Deserialize, Serialize};
use treegraft_kernels::tensor::{self, Dtype};

/// The most cells that a table holds; beyond this, the weakest are dropped.
pub const MAX_CELLS: usize = 12_000_000;
const SLOTS: usize = 4;
const CELLS_PER_BUCKET: usize = 2;

/// The count of one pair of forms. Cells are ordered by strength.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub count: u32,
    pub source: u32,
    pub target: u32,
}

/// A sparse matrix of counts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// Where the buckets of each source form start, and where the last ones end.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    starts: Vec<u32>,
    #[serde(with = "treegraft_kernels::tensor::rows")]
    buckets: Vec<Bucket>,
}

/// A few cells of one row, strongest first. Free slots count zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[repr(align(32))]
struct Bucket {
    targets: [u32; SLOTS],
    counts: [u32; SLOTS],
}

impl tensor::Row for Bucket {
    const DTYPE: Dtype = Dtype::U32;
    const WIDTH: usize = 2 * SLOTS;

    fn write(&self, bytes: &mut [u8]) {
        tensor::Row::write(&[self.targets, self.counts], bytes);
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let [targets, counts] = tensor::Row::read(bytes)?;
        Some(Self { targets, counts })
    }
}

/// The cells of one source form.
#[derive(Clone, Copy)]
pub struct Row<'a>(&'a [Bucket]);

impl Table {
    /// A table that does not depend on the order of `cells`.
    pub fn new(mut cells: Vec<Cell>) -> Self {
        if let Some(excess) = cells.len().checked_sub(MAX_CELLS) {
            cells.select_nth_unstable(excess);
            cells.drain(..excess);
        }
        let mut sizes =
            vec![0_usize; cells.iter().map(|cell| cell.source as usize + 1).max().unwrap_or(0)];
        cells.iter().for_each(|cell| sizes[cell.source as usize] += 1);
        let mut starts = vec![0];
        let mut end = 0;
        for size in sizes {
            end += if size <= SLOTS { size.min(1) } else { size.div_ceil(CELLS_PER_BUCKET) };
            starts.push(end as u32);
        }
        let mut buckets = vec![Bucket::default(); end];
        for cell in cells {
            let source = cell.source as usize;
            let row = &mut buckets[starts[source] as usize..starts[source + 1] as usize];
            row[place(cell.target, row.len())].insert(cell.target, cell.count);
        }
        Self { starts, buckets }
    }

    /// The cells of `source`, if it has any.
    #[inline(always)]
    pub fn row(&self, source: u32) -> Option<Row<'_>> {
        let &[start, end] = self.starts.get(source as usize..)?.first_chunk()?;
        (start < end).then(|| Row(&self.buckets[start as usize..end as usize]))
    }

    /// All cells.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        let rows =
            (0..self.starts.len() as u32).filter_map(|source| Some((source, self.row(source)?)));
        let buckets =
            rows.flat_map(|(source, row)| row.0.iter().map(move |bucket| (source, bucket)));
        let slots = buckets.flat_map(|(source, bucket)| {
            bucket.targets.into_iter().zip(bucket.counts).map(move |(target, count)| Cell {
                count,
                source,
                target,
            })
        });
        slots.filter(|cell| cell.count > 0)
    }

    /// Whether every row lies within the table, and every source form is under `sources`.
    pub fn is_sound(&self, sources: usize) -> bool {
        self.starts.len() <= sources + 1
            && self.starts.is_sorted()
            && self.starts.last().is_none_or(|&end| end as usize == self.buckets.len())
    }
}

impl Row<'_> {
    /// Starts to fetch the buckets of `targets` from memory, or the whole row if that is less.
    #[inline(always)]
    pub fn prefetch(self, targets: impl ExactSizeIterator<Item = u32>) {
        if self.0.len() <= targets.len() {
            (0..self.0.len()).for_each(|bucket| prefetch_index(self.0, bucket));
        } else {
            targets.for_each(|target| prefetch_index(self.0, place(target, self.0.len())));
        }
    }

    /// The count for `target`.
    #[inline(always)]
    pub fn count(self, target: u32) -> u32 {
        let Bucket { targets, counts } = &self.0[place(target, self.0.len())];
        (0..SLOTS).fold(0, |found, slot| {
            select_unpredictable(targets[slot] == target, counts[slot], found)
        })
    }
}

impl Bucket {
    fn insert(&mut self, mut target: u32, mut count: u32) {
        for (held_target, held_count) in self.targets.iter_mut().zip(&mut self.counts) {
            if (count, target) > (*held_count, *held_target) {
                std::mem::swap(held_target, &mut target);
                std::mem::swap(held_count, &mut count);
            }
        }
    }
}

/// Which of a row's `buckets` holds `target`: Fibonacci hashing.
#[inline(always)]
fn place(target: u32, buckets: usize) -> usize {
    ((u64::from(target.wrapping_mul(0x9e37_79b1)) * buckets as u64) >> 32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowded_row_keeps_its_strongest_cells_in_any_order() {
        let cell = |count: u32| Cell { count, source: 2, target: count * count };
        let table = Table::new((1..=1000).map(cell).collect());
        assert_eq!(table, Table::new((1..=1000).rev().map(cell).collect()));
        assert!(table.row(1).is_none() && table.row(3).is_none());
        let row = table.row(2).unwrap();
        assert!((900..=1000).all(|count| row.count(count * count) == count && row.count(count * count + 1) == 0));
        assert!(
            table.cells().count() > 930 && table.cells().all(|found| found == cell(found.count))
        );
    }
}
