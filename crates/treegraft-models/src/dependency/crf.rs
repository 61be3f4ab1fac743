//! The two CRFs over the trees of a sentence: arcs alone, which prunes, and arcs with adjacent
//! siblings, which decides (Li et al. 2014, equations 2 and 3).

use super::biaffine::{self, WordVectors};
use super::{Supervision, crossing};
use treegraft_kernels::eisner::{ArcTable, Marginals, Sibling, TreeDistribution};

/// An arc with a lower first-order marginal is pruned. So a word keeps a bounded number of heads.
const PRUNING: f32 = 0.002;

/// The sibling parts over the arcs that some first-order distribution finds likely.
fn surviving_parts(distributions: &[&Marginals], words: usize) -> Vec<Sibling> {
    Sibling::all(&ArcTable::from_fn(words, |head, dependent| {
        distributions.iter().any(|marginals| marginals.arcs[(head, dependent)] >= PRUNING)
    }))
}

/// The parser's scores, weighed against what is known of the sentence.
fn supervised(scores: &ArcTable, supervision: &dyn Supervision) -> ArcTable {
    let (known, trust) = (supervision.scores(scores.words()), supervision.trust());
    ArcTable::from_fn(scores.words(), |head, word| {
        known[(head, word)] + trust * scores[(head, word)]
    })
}

/// The score of each arc, given the `supervision` if there is any.
pub fn scores(words: &[WordVectors], supervision: Option<&dyn Supervision>) -> ArcTable {
    let scores = biaffine::arc_scores(words);
    match supervision {
        Some(supervision) => supervised(&scores, supervision),
        None => scores,
    }
}

/// The probability of each arc, given the `supervision` if there is any.
pub fn marginals(words: &[WordVectors], supervision: Option<&dyn Supervision>) -> ArcTable {
    let scores = scores(words, supervision);
    let trees = TreeDistribution::new(&scores);
    let first_order = trees.marginals();
    let parts = surviving_parts(&[&first_order], words.len());
    let mut part_scores = biaffine::sibling_scores(words, &parts);
    let trust = supervision.map_or(1.0, Supervision::trust);
    part_scores.iter_mut().for_each(|score| *score *= trust);
    trees.with_siblings(&parts, &part_scores).unwrap_or(first_order).arcs
}

/// The negative log-likelihood of the supervised trees under both CRFs, and the probability of each
/// arc among those trees. The gradient, which is added to `d_words`, is the difference between two
/// runs of inside-outside, one free and one supervised (Li et al. 2014, equation 6).
pub fn loss(
    words: &[WordVectors],
    supervision: &dyn Supervision,
    d_words: &mut [WordVectors],
) -> (f32, ArcTable) {
    let trust = supervision.trust();
    let scores = biaffine::arc_scores(words);
    let bound_scores = supervised(&scores, supervision);
    let (free, bound) = (TreeDistribution::new(&scores), TreeDistribution::new(&bound_scores));
    let (free_arcs, bound_arcs) = (free.marginals(), bound.marginals());
    let parts = surviving_parts(&[&free_arcs, &bound_arcs], words.len());
    // The free and the supervised marginals of each CRF: arcs alone, then arcs with siblings.
    let mut runs = vec![(free_arcs, bound_arcs)];

    let part_scores = biaffine::sibling_scores(words, &parts);
    let trusted: Vec<f32> = part_scores.iter().map(|score| trust * score).collect();
    if let Some((free, bound)) =
        free.with_siblings(&parts, &part_scores).zip(bound.with_siblings(&parts, &trusted))
    {
        let d_parts: Vec<f32> = free.parts.iter().zip(&bound.parts).map(|(p, q)| p - q).collect();
        biaffine::sibling_scores_backward(words, &parts, &d_parts, d_words);
        runs.push((free, bound));
    }

    let mut d_scores = ArcTable::from_fn(words.len(), |head, word| {
        runs.iter().map(|(free, bound)| free.arcs[(head, word)] - bound.arcs[(head, word)]).sum()
    });
    let lowering = crossing::loss(supervision.lifts(), &scores, &mut d_scores);
    biaffine::arc_scores_backward(words, &d_scores, d_words);
    let loss: f32 =
        runs.iter().map(|(free, bound)| free.log_partition - bound.log_partition / trust).sum();
    let (_, last_bound) = runs.swap_remove(runs.len() - 1);
    (loss + lowering, last_bound.arcs)
}
