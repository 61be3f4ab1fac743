//! `arcs` on a made-up language with postpositions, verbs last, and a tag set of its own.

use std::sync::Arc;

use super::*;
use crate::grammar::Grammar;
use treegraft_kernels::eisner::best_tree;
use treegraft_kernels::learn::{Learner, Training};
use treegraft_models::dependency::{ArcParser, Mix, Supervision};
use treegraft_syntax::Pair;
use treegraft_syntax::{Head, Sentence};

const ENGLISH: &str = "cats/NOUN/2/nsubj sleep/VERB/0/root on/ADP/4/case mats/NOUN/2/obl";
const TARGET: &str = "neko/n matto/n de/p neru/v";

fn bitext() -> Vec<Pair> {
    vec![Pair::of(ENGLISH, TARGET, "0-0 1-3 2-2 3-1"); 30]
}

fn priors(pairs: &[Pair]) -> Arc<Priors> {
    Arc::new(Priors::count(pairs, Grammar::learn(pairs, &Default::default(), &Default::default())))
}

#[test]
fn an_unlinked_postposition_finds_its_noun() {
    let priors = priors(&bitext());
    let evidence = ArcEvidence::of(&Pair::of(ENGLISH, TARGET, "0-0 1-3 3-1"), &priors);
    assert_eq!(best_tree(&evidence.scores(4)), [4, 4, 2, 0].map(Head::from_conllu));
    assert_eq!(evidence.relation(1, 2), Some("case"));
    assert_eq!(evidence.density(), 0.75);
}

#[test]
fn an_arc_is_as_weak_as_its_links() {
    let priors = priors(&bitext());
    let mut pair = bitext().remove(0);
    pair.links[0].posterior = 0.5;
    let arcs = ArcEvidence::of(&pair, &priors).arcs();
    assert_eq!((arcs[0].head, arcs[0].dependent, arcs[0].weight), (Head::Word(3), 0, 0.5));
}

#[test]
fn the_parser_learns_the_targets_word_order() {
    let examples = examples(&bitext(), &priors(&bitext()), Tags::Given);
    let parser =
        ArcParser::mixed_trainer(&[], examples, Mix::Evidence, Training::of(Some(40))).learn();
    let tree = parser.parse(&[Sentence::of(TARGET)]).remove(0);
    assert_eq!(tree.conllu_heads(), [4, 4, 2, 0]);
    assert_eq!(tree.relations, ["nsubj", "obl", "case", "root"]);
}

#[test]
fn priors_from_nothing_still_score_every_arc() {
    let priors = priors(&[]);
    let scores = ArcEvidence::of(&Pair::of(ENGLISH, "a b c", "0-0 0-1 1-2"), &priors).scores(3);
    assert!((0..3).all(|word| scores.heads_of(word).iter().all(|score| score.is_finite())));
}
