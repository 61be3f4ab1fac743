//! A source tree in the target's word order: what a target tree is likely to look like.

use rand::RngExt;
use treegraft_syntax::hints::Place;

use super::Order;
use treegraft_kernels::learn::Random;
use treegraft_syntax::SourceArcs;

/// The words of a source tree in a new order.
pub struct Arranged {
    /// The source word at each position.
    pub words: Vec<usize>,
    /// The position of the head of the word at each position.
    pub heads: Vec<Option<usize>>,
}

/// A step of the walk that lays the words out.
enum Visit {
    Phrase(usize),
    Word(usize),
}

impl Arranged {
    /// Draws a side for each dependent, as often as the target uses that side.
    pub fn draw(tree: &SourceArcs, order: &Order, random: &mut Random) -> Self {
        let mut children = vec![Vec::new(); tree.len()];
        let mut agenda = Vec::new();
        for word in (0..tree.len()).rev() {
            match tree.head(word) {
                Some(head) => children[head].push(word),
                None => agenda.push(Visit::Phrase(word)),
            }
        }
        let mut words = Vec::with_capacity(tree.len());
        while let Some(visit) = agenda.pop() {
            match visit {
                Visit::Word(word) => words.push(word),
                Visit::Phrase(head) => {
                    let mut family = std::mem::take(&mut children[head]);
                    family.sort_by_key(|word| word.abs_diff(head));
                    let (before, after): (Vec<_>, Vec<_>) = family
                        .into_iter()
                        .partition(|&word| random.random::<f32>() < order.before(tree, word, head));
                    let after = outwards(tree, order, head, after, Place::After);
                    let before = outwards(tree, order, head, before, Place::Before);
                    agenda.extend(after.into_iter().rev().map(Visit::Phrase));
                    agenda.push(Visit::Word(head));
                    agenda.extend(before.into_iter().map(Visit::Phrase));
                }
            }
        }
        let mut positions = vec![0; tree.len()];
        for (position, &word) in words.iter().enumerate() {
            positions[word] = position;
        }
        let heads = words.iter().map(|&word| tree.head(word).map(|head| positions[head])).collect();
        Self { words, heads }
    }
}

/// The `dependents` on one side of `head`, nearest first. Those that were there keep their order,
/// and those that change sides are mirrored and merged in.
fn outwards(
    tree: &SourceArcs,
    order: &Order,
    head: usize,
    dependents: Vec<usize>,
    place: Place,
) -> Vec<usize> {
    let (mut merged, moved): (Vec<_>, Vec<_>) =
        dependents.into_iter().partition(|&word| (word < head) == (place == Place::Before));
    let remoteness = |word| order.remoteness(tree.relation(word), place);
    for word in moved {
        let nearer = merged.iter().rposition(|&other| remoteness(other) <= remoteness(word));
        merged.insert(nearer.map_or(0, |position| position + 1), word);
    }
    merged
}
