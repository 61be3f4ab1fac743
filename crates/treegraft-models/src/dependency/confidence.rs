//! How likely each head of a completed tree is to be right.
//!
//! A parser that has been told the projected arcs is sure of nearly all of them. What tells more is
//! whether it would have found them alone, and whether the projection would have without it.

use super::{Forest, ScoredTree};
use crate::kernels::activation::sigmoid;
use treegraft_syntax::Head;

/// The weights of a logistic regression on the cues below, where the support of an arc is its
/// probability under the evidence alone. They were fitted on five languages.
const BY_PARSE: [f32; 6] = [-2.7, -0.45, 2.8, 1.75, -0.3, 0.65];
/// The same where it is the weight of a projected arc, fitted on Turkish.
const BY_ARCS: [f32; 6] = [-2.8, 0.95, 2.2, 0.7, 0.5, 0.5];

/// The confidence in each word's head, given the arcs that were `projected` onto the sentence.
pub fn confidences(parse: &ScoredTree, projected: &Forest) -> Vec<f32> {
    let heads = &parse.tree.heads;
    let (support, weights) = match &parse.alone {
        Some(alone) => (alone.clone(), BY_PARSE),
        None => (projected_weights(heads, projected), BY_ARCS),
    };
    let mean = |values: &[f32]| values.iter().sum::<f32>() / values.len().max(1) as f32;
    let (mean_support, mean_unaided) = (mean(&support), mean(&parse.unaided));
    let confidence = |word: usize| {
        let cues = [
            1.0,
            parse.marginals[word],
            parse.unaided[word],
            support[word],
            mean_unaided,
            mean_support,
        ];
        sigmoid(cues.iter().zip(weights).map(|(cue, weight)| cue * weight).sum())
    };
    (0..heads.len()).map(confidence).collect()
}

fn projected_weights(heads: &[Head], projected: &Forest) -> Vec<f32> {
    let mut weights = vec![0.0; heads.len()];
    for arc in projected.0.iter().filter(|arc| heads.get(arc.dependent) == Some(&arc.head)) {
        weights[arc.dependent] = arc.weight.min(1.0);
    }
    weights
}
