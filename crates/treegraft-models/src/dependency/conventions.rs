//! Which projected arcs a treebank bears out.
//!
//! The projected parser is run on the treebank's sentences. Where it keeps attaching a kind of word
//! otherwise than the treebank does, the treebank has another convention, and such arcs are no longer
//! believed anywhere in the corpus.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Forest, Supervision, WeightedArc};
use treegraft_kernels::eisner::ArcTable;
use treegraft_syntax::{Arcs, Head, PartialArcs, Sentence};

/// How often an arc is taken to be right before any is seen, and how many arcs that counts as.
const PRIOR: f32 = 0.7;
const PRIOR_ARCS: f32 = 2.0;
/// The score of a projected arc of weight 1, if its kind is always right.
const STRENGTH: f32 = 3.0;

/// How the treebank treats each kind of guessed arc.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Conventions {
    /// By relation and direction, and by those with the dependent's tag.
    kinds: BTreeMap<String, Tally>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Tally {
    seen: u32,
    attached: u32,
}

/// The names of an arc's kind, the coarser first.
fn kinds(arc: &WeightedArc, tag: &str) -> [String; 2] {
    let side = if arc.head.column(arc.dependent) < arc.dependent { '>' } else { '<' };
    let coarse = format!("{} {side}", arc.relation.as_deref().unwrap_or("_"));
    let fine = format!("{coarse} {tag}");
    [coarse, fine]
}

impl Conventions {
    /// Compares the guess for one sentence with its gold tree.
    pub fn add(&mut self, sentence: &Sentence, gold: &PartialArcs, guess: &Arcs) {
        for arc in Forest::of_tree(guess).0 {
            let Some(head) = gold.heads[arc.dependent] else { continue };
            for kind in kinds(&arc, sentence.tag(arc.dependent)) {
                let tally = self.kinds.entry(kind).or_default();
                tally.seen += 1;
                tally.attached += u32::from(head == arc.head);
            }
        }
    }

    /// The share of such arcs that the treebank has. Each kind is the prior of the finer one.
    fn precision(&self, arc: &WeightedArc, tag: &str) -> f32 {
        let tallies = kinds(arc, tag).into_iter().filter_map(|kind| self.kinds.get(&kind));
        tallies.fold(PRIOR, |prior, tally| {
            (tally.attached as f32 + PRIOR_ARCS * prior) / (tally.seen as f32 + PRIOR_ARCS)
        })
    }

    /// Projected arcs, each as strong as the treebank lets it be.
    pub fn advice(&self, sentence: &Sentence, projected: &Forest) -> Advice {
        let score = |arc: &WeightedArc| {
            let precision = self.precision(arc, sentence.tag(arc.dependent));
            (arc.head, arc.dependent, STRENGTH * arc.weight * precision * precision)
        };
        Advice(projected.0.iter().map(score).collect())
    }
}

/// Scores for some arcs, which leave the relations to the parser.
pub struct Advice(Vec<(Head, usize, f32)>);

impl Supervision for Advice {
    fn scores(&self, words: usize) -> ArcTable {
        let mut scores = ArcTable::filled(words, 0.0);
        self.0.iter().for_each(|&(head, word, score)| scores[(head, word)] = score);
        scores
    }

    fn relation(&self, _head: usize, _dependent: usize) -> Option<&str> {
        None
    }

    fn relations(&self) -> Vec<&str> {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arc_against_the_treebank_is_no_longer_advised() {
        let sentence = Sentence::of("she/PRON is/AUX here/ADV");
        let relations = || ["nsubj", "cop", "root"].map(String::from).into();
        let guess = Arcs::from_conllu(&[3, 3, 0], relations());
        let gold = Arcs::from_conllu(&[3, 1, 0], relations()).into();
        let advised = |conventions: &Conventions| {
            let scores = conventions.advice(&sentence, &Forest::of_tree(&guess)).scores(3);
            [scores[(2, 0)], scores[(2, 1)]].map(|score| score / STRENGTH)
        };
        let mut conventions = Conventions::default();
        assert!(advised(&conventions).iter().all(|share| (share - PRIOR * PRIOR).abs() < 1e-6));
        (0..5).for_each(|_| conventions.add(&sentence, &gold, &guess));
        let [subject, copula] = advised(&conventions);
        assert!(subject > 0.9 && copula < 0.01);
    }
}
