//! The probability of counts under a multinomial whose Dirichlet prior is integrated out
//! (Snyder et al. 2009, section 3.5).

/// The logarithm of `base (base + 1) ... (base + count - 1)`.
pub fn log_rising(base: f64, count: usize) -> f64 {
    libm::lgamma(base + count as f64) - libm::lgamma(base)
}

/// The sum of [`log_rising`] over many counts, which is the same in any order.
pub fn log_rising_sum(base: f64, counts: impl Iterator<Item = u32>) -> f64 {
    let mut how_many: Vec<u32> = Vec::new();
    for count in counts.map(|count| count as usize) {
        if count >= how_many.len() {
            how_many.resize(count + 1, 0);
        }
        how_many[count] += 1;
    }
    let seen = how_many.into_iter().enumerate().filter(|&(_, times)| times > 0);
    seen.map(|(count, times)| f64::from(times) * log_rising(base, count)).sum()
}

/// The log probability of a sequence with these counts, given the same pseudo-count for each.
pub fn log_probability(prior: f64, counts: impl ExactSizeIterator<Item = u32> + Clone) -> f64 {
    if counts.len() == 0 {
        return 0.0;
    }
    let total = counts.clone().map(|count| count as usize).sum();
    log_rising_sum(prior, counts.clone()) - log_rising(prior * counts.len() as f64, total)
}
