//! Finds the crossing arcs of a training corpus, and lifts those of the relations that often cross.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{MARK, unmarked};
use crate::dependency::{Supervised, Supervision};
use treegraft_kernels::eisner::ArcTable;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::Head;
use treegraft_syntax::relations::main;
use treegraft_syntax::ud::validity::ancestors;

/// A head is taken as known if its score is this far above the word's next best.
const MARGIN: f32 = 1.5;
/// A relation is lifted if so many of its known arcs cross, and this share of them. Rarer crossings
/// cannot be learnt, and among projected arcs they are mostly wrong links.
const MIN_CROSSINGS: usize = 10;
const MIN_SHARE: f32 = 0.2;

/// A word that is moved up from its true head.
#[derive(Clone, Debug, PartialEq)]
pub struct Lift {
    /// The word.
    pub word: usize,
    /// Its true head.
    pub from: usize,
    /// The nearest ancestor from which its arc crosses none.
    pub to: usize,
    /// Its relation, marked.
    pub relation: String,
}

/// The same corpus with no crossing arc of the relations that often have one.
pub fn lift_crossing_arcs(corpus: Vec<Supervised>) -> Vec<Supervised> {
    let trees: Vec<_> = (corpus.par_iter())
        .map(|(sentence, known)| {
            let heads = known_heads(&known.scores(sentence.len()));
            (lifted_heads(&heads), heads)
        })
        .collect();
    let mut counts = BTreeMap::<&str, Count>::new();
    let mut lifts = Vec::new();
    for ((_, known), (lifted, heads)) in corpus.iter().zip(&trees) {
        let mut own = Vec::new();
        for word in 0..heads.len() {
            if let (Head::Word(from), Head::Word(to)) = (heads[word], lifted[word])
                && let Some(relation) = known.relation(from, word)
            {
                let count = counts.entry(main(relation)).or_default();
                count.arcs += 1;
                if from != to {
                    count.crossing += 1;
                    own.push(Lift { word, from, to, relation: format!("{relation}{MARK}") });
                }
            }
        }
        lifts.push(own);
    }
    for own in &mut lifts {
        own.retain(|lift| counts[main(unmarked(&lift.relation))].is_often());
    }
    let lifted = |((sentence, known), lifts): (Supervised, Vec<Lift>)| -> Supervised {
        if lifts.is_empty() {
            (sentence, known)
        } else {
            (sentence, Box::new(Lifted { known, lifts }))
        }
    };
    corpus.into_iter().zip(lifts).map(lifted).collect()
}

#[derive(Default)]
struct Count {
    arcs: usize,
    crossing: usize,
}

impl Count {
    fn is_often(&self) -> bool {
        self.crossing >= MIN_CROSSINGS && self.crossing as f32 >= MIN_SHARE * self.arcs as f32
    }
}

/// The heads that the scores leave little doubt of. Any other word is a root.
fn known_heads(scores: &ArcTable) -> Vec<Head> {
    let mut heads = vec![Head::Root; scores.words()];
    for word in 0..heads.len() {
        let row = scores.heads_of(word);
        let best = position_of_max(row.iter().copied());
        let is_sure = row.iter().filter(|&&score| score > row[best] - MARGIN).count() == 1;
        if is_sure && ancestors(&heads, best).all(|above| above != word) {
            heads[word] = Head::from_column(best, word);
        }
    }
    heads
}

/// Moves words up until no arc crosses. The heads may form several trees.
pub(super) fn lifted_heads(heads: &[Head]) -> Vec<Head> {
    let mut heads = heads.to_vec();
    // The shortest first, since a longer arc may cross only because of it.
    while let Some((word, head)) = (0..heads.len())
        .filter_map(|word| Some((word, heads[word].word()?)))
        .filter(|&(word, head)| crosses(&heads, head, word))
        .min_by_key(|&(word, head)| word.abs_diff(head))
    {
        heads[word] = heads[head];
    }
    heads
}

/// Whether the arc passes over a word of its own tree that is not below its head.
fn crosses(heads: &[Head], head: usize, word: usize) -> bool {
    let Some(top) = ancestors(heads, head).last() else { return false };
    (head.min(word) + 1..head.max(word)).any(|inner| {
        let mut upwards = [inner].into_iter().chain(ancestors(heads, inner));
        upwards.find(|&above| above == head || above == top) == Some(top)
    })
}

/// What is known of a sentence, with some of its words lifted.
struct Lifted {
    known: Box<dyn Supervision>,
    lifts: Vec<Lift>,
}

impl Supervision for Lifted {
    fn scores(&self, words: usize) -> ArcTable {
        let mut scores = self.known.scores(words);
        for lift in &self.lifts {
            scores.heads_of_mut(lift.word).swap(lift.from, lift.to);
        }
        scores
    }

    fn relation(&self, head: usize, dependent: usize) -> Option<&str> {
        match self.lifts.iter().find(|lift| lift.word == dependent && lift.to == head) {
            Some(lift) => Some(&lift.relation),
            None => self.known.relation(head, dependent),
        }
    }

    fn relations(&self) -> Vec<&str> {
        let mut relations = self.known.relations();
        relations.extend(self.lifts.iter().map(|lift| lift.relation.as_str()));
        relations
    }

    fn trust(&self) -> f32 {
        self.known.trust()
    }

    fn lifts(&self) -> &[Lift] {
        &self.lifts
    }
}
