//! Ranking by frequency, by which every model bounds its vocabulary.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The `limit` most frequent items with their counts, the commonest first. Ties go to the least
/// item, so the order of the items has no effect.
pub fn commonest<T: Hash + Ord>(items: impl IntoIterator<Item = T>, limit: usize) -> Vec<(T, u32)> {
    let mut counts = FxHashMap::<T, u32>::default();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    let mut ranked: Vec<_> = counts.into_iter().map(|(item, n)| (Reverse(n), item)).collect();
    ranked.sort_unstable();
    ranked.into_iter().take(limit).map(|(Reverse(count), item)| (item, count)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_commonest_come_first_and_ties_go_to_the_least() {
        assert_eq!(commonest("mississippi".chars(), 3), [('i', 4), ('s', 4), ('p', 2)]);
    }
}
