//! Crossing arcs, by pseudo-projective parsing (Nivre and Nilsson 2005).
//!
//! The CRFs know only projective trees. So in training, a word whose arc crosses is lifted to an
//! ancestor of its head, and its relation is marked. It also learns to score its true head highest
//! among the rest. In parsing, a word with a marked relation is lowered again by those scores.

mod lift;
#[cfg(test)]
mod tests;

pub use self::lift::{Lift, lift_crossing_arcs};
use treegraft_kernels::activation::softmax;
use treegraft_kernels::eisner::ArcTable;
use treegraft_kernels::spanning_tree::best_spanning_tree;
use treegraft_syntax::Head;
use treegraft_syntax::ud::validity::ancestors;

/// Ends the relation of a lifted word.
const MARK: char = '↑';
/// What a head loses for not being below the one that the word was lifted to.
const ELSEWHERE: f32 = 1e3;
/// The score of an arc that lowering may not make.
const FORBIDDEN: f32 = -1e6;

/// Whether a relation says that its word was lifted.
pub fn is_marked(relation: &str) -> bool {
    relation.ends_with(MARK)
}

/// The relation as people write it.
pub fn unmarked(relation: &str) -> &str {
    relation.strip_suffix(MARK).unwrap_or(relation)
}

/// The cross-entropy of each lifted word's true head. Adds the gradient to `d_scores`.
pub fn loss(lifts: &[Lift], scores: &ArcTable, d_scores: &mut ArcTable) -> f32 {
    let mut loss = 0.0;
    for &Lift { word, from, to, .. } in lifts {
        let mut shares = scores.heads_of(word).to_vec();
        shares[word] = FORBIDDEN;
        shares[to] = FORBIDDEN;
        loss += softmax(&mut shares) - scores[(from, word)];
        shares[from] -= 1.0;
        for (slope, share) in d_scores.heads_of_mut(word).iter_mut().zip(shares) {
            *slope += share;
        }
    }
    loss
}

/// The best tree in which the `lifted` words have new heads, below their old ones if they can be,
/// and all other words keep theirs.
pub fn lower(heads: &[Head], lifted: &[usize], scores: &ArcTable) -> Vec<Head> {
    let mut choices = ArcTable::filled(heads.len(), FORBIDDEN);
    for (word, &head) in heads.iter().enumerate() {
        choices[(head, word)] = 0.0;
    }
    for &word in lifted {
        let Head::Word(old) = heads[word] else { continue };
        for head in (0..heads.len()).filter(|&head| head != word) {
            let is_below = ancestors(heads, head).any(|above| above == old);
            choices[(head, word)] = scores[(head, word)] - if is_below { 0.0 } else { ELSEWHERE };
        }
        // A word with no possible head lower down keeps the one that it has.
        choices[(old, word)] += ELSEWHERE / 2.0;
    }
    best_spanning_tree(&choices)
}
