//! What a parser learns from: whole trees, partial trees and forests, all as scores on arcs.

use super::Lift;
use treegraft_kernels::eisner::{ArcTable, best_tree};
use treegraft_syntax::{Arcs, Head, PartialArcs};

/// The score of a certain arc. It is finite, so that where no projective tree holds all such arcs,
/// the trees that hold the most of them take their place.
const CERTAIN: f32 = 30.0;

/// What is known of the tree of one sentence. Words are counted from 0.
pub trait Supervision: Send + Sync {
    /// How much each arc speaks for the trees that hold it, as a logarithm.
    fn scores(&self, words: usize) -> ArcTable;

    /// The relation that an arc between two different words would have, if that is known.
    fn relation(&self, head: usize, dependent: usize) -> Option<&str>;

    /// Every relation that [`Self::relation`] may give.
    fn relations(&self) -> Vec<&str>;

    /// The power to which the parser's own belief is raised when it chooses among the trees.
    fn trust(&self) -> f32 {
        1.0
    }

    /// Whether its scores say something of every word, and so could parse without the parser.
    fn is_a_parse(&self) -> bool {
        false
    }

    /// The words that [`Self::scores`] hangs above their true heads, so that no arc crosses.
    fn lifts(&self) -> &[Lift] {
        &[]
    }
}

/// A possible arc.
#[derive(Clone, Debug, PartialEq)]
pub struct WeightedArc {
    /// The head.
    pub head: Head,
    /// The index of the dependent.
    pub dependent: usize,
    /// The relation, if it is known.
    pub relation: Option<String>,
    /// The belief in the arc, up to 1.
    pub weight: f32,
}

impl WeightedArc {
    /// Whether the two arcs cross when drawn above the sentence.
    pub fn crosses(&self, other: &Self) -> bool {
        let (a, b) = self.ends();
        let (c, d) = other.ends();
        (a < c && c < b && b < d) || (c < a && a < d && d < b)
    }

    /// The first and the last word under the arc. The root's arc is over one word.
    fn ends(&self) -> (usize, usize) {
        let head = self.head.word().unwrap_or(self.dependent);
        (head.min(self.dependent), head.max(self.dependent))
    }
}

/// The trees in which each word has one of its listed heads, or any head if none is listed (Li et
/// al. 2014, section 2). A whole tree and a partial tree are forests too. Weights are not read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Forest(pub Vec<WeightedArc>);

impl Forest {
    /// The forest of one tree.
    pub fn of_tree(tree: &Arcs) -> Self {
        Self::of_partial_tree(&tree.clone().into())
    }

    /// The forest of all the trees that have these heads.
    pub fn of_partial_tree(tree: &PartialArcs) -> Self {
        let mut arcs = Vec::new();
        for (dependent, (head, relation)) in tree.heads.iter().zip(&tree.relations).enumerate() {
            if let Some(head) = *head {
                let relation = (relation != "_").then(|| relation.clone());
                arcs.push(WeightedArc { head, dependent, relation, weight: 1.0 });
            }
        }
        Self(arcs)
    }

    /// Whether it holds a projective tree with one root.
    pub fn is_projective(&self, words: usize) -> bool {
        let scores = self.scores(words);
        let heads = best_tree(&scores);
        self.0.iter().all(|arc| scores[(heads[arc.dependent], arc.dependent)] > 0.0)
    }
}

impl Supervision for Forest {
    fn scores(&self, words: usize) -> ArcTable {
        let mut scores = ArcTable::filled(words, 0.0);
        self.0.iter().for_each(|arc| scores[(arc.head, arc.dependent)] = CERTAIN);
        scores
    }

    fn relation(&self, head: usize, dependent: usize) -> Option<&str> {
        let arc =
            self.0.iter().find(|arc| arc.head == Head::Word(head) && arc.dependent == dependent)?;
        arc.relation.as_deref().filter(|&relation| relation != "root")
    }

    fn relations(&self) -> Vec<&str> {
        let below_root = self.0.iter().filter(|arc| !arc.head.is_root());
        below_root
            .filter_map(|arc| arc.relation.as_deref())
            .filter(|&name| name != "root")
            .collect()
    }
}
