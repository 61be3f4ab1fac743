//! Pairs the sentences of a text and its translation by their lengths (Gale and Church 1993).
//!
//! It departs from the paper in two ways. No sentence stays without a partner, since the row as a
//! whole is known to be a translation. And the ratio of the two languages' lengths is the row's
//! own, so that a row is cut the same way in any corpus.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use super::stops::spans;
/// The most sentences on one side of a row that is cut into pairs. A longer row stays whole.
pub const ROW_SENTENCES: usize = 200;

/// The variance of a translation's length for each character of the original: the paper's s².
const VARIANCE: f64 = 6.8;

/// The most sentences of one side in a bead, the group that makes one pair.
pub(super) const BEAD_SENTENCES: usize = 4;

/// The parts of `source` and `target` that translate each other, in order. Unless both have
/// several sentences, that is the two as they are.
pub fn pair_up<'a>(source: &'a str, target: &'a str) -> Vec<(&'a str, &'a str)> {
    let whole = vec![(source, target)];
    let is_several = |spans: &Vec<_>| (2..=ROW_SENTENCES).contains(&spans.len());
    let Some(ours) = Some(spans(source)).filter(is_several) else { return whole };
    let Some(theirs) = Some(spans(target)).filter(is_several) else { return whole };

    // A Chinese character says as much as several letters, so lengths count in the longer side's.
    let total = source.chars().count().max(target.chars().count());
    let Some(beads) = align(&lengths(source, &ours, total), &lengths(target, &theirs, total))
    else {
        return whole;
    };
    let cut = |(here, there)| (join(source, &ours[here]), join(target, &theirs[there]));
    beads.into_iter().map(cut).collect()
}

/// How far two lengths in characters are from those of a translation, in standard deviations.
pub fn length_deviation(source: f64, target: f64) -> f64 {
    (source - target).abs() / (VARIANCE * (source + target) / 2.0).sqrt()
}

/// The lengths of the sentences, scaled to add up to `total`.
fn lengths(text: &str, spans: &[Range<usize>], total: usize) -> Vec<f64> {
    let counts: Vec<usize> = spans.iter().map(|span| text[span.clone()].chars().count()).collect();
    let scale = total as f64 / counts.iter().sum::<usize>() as f64;
    counts.iter().map(|&count| count as f64 * scale).collect()
}

fn join<'a>(text: &'a str, spans: &[Range<usize>]) -> &'a str {
    &text[spans[0].start..spans[spans.len() - 1].end]
}

/// The negative log probability that sentences of these lengths make a bead.
pub(super) fn cost(source: &[f64], target: &[f64]) -> f64 {
    // The paper's table 5, and a tenth as likely for each further sentence.
    let prior = match source.len() + target.len() {
        2 => 0.89,
        3 => 0.089,
        sentences => 0.011 * libm::pow(0.1, (sentences - 4) as f64),
    };
    let deviation = length_deviation(source.iter().sum(), target.iter().sum());
    -libm::log(prior * libm::erfc(deviation / SQRT_2))
}

/// The cheapest beads that cover both sides, if any do.
pub(super) fn align(source: &[f64], target: &[f64]) -> Option<Vec<(Range<usize>, Range<usize>)>> {
    // best[i][j]: the cost of the first i and j sentences, and where their last bead starts.
    let mut best = vec![vec![(f64::INFINITY, (0, 0)); target.len() + 1]; source.len() + 1];
    best[0][0].0 = 0.0;
    for i in 1..=source.len() {
        for j in 1..=target.len() {
            for from_i in i.saturating_sub(BEAD_SENTENCES)..i {
                for from_j in j.saturating_sub(BEAD_SENTENCES)..j {
                    let total =
                        best[from_i][from_j].0 + cost(&source[from_i..i], &target[from_j..j]);
                    if total < best[i][j].0 {
                        best[i][j] = (total, (from_i, from_j));
                    }
                }
            }
        }
    }
    let (mut i, mut j) = (source.len(), target.len());
    if best[i][j].0.is_infinite() {
        return None;
    }
    let mut beads = Vec::new();
    while i > 0 {
        let (from_i, from_j) = best[i][j].1;
        beads.push((from_i..i, from_j..j));
        (i, j) = (from_i, from_j);
    }
    beads.reverse();
    Some(beads)
}
