//! How likely each head of a completed tree is to be right.
//!
//! A parser that has been told the projected arcs is sure of nearly all of them. What tells more is
//! whether it would have found them alone, and whether the projection would have without it.

use super::{Forest, ScoredTree};
use treegraft_kernels::activation::sigmoid;
use treegraft_syntax::{Sentence, is_word};

/// The weights of a logistic regression on the cues of [`by_two_parses`], fitted on five languages.
const BY_TWO_PARSES: [f32; 5] = [-2.65, 2.8, 1.25, 0.55, -1.2];
/// The same for [`by_projected_arcs`], fitted on Turkish.
const BY_PROJECTED_ARCS: [f32; 6] = [-2.8, 0.95, 2.2, 0.7, 0.5, 0.5];
/// The tags of the words that seldom head others.
const LEAF_TAGS: [&str; 8] = ["ADP", "AUX", "CCONJ", "DET", "NUM", "PART", "PUNCT", "SCONJ"];

/// The confidence in each word's head, given the arcs that were `projected` onto the sentence.
pub fn confidences(sentence: &Sentence, parse: &ScoredTree, projected: &Forest) -> Vec<f32> {
    match &parse.alone {
        Some(alone) => by_two_parses(sentence, parse, alone),
        None => by_projected_arcs(parse, projected),
    }
}

/// The mean of the words' `confidences`. Like UAS, it leaves out punctuation, unless that is all.
pub fn tree_confidence(sentence: &Sentence, confidences: &[f32]) -> f32 {
    let words = sentence.words.iter().zip(confidences).filter(|(word, _)| is_word(word));
    let scored: Vec<f32> = words.map(|(_, &confidence)| confidence).collect();
    mean(if scored.is_empty() { confidences } else { &scored })
}

/// `alone` is each arc's probability under the evidence alone.
fn by_two_parses(sentence: &Sentence, parse: &ScoredTree, alone: &[f32]) -> Vec<f32> {
    let confidence = |word: usize| {
        let head = parse.tree.heads[word].word();
        let is_adjacent = head.is_some_and(|head| head.abs_diff(word) == 1);
        let is_under_leaf = head.is_some_and(|head| LEAF_TAGS.contains(&sentence.tag(head)));
        let cues =
            [1.0, parse.unaided[word], alone[word], is_adjacent.into(), is_under_leaf.into()];
        logistic(cues, BY_TWO_PARSES)
    };
    (0..alone.len()).map(confidence).collect()
}

fn by_projected_arcs(parse: &ScoredTree, projected: &Forest) -> Vec<f32> {
    let ScoredTree { tree, marginals, unaided, .. } = parse;
    let mut weights = vec![0.0; tree.heads.len()];
    for arc in projected.0.iter().filter(|arc| tree.heads.get(arc.dependent) == Some(&arc.head)) {
        weights[arc.dependent] = arc.weight.min(1.0);
    }
    let (mean_unaided, mean_weight) = (mean(unaided), mean(&weights));
    let confidence = |word: usize| {
        let cues = [1.0, marginals[word], unaided[word], weights[word], mean_unaided, mean_weight];
        logistic(cues, BY_PROJECTED_ARCS)
    };
    (0..weights.len()).map(confidence).collect()
}

fn logistic<const CUES: usize>(cues: [f32; CUES], weights: [f32; CUES]) -> f32 {
    sigmoid(cues.iter().zip(weights).map(|(cue, weight)| cue * weight).sum())
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len().max(1) as f32
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::Arcs;

    #[test]
    fn an_arc_is_doubted_if_either_parse_lacks_it_or_a_numeral_heads_it() {
        let sentence = Sentence::of("a/ADJ b/NOUN c/ADJ 2/NUM d/NOUN ./PUNCT");
        let tree = Arcs::from_conllu(&[2, 0, 2, 5, 4, 5], vec!["dep".into(); 6]);
        let unaided = vec![1.0, 1.0, 0.1, 1.0, 1.0, 0.0];
        let alone = Some(vec![1.0, 1.0, 1.0, 0.1, 1.0, 0.0]);
        let parse = ScoredTree { tree, marginals: vec![1.0; 6], unaided, alone };
        let words = confidences(&sentence, &parse, &Forest::default());
        assert!(words[2..].iter().all(|&other| other < words[0] - 0.1), "{words:?}");
        assert_eq!(tree_confidence(&sentence, &words), mean(&words[..5]));
        assert_eq!(tree_confidence(&Sentence::of("?"), &[0.5]), 0.5);
    }
}
