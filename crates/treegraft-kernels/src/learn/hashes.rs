//! Finding a hashed feature among the sorted ones that a model knows.

/// The most steps that are taken from a guess.
const MAX_STEPS: usize = 8;

/// Where `hash` is in `sorted`. Hashes are mostly spread evenly, so a few guesses by interpolation
/// come within a step or two, where bisection would miss the cache at every other step.
#[inline]
pub fn position_of_hash<T>(sorted: &[T], hash: u64, of: impl Fn(&T) -> u64) -> Option<usize> {
    let last = sorted.len().checked_sub(1)?;
    let places = |hash: u64| (((hash >> 32) * sorted.len() as u64) >> 32) as usize;
    let mut at = places(hash);
    for _ in 0..3 {
        at = (at + places(hash)).saturating_sub(places(of(&sorted[at]))).min(last);
    }
    let (first, end) = (at.saturating_sub(MAX_STEPS), (at + MAX_STEPS).min(last));
    while at > first && of(&sorted[at]) > hash {
        at -= 1;
    }
    while at < end && of(&sorted[at]) < hash {
        at += 1;
    }
    // A model that had no room for all its rarest features kept those with low hashes.
    if at == first || at == end {
        return sorted.binary_search_by_key(&hash, of).ok();
    }
    (of(&sorted[at]) == hash).then_some(at)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn it_finds_what_bisection_finds_however_the_hashes_are_spread() {
        let mut random = crate::learn::random(1, &[]);
        for (count, shift) in [(0, 0), (1, 0), (2, 0), (500, 0), (500, 3), (500, 50)] {
            let mut draw = || random.random::<u64>() >> shift;
            let mut sorted: Vec<u64> = (0..count).map(|_| draw()).collect();
            sorted.sort_unstable();
            sorted.dedup();
            for hash in sorted.iter().copied().chain([0, u64::MAX, draw(), draw()]) {
                let found = position_of_hash(&sorted, hash, |&hash| hash);
                assert_eq!(found, sorted.binary_search(&hash).ok());
            }
        }
    }
}
