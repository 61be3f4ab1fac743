//! More trees from a few, by swapping their phrases (Dehouck and Gómez-Rodríguez 2020).
//!
//! A parser that reads fifty trees over and over learns them by heart. With each phrase in ever new
//! places, it has to learn what the phrases have in common.

use std::collections::BTreeMap;
use std::ops::Range;

use rand::seq::IndexedRandom;

use treegraft_kernels::learn::Random;
use treegraft_syntax::{Head, PartialArcs, Sentence};

/// A sentence, what is known of its tree, and each word as a network reads it: a pretrained vector
/// moves with its word.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree<T> {
    pub sentence: Sentence,
    pub arcs: PartialArcs,
    pub tokens: Vec<T>,
}

/// A word with all that is below it, if that is one stretch of the sentence.
#[derive(Clone)]
struct Phrase {
    word: usize,
    span: Range<usize>,
}

/// Phrases can take each other's place if they have one relation, tag, head's tag and side.
type Kind<'a> = (&'a str, &'a str, &'a str, bool);

/// The phrases of a treebank, by their kind.
pub struct PhraseBank<'a, T>(BTreeMap<Kind<'a>, Vec<(&'a Tree<T>, Phrase)>>);

impl<'a, T: Clone> PhraseBank<'a, T> {
    pub fn of(treebank: &'a [Tree<T>]) -> Self {
        let mut bank = BTreeMap::<_, Vec<_>>::new();
        for tree in treebank {
            for (kind, phrase) in phrases(tree) {
                bank.entry(kind).or_default().push((tree, phrase));
            }
        }
        Self(bank)
    }

    /// The `recipient` with one phrase replaced by another of its kind, if it has any.
    pub fn swap_phrase(&self, recipient: &Tree<T>, random: &mut Random) -> Option<Tree<T>> {
        let phrases = phrases(recipient);
        let (kind, old) = phrases.choose(random)?;
        // Shortens the keys' lifetime, so that a kind borrowed from `recipient` can be looked up.
        let bank: &BTreeMap<Kind<'_>, _> = &self.0;
        let (donor, new) = bank.get(kind)?.choose(random)?;
        Some(splice(recipient, old, donor, new))
    }
}

/// Those of several words. A partial tree has none, since an unattached word may belong to any.
fn phrases<T>(Tree { sentence, arcs, .. }: &Tree<T>) -> Vec<(Kind<'_>, Phrase)> {
    if arcs.unattached() > 0 {
        return Vec::new();
    }
    let head = |word: usize| arcs.heads[word].and_then(Head::word);
    let mut spans: Vec<_> = (0..sentence.len()).map(|word| (word..word + 1, 0)).collect();
    for word in 0..sentence.len() {
        for above in std::iter::successors(Some(word), |&word| head(word)) {
            let (span, size) = &mut spans[above];
            *span = span.start.min(word)..span.end.max(word + 1);
            *size += 1;
        }
    }
    let mut phrases = Vec::new();
    for (word, (span, size)) in spans.into_iter().enumerate() {
        if let Some(head) = head(word).filter(|_| span.len() == size && size > 1) {
            let kind =
                (&*arcs.relations[word], sentence.tag(word), sentence.tag(head), word < head);
            phrases.push((kind, Phrase { word, span }));
        }
    }
    phrases
}

fn splice<T: Clone>(recipient: &Tree<T>, old: &Phrase, donor: &Tree<T>, new: &Phrase) -> Tree<T> {
    let moved = |word: usize| match word < old.span.start {
        true => word,
        false => word + new.span.len() - old.span.len(),
    };
    let own_head = |word: usize| recipient.arcs.heads[word].and_then(Head::word).map(moved);
    let donated_head = |word: usize| match donor.arcs.heads[word].and_then(Head::word) {
        Some(head) if word != new.word => Some(head - new.span.start + old.span.start),
        _ => own_head(old.word),
    };

    let mut tree =
        Tree { sentence: Sentence::default(), arcs: PartialArcs::default(), tokens: Vec::new() };
    let mut push = |from: &Tree<T>, word: usize, head: Option<usize>| {
        tree.sentence.push_from(&from.sentence, word);
        tree.arcs.heads.push(Some(head.map_or(Head::Root, Head::Word)));
        tree.arcs.relations.push(from.arcs.relations[word].clone());
        tree.tokens.push(from.tokens[word].clone());
    };
    (0..old.span.start).for_each(|word| push(recipient, word, own_head(word)));
    new.span.clone().for_each(|word| push(donor, word, donated_head(word)));
    (old.span.end..recipient.sentence.len()).for_each(|word| push(recipient, word, own_head(word)));
    tree
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_kernels::learn::random;
    use treegraft_syntax::Arcs;

    fn tree(words: &str, heads: &[usize], relations: &str) -> Tree<String> {
        let (sentence, relations) = (Sentence::of(words), relations.split(' ').map(String::from));
        let arcs = Arcs::from_conllu(heads, relations.collect()).into();
        Tree { tokens: sentence.words.clone(), sentence, arcs }
    }

    #[test]
    fn a_phrase_takes_the_place_of_one_of_its_kind_and_of_no_other() {
        let recipient =
            tree("my/D cats/N eat/V raw/A fish/N", &[2, 3, 0, 5, 3], "det nsubj root amod obj");
        let donor =
            [tree("so/C the/D old/A dog/N sleeps/V", &[5, 4, 4, 5, 0], "cc det amod nsubj root")];
        let bank = PhraseBank::of(&donor);
        let mut swapped: Vec<_> = (0..20)
            .filter_map(|turn| bank.swap_phrase(&recipient, &mut random(turn, &[])))
            .collect();
        swapped.dedup();
        let words = "the/D old/A dog/N eat/V raw/A fish/N";
        assert_eq!(swapped, [tree(words, &[3, 3, 4, 0, 6, 4], "det amod nsubj root amod obj")]);
    }
}
