//! A tree under repair, and the next best arc of each of its words.

use std::ops::Range;

use super::Belief;
use treegraft_kernels::activation::ln;
use treegraft_syntax::relations::main;
use treegraft_syntax::ud::upos;
use treegraft_syntax::ud::validity::{
    Slot, ancestors, causes_crossing, is_head_first, is_nominal, is_nonprojective, makes_predicate,
    may_govern, tag_fits,
};
use treegraft_syntax::{Arcs, Head, Sentence};

/// Every arc counts as at least this likely, since a parser is too sure of itself.
const UNLIKELY: f32 = 0.001;
/// The log-probability of a relation that the parser has never learnt.
const UNLEARNT: f32 = -20.0;
/// What a new head loses for making arcs cross.
const CROSSING: f32 = 4.0;

pub struct Draft<'a> {
    pub sentence: &'a Sentence,
    pub tree: &'a mut Arcs,
    pub belief: &'a dyn Belief,
}

/// A head and a relation for a word, with their log-probability.
struct Choice<'a> {
    head: usize,
    relation: &'a str,
    score: f32,
}

impl<'a> Draft<'a> {
    pub fn words(&self) -> Range<usize> {
        0..self.tree.heads.len()
    }

    pub fn head(&self, word: usize) -> Head {
        self.tree.heads[word]
    }

    pub fn relation(&self, word: usize) -> &str {
        &self.tree.relations[word]
    }

    /// The universal tag that would be written for the word, if it had this relation.
    pub fn tag(&self, word: usize, relation: &str) -> &'static str {
        upos(self.sentence.tag(word), &self.sentence.words[word], relation)
    }

    pub fn dependents(&self, head: usize) -> impl Iterator<Item = usize> {
        self.words().filter(move |&word| self.head(word) == Head::Word(head))
    }

    /// Whether `word` is `top` or below it.
    pub fn is_within(&self, word: usize, top: usize) -> bool {
        word == top || ancestors(&self.tree.heads, word).any(|above| above == top)
    }

    /// The first dependent of `head`, other than `word`, that fills the slot.
    pub fn rival(&self, head: usize, word: usize, slot: Slot) -> Option<usize> {
        self.dependents(head)
            .find(|&other| other != word && Slot::of(self.relation(other)) == Some(slot))
    }

    pub fn takes_obliques(&self, head: usize) -> bool {
        let relation = self.relation(head);
        !is_nominal(self.tag(head, relation), relation)
            || self.dependents(head).any(|word| makes_predicate(self.relation(word)))
    }

    /// Whether the arc is right in itself, whatever the rest of the tree is.
    pub fn fits(&self, head: usize, word: usize, relation: &str) -> bool {
        let is_possible = match main(relation) {
            // It asks things of spacing, lemmas and features, which a parser does not see.
            "goeswith" => false,
            "fixed" => self.tag(head, self.relation(head)) != "PROPN",
            _ => true,
        };
        is_possible
            && tag_fits(self.tag(word, relation), relation)
            && (head < word || !is_head_first(relation))
    }

    /// Whether the arc would break no rule in the tree as it is.
    fn allows(&self, head: usize, word: usize, relation: &str) -> bool {
        self.fits(head, word, relation)
            && may_govern(self.relation(head), relation)
            && self.dependents(word).all(|below| may_govern(relation, self.relation(below)))
            && Slot::of(relation).is_none_or(|slot| self.rival(head, word, slot).is_none())
            && (main(relation) != "obl" || self.takes_obliques(head))
    }

    fn arc_score(&self, head: usize, word: usize) -> f32 {
        ln(self.belief.arc(head, word) + UNLIKELY)
    }

    /// The likely heads of a word, with its own, the one above that, and the root.
    fn possible_heads(&self, word: usize) -> Vec<usize> {
        let mut heads = self.belief.likely_heads(word);
        heads.extend(ancestors(&self.tree.heads, word).take(2));
        heads.extend(ancestors(&self.tree.heads, word).last());
        heads.sort_unstable();
        heads.dedup();
        heads.retain(|&head| !self.is_within(head, word));
        heads
    }

    /// The best arc that breaks no rule. Only punctuation can lack one, since any other word may
    /// be `dep` of the root.
    fn best_choice(&self, word: usize) -> Option<Choice<'a>> {
        let mut best: Option<Choice<'a>> = None;
        let mut moved = self.tree.heads.clone();
        for head in self.possible_heads(word) {
            moved[word] = Head::Word(head);
            let mut arc = self.arc_score(head, word);
            if moved[word] != self.head(word)
                && (is_nonprojective(&moved, word) || causes_crossing(&moved, word))
            {
                arc -= CROSSING;
            }
            let relations = self.belief.relations(head, word).into_iter();
            for (relation, score) in relations.chain([("dep", UNLEARNT)]) {
                let score = arc + score;
                if best.as_ref().is_none_or(|best| score > best.score)
                    && self.allows(head, word, relation)
                {
                    best = Some(Choice { head, relation, score });
                }
            }
        }
        best
    }

    /// How much log-probability [`Self::reattach`] would cost.
    pub fn loss(&self, word: usize) -> f32 {
        let (Head::Word(head), Some(choice)) = (self.head(word), self.best_choice(word)) else {
            return f32::INFINITY;
        };
        let relations = self.belief.relations(head, word);
        let own = relations.iter().find(|(name, _)| *name == self.relation(word));
        self.arc_score(head, word) + own.map_or(UNLEARNT, |own| own.1) - choice.score
    }

    /// Gives the word its best arc that breaks no rule.
    pub fn reattach(&mut self, word: usize) {
        if let Some(Choice { head, relation, .. }) = self.best_choice(word) {
            self.tree.heads[word] = Head::Word(head);
            self.tree.relations[word] = relation.into();
        }
    }
}
