//! Putting the source words into the target's order, so that the HMM's short jumps are right
//! (Collins, Koehn and Kučerová 2005, with the rules learnt from the links).
//!
//! A word and its dependents make a family. For any two kinds of member, sure links show whether
//! the target keeps their order or swaps it. A hint overrules them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use treegraft_syntax::Pair;
use treegraft_syntax::hints::Place;
use treegraft_syntax::relations::{self, RELATIONS};

use treegraft_syntax::SourceArcs;

/// The kinds of member: a dependent of each relation, one of an unknown relation, and the head.
const KINDS: usize = RELATIONS + 2;
const UNKNOWN: usize = RELATIONS;
const HEAD: usize = RELATIONS + 1;
/// Swaps must outnumber the others by this many.
const MARGIN: u32 = 3;

/// A source word's place in its tree, in four bytes.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// The root has none that fits.
    head: u16,
    kind: u8,
}

impl Node {
    /// The nodes of a pair's source; none if it has no tree.
    pub fn of(pair: &Pair) -> Vec<Self> {
        if pair.arcs.is_none() && pair.tree.is_none() || pair.source.len() >= u16::MAX.into() {
            return Vec::new();
        }
        let tree = SourceArcs::of(pair);
        (0..tree.len())
            .map(|word| Self {
                head: tree.head(word).map_or(u16::MAX, |head| head as u16),
                kind: relations::index(tree.relation(word)).unwrap_or(UNKNOWN) as u8,
            })
            .collect()
    }
}

/// A word in a family.
#[derive(Clone, Copy)]
struct Member {
    word: usize,
    kind: usize,
}

/// The families of one sentence, each in the source's order.
pub struct Families {
    /// By head, and last the family of the roots.
    members: Vec<Vec<Member>>,
}

impl Families {
    pub fn new(nodes: &[Node]) -> Self {
        let mut members = vec![Vec::new(); nodes.len() + 1];
        for (word, node) in nodes.iter().enumerate() {
            members[word].push(Member { word, kind: HEAD });
            let head = usize::from(node.head).min(nodes.len());
            members[head].push(Member { word, kind: node.kind.into() });
        }
        Self { members }
    }

    /// The length of the sentence; 0 if it has no tree.
    pub fn words(&self) -> usize {
        self.members.len() - 1
    }

    /// Each adjective, with its head.
    pub fn adjectives(&self) -> impl Iterator<Item = (usize, usize)> {
        let kind = relations::index("amod");
        self.members[..self.words()].iter().enumerate().flat_map(move |(head, family)| {
            family.iter().filter(move |it| Some(it.kind) == kind).map(move |it| (it.word, head))
        })
    }
}

/// How often the target keeps and swaps the order of two kinds of member.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WordOrder {
    /// By the kinds of the source's earlier and later member. Empty until something is counted.
    counts: Vec<[u32; 2]>,
    /// The sides that hints give, by relation.
    #[serde(default)]
    hints: BTreeMap<String, Place>,
}

impl WordOrder {
    /// Takes the side of each relation in `hints` for granted. Subtypes are not told apart, so a
    /// relation is left to the links if one of them has the other side.
    pub fn follow(&mut self, hints: &BTreeMap<String, Place>) {
        let is_split = |name: &str, place| {
            hints.iter().any(|(other, &side)| relations::main(other) == name && side != place)
        };
        self.hints = hints.clone();
        self.hints.retain(|name, place| !is_split(name, *place));
    }

    /// Counts one pair, given the target word that surely translates each source word.
    pub fn count(&mut self, families: &Families, translations: &[Option<usize>]) {
        self.counts.resize(KINDS * KINDS, [0; 2]);
        for family in &families.members {
            for (place, first) in family.iter().enumerate() {
                for second in &family[place + 1..] {
                    if let (Some(one), Some(other)) =
                        (translations[first.word], translations[second.word])
                    {
                        let count = &mut self.counts[first.kind * KINDS + second.kind]
                            [usize::from(one > other)];
                        *count = count.saturating_add(u32::from(one != other));
                    }
                }
            }
        }
    }

    /// Adds what `other` has counted.
    pub fn add(&mut self, other: &Self) {
        self.counts.resize(self.counts.len().max(other.counts.len()), [0; 2]);
        for (sum, count) in
            self.counts.as_flattened_mut().iter_mut().zip(other.counts.as_flattened())
        {
            *sum = sum.saturating_add(*count);
        }
    }

    /// The `words` source words, by number, in the order that the target would give them. Some
    /// were `seen` on one side of their heads in this very pair.
    pub fn arrange(
        &self,
        families: &Families,
        words: usize,
        seen: &[(usize, Place)],
    ) -> Vec<usize> {
        if families.words() != words {
            return (0..words).collect();
        }
        let mut arranged = Vec::with_capacity(words);
        let mut agenda: Vec<Member> = families.members[words].iter().rev().copied().collect();
        while let Some(Member { word, kind }) = agenda.pop() {
            if kind == HEAD {
                arranged.push(word);
            } else {
                agenda.extend(self.sorted(&families.members[word], seen).into_iter().rev());
            }
        }
        arranged
    }

    /// Ranks each member by how many others the target puts before it, and then moves those whose
    /// side is known across the head.
    fn sorted(&self, family: &[Member], seen: &[(usize, Place)]) -> Vec<Member> {
        let mut ranked: Vec<(usize, Member)> = family.iter().map(|&member| (0, member)).collect();
        for second in 1..family.len() {
            for first in 0..second {
                let later = if self.swaps(family[first], family[second]) { first } else { second };
                ranked[later].0 += 1;
            }
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let head = ranked.iter().position(|(_, member)| member.kind == HEAD).unwrap_or(0);
        for (position, (rank, member)) in ranked.iter_mut().enumerate() {
            *rank = match self.place(*member, seen) {
                Some(Place::Before) => 0,
                Some(Place::After) => 2,
                None => usize::from(position >= head) + usize::from(position > head),
            };
        }
        ranked.sort_by_key(|&(side, _)| side);
        ranked.into_iter().map(|(_, member)| member).collect()
    }

    fn place(&self, member: Member, seen: &[(usize, Place)]) -> Option<Place> {
        let name = (member.kind < RELATIONS).then(|| relations::name(member.kind))?;
        let own = seen.iter().find(|&&(word, _)| word == member.word);
        own.map(|(_, place)| place).or_else(|| self.hints.get(name)).copied()
    }

    fn swaps(&self, first: Member, second: Member) -> bool {
        let counts = self.counts.get(first.kind * KINDS + second.kind);
        counts.is_some_and(|&[kept, swapped]| swapped > kept.saturating_add(MARGIN))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phrases_move_whole_once_enough_links_show_the_swap() {
        let english = "cats/NOUN/2/nsubj eat/VERB/0/root big/ADJ/4/amod fish/NOUN/2/obj";
        let families = Families::new(&Node::of(&Pair::of(english, "a b c d", "")));
        let mut order = WordOrder::default();
        for _ in 0..=MARGIN {
            assert_eq!(order.arrange(&families, 4, &[]), [0, 1, 2, 3]);
            order.count(&families, &[Some(0), Some(3), Some(1), Some(2)]);
        }
        assert_eq!(order.arrange(&families, 4, &[]), [0, 2, 3, 1]);
    }

    #[test]
    fn a_hint_moves_a_word_unless_its_own_pair_shows_otherwise() {
        let english = "the/DET/3/det big/ADJ/3/amod fish/NOUN/4/nsubj swim/VERB/0/root";
        let families = Families::new(&Node::of(&Pair::of(english, "a b c d", "")));
        let mut order = WordOrder::default();
        order.follow(&[("amod".into(), Place::After)].into());
        assert_eq!(order.arrange(&families, 4, &[]), [0, 2, 1, 3]);
        assert_eq!(order.arrange(&families, 4, &[(1, Place::Before)]), [0, 1, 2, 3]);
    }
}
